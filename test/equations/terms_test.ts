import * as fc from "npm:fast-check@5.0.1";
import { findBurgersForm } from "../../lib/equations/burgers.ts";
import { parseEquation } from "../../lib/equations/parse.ts";
import { collect, compareJets, derivative, linearTerm, times, timesJet } from "../../lib/equations/terms.ts";
import { assert, assertAlmostEquals, assertEquals } from "../assert.ts";

/** Field f is exp(RATES[f]·p) + 2 at the point p = (t, x, y, z), so its derivatives are known. */
const RATES = [[0.3, -0.5, 0.7, 0.4], [-0.6, 0.2, 0.5, -0.8]];
const dot = (a, b) => a.reduce((sum, entry, i) => sum + entry * b[i], 0);

function valueAt(sum, point) {
  const jetAt = ({ field, orders }) =>
    orders.reduce(
      (value, order, axis) => value * RATES[field][axis] ** order,
      Math.exp(dot(RATES[field], point)),
    ) +
    (orders.some(Boolean) ? 0 : 2);
  return sum.reduce((total, { coefficient, factors, wave }) => {
    const size = wave ? Math[wave.kind](dot(wave.vector, point.slice(1))) : 1;
    return total +
      factors.reduce((value, factor) => value * jetAt(factor) ** factor.power, coefficient * size);
  }, 0);
}

Deno.test("total derivatives match difference quotients, with any powers, in time and three dimensions", () => {
  const field = fc.constantFrom(0, 1);
  const jet = fc.record({ field, orders: fc.array(fc.constantFrom(0, 1), { minLength: 4, maxLength: 4 }) });
  const wave = fc.constantFrom(undefined, { kind: "sin", vector: [1, 0, 2] }, {
    kind: "cos",
    vector: [0, 3, 1],
  });
  const power = fc.constantFrom(-1, 1 / 3, -4 / 3, 2);
  fc.assert(
    fc.property(field, power, jet, jet, wave, fc.nat(3), (field, power, a, b, wave, axis) => {
      const root = { coefficient: 1.5, factors: timesJet([], { field, orders: [0, 0, 0, 0] }, power), wave };
      const pair = [linearTerm(2, a), linearTerm(-1, b)];
      const sum = times([root], times(pair, pair));
      const point = [0.2, -0.4, 0.9, 0.5];
      const [before, after] = [-1e-5, 1e-5].map((step) => valueAt(sum, point.with(axis, point[axis] + step)));
      const slope = valueAt(derivative(sum, [0, 0, 0, 0].with(axis, 1)), point);
      assertAlmostEquals(slope, (after - before) / 2e-5, 1e-7 * (1 + Math.abs(slope)));
    }),
    { seed: 1, numRuns: 200 },
  );
});

Deno.test("jets that differ only along a middle axis are told apart", () => {
  const [a, b] = [[1, 0, 1], [1, 2, 1]].map((orders) => ({ field: 0, orders }));
  assert(compareJets(a, b) < 0);
  assertEquals(collect([linearTerm(1, a), linearTerm(-1, b), linearTerm(-1, a)]), [linearTerm(-1, b)]);
});

Deno.test("Burgers' form is found under any name, and in nothing else", () => {
  const form = (text) => findBurgersForm(parseEquation(text).system);
  assertEquals(form("h_t + (3 + 2*h)*h_x = 0.5*h_xx"), { steepening: 2, drift: 3, viscosity: 0.5 });
  const others = ["u_t = u_xx", "u_t + u*u_x = -u_xx", "u_t + u*u_x = u_xx + u", "u_t + u*u_x = cos(x)*u_xx"];
  for (const text of [...others, "u_t - u_xxt + u*u_x = u_xx", "u_t + u*u_x = u_xx + 0*u_y"]) {
    assertEquals(form(text), undefined, text);
  }
});

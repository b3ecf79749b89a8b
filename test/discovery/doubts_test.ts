import { toFlat } from "../../lib/api/trajectory.ts";
import { discover, parseEquation } from "../../lib/mod.ts";
import { OUTSIDE_CASES, simulate } from "../../tools/discovery_cases.ts";
import { assert, assertEquals, assertMatch, assertStringIncludes } from "../assert.ts";
import { assertFound, noisy, sampled, solved } from "./fixtures.ts";

const labels = ({ symmetries }) => symmetries.map(({ label }) => label);
const outside = (start, strength) =>
  simulate(OUTSIDE_CASES.find(({ law }) => law.startsWith(start)), strength, 1).map(toFlat);
const waves = (x, shift = 0) =>
  0.5 * Math.sin(x + shift) + 0.3 * Math.cos(2 * x + 1) + 0.15 * Math.sin(3 * x - shift);

/** Central differences and Euler's steps, as a simple code would take them. `rates` gets each field's jet. */
function stepped(rates, starts, { points = 64, frames = 40, dt = 0.03, steps = 20 } = {}) {
  const dx = 2 * Math.PI / points;
  let state = starts.map((start) => Float64Array.from({ length: points }, (_, j) => start(j * dx)));
  const values = [];
  for (let n = 0; n < frames * steps; n++) {
    if (n % steps === 0) state.forEach((field) => values.push(...field));
    const slopes = Array.from({ length: points }, (_, j) =>
      rates(
        j * dx,
        ...state.map((f) => {
          const [left, right] = [f.at(j - 1), f[(j + 1) % points]];
          return [f[j], (right - left) / (2 * dx), (right - 2 * f[j] + left) / dx ** 2];
        }),
      ));
    state = state.map((field, i) => field.map((value, j) => value + dt / steps * slopes[j][i]));
  }
  return {
    values: Float64Array.from(values),
    frames,
    points,
    length: 2 * Math.PI,
    origin: 0,
    dt,
    startTime: 0,
  };
}

Deno.test("a law outside the library is refused, with the test that failed and its true cause", () => {
  for (
    const [law, strength, cause] of [
      ["u_t = 0.1*u_xx + sin(2*u)", 1.2, /leaves .*higher powers/],
      ["u_t = 0.02*u_xx + 0.1*a*u_x/x", 0.3, /leaves .*varies along x/],
      ["u_t = 0.1*(1 + 0.5*a*cos(3*t))", 0.1, /leaves? .*varies in time/],
      ["Burgers with a viscosity for each run", 0.1, /leaves .*differs between the trajectories/],
      ["Burgers with a random force", 0.3, /Random forcing/],
    ]
  ) {
    const found = discover(outside(law, strength));
    assertEquals([found.equation, found.symmetries], [null, []], law);
    assertMatch(found.cause, cause);
  }
});

Deno.test("a polynomial that may begin a series is in doubt, and loses the symmetries that the next term breaks", () => {
  const found = discover([noisy(outside("u_t = 0.1*u_xx - sqrt(u)*u_x", 0.6)[0], 0.01)]);
  assertMatch(found.doubts.join(), /u_x and u\*u_x may only begin the series/);
  assertEquals(labels(found), ["time shift", "space shift"]);
});

Deno.test("a pendulum that swings little looks linear, but its amplitude is not scaled", () => {
  const found = discover([noisy(outside("u_tt = u_xx - 4*sin(u)", 0.3)[0], 0.01)]);
  assertStringIncludes(found.doubts.join(), "could hide a nonlinear term");
  assertEquals(labels(found).filter((label) => /amplitude|two solutions/.test(label)), []);
});

Deno.test("a doubtful equation loses even its shifts where noise could hide a varying coefficient", () => {
  const found = discover([noisy(outside("u_t = 0.02*u_xx + 0.1*a*u_x/x", 0.3)[0], 0.1)]);
  assertStringIncludes(found.doubts.join(), "a coefficient that varies");
  assertEquals(found.symmetries, []);
});

Deno.test("a travelling wave that is stored with its rate keeps only the shifts too", () => {
  const [u, rate] = [(s) => Math.exp(Math.sin(s)), (s) => -Math.cos(s) * Math.exp(Math.sin(s))];
  const both = sampled((x, t) => (x < 2 * Math.PI - 1e-9 ? u : rate)(x - t), {
    points: 128,
    length: 4 * Math.PI,
  });
  const found = discover([{ ...both, points: 64, length: 2 * Math.PI, components: ["u", "u_t"] }]);
  assertEquals([found.terms[0].left, labels(found)], ["u_tt", ["time shift", "space shift"]]);
});

Deno.test("one mode of unknown shape keeps only the shift in time", () => {
  const found = discover([
    sampled((x, t) => Math.exp(-t) * Math.abs(Math.sin(x / 2) * Math.sin(x + 1)) ** 2.5),
  ]);
  assertEquals(labels(found), ["time shift"]);
});

Deno.test("the error of a simple scheme raises no doubt, and becomes no term", () => {
  const found = discover([stepped((_, [u, , uxx]) => [0.05 * uxx + u - u ** 3], [waves])]);
  assertFound(found, 0.02, { u_xx: 0.05, u: 1, "u^3": -1 });
  assertEquals(found.doubts, []);
  // Euler's steps feed the waves, which alone would make the fit ill-posed.
  const wave = stepped((_, [, , uxx], [v]) => [v, uxx], [waves, (x) => waves(x, 1)], { steps: 4 });
  assertFound(discover([{ ...wave, components: ["u", "v"] }]), 0.02, { v: 1 }, { u_xx: 1 });
});

Deno.test("a positive field divides terms", () => {
  const gas = stepped(
    (_, [rho, rhoX], [v, vx, vxx]) => [-rho * vx - rhoX * v, -v * vx + (0.1 * vxx - rhoX) / rho],
    [(x) => 1 + 0.4 * waves(x), (x) => 0.4 * waves(x, 1)],
  );
  const found = discover([{ ...gas, components: ["rho", "v"] }]);
  assertFound(found, 0.05, { "(rho*v)_x": -1 }, { "v*v_x": -1, "rho_x/rho": -1, "v_xx/rho": 0.1 });
});

Deno.test("given parameters and static fields are factors of terms", () => {
  const runs = [0.2, 0.25, 0.35].map((nu, i) => ({
    ...solved(`u_t + u*u_x = ${nu}*u_xx`, { frames: 24 }),
    given: [{ name: "nu", kind: "parameter" }, { name: "seed", kind: "parameter" }],
    givenValues: [Float64Array.of(nu), Float64Array.of(i)],
  }));
  assertFound(discover(runs), 1e-4, { "u*u_x": -1, "nu*u_xx": 1 });
  const flows = [3, 4, 6].map((Re) => ({
    ...solved(`u_t + u*u_x = u_xx/${Re}`, { frames: 24 }),
    given: [{ name: "Re", kind: "parameter" }],
    givenValues: [Float64Array.of(Re)],
  }));
  const { equation, doubts } = discover(flows);
  assertEquals([equation, doubts], ["u_t = -u*u_x + u_xx/Re", []]);
  const k = (x) => 1 + 0.5 * Math.sin(x);
  const rod = stepped((x, [, ux, uxx]) => [0.1 * (k(x) * uxx + 0.5 * Math.cos(x) * ux)], [waves]);
  const given = { given: [{ name: "k", kind: "static" }], givenValues: [sampled(k, { frames: 1 }).values] };
  assertFound(discover([{ ...rod, ...given }]), 0.02, { "(k*u_x)_x": 0.1 });
});

Deno.test("an offset changes neither a linear law nor its doubts, and a reaction is written about it", () => {
  const warmer = (data) => ({ ...data, values: data.values.map((u) => u + 293.15) });
  const heat = noisy(solved("u_t = 0.3*u_xx"), 0.01);
  const summary = ({ equation, doubts, symmetries }) => ({ equation, doubts, symmetries });
  assertEquals(summary(discover([warmer(heat)])), summary(discover([heat])));
  const { terms } = discover([warmer(solved("u_t = 0.2*u_xx + u - u^3"))]);
  assert(
    terms.some(({ term, coefficient }) =>
      /^\(u - 293.*\)\^3$/.test(term) && Math.abs(coefficient + 1) < 1e-3
    ),
  );
});

Deno.test("an equation on a plane that has no y in its terms says so without a zero term", () => {
  const side = { points: 16, length: 2 * Math.PI, origin: 0 };
  const at = (i) => 2 * Math.PI * (i % 16) / 16;
  const values = new Float64Array(12 * 256)
    .map((_, i) => Math.exp(-0.02 * Math.floor(i / 256)) * Math.sin(at(i >> 4)) * Math.sin(at(i)));
  const found = discover([{ ...side, y: side, values, frames: 12, dt: 0.1, startTime: 0 }]);
  assertEquals(found.equation, "u_t(x,y) = -0.2*u");
  for (const text of [found.equation, ...found.alternatives]) {
    assertEquals(parseEquation(text).system.dimensions, 2);
  }
});

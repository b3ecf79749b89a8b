import { solve } from "../../lib/api/solve.ts";
import { frameOf, selectComponents } from "../../lib/api/trajectory.ts";
import { fitPowerLaw, mean } from "../../lib/numerics/statistics.ts";
import { DivergenceError, InputError } from "../../lib/support/errors.ts";
import { assertAlmostEquals, assertEquals, assertGreater, assertLess, assertThrows } from "../assert.ts";
import { assertAllClose, relativeError } from "../close.ts";
import { onGrid } from "../numerics/fixtures.ts";
import { solveRiemann } from "./riemann.ts";

const { abs, cos, PI, sin } = Math;
const FINITE_VOLUME = { solver: "finite-volume" };
const last = (solved, name) => frameOf(selectComponents(solved, name), solved.frames - 1);
const centres = (points) => Array.from({ length: points }, (_, j) => 2 * (j + 0.5) / points - 1);

/** The mean error over the mean size, in the middle half of [−1, 1]. The jump at the ends stays outside it. */
function middleError(values, exact) {
  const inside = centres(values.length).map((x, j) => [x, values[j]]).filter(([x]) => abs(x) < 0.5);
  return mean(inside.map(([x, value]) => abs(value - exact(x)))) / mean(inside.map(([x]) => abs(exact(x))));
}

/** A jump at x = 0, solved until `time`. */
function solveJump(equation, left, right, time, points, options = {}) {
  const initial = Object.fromEntries(
    Object.keys(left).map((name) => [name, centres(points).map((x) => (x < 0 ? left : right)[name])]),
  );
  return solve(equation, { initial, length: 2, dt: time, frames: 2 }, options);
}

Deno.test("Burgers' shocks move at the mean speed without ringing, and its fans open through zero", () => {
  const after = (left, right) =>
    last(solveJump("u_t + u*u_x = 0", { u: left }, { u: right }, 0.2, 200, FINITE_VOLUME), "u");
  const shock = after(2, 0);
  assertLess(middleError(shock, (x) => x < 0.2 ? 2 : 0), 0.01);
  assertLess(Math.max(...shock), 2.002);
  assertAlmostEquals(mean(shock), 1, 1e-13);
  assertLess(middleError(after(-1, 1), (x) => Math.max(-1, Math.min(1, x / 0.2))), 0.01);
});

Deno.test("a flux that is not convex gives a shock and a fan, though no wave moves at either end", () => {
  // Buckley and Leverett: the shock reaches the point of tangency u = 1/√2, and moves at (1 + √2)/2.
  const solved = last(solveJump("u_t + (u^2/(u^2 + (1 - u)^2))_x = 0", { u: 1 }, { u: 0 }, 0.3, 400), "u");
  const front = centres(400).findLastIndex((x, j) => x < 0.5 && solved[j] > 0.35);
  assertAlmostEquals(centres(400)[front], 0.3 * (1 + Math.SQRT2) / 2, 0.01);
  assertAlmostEquals(solved[front - 3], Math.SQRT1_2, 0.02);
});

/** The states, the time and the error on 400 points. Errors come from the few cells of each jump, and a blast's thin shell has two close by. */
const TUBES = {
  "Sod's tube": [{ rho: 1, u: 0, p: 1 }, { rho: 0.125, u: 0, p: 0.1 }, 0.2, 0.015],
  "a near vacuum": [{ rho: 1, u: -2, p: 0.4 }, { rho: 1, u: 2, p: 0.4 }, 0.15, 0.03],
  "a blast": [{ rho: 1, u: 0, p: 1000 }, { rho: 1, u: 0, p: 0.01 }, 0.012, 0.08],
};

Deno.test("gas converges to the exact solutions of Riemann problems, and stays positive", () => {
  for (const [title, [left, right, time, error]] of Object.entries(TUBES)) {
    const solved = [100, 400].map((points) => solveJump("gas", left, right, time, points)),
      exact = solveRiemann(left, right);
    for (const name of ["rho", "u", "p"]) {
      const [coarse, fine] = solved.map((one) => middleError(last(one, name), (x) => exact(x / time)[name]));
      assertLess(fine, Math.min(error, coarse / 2), `${name} of ${title}`);
    }
    assertGreater(Math.min(...last(solved[1], "rho"), ...last(solved[1], "p")), 0, title);
  }
});

Deno.test("gas has the same shocks in any variables and units, and with γ as a parameter", () => {
  const [left, right, time] = TUBES["Sod's tube"];
  const density = (equation, convert, dt = time) =>
    last(solveJump(equation, convert(left), convert(right), dt, 100), "rho");
  const expected = density("gas", (state) => state);
  const typed =
    "rho_t + (rho*u)_x = 0; (rho*u)_t + (rho*u^2 + p)_x = 0; (2.5*p + rho*u^2/2)_t + ((3.5*p + rho*u^2/2)*u)_x = 0";
  assertAllClose(density(typed, (state) => state), expected, 1e-9);
  const conserved =
    "rho_t + m_x = 0; m_t + (m^2/rho + p)_x = 0; E_t + ((E + p)*m/rho)_x = 0; p = 0.4*(E - m^2/(2*rho))";
  assertAllClose(density(conserved, ({ rho, p }) => ({ rho, m: 0, E: 2.5 * p })), expected, 0.01);
  const scaled = density("gas", ({ rho, u, p }) => ({ rho: rho * 1e-6, u, p: p * 1e2 }), time / 1e4);
  assertAllClose(scaled.map((rho) => rho * 1e6), expected, 1e-9);
  const initial = Object.fromEntries(
    ["rho", "u", "p"].map((name) => [name, centres(100).map((x) => (x < 0 ? left : right)[name])]),
  );
  const withGamma = "rho_t + (rho*u)_x = 0; u_t + u*u_x + p_x/rho = 0; p_t + u*p_x + g*p*u_x = 0";
  assertAllClose(
    last(solve(withGamma, { initial, given: { g: 1.4 }, length: 2, dt: time, frames: 2 }), "rho"),
    expected,
    1e-9,
  );
});

function smoothGas(shape) {
  const [rho, u, v, p] = [1.2, 0.3, -0.2, 1].map((level, i) =>
    onGrid(shape, ([x, y = 0]) => level + 0.2 * sin(x + i) * cos(y - i))
  );
  const y = shape[1] && { points: shape[1], length: 2 * PI };
  return { initial: y ? { rho, u, v, p } : { rho, u, p }, length: 2 * PI, y, dt: 0.5, frames: 2 };
}

Deno.test("smooth gas converges to the spectral solution at order 3 or more, on a line and on a plane", () => {
  for (const [sizes, axes] of [[[24, 48, 96], 1], [[12, 24], 2]]) {
    const errors = sizes.map((points) => {
      const problem = smoothGas(Array(axes).fill(points));
      return relativeError(
        solve("gas", problem).values,
        solve("gas", problem, { solver: "etdrk4", tolerance: 1e-9 * 1e2 ** (axes - 1) }).values,
      );
    });
    assertLess(fitPowerLaw(sizes, errors).exponent, -2.9, `${errors}`);
    assertLess(errors.at(-1), 2e-4);
  }
});

Deno.test("on a plane, an oblique shock tube follows the exact solution and keeps mass and energy", () => {
  const [left, right] = TUBES["Sod's tube"], points = 48, time = 0.15;
  const across = (name) =>
    onGrid(
      [points, points],
      ([x, y]) => (Math.round((x + y) * points / (2 * PI)) % points < points / 2 ? left : right)[name],
    );
  const side = 2 * Math.SQRT2,
    initial = { rho: across("rho"), u: across("u"), v: across("u"), p: across("p") };
  const solved = solve("gas", { initial, length: side, y: { points, length: side }, dt: time, frames: 2 });
  const [rho, u, v, p] = ["rho", "u", "v", "p"].map((name) => last(solved, name));
  const exact = solveRiemann(left, right);
  assertLess(middleError(rho.subarray(0, points), (x) => exact(x / time).rho), 0.05);
  assertAllClose(u, v, 1e-9);
  assertAlmostEquals(mean(rho), mean(initial.rho), 1e-13);
  assertAlmostEquals(
    mean(p.map((own, i) => 2.5 * own + rho[i] * (u[i] ** 2 + v[i] ** 2) / 2)),
    2.5 * mean(initial.p),
    1e-12,
  );
});

Deno.test("more cells give a smaller error at the same points, on a line and on a plane", () => {
  for (const shape of [[16], [16, 12]]) {
    const problem = smoothGas(shape),
      truth = solve("gas", problem, { solver: "etdrk4", tolerance: 1e-7 }).values;
    const [coarse, fine] = [undefined, 48].map((cells) =>
      relativeError(solve("gas", problem, { cells }).values, truth)
    );
    assertLess(fine, coarse, `${shape}`);
  }
});

Deno.test("a source acts as its own equation says, also where nothing moves", () => {
  const solved = solve("u_t + (u^(3/2))_x = -u^2", { initial: [2, 2, 2, 2], length: 1e6, dt: 1, frames: 2 });
  assertAllClose(frameOf(solved, 1), Array(4).fill(2 / 3), 1e-3);
});

Deno.test("gas is reflected by walls", () => {
  const flat = (value) => Array(100).fill(value),
    exact = solveRiemann({ rho: 1, u: 1, p: 1 }, { rho: 1, u: -1, p: 1 })(0);
  const walls = {
    walls: { rho: "zero-slope", p: "zero-slope", u: "zero-value" },
    wallPoints: "cell-centres",
  };
  const solved = solve("gas", {
    initial: { rho: flat(1), u: flat(1), p: flat(1) },
    ...walls,
    length: 1,
    dt: 0.2,
    frames: 2,
  });
  assertAlmostEquals(mean(last(solved, "p").subarray(85)), exact.p, 0.01);
});

Deno.test("a negative pressure, too much work and what is no conservation law are refused", () => {
  const problem = smoothGas([16]), { p } = problem.initial;
  const negative = { ...problem, initial: { ...problem.initial, p: p.map((value) => value - 1) } };
  assertThrows(() => solve("gas", negative), DivergenceError, "not positive");
  assertThrows(() => solve("gas", { ...problem, dt: 1e12 }), DivergenceError, "too much work");
  assertThrows(
    () => solve("u_t = u_xx + sin(u)", { ...problem, initial: p }, FINITE_VOLUME),
    InputError,
    "conservation laws",
  );
  assertEquals(solve("gas", problem).components, ["p", "rho", "u"]);
});

// Equations that are more than polynomial, against their exact solutions.
import { solve, solveAgain } from "../../lib/api/solve.ts";
import { frameOf } from "../../lib/api/trajectory.ts";
import { DivergenceError, InputError } from "../../lib/support/errors.ts";
import { assertEquals, assertThrows } from "../assert.ts";
import { assertAllClose } from "../close.ts";
import { onGrid } from "../numerics/fixtures.ts";
import { assertFollows, line, problemOf } from "./fixtures.ts";

const { atan, cos, cosh, exp, log, PI, sin, sqrt } = Math;

Deno.test("sine-Gordon's breather", () => {
  const [slow, narrow] = [0.6, 0.8];
  const breather = (t, x) => {
    const size = narrow / slow / cosh(narrow * x), inner = size * cos(slow * t);
    return [4 * atan(inner), -4 * size * slow * sin(slow * t) / (1 + inner ** 2)];
  };
  assertFollows("sine-gordon", [line(256, 50, -25)], 0.5, breather);
});

Deno.test("exponentials, roots and quotients, also in front of the highest derivative", () => {
  const heat = (t, x) => 2 + exp(-t) * sin(x);
  // With w = e^u, √u and 1/u, these are the heat equation.
  assertFollows("(exp(u))_t = (exp(u)*u_x)_x", [line(48)], 0.2, (t, x) => [log(heat(t, x))]);
  assertFollows("u_t = u^(1/2)*(u^(-1/2)*u_x)_x", [line(16)], 0.2, (t, x) => [heat(t, x) ** 2], {
    solver: "radau",
  });
  assertFollows("u_t = u_xx - 2*u_x^2/u", [line(48)], 0.2, (t, x) => [1 / heat(t, x)], { solver: "adams" });
  // The forcing makes log(2 + sin x) + t a solution. Left explicit, the diffusion would take far more work.
  const forced = (t, x) => [log(2 + sin(x)) + t];
  assertFollows("u_t = (exp(u)*u_x)_x + 1 + exp(t)*sin(x)", [line(48)], 0.1, forced, { maxWork: 3e7 });
  assertFollows("u_t = exp(-u)", [line(32)], 0.3, (t, x) => [log(t + exp(sin(x)))]);
  assertFollows("u_t = -u^(1/2)", [line(32)], 0.3, (t, x) => [(sqrt(2 + sin(x)) - t / 2) ** 2]);
});

Deno.test("explicit time starts from the problem's, and a travelling force from its origin", () => {
  const decay = (t, x) => [exp(-((t + 1) ** 2) / 2) * sin(x)];
  const solved = solve("u_t = t*u_xx", { ...problemOf([line(8)], 0.25, decay), startTime: 1 });
  assertAllClose(frameOf(solved, 4), onGrid([8], ([x]) => decay(1, x)[0]), 1e-7);
  const carried = (t, x, y) => [sin(x + 2 * y - t)];
  assertFollows(
    "u_t = Δu + 5*sin(x + 2*y - t) - cos(x + 2*y - t)",
    [line(6, 2 * PI, 1), line(7, PI, 0.3)],
    0.2,
    carried,
  );
  assertThrows(
    () => solve("u_t = sin(x - t)", problemOf([line(8, 5)], 1, decay)),
    InputError,
    "does not fit",
  );
});

Deno.test("a parameter is the number in its place, and comes back with the result", () => {
  const problem = problemOf([line(16)], 0.2, (_, x) => [sin(x)]);
  const solved = solve("u_t + u*u_x = nu^2*u_xx - exp(-a)*u", { ...problem, given: { nu: 0.5, a: log(4) } });
  assertAllClose(solved.values, solve("u_t + u*u_x = 0.25*u_xx - 0.25*u", problem).values, 1e-9);
  assertEquals(solved.given.map(({ name }) => name), ["nu", "a"]);
  assertAllClose(solveAgain("u_t + u*u_x = nu^2*u_xx - exp(-a)*u", solved).values, solved.values, 1e-14);
  assertThrows(() => solve("u_t = nu*u_xx", { ...problem, given: { nu: -1 } }), InputError, "ill-posed");
  assertThrows(() => solve("u_t = nu*u_xx", { ...problem, given: { nu: NaN } }), InputError, "nu must be");
  assertThrows(() => solve("u_t = nu*u_xx; given nu", problem), InputError, "nu");
});

Deno.test("a static field is a medium", () => {
  const problem = problemOf([line(12), line(10)], 0.1, (_, x, y) => [sin(x + y) + cos(y)]),
    options = { tolerance: 1e-7 };
  const k = onGrid([12, 10], ([x, y]) => 1 + 0.5 * sin(x - y));
  const solved = solve("u_t = (k*u_x)_x + (k*u_y)_y + k", { ...problem, given: { k } }, options);
  const typed = "u_t = (k*u_x)_x + (k*u_y)_y + k".replaceAll("k", "(1 + 0.5*sin(x - y))");
  assertAllClose(solved.values, solve(typed, problem, options).values, 1e-5);
  assertThrows(() => solve("u_t = k*Δu", { ...problem, given: { k: [1, 2] } }), InputError, "120 points");
});

const FLOW = "u_t + u*u_x + v*u_y + p_x = 0.1*Δu; v_t + u*v_x + v*v_y + p_y = 0.1*Δv; u_x + v_y = 0";
const vortices = (t, x, y) => [
  1 + exp(-1.8 * t) * sin(3 * (x - t)) * cos(3 * y),
  -exp(-1.8 * t) * cos(3 * (x - t)) * sin(3 * y),
  exp(-3.6 * t) * (cos(6 * (x - t)) + cos(6 * y)) / 4,
];

Deno.test("velocity and pressure: carried Taylor-Green vortices, with p from the first frame on", () => {
  const grid = [line(14, 2 * PI, 1), line(15)],
    withP = { ...problemOf(grid, 0.1, vortices), components: ["u", "v", "p"] };
  const expected = [0, 1, 2, 3, 4].flatMap((frame) =>
    problemOf(grid, 1, (_, x, y) => vortices(0.1 * frame, x, y)).initial
  );
  for (const solver of ["etdrk4", "adams"]) {
    const solved = solve(FLOW, problemOf(grid, 0.1, (...at) => vortices(...at).slice(0, 2)), { solver });
    assertEquals(solved.components, ["u", "v", "p"]);
    assertAllClose(solved.values, expected, 1e-7, solver);
  }
  assertAllClose(solve(FLOW, withP).values, expected, 1e-7);
});

Deno.test("a start is projected, and then flows as its vorticity does", () => {
  const grid = [line(24), line(24)], options = { tolerance: 1e-8 };
  // ψ = sin x + cos(x + 2y), and the gradient of sin(x − y) on top.
  const velocity = (_, x, y) => [-2 * sin(x + 2 * y) + cos(x - y), -cos(x) + sin(x + 2 * y) - cos(x - y)];
  const solved = solve(FLOW, problemOf(grid, 0.1, velocity), options);
  const vorticity = "w_t + u*w_x + v*w_y = 0.1*Δw; Δu = -w_y; Δv = w_x";
  const start = problemOf(grid, 0.1, (_, x, y) => [sin(x) + 5 * cos(x + 2 * y), 0, 0]);
  const expected = solve(vorticity, { ...start, components: ["w", "u", "v"] }, options);
  for (const frame of [0, 4]) {
    assertAllClose(frameOf(solved, frame).subarray(0, 2 * 576), frameOf(expected, frame).subarray(576), 1e-6);
  }
});

Deno.test("pressure balances buoyancy, and leaves a shear alone", () => {
  const buoyant =
    "u_t + u*u_x + v*u_y + p_x = 0; v_t + u*v_x + v*v_y + p_y = b; b_t + u*b_x + v*b_y + v = 0; u_x + v_y = 0";
  // An internal wave along (1, 1) has the frequency 1/√2, and its nonlinear terms vanish.
  const wave = (t, x, y) => {
    const phase = x + y - t * Math.SQRT1_2;
    return [Math.SQRT2 * sin(phase), -cos(phase), cos(phase), -Math.SQRT1_2 * cos(phase)];
  };
  const grid = [line(6), line(5)], at = (t) => problemOf(grid, 0.25, (_, x, y) => wave(t, x, y));
  assertAllClose(
    frameOf(solve(buoyant, { ...at(0), components: ["b", "u", "v", "p"] }), 4),
    at(1).initial,
    1e-7,
  );
  const shear = solve(FLOW, problemOf([line(5), line(5)], 1, (_, __, y) => [sin(y), 0]), { maxWork: 1e7 });
  assertAllClose(frameOf(shear, 4), frameOf(shear, 0).map((value) => exp(-0.4) * value), 1e-9);
});

Deno.test("in a box, a Beltrami flow decays, with the pressure −|u|²/2", () => {
  const flow = ["u", "v", "w"].map((f, i) =>
    `${f}_t + u*${f}_x + v*${f}_y + w*${f}_z + p_${"xyz"[i]} = 0.1*Δ${f}`
  ).join("; ");
  const shape = [6, 5, 7], [y, z] = [5, 7].map((points) => ({ points, length: 2 * PI }));
  const [u, v, w] = [0, 1, 2].map((i) => onGrid(shape, (at) => sin(at[(i + 2) % 3]) + cos(at[(i + 1) % 3])));
  const solved = solve(`${flow}; u_x + v_y + w_z = 0`, {
    initial: { u, v, w },
    length: 2 * PI,
    y,
    z,
    dt: 0.5,
    frames: 2,
  });
  const p = u.map((_, i) => exp(-0.1) * (3 - u[i] ** 2 - v[i] ** 2 - w[i] ** 2) / 2);
  assertAllClose(frameOf(solved, 1), [...[...u, ...v, ...w].map((value) => exp(-0.05) * value), ...p], 1e-8);
});

Deno.test("what cannot be solved is refused by name", () => {
  const onLine = problemOf([line(8)], 0.1, (_, x) => [sin(x)]);
  const onPlane = (count) => problemOf([line(4), line(4)], 0.1, () => Array(count).fill(1));
  assertThrows(() => solve("u_t + x*u_x = u_xx", onLine), InputError, "holds x");
  assertThrows(() => solve("u_t = -u_xx + sin(u)", onLine), InputError, "ill-posed");
  assertThrows(() => solve("u_t = u_xx", { ...onLine, bounded: "on-walls" }), InputError, "x is bounded");
  assertThrows(() => solve("u_t = u_xx + log(u)", onLine), DivergenceError, "undefined");
  assertThrows(() => solve("u_xx + u_yy = -1", onPlane(1)), InputError, "steady");
  const layered = "r_t + u*r_x + v*r_y = 0; u_t + p_x/r = 0; v_t + p_y/r = 0; u_x + v_y = 0";
  assertThrows(() => solve(layered, onPlane(3)), InputError, "one density");
});

Deno.test("a constraint that gives its unknown may stand beside a pressure's", () => {
  const charged = "u_t + p_x = 0; v_t + p_y = f; q_t = -q; c*Δf = -q; u_x + v_y = 0";
  const problem = problemOf([line(4), line(4)], 0.25, (_, x) => [sin(x), 0, 0]);
  const solved = solve(charged, { ...problem, given: { c: 2 } });
  assertEquals(solved.components, ["q", "u", "v", "p"]);
  const truth = (_, x) => [exp(-1) * sin(x), 0, (1 - exp(-1)) * sin(x) / 2, 0];
  assertAllClose(frameOf(solved, 4), problemOf([line(4), line(4)], 1, truth).initial, 1e-8);
});

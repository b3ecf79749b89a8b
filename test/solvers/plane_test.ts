import { parseEquation } from "../../lib/equations/parse.ts";
import { frameOf, fromFlat } from "../../lib/api/trajectory.ts";
import { fieldOf } from "../../lib/grids/trajectory.ts";
import { splitSystem } from "../../lib/solvers/split_system.ts";
import { transformCount } from "../../lib/solvers/products.ts";
import { solve, solveAgain } from "../../lib/api/solve.ts";
import { InputError } from "../../lib/support/errors.ts";
import { assertAlmostEquals, assertEquals, assertThrows } from "../assert.ts";
import { assertAllClose } from "../close.ts";
import { assertFollows, line, problemOf, totalOf, waves } from "./fixtures.ts";

const { cos, sin, exp, PI } = Math;
const eddies = (
  _: number,
  x: number,
  y: number,
) => [0.2 + sin(x + 1) * cos(y) + 0.6 * cos(2 * x - y) + 0.4 * sin(y)];

Deno.test("Taylor-Green vortices decay, on odd rectangles and at the Nyquist modes too", () => {
  const vortices = (t: number, x: number, y: number) => [exp(-0.017 * t) * cos(2 * x) * cos(y / 2)];
  for (const [across, along] of [[16, 16], [7, 11], [4, 2]]) {
    assertFollows("navier-stokes", [line(across), line(along, 4 * PI)], 2, vortices, {}, 1e-10);
  }
});

Deno.test("a uniform flow carries Taylor-Green vortices, with the pressure from its constraint", () => {
  const flow = "u_t + u*u_x + v*u_y + p_x = 0.1*Δu; v_t + u*v_x + v*v_y + p_y = 0.1*Δv;" +
    "Δp = -(u_x^2 + 2*u_y*v_x + v_y^2)";
  const vortices = (t: number, x: number, y: number) => [
    1 + exp(-0.2 * t) * sin(x - t) * cos(y + t / 2),
    -0.5 - exp(-0.2 * t) * cos(x - t) * sin(y + t / 2),
  ];
  for (const solver of ["etdrk4", "radau"] as const) {
    assertFollows(flow, [line(9, 2 * PI, 1), line(6)], 0.25, vortices, { solver });
  }
  const shear = (t: number, x: number, y: number) => [1, -1].map((sign) => sign * exp(-0.2 * t) * sin(x + y));
  assertFollows(flow, [line(5), line(5)], 1, shear);
  const layers = solve(flow, problemOf([line(5), line(5)], 1, (_, __, y) => [sin(y), 0]), { maxWork: 1e7 });
  assertAllClose(frameOf(layers, 4), frameOf(layers, 0).map((value) => exp(-0.4) * value), 1e-10);
});

Deno.test("vorticity starts to change as its advection says", () => {
  // ψ = sin x + cos 2y, so that ψ_x w_y − ψ_y w_x = −6 cos x sin 2y.
  const truth = (t: number, x: number, y: number) => [sin(x) + 4 * cos(2 * y) - 6 * t * cos(x) * sin(2 * y)];
  assertFollows("w_t + psi_y*w_x - psi_x*w_y = 0; Δpsi = -w", [line(8), line(9)], 1e-5, truth, {}, 1e-8);
});

Deno.test("Euler's equation keeps circulation and enstrophy, and agrees with its flux form", () => {
  const problem = problemOf([line(48), line(45)], 0.25, eddies);
  const flow = solve("w_t + psi_y*w_x - psi_x*w_y = 0; Δpsi = -w", problem, { tolerance: 1e-8 });
  const [before, after] = [0, 4].map((frame) => frameOf(flow, frame));
  assertAlmostEquals(totalOf(after) / totalOf(before), 1, 1e-9);
  assertAlmostEquals(totalOf(after.map((w) => w * w)) / totalOf(before.map((w) => w * w)), 1, 1e-7);
  const velocities = "w_t + (u*w)_x + (v*w)_y = 0; Δu = -w_y; Δv = w_x";
  assertAllClose(solveAgain(velocities, flow, { tolerance: 1e-8 }).values, flow.values, 1e-6);
});

Deno.test("Kolmogorov's forcing spins up its laminar flow, wherever the origin is", () => {
  const laminar = (t: number, _: number, y: number) => [-4 / 0.26 * (1 - exp(-0.26 * t)) * cos(4 * y)];
  assertFollows("kolmogorov", [line(6, 3), line(11, PI, 0.4)], 0.5, laminar);
  const oblique = (
    t: number,
    x: number,
    y: number,
  ) => [(1 - exp(-5 * t)) * (sin(x - 2 * y) + cos(2 * x + y)) / 5];
  assertFollows(
    "u_t = Δu + sin(x - 2*y) + cos(2*x + y)",
    [line(7, 2 * PI, 1), line(8, 2 * PI, -2)],
    0.1,
    oblique,
  );
  assertThrows(() => solve("kolmogorov", problemOf([line(8), line(8, 6)], 1, eddies)), InputError, "in y");
});

Deno.test("Burgers' and KPZ's equations follow from the heat equation", () => {
  const heat = (t: number, x: number, y: number) => {
    const size = 0.4 * exp(-0.25 * t);
    const value = 1 + size * cos(x) * sin(2 * y);
    return [value, -size * sin(x) * sin(2 * y) / value, 2 * size * cos(x) * cos(2 * y) / value];
  };
  const grid = [line(45), line(40, PI)];
  assertFollows("burgers2d", grid, 0.5, (t, x, y) => heat(t, x, y).slice(1).map((slope) => -0.1 * slope));
  assertFollows("h_t = 0.05*(Δh + |∇h|^2)", grid, 0.5, (t, x, y) => [Math.log(heat(t, x, y)[0])]);
});

Deno.test("text without y takes the problem's dimension", () => {
  const drum = (t: number, x: number, y: number) =>
    [cos(5 * t), -5 * sin(5 * t)].map((a) => a * sin(3 * x) * cos(4 * y));
  assertFollows("u_tt = Δu", [line(7), line(10)], 3, drum, {}, 1e-12);
  const wave = (t: number, x: number, y: number) =>
    [cos, sin].map((part) => 0.5 * part(x - 2 * y - 4.75 * t));
  assertFollows("i*u_t + Δu + |u|^2*u = 0", [line(4), line(7)], 0.2, wave);
});

Deno.test("a wave along a diagonal solves the equation on a line, stiff or not", () => {
  const pairs = [
    ["u_t = Δ(u^3 - u - Δu)", "u_t = 2*(u^3 - u - 2*u_xx)_xx", 0],
    ["u_t = Δ(u^2)", "u_t = 2*(u^2)_xx", 1],
  ] as const;
  for (const [onPlane, onLine, offset] of pairs) {
    const problem = waves(8, 12, 0.4, offset, 0.3);
    const spread = (values: ArrayLike<number>) =>
      Array.from({ length: 64 }, (_, i) => values[((i >> 3) + 7 * i) % 8]);
    const square = { ...problem, initial: spread(problem.initial), y: { points: 8, length: 12 } };
    const solved = solve(onPlane, square, { tolerance: 1e-8, maxWork: 1e9 });
    assertAllClose(
      fieldOf(fromFlat(solved), 4, 0),
      spread(frameOf(solve(onLine, problem), 4)),
      1e-6,
      onPlane,
    );
  }
});

Deno.test("the result has the problem's grid and the equation's components", () => {
  const grid = [line(5, 1, 2), line(3, 4, -1)];
  const { values: _, ...rest } = solve("gray-scott", problemOf(grid, 1, () => [1, 0]));
  assertEquals(rest, { ...grid[0], y: grid[1], components: ["u", "v"], frames: 5, dt: 1, startTime: 0 });
});

Deno.test("the usual equations take few transforms", () => {
  const counts = { "navier-stokes": 4, "kolmogorov": 4, "gray-scott": 3, "u_t = Δ(u^3 - u - Δu)": 2 };
  for (const [text, count] of Object.entries(counts)) {
    const { evolutionProducts, firstWave } = splitSystem(parseEquation(text, {}, { dimensions: 2 }).system);
    assertEquals(transformCount(evolutionProducts, firstWave), count, text);
  }
});

Deno.test("a plane that is too large, or does not suit the equation or the solver, is refused", () => {
  const plane = problemOf([line(8), line(8)], 1, eddies);
  const large = { ...plane, initial: new Float64Array(600 * 600), y: { points: 600, length: 1 } };
  assertThrows(() => solve("navier-stokes", large), InputError, "512 × 512");
  assertThrows(
    () => solve("navier-stokes", { ...plane, y: { points: 7, length: 1 } }),
    InputError,
    "7 points in y",
  );
  assertThrows(
    () => solve("navier-stokes", { ...plane, y: { points: 8, length: 0 } }),
    InputError,
    "y.length",
  );
  assertThrows(() => solve("navier-stokes", waves(8, 6, 1)), InputError, "two dimensions");
  assertThrows(() => solve("kdv", plane), InputError, "on a line");
  assertThrows(() => solve("u_t = Δu", plane, { solver: "finite-volume" }), InputError, "on a line");
  assertThrows(() => solve("u_t = Δu + cos(5000*x + 5000*y)", plane), InputError, "limit");
});

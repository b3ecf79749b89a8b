import { frameOf, selectComponents } from "../../lib/api/trajectory.ts";
import { solve, solveAgain } from "../../lib/api/solve.ts";
import { DivergenceError, InputError } from "../../lib/support/errors.ts";
import { assertAlmostEquals, assertEquals, assertGreater, assertThrows } from "../assert.ts";
import { assertAllClose } from "../close.ts";
import { assertFollows, line, problemOf, sampled, totalOf, waves } from "./fixtures.ts";

const { cos, sin, exp, sqrt, PI } = Math;
const sech = (x: number) => 1 / Math.cosh(x);
const BOTH = ["etdrk4", "radau"] as const;

Deno.test("a Schrödinger soliton moves and turns as it should", () => {
  const soliton = (t: number, x: number) =>
    [cos, sin].map((part) => sech(x - 0.5 * t) * part(0.5 * x + 0.375 * t));
  for (const solver of BOTH) assertFollows("nls", [line(255, 40, -20)], 0.5, soliton, { solver });
});

Deno.test("a plane wave turns at the rate that its amplitude sets", () => {
  const wave = (t: number, x: number) => [cos, sin].map((part) => 0.7 * part(3 * x + (0.49 - 4.5) * t));
  assertFollows("nls", [line(9, 2 * PI, 1)], 0.5, wave);
});

Deno.test("linear waves are exact in steps of any size, with the mean's defective symbol", () => {
  const standing = (
    t: number,
    x: number,
  ) => [2 + 0.3 * t + sin(3 * x) * cos(6 * t), 0.3 - 6 * sin(3 * x) * sin(6 * t)];
  assertFollows("u_tt = 4*u_xx", [line(8)], 100, standing, { maxWork: 1e5 }, 1e-11);
  const rate = sqrt(7);
  const massive = (t: number, x: number) => [cos(2 * x) * cos(rate * t), -rate * cos(2 * x) * sin(rate * t)];
  assertFollows("klein-gordon", [line(7)], PI / 2 / rate, massive, {}, 1e-12);
  const critical = (t: number, x: number) => [t * exp(-t) * sin(x), (1 - t) * exp(-t) * sin(x)];
  assertFollows("u_tt + 2*u_t = u_xx", [line(6)], 1, critical, {}, 1e-12);
});

Deno.test("a slow mode keeps its digits beside a very fast one", () => {
  const rate = -2e12 / (1e12 + sqrt(1e24 - 4e12));
  const creeping = (t: number, x: number) => [1, rate].map((size) => size * exp(rate * t) * sin(x));
  const problem = problemOf([line(4)], 1, creeping);
  const { values } = selectComponents(solve("u_tt + 1e12*u_t = 1e12*u_xx", problem), "u");
  assertAlmostEquals(values.at(-3)!, exp(4 * rate), 1e-12);
});

Deno.test("solitary waves of BBM, of Boussinesq and of a long-wave pair keep their shapes", () => {
  const bbm = (t: number, x: number) => [sech((x - 4 / 3 * t) / 4) ** 2];
  for (const solver of BOTH) assertFollows("bbm", [line(201, 100, -45)], 2, bbm, { solver });
  assertFollows("u_t + p_x = 0; p - p_xx = u + u^2/2", [line(200, 100, -45)], 2, bbm);
  const speed = sqrt(0.75);
  const boussinesq = (t: number, x: number) => {
    const z = (x - speed * t) / 4;
    return [-0.375 * sech(z) ** 2, -0.1875 * speed * sech(z) ** 2 * Math.tanh(z)];
  };
  assertFollows("u_tt = u_xx - u_xxxx + (u^2)_xx", [line(200, 100, -48)], 1, boussinesq);
  const pair = (t: number, x: number) => [1, -speed].map((size) => size * boussinesq(t, x)[0]);
  for (const solver of [...BOTH, "finite-volume"] as const) {
    assertFollows("u_t = v_x; v_t = (u - u_xx + u^2)_x", [line(200, 100, -48)], 1, pair, { solver });
  }
});

Deno.test("Camassa-Holm agrees with its form in the momentum", () => {
  const grid = [line(48)];
  const start = (factor: number) => problemOf(grid, 0.25, (_, x) => [1 + factor * 0.2 * sin(x)]);
  const u = solve("u_t - u_xxt + 3*u*u_x = 2*u_x*u_xx + u*u_xxx", start(1), { tolerance: 1e-11 });
  const m = solve("m_t + u*m_x + 2*m*u_x = 0; u - u_xx = m", start(2), { tolerance: 1e-11 });
  for (const wave of [(x: number) => cos(x), (x: number) => 5 / 2 * sin(2 * x)].entries()) {
    const [k, weight] = [wave[0] + 1, sampled(48, 2 * PI, wave[1])];
    const [ofU, ofM] = [u, m].map((own) => totalOf(frameOf(own, 4).map((value, j) => value * weight[j])));
    assertAlmostEquals(ofM / ofU, 1 + k * k, 1e-6);
  }
});

Deno.test("waves force and multiply, at positions that count from the origin", () => {
  for (const origin of [0, -1.3]) {
    const grid = [line(21, 2 * PI, origin)];
    assertFollows("u_t = u_xx + 4*cos(2*x)", grid, 0.2, (t, x) => [(1 - exp(-4 * t)) * cos(2 * x)]);
    assertFollows("u_t + u*u_x = u_xx + sin(x) + sin(x)*cos(x)", grid, 1, (_, x) => [sin(x)]);
    assertFollows("u_t = sin(x)*u", grid, 1, (t, x) => [exp(t * sin(x))]);
    assertFollows("u_t = p_x; p = u_x + sin(3*x)", grid, 0.1, (t, x) => [(1 - exp(-9 * t)) * cos(3 * x) / 3]);
  }
  assertFollows("u_t = cos(100*x) - u", [line(7, 2 * PI, 1)], 1, (t, x) => [(1 - exp(-t)) * cos(100 * x)]);
});

Deno.test("a period that a wave does not fit is refused, and the periods named do fit", () => {
  const equation = "u_t = u_xx + cos(4*x) + sin(6*x)";
  assertThrows(() => solve(equation, waves(8, 7, 1)), InputError, "such as 6.2831853 or 9.424778");
  for (const length of [6.2831853, 9.424778, Math.fround(PI)]) solve(equation, waves(8, length, 1));
});

Deno.test("Schrödinger keeps its mass, and a nonlinear wave its energy", () => {
  const grid = [line(128, 12)];
  const start = (_: number, x: number) => [1 + 0.4 * cos(PI * x / 6), 0.3 * sin(PI * x / 3)];
  const field = solve("nls", problemOf(grid, 1, start));
  const [before, after] = [0, 4].map((frame) => totalOf(frameOf(field, frame).map((value) => value * value)));
  assertAlmostEquals(after / before, 1, 1e-7);
  const wave = solve("u_tt = u_xx - u^3", problemOf(grid, 2, start));
  const energies = [0, 4].map((frame) => {
    const [u, rate] = ["u", "u_t"].map((name) => frameOf(selectComponents(wave, name), frame));
    const at = (j: number) => u[(j + 128) % 128];
    const slope = (j: number) => (8 * (at(j + 1) - at(j - 1)) - at(j + 2) + at(j - 2)) / (12 * 12 / 128);
    return totalOf(u.map((value, j) => rate[j] ** 2 / 2 + slope(j) ** 2 / 2 + value ** 4 / 4));
  });
  assertAlmostEquals(energies[1] / energies[0], 1, 1e-5);
});

Deno.test("a tiny component is solved as accurately as a huge one, in any units", () => {
  const logistic = (t: number, x: number) => 1 / (1 + (1.2 + sin(x)) * exp(-t));
  for (const solver of BOTH) {
    const truth = (t: number, x: number) => [1e9 * exp(-t / 1e4), 1e-9 * logistic(t / 1e3, 50 * x)];
    const grid = [line(64, PI / 25)];
    assertFollows("u_t = -1e-4*u; v_t = 1e-3*v - 1e6*v^2", grid, 1e3, truth, { solver });
  }
  const start = (size: number, span: number, time: number) =>
    problemOf([line(32, 6 * span)], time, (_, x) => [size * sin(PI * x / 3 / span), 0]);
  const plain = selectComponents(solve("u_tt = u_xx - u^3", start(1, 1, 1)), "u_t");
  const other = selectComponents(solve("u_tt = 1e18*u_xx - 1e22*u^3", start(1e-5, 1e3, 1e-6)), "u_t");
  assertAllClose(other.values.map((value) => value / 10), plain.values, 1e-7);
});

Deno.test("components that start from zero, or stay there by cancellation, do not stall the solve", () => {
  for (const solver of BOTH) {
    const options = { solver, maxWork: 1e8 };
    assertFollows("u_t = 1; v_t = u^7", [line(4)], 0.5, (t) => [t, t ** 8 / 8], options);
    const steady = problemOf([line(16)], 1, (_, x) => [sin(x), 0]);
    const { values } = solve("u_tt = u_xx - u^3 + sin(x) + sin(x)^3", steady, options);
    assertAllClose(values.subarray(-32), steady.initial, 1e-10);
  }
});

Deno.test("an abbreviation, or another name for the unknown, changes nothing", () => {
  const problem = waves(32, 6, 0.2, 1, 0.3);
  const film = solve("h_t = (h^3*p_x)_x; p = -h_xx", problem, { maxWork: 1e8 });
  assertAllClose(film.values, solve("u_t + (u^3*u_xxx)_x", problem).values, 1e-8);
  for (const solver of [undefined, "radau", "finite-volume"] as const) {
    const renamed = solve("h_t + h*h_x = 0.1*h_xx", problem, { solver });
    assertEquals(renamed, { ...solve("u_t + u*u_x = 0.1*u_xx", problem, { solver }), components: ["h"] });
  }
});

Deno.test("a pattern grows from a disturbance below the tolerance", () => {
  const turing = "u_t = 0.0001*u_xx + u - v - u^3; v_t = 0.002*v_xx + 3*u - 2*v";
  const problem = problemOf([line(128)], 20, (_, x) => [1e-3 * sin(x) + 1e-9 * cos(50 * x), 0]);
  assertGreater(Math.max(...frameOf(solve(turing, problem, { tolerance: 1e-5 }), 4)), 0.1);
});

Deno.test("an initial condition may be given by name, and what it lacks is named", () => {
  const { initial: u, ...rest } = waves(8, 6, 1);
  const zero = new Float64Array(8);
  const flat = { ...rest, initial: [...u as Float64Array, ...zero] };
  assertEquals(solve("klein-gordon", { ...rest, initial: { u_t: zero, u } }), solve("klein-gordon", flat));
  assertEquals(solve("nls", { ...rest, initial: { u } }), solve("nls", flat));
  const lacking = selectComponents(solve("klein-gordon", flat), "u");
  assertThrows(
    () => solveAgain("klein-gordon", lacking),
    InputError,
    "second order in time, and so needs u_t",
  );
  assertThrows(() => solve("klein-gordon", { ...rest, initial: { u } }), InputError, "needs u_t");
  assertThrows(() => solve("nls", { ...rest, initial: { v: u } }), InputError, "u_re, u_im");
  assertThrows(() => solve("nls", { ...rest, initial: { u_re: u, u_im: [1] } }), InputError, "each point");
  assertThrows(() => solve("nls", waves(9, 6, 1)), InputError, "u_re, then u_im");
  assertThrows(() => solveAgain("nls", solve("klein-gordon", flat)), InputError, "components");
});

Deno.test("what a solver cannot do for a system is refused with the reason", () => {
  const pair = problemOf([line(8)], 1, (_, x) => [2 + sin(x), cos(x)]);
  assertThrows(() => solve("nls", pair, { solver: "cole-hopf" }), InputError, "etdrk4");
  assertThrows(() => solve("nls", pair, { solver: "finite-volume" }), InputError, "conservation law");
  assertThrows(() => solve("bbm", pair, { solver: "finite-volume" }), InputError, "conservation law");
  assertThrows(
    () => solve("u_tt = u_xx + u^3", problemOf([line(4)], 1, () => [1, 1])),
    DivergenceError,
    "blows up",
  );
  assertThrows(() => solve("u_t = u_xx; v_t = (v*v_x)_x + u", pair), DivergenceError, "backward diffusion");
});

import { generate } from "../../lib/api/generate.ts";
import { parseEquation } from "../../lib/equations/parse.ts";
import { seriesDistance, toSeries, withModes } from "../../lib/numerics/series.ts";
import { fitPowerLaw } from "../../lib/numerics/statistics.ts";
import { Adams } from "../../lib/solvers/adams.ts";
import { rescaleHistory } from "../../lib/solvers/adams_weights.ts";
import { splitSystem } from "../../lib/solvers/split_system.ts";
import { etdrk4 } from "../../lib/solvers/etdrk4.ts";
import { Ode } from "../../lib/solvers/ode.ts";
import { solve } from "../../lib/api/solve.ts";
import { DivergenceError, InputError } from "../../lib/support/errors.ts";
import { assertAlmostEquals, assertLess, assertThrows } from "../assert.ts";
import { assertAllClose } from "../close.ts";
import { assertFollows, line, problemOf, waves } from "./fixtures.ts";

const { cos, sin, exp, PI } = Math;
const ADAMS = { solver: "adams" } as const;

Deno.test("Adams converges with order 6", () => {
  for (const equation of ["kdv", "ks"]) {
    const ode = new Ode(splitSystem(parseEquation(equation).system), {
      axes: [{ points: 48, modes: 16, length: 40, origin: 0 }],
    });
    const start = withModes(toSeries(waves(32, 40, 1).initial as Float64Array), 16);
    const exact = start.slice();
    const step = etdrk4.plan(ode, 6 / 4096, 0);
    for (let i = 0; i < 4096; i++) step(exact);
    const counts = [96, 144, 216];
    const errors = counts.map((count) => {
      const series = start.slice();
      new Adams(ode).attempt(series, 6 / count, count);
      return seriesDistance(series, exact);
    });
    assertAlmostEquals(-fitPowerLaw(counts, errors).exponent, 6, 0.4, equation);
  }
});

Deno.test("a history of quartics is rescaled exactly", () => {
  function historyAt(step: number): Float64Array {
    let values = [0, 1, 2, 3, 4].map((i) => (1 - i * step) ** 4 + i * step);
    const history = new Float64Array(10);
    for (let order = 0; order < 5; order++) {
      history.set([values[0], -2 * values[0]], 2 * order);
      values = values.slice(1).map((earlier, i) => values[i] - earlier);
    }
    return history;
  }
  const history = historyAt(0.5);
  rescaleHistory(history, 1.4);
  assertAllClose(history, historyAt(0.7), 1e-13);
});

Deno.test("Adams stays accurate over the paper's long runs", async () => {
  for (const equation of ["kdv", "ks"]) {
    const options = { equation, samples: 1, split: "valid", workers: 1, cache: false } as const;
    const [exact] = await generate({ ...options, tolerance: 1e-10 });
    assertAllClose((await generate({ ...options, ...ADAMS }))[0].values, exact.values, 2e-6, equation);
  }
});

Deno.test("Adams does not damp a short wave that matters, in any units", () => {
  for (const size of [1e-9, 1e9]) {
    const truth = (t: number, x: number) => [size * (sin(x + t) + 1e-3 * cos(9 * x + 729 * t))];
    assertFollows("u_t + u_xxx", [line(32)], 0.25, truth, ADAMS, 1e-5);
  }
});

Deno.test("lean grids are not fooled by a wave whose harmonics alias onto it", () => {
  const problem = problemOf([line(128)], 1e-3, (_, x) => [20 * sin(30 * x)]);
  const equation = "u_t + u*u_x = 0.2*u_xx";
  assertAllClose(solve(equation, problem, ADAMS).values, solve(equation, problem).values, 1e-7);
  // On 12 points, the square of this wave has the wave's own mode.
  const logistic = (t: number, x: number) => [1 / (1 + (1 / (0.5 + 0.2 * cos(4 * x)) - 1) * exp(-t))];
  assertFollows("u_t = u - u^2", [line(10), line(4)], 0.5, logistic);
});

Deno.test("Adams solves on a plane", () => {
  const truth = (t: number, x: number, y: number) => [Math.log(2 + exp(-2 * t) * sin(x) * cos(y))];
  assertFollows("u_t = Δu + u_x^2 + u_y^2", [line(32), line(32)], 0.1, truth, ADAMS);
});

Deno.test("Adams refuses coupled linear terms, and reports a blow-up", () => {
  const wave = problemOf([line(8)], 1, (_, x) => [sin(x), 0]);
  assertThrows(() => solve("klein-gordon", wave, ADAMS), InputError, "couple");
  const error = assertThrows(
    () => solve("u_t = u^2", waves(8, 2 * PI, 4, 1, 0), ADAMS),
    DivergenceError,
    "blows up",
  );
  assertLess(Math.abs(Number(error.message.match(/t = ([\d.]+)/)![1]) - 1), 1e-3);
});

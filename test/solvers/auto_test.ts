import { generate, solve } from "../../lib/mod.ts";
import { requestTrial } from "../../lib/experiments/trial.ts";
import { listTrials } from "../../lib/experiments/catalogue.ts";
import { parseEquation } from "../../lib/equations/parse.ts";
import { describeRun } from "../../lib/runs/run.ts";
import { findConflicts } from "../../lib/runs/stored_run.ts";
import { settleOptions } from "../../lib/solvers/problem.ts";
import { DivergenceError, InputError } from "../../lib/support/errors.ts";
import { assertEquals, assertLess, assertThrows } from "../assert.ts";
import { assertAllClose, relativeError } from "../close.ts";
import { assertFollows, line, problemOf } from "./fixtures.ts";

const { cos, sin } = Math;

Deno.test("the default follows the terms, and not the names", () => {
  const cases = [
    ["q_t = 0.3*q_xx - 2*q*q_x", "cole-hopf"],
    ["r_t + (r*v)_x = 0; v_t + v*v_x + r_x/r = 0", "finite-volume"],
    ["q_t + q*q_x + q_xxx = 0", "auto"],
  ];
  for (const [equation, expected] of cases) {
    for (const solver of [undefined, "auto"]) {
      assertEquals(settleOptions(parseEquation(equation), { solver }).solver, expected);
    }
  }
});

Deno.test("the default makes KdV's data on a third of the work that ETDRK4 needs, and errs less", async () => {
  const options = { equation: "kdv", samples: 1, split: "valid", workers: 1, cache: false } as const;
  const make = async (changes) => (await generate({ ...options, ...changes }))[0].values;
  const exact = await make({ solver: "etdrk4", tolerance: 1e-10 });
  const error = relativeError(await make({ maxWork: 3e6 }), exact);
  assertLess(error, relativeError(await make({ solver: "etdrk4" }), exact));
  assertEquals(
    (await make({ solver: "etdrk4", maxWork: 9e6 }).catch((error) => error)).name,
    "DivergenceError",
  );
});

Deno.test("the default leaves Adams for weak, short waves, which it would follow turn by turn", () => {
  const problem = problemOf([line(128)], 0.05, (_, x) => [1e-6 * (sin(3 * x) + cos(40 * x))]);
  const maxWork = 3e6;
  assertThrows(() => solve("kdv", problem, { solver: "adams", maxWork }), DivergenceError, "too much work");
  const exact = solve("kdv", problem, { solver: "etdrk4", tolerance: 1e-12 });
  assertAllClose(solve("kdv", problem, { maxWork }).values, exact.values, 1e-8);
});

Deno.test("the default leaves Adams where stability holds it to shorter steps", () => {
  const equation = "u_t + u*u_x = 0.003*u_xx + 0.3*u";
  const problem = problemOf([line(64)], 3, (_, x) => [sin(x)]);
  const effort = { tolerance: 1e-3, maxWork: 2e7 };
  assertThrows(
    () => solve(equation, problem, { ...effort, solver: "adams" }),
    DivergenceError,
    "too much work",
  );
  const exact = solve(equation, problem, { solver: "etdrk4", tolerance: 1e-5 });
  assertLess(relativeError(solve(equation, problem, effort).values, exact.values), 0.02);
});

Deno.test("the default is exact for a linear equation, however fast its waves turn", () => {
  assertFollows("u_t + u_xxx", [line(32)], 0.25, (t, x) => [sin(x + t) + cos(9 * x + 729 * t)], {}, 1e-11);
});

Deno.test("experiments name the solver of their records, and a stored run keeps its own", () => {
  for (const trial of listTrials("all").filter(({ scenario }) => !scenario)) {
    assertEquals(requestTrial(trial).solver, trial.equation === "burgers" ? "cole-hopf" : "etdrk4");
  }
  const request = { equation: "kdv", samples: 2 };
  const [today, released] = [request, { ...request, solver: "etdrk4" }].map((one) => describeRun(one));
  assertEquals([today.solver, "solver" in released], ["auto", false]);
  assertEquals(findConflicts(request, today, released), []);
  assertEquals(findConflicts({ ...request, solver: "auto" }, today, released), ["solver"]);
  assertThrows(() => describeRun({ ...request, solver: "cole-hopf" }), InputError, "needs");
});

Deno.test("a solve on a plane does not depend on the solves before it", () => {
  const equation = "u_t + u*u_x + u*u_y = 0.2*Δu";
  const wave = (mean: number) =>
    problemOf([line(8), line(8)], 0.1, (_, x, y) => [mean + sin(x) * cos(2 * y)]);
  for (const tolerance of [1e-4, 1e-7]) {
    // The third of a kind takes over the ODEs of the second, unless a mean flow has changed them.
    const means = [0, 0, 0, 1, 0, 1];
    const solved = means.map((mean) => solve(equation, wave(mean), { tolerance }).values);
    means.forEach((mean, i) => assertEquals(solved[i], solved[means.indexOf(mean)], `solve ${i}`));
  }
});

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
  assertAllClose(solve("kdv", problem, { maxWork }).values, exact.values, 1e-7);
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

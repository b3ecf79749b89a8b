import { generate } from "../../lib/api/generate.ts";
import { frameOf } from "../../lib/api/trajectory.ts";
import { differentiate, sampleSeries, toSeries } from "../../lib/numerics/series.ts";
import { mean } from "../../lib/numerics/statistics.ts";
import { heatSolution, solve } from "../../lib/api/solve.ts";
import { assertAlmostEquals, assertLess } from "../assert.ts";
import { assertAllClose } from "../close.ts";
import { exactly, sampled, waves } from "./fixtures.ts";

Deno.test("Cole-Hopf gives a solution known in closed form, and its heat solution", () => {
  const heat = (x: number, t: number) => 2 + Math.exp(-0.1 * t) * Math.cos(x);
  const u = (x: number, t: number) => 0.2 * Math.exp(-0.1 * t) * Math.sin(x) / heat(x, t);
  const problem = {
    initial: sampled(61, 2 * Math.PI, (x) => u(x, 0)),
    length: 2 * Math.PI,
    dt: 2,
    frames: 4,
  };
  const trajectory = solve("burgers; nu = 0.1", problem);
  assertAllClose(trajectory.values, exactly(61, problem, u), 1e-12);
  const expected = exactly(61, problem, (x, t) => heat(x, t) / 3);
  assertAllClose(heatSolution("burgers; nu = 0.1", trajectory).values, expected, 1e-12);
});

Deno.test("Cole-Hopf agrees with a direct solve, for any coefficients and mean", () => {
  const cases = {
    "u_t + u*u_x = u_xx": waves(32, 6, 2, 0.7),
    "u_t + u*u_x = 0.02*u_xx": waves(37, 6, 4, -3),
    "u_t = 3*u*u_x + 2*u_x + 0.05*u_xx": waves(50, 6, 1, 0.4),
    "burgers": waves(16, 6, 1e-3),
  };
  for (const [equation, problem] of Object.entries(cases)) {
    const direct = solve(equation, problem, { solver: "etdrk4" });
    assertAllClose(solve(equation, problem, { solver: "cole-hopf" }).values, direct.values, 1e-6, equation);
  }
});

Deno.test("Cole-Hopf agrees with a direct solve on both of Burgers' protocols", async () => {
  for (const protocol of ["default", "text"]) {
    const options = { equation: "burgers", samples: 1, protocol, cache: false };
    const [exact] = await generate(options),
      [direct] = await generate({ ...options, solver: "etdrk4", tolerance: 1e-9 });
    assertAllClose(exact.values, direct.values, 1e-6, protocol);
  }
});

Deno.test("Cole-Hopf stays within its initial bounds where φ spans thousands of decades", () => {
  const { values } = solve("burgers; nu = 1e-4", waves(64, 6, 10));
  assertLess(Math.max(...values.map(Math.abs)), 1);
});

Deno.test("the log-domain heat solution gives u back, and conserves its mean", () => {
  const trajectory = solve("burgers", waves(1024, 6, 0.8)),
    logHeat = heatSolution("burgers", trajectory, { log: true });
  const slope = sampleSeries(differentiate(toSeries(frameOf(logHeat, 4)), 1, 6), new Float64Array(1024));
  assertAllClose(slope.map((value) => -0.02 * value), frameOf(trajectory, 4), 1e-8);
  const [first, last] = [0, 4].map((frame) => mean(frameOf(logHeat, frame).map(Math.exp)));
  assertAlmostEquals(last / first, 1, 1e-10);
});

import { measureEquivariance, nmseByFrame, solveAgain, symmetryOf } from "../../lib/mod.ts";
import { summarizeErrors } from "../../lib/training/metrics.ts";
import { assertAlmostEquals, assertEquals, assertGreater, assertLess } from "../assert.ts";
import { assertAllClose } from "../close.ts";
import { waves } from "./fixtures.ts";

Deno.test("NMSE is relative to the truth, and infinite from a blow-up on", () => {
  const [truth] = waves(1, { frames: 3 }), tripled = { ...truth, values: truth.values.map((u) => 3 * u) };
  assertAllClose(nmseByFrame(tripled, truth), [4, 4, 4], 1e-12);
  assertEquals(nmseByFrame({ ...truth, values: truth.values.with(20, NaN) }, truth), [0, Infinity, Infinity]);
});

Deno.test("a score's summaries", () => {
  const score = summarizeErrors([[0, 0.06], [0.04, 0.2], [0.5, 0.1]], [1, 2, 3]);
  assertAlmostEquals(score.nmse, 0.15);
  assertAlmostEquals(score.median, 0.12);
  assertAlmostEquals(score.survivalTime, (2 * 1 + 1 * 2 + 0) / 3);
  assertAllClose(score.byFrame.mean, [0.18, 0.12], 1e-12);
  assertAllClose(score.cumulative.mean, [0.18, 0.15], 1e-12);
  assertAlmostEquals(score.twoSigma / score.cumulative.twoSigma[1], 1, 0.1);
  const blown = summarizeErrors([[0, 0], [0, Infinity], [0, 0]], [1, 1, 1]);
  assertEquals([blown.nmse, blown.twoSigma, blown.median, blown.blownUp], [Infinity, Infinity, 0, 1]);
});

Deno.test("a solver is equivariant under its own equation's boost, and not under another's", async () => {
  const boost = symmetryOf("burgers", "g3").at(0.3), data = waves(1, { points: 64, frames: 3 });
  const measure = (equation) =>
    measureEquivariance((all) => all.map((u) => solveAgain(equation, u)), data, boost);
  const own = await measure("u_t + u u_x = 0.5 u_xx");
  assertLess(own.equivarianceError, 1e-10);
  assertGreater(own.autocorrelativeError, 0.05);
  assertGreater((await measure("u_t = 0.5 u_xx")).equivarianceError, 1e-3);
});

Deno.test("components count alike whatever their units, and a complex one counts once", () => {
  const grid = {
    frames: 1,
    points: 1,
    length: 1,
    origin: 0,
    dt: 1,
    startTime: 0,
    components: ["u_re", "u_im", "v", "w"],
  };
  const of = (...values) => ({ ...grid, values: Float64Array.from(values) });
  assertAllClose(nmseByFrame(of(3, 5, 2e9, 1), of(3, 4, 1e9, 0)), [(1 / 25 + 1) / 2], 1e-12);
});

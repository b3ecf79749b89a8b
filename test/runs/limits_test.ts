import { train } from "../../lib/mod.ts";
import { Random } from "../../lib/numerics/random.ts";
import { assert, assertAlmostEquals, assertEquals, assertLess } from "../assert.ts";
import { SIZES, waves } from "../training/fixtures.ts";

/** What limits a small run, after checking that a notice names the flag for it, and no other. */
async function diagnose(data, recipe, options = {}) {
  const notices = [];
  const { limits, score } = await train({
    ...{ data, history: 2, bundle: 2, validationSamples: 4, threads: 1, ...options },
    recipe: {
      ...SIZES.fno,
      steps: 80,
      batchSize: 4,
      warmupSteps: 10,
      validations: 4,
      optimizer: "adamw",
      ...recipe,
    },
    onNotice: (text) => notices.push(text),
  });
  const names = (flag) => notices.some((text) => text.includes(flag));
  assertEquals(
    [names("--model-points"), names("--steps")],
    ["grid", "steps"].map((one) => one === limits.limitedBy),
  );
  return { ...limits, nmse: score.nmse };
}

const add = (runs, term) => runs.map((run) => ({ ...run, values: run.values.map((u, i) => u + term(i)) }));
const smooth = waves(20, { points: 32, frames: 8 });

Deno.test("a grid that loses a wave is named, with the share of the error that it causes", async () => {
  const rippled = add(smooth, (i) => 0.5 * Math.sin(6 * (2 * Math.PI * (i % 32) / 32 - 0.02 * (i >> 5))));
  const coarse = await diagnose(rippled, { points: 8, steps: 200 });
  assertEquals(coarse.limitedBy, "grid");
  // The ripple is 0.125 of a mean square of about 0.6, and no more than that can be the grid's fault.
  assertAlmostEquals(coarse.gridShare * coarse.nmse, 0.125 / 0.6, 0.04);
  const finer = await diagnose(rippled, { points: 16, steps: 200 });
  assertLess(finer.gridShare, 1e-6);
  assertLess(finer.nmse, coarse.nmse / 2);
});

Deno.test("too few steps are named, and more of them do help", async () => {
  const short = await diagnose(smooth, { points: 8 });
  assertEquals(short.limitedBy, "steps");
  assertLess((await diagnose(smooth, { points: 8, steps: 320 })).nmse, short.nmse / 2);
});

Deno.test("a run that lacks data, or has reached its noise, blames neither steps nor grid", async () => {
  const starved = await diagnose(smooth, { points: 8, steps: 400 }, { samples: 1 });
  assertEquals(starved.limitedBy, null);
  assertLess(starved.trainingShare, 0.2);
  const random = new Random("noise");
  const noisy = await diagnose(add(smooth, () => 0.15 * random.normal()), { points: 8, steps: 800 });
  assertEquals(noisy.limitedBy, null);
  assert(noisy.trainingShare > 0.5);
});

Deno.test("data with shocks reaches a coarser grid in the same way with symmetries and without", async () => {
  const data = waves(4, { points: 64, frames: 8 }).map((run) => ({
    ...run,
    values: run.values.map(Math.sign),
  }));
  const recipe = { ...SIZES.fno, steps: 1, batchSize: 2, points: 16, optimizer: "adamw" };
  for (const symmetries of ["none", "shifts"]) {
    const { model } = await train({ data, symmetries, recipe, history: 2, bundle: 2, threads: 1 });
    assertEquals(model.network.shocks, true, symmetries);
  }
});

import { drawLongWaves } from "../../lib/generation/scenario_data.ts";
import { planExperiment } from "../../lib/experiments/plan.ts";
import {
  benchmarkChart,
  experimentResults,
  frameOf,
  InputError,
  mean,
  predict,
  Random,
  resultTable,
  scenarioData,
  train,
  windowOf,
} from "../../lib/mod.ts";
import { gridFft, gridSpectrumSize } from "../../lib/numerics/grid_fft.ts";
import { describeRun } from "../../lib/runs/run.ts";
import { relativeDistances, summarizeDistances } from "../../lib/training/geometric_error.ts";
import { assert, assertAlmostEquals, assertEquals, assertRejects, assertThrows } from "../assert.ts";

Deno.test("initial values hold the modes up to 5, with the benchmark's weights and a peak of 1", () => {
  const spectrum = new Float64Array(gridSpectrumSize([16, 16]));
  const powers = new Float64Array(spectrum.length / 2);
  for (let seed = 0; seed < 600; seed++) {
    const field = drawLongWaves([16, 16], new Random(seed));
    assertEquals(Math.max(...field.map(Math.abs)), 1);
    gridFft([16, 16]).forward(field, spectrum);
    powers.forEach((_, i) => powers[i] += spectrum[2 * i] ** 2 + spectrum[2 * i + 1] ** 2);
  }
  const at = (x, y) => powers[(x + 16) % 16 * 9 + y];
  const modes = [1, 2, 3, 4, 5];
  const usual = mean(modes.flatMap((x) => modes.flatMap((y) => [at(x, y), at(-x, y)])));
  // A real inverse transform averages the two doubled coefficients of ±k along x, which halves their power.
  assertAlmostEquals(mean(modes.map((y) => at(0, y))) / usual, 4, 0.3);
  assertAlmostEquals(mean(modes.map((x) => at(x, 0))) / usual, 2, 0.15);
  for (const [x, y] of [[0, 0], [6, 0], [0, 6], [-6, 3], [3, 6]]) assert(at(x, y) < 1e-25);
});

Deno.test("the sets differ, and KS starts after its warm-up with no mean", async () => {
  const sets = [];
  for (const split of ["train", "valid", "test"]) {
    sets.push(...await scenarioData("ks-1d", { split, samples: 1, cache: false }));
  }
  assertEquals(sets.map(({ frames, startTime }) => [frames, startTime]), [[51, 500], [51, 500], [101, 500]]);
  assertEquals(new Set(sets.map(({ values }) => values[0])).size, 3);
  assertAlmostEquals(mean(frameOf(sets[2], 100)), 0, 1e-12);
  await assertRejects(() => scenarioData("ks"), InputError, "ks-1d");
  await assertRejects(() => scenarioData("burgers-2d", { samples: 1000 }), InputError, "samples");
});

Deno.test("the score averages over trajectories first, and takes components together", () => {
  assertAlmostEquals(summarizeDistances([[0.1, 0.2], [0.3, 1.4]]).error, Math.sqrt(0.2 * 0.8), 1e-15);
  assertEquals(summarizeDistances([[0.1, Infinity], [0.3, 1]]).error, Infinity);
  // With one frame the score is a mean, whose error bar is known.
  const { twoSigma } = summarizeDistances(Array.from({ length: 100 }, (_, i) => [i % 2 ? 1 : 3]));
  assertAlmostEquals(twoSigma, 0.2, 0.015);
  const pair = (...values) => ({
    values: Float64Array.from(values),
    frames: 1,
    axes: [{ points: 1, length: 1, origin: 0 }],
    components: ["u", "v"],
  });
  assertEquals(relativeDistances(pair(4, 4), pair(3, 4)), [0.2]);
  assertEquals(relativeDistances(pair(NaN, 4), pair(3, 4)), [Infinity]);
});

Deno.test("a scenario fixes the frames, and both arms share all but the symmetries", () => {
  const entries = planExperiment("apebench");
  assertEquals(entries.length, 16);
  for (const { run } of entries) {
    assertEquals([run.samples + run.validationSamples, run.testSamples], [50, 30]);
    assertEquals([run.history, run.bundle, run.firstTarget, run.horizon], [1, 1, 1, 100]);
  }
  assertEquals(describeRun({ scenario: "ks-1d" }).strengths, {});
  assertEquals(describeRun({ scenario: "burgers-1d" }).strengths, {});
  assertThrows(() => describeRun({ scenario: "kdv-1d", history: 2 }), InputError, "fixes history");
  assertThrows(() => describeRun({ scenario: "kdv-1d", equation: "ks" }), InputError, "fixes equation");
});

Deno.test("a sweep records the score that the trained model's predictions have", async () => {
  const results = await Deno.makeTempDir();
  const small = { recipe: { steps: 40 }, testSamples: 2 };
  const only = { equation: ["dispersion-1d"], augmentation: ["none"] };
  try {
    const runs = await experimentResults("apebench", { ...small, only, results, compute: "missing" });
    const { model } = await train({ ...small, scenario: "dispersion-1d", symmetries: "none" });
    const truths = await scenarioData("dispersion-1d", { split: "test", samples: 2 });
    const predictions = await predict(model, truths, { threads: 1 });
    const logs = Array.from({ length: 100 }, (_, frame) =>
      Math.log(mean(truths.map((truth, i) => {
        const values = windowOf(truth, frame + 1, 1).values;
        return Math.hypot(...frameOf(predictions[i], frame).map((u, j) => u - values[j])) /
          Math.hypot(...values);
      }))));
    const { error, parameters } = runs[0].record.benchmark;
    assertAlmostEquals(error / Math.exp(mean(logs)), 1, 1e-9);
    // Lift, complex spectral weights, the pointwise layer, and the two that end the model.
    assertEquals(parameters, 4 * 8 + 2 * 6 * 64 + 72 + 72 + 9);
    assert(String(resultTable(runs, "apebench")).includes("0.032 (Conv)"));
    assert((await benchmarkChart(runs, { title: "One" }).svg()).includes("1D dispersion"));
  } finally {
    await Deno.remove(results, { recursive: true });
  }
  assertThrows(() => benchmarkChart([], { title: "None" }), InputError, "needs records");
});

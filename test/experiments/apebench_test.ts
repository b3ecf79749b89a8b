import { fileURLToPath } from "node:url";
import { drawLongWaves, stepScenario } from "../../lib/generation/scenario_data.ts";
import { SCENARIOS } from "../../lib/generation/scenarios.ts";
import { parseEquation } from "../../lib/equations/parse.ts";
import { decodeRecord } from "../../lib/experiments/record.ts";
import { apebenchRows, apebenchVerdict } from "../../lib/reports/apebench.ts";
import { stepThrough } from "../../lib/solvers/fixed_steps.ts";
import { assertAllClose, relativeError } from "../close.ts";
import { madeUpRuns } from "./made_up_runs.ts";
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

Deno.test("the Kolmogorov flow has a drag of 0.2, and is the mirror image of the named one", () => {
  const spacing = 2 * Math.PI / 160;
  const square = (at) =>
    Float64Array.from({ length: 160 ** 2 }, (_, i) => at(spacing * Math.floor(i / 160), spacing * (i % 160)));
  // In the laminar flow, the force balances the drag and the viscosity.
  const laminar = square((_, y) => -4 * Math.cos(4 * y) / (0.2 + 0.01 * 16));
  assertAllClose(stepScenario("kolmogorov-2d", laminar), laminar, 1e-12);
  // The waves cos x and cos 2y make the mode sin x sin 2y at the rate ±3/2. The sign tells a flow from its mirror image.
  const faint = 1e-3;
  const mode = square((x, y) => Math.sin(x) * Math.sin(2 * y));
  const initial = square((x, y) => faint * (Math.cos(x) + Math.cos(2 * y)));
  const rateIn = (frame) => 4 * mean(frame.map((w, i) => w * mode[i])) / faint ** 2 / 0.1;
  const axes = Array(2).fill({ points: 160, length: 2 * Math.PI, origin: 0 });
  const problem = { initial, axes, components: ["w"], dt: 0.1, frames: 2, startTime: 0 };
  assertAlmostEquals(
    rateIn(stepThrough(parseEquation("kolmogorov"), problem, { steps: 2 }, 1).values),
    1.5,
    0.1,
  );
  assertAlmostEquals(rateIn(stepScenario("kolmogorov-2d", initial)), -1.5, 0.1);
});

Deno.test("KdV has real weights, and data that was cached with complex ones is not taken for it", async () => {
  const usual = { scenario: SCENARIOS["kdv-1d"], cache: Deno.env.get("LPSDA_CACHE") };
  const cache = await Deno.makeTempDir();
  Deno.env.set("LPSDA_CACHE", cache);
  try {
    SCENARIOS["kdv-1d"] = { ...usual.scenario, scheme: { steps: 1 } };
    const [complex] = await scenarioData("kdv-1d", { samples: 1 });
    SCENARIOS["kdv-1d"] = usual.scenario;
    const [real] = await scenarioData("kdv-1d", { samples: 1 });
    assertAllClose(frameOf(real, 1), stepScenario("kdv-1d", frameOf(real, 0)), 1e-12);
    assert(relativeError(frameOf(complex, 1), frameOf(real, 1)) > 1e-3);
  } finally {
    SCENARIOS["kdv-1d"] = usual.scenario;
    if (usual.cache) Deno.env.set("LPSDA_CACHE", usual.cache);
    else Deno.env.delete("LPSDA_CACHE");
    await Deno.remove(cache, { recursive: true });
  }
});

Deno.test("records of a KdV and a Kolmogorov flow that were not the benchmark's open, and do not count", async () => {
  const results = fileURLToPath(new URL("../stored/other_scenarios", import.meta.url));
  const records = [...Deno.readDirSync(results)]
    .map(({ name }) => decodeRecord(Deno.readTextFileSync(`${results}/${name}`)));
  assertEquals(records.map(({ benchmark }) => benchmark.byFrame.length), [100, 100]);
  const notices = [];
  const runs = await experimentResults("apebench", { results, onNotice: (text) => notices.push(text) });
  assertEquals(runs.filter(({ record }) => record), []);
  assert(notices.join().includes("kdv-1d and kolmogorov-2d do not count"), notices.join());
});

Deno.test("the arms are compared in pairs, and 2D Burgers with half of its charted score", () => {
  const hardness = Array.from({ length: 30 }, (_, i) => 1.3 ** i);
  // Each factor is far inside the error bars of scores that are taken as independent.
  const factors = { "burgers-1d": [1.05, 1.05, 1], "ks-1d": [0.95, 1, 1.05], "burgers-2d": [0.95] };
  const runs = madeUpRuns(() => 1, "apebench", { only: { equation: Object.keys(factors) } }).map((run) => {
    const factor = run.augmentation === "full" ? factors[run.scenario][run.record.seed] : 1;
    const score = { byTrajectory: hardness.map((error) => factor * error) };
    const benchmark = { error: 0.03 * factor, twoSigma: 0.01, parameters: 1 };
    return { ...run, record: { ...run.record, score, benchmark } };
  });
  assertEquals(
    apebenchRows(runs).map((row) => [row["their best"], row["full is better on"], row["paired test"]]),
    [
      ["0.013 (Res)", "0 of 90", "undecided in 1, harms in 2 of 3 seeds"],
      ["0.156 (Dil)", "30 of 90", "helps in 1, undecided in 1, harms in 1 of 3 seeds"],
      ["0.0265 (Res, charted as 0.053)", "30 of 30", "helps (1 seed)"],
    ],
  );
  assertEquals(apebenchRows(runs)[1].full, "0.0300 (0.0285 to 0.0315)");
  assert(apebenchVerdict(runs).includes("in 1 of 3 scenarios"));
  assert(apebenchVerdict(runs).includes("help in 1, harm in 1, and are undecided in 1."));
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
  assertEquals(entries.length, 32);
  assertEquals([1, 7].map((seed) => planExperiment("apebench", { seed }).length), [16, 16]);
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
  const small = { recipe: { steps: 40 }, testSamples: 2, seed: 0 };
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

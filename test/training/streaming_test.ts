// Predicting, scoring and validating on data that is read as it is needed.
import { Buffer } from "node:buffer";
import { join } from "node:path";
import { writeTrajectories } from "../../lib/api/files.ts";
import { evaluate, predict } from "../../lib/api/models.ts";
import { toPublicModel } from "../../lib/api/network.ts";
import { fromFlat, windowOf } from "../../lib/api/trajectory.ts";
import { inMemory } from "../../lib/datasets/dataset.ts";
import { openDataset } from "../../lib/datasets/open.ts";
import { train } from "../../lib/runs/train.ts";
import { startEngine } from "../../lib/engine/select.ts";
import { initialWeights, named } from "../../lib/models/model.ts";
import { InputError } from "../../lib/support/errors.ts";
import { readCheckpoint, writeCheckpoint } from "../../lib/training/checkpoint.ts";
import { streamPredictions } from "../../lib/training/inference.ts";
import { fit } from "../../lib/training/loop.ts";
import { assembleModel } from "../../lib/training/network_model.ts";
import { Validator } from "../../lib/training/validator.ts";
import { assertAlmostEquals, assertEquals, assertMatch, assertRejects } from "../assert.ts";
import { assertAllClose } from "../close.ts";
import { batchesFor, networkFor, RECIPE, waves } from "./fixtures.ts";

const engine = await startEngine({ engine: "onnx", threads: 1 });
const network = networkFor(waves(2));
const built = assembleModel(network);
const untrained = { network, weights: named(built, initialWeights(built, 0)) };
const model = toPublicModel(untrained);
const oneThread = { threads: 1 };

/** A dataset that does not admit to being in memory, and tells of each read. */
function onDemand(trajectories, onRead = () => {}) {
  const { trajectories: _, ...dataset } = inMemory(trajectories.map(fromFlat));
  const read = (index, range) => {
    onRead(index, range);
    return dataset.read(index, range);
  };
  return { ...dataset, read };
}

Deno.test("runs of different lengths are predicted and scored as each is alone", async () => {
  const runs = waves(3).map((run, i) => windowOf(run, 0, [6, 16, 9][i]));
  const predictions = await predict(model, onDemand(runs), oneThread);
  const score = await evaluate(model, onDemand(runs), oneThread);
  const curves = [];
  for (const [i, run] of runs.entries()) {
    const [{ values, startTime }] = await predict(model, [run], oneThread);
    assertEquals([predictions[i].frames, predictions[i].startTime], [run.frames - 3, startTime]);
    assertAllClose(predictions[i].values, values, 1e-5);
    const alone = await evaluate(model, [run], oneThread);
    assertAlmostEquals(score.byTrajectory[i], alone.nmse, 1e-5);
    curves.push(alone.byFrame.mean);
  }
  assertAlmostEquals(score.byFrame.mean[4], (curves[1][4] + curves[2][4]) / 2, 1e-5);
  assertAlmostEquals(score.byFrame.mean[12], curves[1][12], 1e-5);
  assertAlmostEquals(score.cumulative.mean.at(-1), score.nmse);

  await assertRejects(() => predict(model, runs, { start: 4 }), InputError, "trajectory 0 has only 6");
  await assertRejects(() => evaluate(model, runs, { start: 3 }), InputError, "trajectory 0 has 6");
  await assertRejects(() => evaluate(model, runs, { frames: 14 }), InputError, "needs 17 frames");
});

Deno.test("scoring reads only the frames that it needs, up to the horizon or a run's end", async () => {
  const reads = [];
  const runs = waves(2).map((run, i) => windowOf(run, 0, [16, 7][i]));
  const dataset = onDemand(runs, (index, { start, frames }) => reads.push([index, start, frames]));
  await evaluate(model, dataset, { start: 2, frames: 5, ...oneThread });
  assertEquals(reads, [[0, 2, 3], [1, 2, 3], [0, 5, 5], [1, 5, 2]]);
});

Deno.test("predictions are made a batch at a time, and stop when asked", async () => {
  let histories = 0;
  const stop = new AbortController();
  const dataset = onDemand(waves(40), (_, { frames }) => histories += Number(frames === 3));
  const { trajectories } = streamPredictions(untrained, dataset, { signal: stop.signal, ...oneThread });
  const iterator = trajectories[Symbol.asyncIterator]();
  await iterator.next();
  assertEquals(histories, 16);
  stop.abort(new Error("stopped"));
  await assertRejects(() => Array.fromAsync(iterator), Error, "stopped");
});

Deno.test("a network between walls puts a dataset between the same", async () => {
  const walls = { placement: "cell-centres", kinds: { u: "zero-value" } };
  const walled = toPublicModel({
    ...untrained,
    network: { ...network, axes: [{ ...network.axes[0], walls }] },
  });
  const values = new Float64Array(5 * 8).map((_, i) => Math.sin(Math.PI * (i % 8 + 0.5) / 8));
  const rod = { values, frames: 5, points: 8, length: Math.PI, origin: 0, dt: 0.2, startTime: 0 };
  assertEquals(
    await predict(walled, onDemand([rod]), oneThread),
    await predict(walled, [{ ...rod, walls }], oneThread),
  );
});

Deno.test("validation on a large dataset takes evenly spread runs, and says how many", async () => {
  const [run] = waves(1, { frames: 103, points: 16 }).map(fromFlat);
  const seen = new Set(), notices = [];
  const dataset = {
    count: 100_000,
    header: () => run,
    read(index, range) {
      if (seen.add(index).size === 3) throw new Error("enough");
      return inMemory([run]).read(0, range);
    },
  };
  const onNotice = (text) => notices.push(text);
  const validator = new Validator(engine, network, { dataset, first: 3, horizon: 500 }, { onNotice });
  await assertRejects(() => validator.score([]), Error, "enough");
  await validator.dispose();
  // 2²⁴ values hold 10,485 runs of 100 frames of 16 points.
  assertEquals(notices, ["Validating on 10485 of the 100000 validation trajectories, evenly spread."]);
  assertEquals([...seen], [4, 14, 23]);
});

Deno.test("a bad value met late leaves a checkpoint, from which the run ends as an unbroken one", async () => {
  const recipe = { ...RECIPE, steps: 16, validations: 2 };
  const batches = batchesFor(waves(2), network);
  const folder = await Deno.makeTempDir();
  async function run(name, { badStep, badRead } = {}) {
    const path = join(folder, name);
    let reads = 0;
    const failIf = (bad) => {
      if (bad) throw new InputError("NaN in a file");
    };
    const draw = (step, gap) => {
      failIf(step === badStep);
      return batches.draw(step, gap);
    };
    const dataset = onDemand(waves(1, { seed: 1 }), () => failIf(++reads === badRead));
    const { model, journal } = await fit({
      ...{ engine, network, recipe, batches: { draw }, pushforward: false, seed: 0 },
      validation: { dataset, first: 3, horizon: 8 },
      resume: await readCheckpoint(path),
      save: (snapshot) =>
        writeCheckpoint(path, { ...snapshot, run: { recipe }, identity: "", engine: "onnx" }),
    }, {});
    return [model.weights, journal.validations, journal.selectedStep];
  }
  const unbroken = await run("unbroken");
  // A validation reads the history, and then the truth. Steps are taken four at a time.
  for (const [fault, step] of [[{ badStep: 13 }, 12], [{ badRead: 1 }, 8], [{ badRead: 4 }, 16]]) {
    await assertRejects(() => run(`${step}`, fault), InputError, "NaN in a file");
    assertEquals((await readCheckpoint(join(folder, `${step}`))).journal.step, step);
    assertEquals(await run(`${step}`), unbroken);
  }
  await Deno.remove(folder, { recursive: true });
});

Deno.test("a file that goes bad during training is named, and once it is mended the run resumes", async () => {
  const folder = await Deno.makeTempDir(), path = join(folder, "runs.h5");
  const runs = waves(10);
  await writeTrajectories(path, runs);
  const good = await Deno.readFile(path);
  const bad = good.slice();
  const at = Buffer.from(good).indexOf(Buffer.from(runs[8].values.slice(5 * 16, 6 * 16).buffer));
  bad.set(new Uint8Array(Float64Array.of(NaN).buffer), at);
  async function run(name, work = {}) {
    const data = await openDataset(path, {}, 0);
    const recipe = { ...RECIPE, steps: 16, validations: 2 };
    try {
      return await train({
        data,
        symmetries: "shifts",
        recipe,
        out: join(folder, name),
        ...oneThread,
        ...work,
      });
    } finally {
      data.close();
    }
  }
  const unbroken = await run("unbroken");
  // A file this small is all in the sample, so a bad value can be met late only if it comes late.
  const onProgress = ({ task }) => task === "training" && Deno.writeFileSync(path, bad);
  const { message } = await assertRejects(() => run("broken", { onProgress }), InputError);
  assertMatch(message, /runs\.h5.*8.*frame 5/);
  await Deno.writeFile(path, good);
  const notices = [];
  assertEquals((await run("broken", { onNotice: (text) => notices.push(text) })).model, unbroken.model);
  assertMatch(notices.join(), /Resuming from step 8 /);
  await Deno.remove(folder, { recursive: true });
});

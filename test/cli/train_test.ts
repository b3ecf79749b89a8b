import { existsSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { readTrajectories, writeTrajectories } from "../../lib/api/files.ts";
import { loadOnnxRuntime } from "../../lib/engine/onnx_runtime.ts";
import { type Trajectory, windowOf } from "../../lib/api/trajectory.ts";
import {
  assert,
  assertAlmostEquals,
  assertEquals,
  assertLess,
  assertMatch,
  assertStringIncludes,
} from "../assert.ts";
import { mean, nmseByFrame } from "../../lib/paper.ts";
import { relativeError } from "../close.ts";
import { media } from "../training/domains.ts";

const MAIN = fileURLToPath(new URL("../../lib/cli/main.ts", import.meta.url));
const folder = Deno.realPathSync(Deno.makeTempDirSync());
globalThis.addEventListener("unload", () => Deno.removeSync(folder, { recursive: true }));

async function lpsda(line: string, cache = "cache"): Promise<{ code: number; out: string; error: string }> {
  const { code, stdout, stderr } = await new Deno.Command(Deno.execPath(), {
      args: ["run", "-A", MAIN, ...line.split(" "), "--json"],
      cwd: folder,
      env: { LPSDA_CACHE: join(folder, cache), LPSDA_ENGINE: "onnx", LPSDA_THREADS: "1" },
    }).output(),
    decoder = new TextDecoder();
  return { code, out: decoder.decode(stdout), error: decoder.decode(stderr) };
}

// deno-lint-ignore no-explicit-any
async function json(line: string): Promise<Record<string, any>> {
  const { code, out, error } = await lpsda(line);
  assertEquals(code, 0, error);
  return JSON.parse(out);
}

const POINTS = 16, FRAMES = 12, LENGTH = 2 * Math.PI, DT = 0.25, HISTORY = 2, BUNDLE = 5;
const TRAIN =
  `train --equation u_t+u_x=0 --symmetries g1,g2 --history ${HISTORY} --width 8 --modes 4 --layers 1`;

/** An exact solution of u_t + u_x = 0. */
function wave(phase: number): Trajectory {
  const values = Float64Array.from(
    { length: FRAMES * POINTS },
    (_, i) => Math.sin((i % POINTS) * LENGTH / POINTS - Math.floor(i / POINTS) * DT + phase),
  );
  return { values, frames: FRAMES, points: POINTS, length: LENGTH, dt: DT, origin: 0, startTime: 0 };
}

const waves = [0, 1, 2, 3, 4].map(wave);
await writeTrajectories(join(folder, "waves.npz"), waves);

Deno.test("train --data, predict and export agree on one model", async () => {
  const { out, ...result } = await json(
    `${TRAIN} --bundle ${BUNDLE} --data waves.npz --steps 300 --learning-rate 0.01 --out model`,
  );
  assertEquals(out, join(folder, "model"));
  assertEquals(JSON.parse(await Deno.readTextFile(join(out, "result.json"))), result);
  assertEquals([result.version, result.engine, result.run.testSamples], [3, "onnx", 1]);
  assertLess(result.nmse, 0.1);
  assertEquals(result.twoSigma, 0);

  const written = await json("predict --model model --from waves.npz --out predicted.npz");
  assertEquals([written.trajectories, written.frames, written.points], [5, FRAMES - HISTORY, POINTS]);
  const predicted = (await readTrajectories(written.out)).at(-1)!, tested = waves.at(-1)!;
  assertAlmostEquals(predicted.startTime, HISTORY * DT);
  // The last trajectory is the test set, and all its frames have one norm, so the NMSE is a squared relative error.
  const truth = windowOf(tested, HISTORY, FRAMES - HISTORY).values;
  assertAlmostEquals(relativeError(predicted.values, truth) ** 2 / result.nmse, 1, 1e-3);

  const short = windowOf(waves[0], 0, 6);
  await writeTrajectories(join(folder, "runs", "run2.h5"), [short]);
  await writeTrajectories(join(folder, "runs", "run10.h5"), [tested]);
  for (const [i, from] of ["runs", "runs/run2.h5 runs/run10.h5"].entries()) {
    const both = await readTrajectories(
      (await json(`predict --model model --from ${from} --out both${i}.h5`)).out,
    );
    assertEquals(both.map(({ frames }) => frames), [short.frames - HISTORY, FRAMES - HISTORY]);
    assertLess(relativeError(both[1].values, predicted.values), 1e-5);
  }

  const { inputs, outputs } = await json("export --model model --out model.onnx");
  assertEquals([inputs.u, outputs.prediction], [["batch", HISTORY, POINTS], ["batch", BUNDLE, POINTS]]);
  const { InferenceSession, Tensor } = await loadOnnxRuntime();
  const session = await InferenceSession.create(join(folder, "model.onnx"), { intraOpNumThreads: 1 });
  const { prediction } = await session.run({
    u: new Tensor(Float32Array.from(windowOf(tested, 0, HISTORY).values), [1, HISTORY, POINTS]),
    dx: new Tensor(Float32Array.of(LENGTH / POINTS), [1]),
    dt: new Tensor(Float32Array.of(DT), [1]),
  });
  await session.release();
  assertLess(relativeError(prediction.data as Float32Array, windowOf(predicted, 0, BUNDLE).values), 1e-5);
});

Deno.test("train, predict and export carry a static field, walls and a bounded axis", async () => {
  await writeTrajectories(join(folder, "media.h5"), media(4));
  const { version, nmse } = await json("train --data media.h5 --steps 2 --width 4 --layers 1 --out medium");
  assertEquals(version, 3);
  const { out } = await json("predict --model medium --from media.h5 --out medium.npz");
  const predicted = (await readTrajectories(out)).at(-1)!, truth = media(4).at(-1)!;
  assertEquals([predicted.givenValues, predicted.y.bounded], [truth.givenValues, "on-walls"]);
  const errors = nmseByFrame(predicted, windowOf(truth, truth.frames - predicted.frames, predicted.frames));
  assertAlmostEquals(mean(errors) / nmse, 1, 1e-3);
  assertEquals((await json("export --model medium --out medium.onnx")).inputs.given_u, ["batch", 6, 9]);
});

Deno.test("train --test and evaluate agree, and evaluate compares two models", async () => {
  await writeTrajectories(join(folder, "test.npz"), [5, 6, 7, 8, 9, 10].map(wave));
  const line = `${TRAIN} --bundle ${BUNDLE} --data waves.npz --test test.npz --validation-samples 0.4`;
  const trained = await json(`${line} --steps 120 --out good`);
  assertEquals([trained.run.samples, trained.run.validationSamples, trained.limitedBy], [3, 2, "steps"]);
  await json(`${line} --steps 1 --predicts change --out poor`);

  const { models: [poor, good], comparison } = await json("evaluate --model poor,good --data test.npz");
  for (const key of ["nmse", "vrmse", "relativeL2", "persistence"]) assertEquals(good[key], trained[key]);
  // A unit wave that has travelled a distance d differs from itself by an NMSE of 2 − 2 cos d.
  const drifts = Array.from({ length: FRAMES - HISTORY }, (_, frame) => 2 - 2 * Math.cos((frame + 1) * DT));
  assertAlmostEquals(good.persistence.nmse, mean(drifts), 1e-6);
  assertAlmostEquals(good.persistence.relativeL2, Math.sqrt(mean(drifts)), 1e-6);
  assertAlmostEquals(good.persistence.vrmse, mean(drifts.map(Math.sqrt)) * Math.sqrt(1 - 1 / POINTS), 1e-6);
  assertEquals([poor.beatsPersistence, good.beatsPersistence, comparison.better], [false, true, "second"]);

  const { out, error } = await lpsda(
    "evaluate --model good --against poor --data waves.npz --start 1 --horizon 3",
  );
  const own = JSON.parse(out);
  assertEquals([own.firstTarget, own.frames, own.seen], [3, 3, { training: 3, validation: 2 }]);
  assertStringIncludes(own.comparison.verdict, "too few test trajectories");
  assertStringIncludes(error, "good has seen 5 of the 5");
});

Deno.test("train generates its data by the protocol flags, and reports a score with its error", async () => {
  const { nmse, twoSigma, seconds, run, out } = await json(
    `${TRAIN} --method no --samples 2 --test-samples 3 --points 32 --frames 8 --duration 1 --steps 2 --seed 7`,
  );
  for (const value of [nmse, twoSigma, seconds]) assert(value > 0 && Number.isFinite(value), `${value}`);
  assertEquals([run.samples, run.testSamples, run.seed, run.recipe.steps, out], [2, 3, 7, 2, undefined]);
});

Deno.test("--force never leaves an old result beside a new checkpoint, nor drops it over bad input", async () => {
  const line = `${TRAIN} --data waves.npz --out forced`, result = join(folder, "forced", "result.json");
  await json(`${line} --steps 2`);
  assertEquals([(await lpsda(`${line} --force --bundle 11`)).code, existsSync(result)], [2, true]);
  const diverged = await lpsda(`${line} --force --learning-rate 20 --weight-decay 1`);
  assertEquals([diverged.code, existsSync(result)], [1, false], diverged.error);
});

Deno.test("train does without a cache that it cannot write, and says so", async () => {
  const { code, error } = await lpsda(`${TRAIN} --data waves.npz --steps 2`, "waves.npz");
  assertEquals(code, 0, error);
  assertStringIncludes(error, "cannot be resumed");
});

Deno.test("bad input to train, predict and export exits 2 with one line, and writes nothing", async () => {
  await Deno.mkdir(join(folder, "empty"));
  const failures = [
    [`${TRAIN} --out nothing`, "--samples N"],
    [`${TRAIN} --data waves.npz --points 8 --out nothing`, "--points is for generated data"],
    [`${TRAIN} --data waves.npz --bundle 11 --out nothing`, "Lower history or bundle"],
    [`${TRAIN} --samples 2 --out waves.npz/nothing`, "is not a folder"],
    ["predict --model empty --from waves.npz --out nothing.h5", "empty"],
    ["export --model waves.npz --out nothing.onnx", "the folder that train wrote"],
    ["export --model empty --out nothing.txt", ".onnx"],
  ];
  for (const [line, message] of failures) {
    const { code, out, error } = await lpsda(line);
    assertEquals([code, out], [2, ""], `${line}: ${error}`);
    assertMatch(error, /^lpsda: .*\n$/);
    assertStringIncludes(error, message);
    assert(!existsSync(join(folder, line.split(" ").at(-1)!)), line);
  }
});

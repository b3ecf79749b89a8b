import protobuf from "npm:onnx-proto@8.0.1";
import { fromFlat } from "../../lib/api/trajectory.ts";
import { describeRun } from "../../lib/runs/run.ts";
import { inMemory } from "../../lib/datasets/dataset.ts";
import { splitData } from "../../lib/runs/split.ts";
import {
  DivergenceError,
  evaluate,
  exportModel,
  InputError,
  loadModel,
  predict,
  train,
} from "../../lib/mod.ts";
import {
  assert,
  assertEquals,
  assertGreater,
  assertLess,
  assertNotEquals,
  assertRejects,
  assertThrows,
} from "../assert.ts";
import { assertAllClose } from "../close.ts";
import { EQUATION, SIZES, waves } from "../training/fixtures.ts";
import { runExport } from "./exported.ts";

const data = waves(20);

async function trainSmall({ model = "fno", recipe = {}, ...options } = {}) {
  const out = await Deno.makeTempDir();
  try {
    const small = {
      ...SIZES[model],
      steps: 200,
      batchSize: 4,
      learningRate: 0.02,
      warmupSteps: 10,
      ...recipe,
    };
    const base = { equation: EQUATION, data, symmetries: "g1,g2", engine: "onnx", threads: 1 };
    const result = await train({ ...base, model, recipe: small, out, ...options });
    assertEquals(await loadModel(out), result.model);
    return result;
  } finally {
    await Deno.remove(out, { recursive: true });
  }
}

for (const model of Object.keys(SIZES)) {
  for (const method of ["ar", "no"]) {
    Deno.test(`${model}, ${method}: learns, and its export predicts what it does`, async () => {
      const points = method === "ar" ? 12 : 16;
      const result = await trainSmall({ model, method, recipe: { points } });
      // Predicting zero scores 1.
      assertLess(result.score.nmse, 0.05);
      assertEquals(result.engine, "onnx");
      assertLess(Deno.inspect(result).length, 200);

      const bytes = await exportModel(result.model), { bundle } = result.run;
      assertEquals(protobuf.onnx.ModelProto.decode(bytes).opsetImport.map(({ domain }) => domain), [""]);
      for (const count of [1, 3]) {
        const some = data.slice(0, count), prediction = await runExport(result.model, some);
        assertEquals(prediction.dims, [count, bundle, 16]);
        const expected = await predict(result.model, some, { frames: bundle, engine: "tfjs-cpu" });
        assertAllClose(prediction.data, expected.flatMap(({ values }) => [...values]), 1e-4);
      }
    });
  }
}

Deno.test("one frame in and one out learns, with pushforward and SOAP", async () => {
  const options = { history: 1, bundle: 1, pushforward: true, recipe: { optimizer: "soap" } };
  assertLess((await trainSmall(options)).score.nmse, 0.05);
});

Deno.test("the same seed gives the same score, and another seed does not", async () => {
  const score = async (options) => (await trainSmall({ recipe: { steps: 22 }, ...options })).score;
  const first = await score({});
  assertEquals(await score({}), first);
  assertNotEquals((await score({ seed: 1 })).nmse, first.nmse);
});

Deno.test("the standard profile scores as on the one thread of its records, on any number of cores", async () => {
  // Wide and long enough for ONNX Runtime to order a sum differently on two threads.
  const recipe = { steps: 40, width: 32, hidden: 64, batchSize: 16, points: 64 };
  const score = async (threads) =>
    (await trainSmall({ profile: "standard", data: waves(20, { points: 64 }), recipe, threads })).score;
  assertEquals(await score(undefined), await score(1));
});

Deno.test("a trained FNO runs on finer and coarser grids, and its best validated weights are kept", async () => {
  const { model, run, validations, selectedStep } = await trainSmall();
  for (const points of [11, 64]) {
    assertLess(
      (await evaluate(model, waves(4, { points, seed: 1 }), { points })).nmse,
      0.05,
      `${points} points`,
    );
  }
  const best = validations.reduce((a, b) => b.nmse <= a.nmse ? b : a);
  assertEquals(selectedStep, best.step);
  assertAllClose([(await evaluate(model, splitData(inMemory(data.map(fromFlat)), run.history).valid)).nmse], [
    best.nmse,
  ], 1e-4);

  const [prediction] = await predict(model, data, { start: 2, frames: 30 });
  assertEquals([prediction.frames, prediction.startTime], [30, 0.2 * (2 + run.history)]);
  await assertRejects(() => predict(model, data, { start: 15 }), InputError, "start");
  const weights = { ...model.weights, "output.weight": model.weights["output.weight"].map((w) => 1e12 * w) };
  await assertRejects(
    () => predict({ ...model, weights }, data, { frames: 99 }),
    DivergenceError,
    "trajectory 0",
  );
});

Deno.test("a run that diverges says where and what to try", async () => {
  const error = await assertRejects(
    () => trainSmall({ recipe: { learningRate: 1e6 } }),
    DivergenceError,
    "at step",
  );
  assert(error.message.includes("learningRate"));
});

Deno.test("a folder that cannot be written is refused before any work", async () => {
  const file = await Deno.makeTempFile(), tasks = [];
  const options = { out: `${file}/model`, onProgress: ({ task }) => tasks.push(task) };
  await assertRejects(() => trainSmall(options), InputError, "is not a folder");
  assertEquals(tasks, []);
  await Deno.remove(file);
});

Deno.test("data that does not obey the equation is warned of", async () => {
  const notices = async (equation) => {
    const all = [];
    await trainSmall({ equation, recipe: { steps: 1 }, onNotice: (text) => all.push(text) });
    return all;
  };
  assertGreater((await notices("u_t = u_xx")).length, (await notices(EQUATION)).length);
});

Deno.test("a misspelt setting of the recipe is warned of by name, and a right one is not", async () => {
  const warnings = async (recipe) => {
    const all = [];
    await trainSmall({ recipe: { steps: 1, ...recipe }, onNotice: (text) => all.push(text) });
    return all.filter((text) => text.includes("has no setting"));
  };
  assertEquals(await warnings({ learningRate: 0.001, mixedShare: 1 }), []);
  assert((await warnings({ learningrate: 0.001 }))[0].includes('"learningrate"'));
});

Deno.test("a single trajectory is split by time, and no held-out frame is trained on", () => {
  const splits = splitData(inMemory(waves(1, { frames: 50 }).map(fromFlat)), 4);
  const [first, second, third] = [splits.train, splits.valid, splits.test].map((set) => set.header(0));
  const range = (
    { startTime, dt, frames },
    skip,
  ) => [Math.round(startTime / dt) + skip, Math.round(startTime / dt) + frames];
  assertEquals([range(first, 0), range(second, 4), range(third, 4)], [[0, 30], [30, 40], [40, 50]]);
});

Deno.test("the default task is the paper's, and a recipe does not depend on the symmetries", () => {
  const run = describeRun({ equation: "kdv", samples: 64, profile: "standard" });
  assertEquals([run.history, run.bundle, run.firstTarget, run.horizon, run.testSamples], [
    20,
    20,
    40,
    100,
    512,
  ]);
  const plain = describeRun({
    equation: "u_t + u*u_x + u_xxx = 0",
    samples: 64,
    profile: "standard",
    symmetries: "none",
  });
  const { full, strengths, ...rest } = run;
  assertEquals([full, strengths], [true, {}]);
  assertEquals(plain, { ...rest, symmetries: [] });
  // On the paper's data, "all" has the paper's ranges.
  const all = describeRun({ equation: "kdv", samples: 64, profile: "standard", symmetries: "all" });
  assertEquals(all, { ...rest, symmetries: ["g1", "g2", "g3", "g4"] });
  const renamed = {
    equation: "v_t + v*v_x + v_xxx = 0",
    samples: 64,
    profile: "standard",
    symmetries: "all",
  };
  assertEquals({ ...describeRun(renamed), equation: "kdv" }, all);
  assertEquals(describeRun({ equation: "kdv", samples: 512, profile: "paper" }).recipe.steps, 20 * 280 * 32);
});

Deno.test("impossible settings are refused by name", async () => {
  for (
    const [options, name] of [
      [{ recipe: { modes: 200 } }, "modes"],
      [{ recipe: { points: 512 } }, "points"],
      [{ recipe: { kernels: [3] } }, "kernels"],
      [{ recipe: { learningRate: NaN } }, "learningRate"],
      [{ recipe: { width: 4096 } }, "width"],
      [{ model: "resnet", recipe: { kernels: [4] } }, "odd"],
      [{ history: 130 }, "history"],
      [{ bundle: 0 }, "bundle"],
      [{ horizon: 121 }, "horizon"],
      [{ method: "no", pushforward: true }, "pushforward"],
      [{ protocol: { length: -1 } }, "length"],
      [{ samples: 0 }, "samples"],
      [{ samples: undefined }, "samples"],
      [{ symmetries: "g9" }, "g9"],
      [{ data: inMemory([fromFlat({ ...data[0], values: data[0].values.with(3, NaN) })]) }, "finite"],
    ]
  ) assertThrows(() => describeRun({ equation: "kdv", samples: 4, ...options }), InputError, name);
  await assertRejects(
    () => train({ equation: "kdv", samples: 4, symetries: "none" }),
    InputError,
    "symetries",
  );
});

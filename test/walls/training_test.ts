import {
  evaluate,
  exportModel,
  frameOf,
  InputError,
  loadModel,
  mean,
  nmseByFrame,
  predict,
  train,
  windowOf,
  withWalls,
} from "../../lib/mod.ts";
import { loadOnnxRuntime } from "../../lib/engine/onnx_runtime.ts";
import { layoutOf } from "../../lib/api/trajectory.ts";
import { assertAlmostEquals, assertEquals, assertLess, assertRejects } from "../assert.ts";
import { assertAllClose } from "../close.ts";
import { axis, HEAT, heat } from "./series.ts";

const folder = Deno.makeTempDirSync();
globalThis.addEventListener("unload", () => Deno.removeSync(folder, { recursive: true }));
const engine = { engine: "onnx", threads: 1 };
const recipe = { steps: 150, width: 8, modes: 6, layers: 1, batchSize: 8 };
const common = { equation: HEAT, history: 2, bundle: 2, recipe, ...engine };
const test = (name, fn) => Deno.test({ name, fn, sanitizeOps: false, sanitizeResources: false });

async function runExport(model, sources, axes) {
  const runtime = await loadOnnxRuntime();
  const session = await runtime.InferenceSession.create(await exportModel(model));
  const tensor = (values, shape) => new runtime.Tensor("float32", Float32Array.from(values), shape);
  const each = (value) => tensor(sources.map(() => value), [sources.length]);
  const { prediction } = await session.run({
    u: tensor(sources.flatMap((one) => [...windowOf(one, 0, 2).values]), [
      sources.length,
      2,
      ...axes.map(({ points }) => points),
    ]),
    dx: each(axes[0].step),
    ...axes[1] && { dy: each(axes[1].step) },
    dt: each(sources[0].dt),
  });
  await session.release();
  return prediction.data;
}

test("a model remembers its walls, and predicts, scores and exports on the user's grid", async () => {
  const small = { points: 12 };
  const cases = [
    ["zero-value", [axis("zero-value")]],
    ["x=zero-slope,y=zero-value", [
      axis("zero-slope", "cell-centres", small),
      axis("zero-value", "on-walls", small),
    ]],
  ];
  for (const [i, [walls, axes]] of cases.entries()) {
    const data = Array.from({ length: 10 }, (_, seed) => heat(axes, seed, { frames: 8 }));
    const { score } = await train({ ...common, data, walls, out: `${folder}/${i}` });
    const model = await loadModel(`${folder}/${i}`);
    const sources = data.slice(-3);
    const predicted = await predict(model, sources, engine);
    const last = predicted.at(-1);
    assertEquals(layoutOf(last).axes, layoutOf(withWalls(sources, { walls })[0]).axes);
    assertEquals(frameOf(last, 5).at(-1), 0);
    const truth = windowOf(data[9], 2, 6);
    assertAlmostEquals(score.nmse, mean(nmseByFrame(last, truth)), 1e-6);
    const still = {
      ...truth,
      values: truth.values.map((_, j) => frameOf(data[9], 1)[j % frameOf(truth, 0).length]),
    };
    assertLess(score.nmse, 0.5 * mean(nmseByFrame(still, truth)));
    assertAllClose(
      await runExport(model, sources, axes),
      predicted.flatMap((one) => [...windowOf(one, 0, 2).values]),
      1e-5,
    );

    const others = [
      heat(axes.map((own) => ({ ...own, kind: own.kind === "zero-value" ? "zero-slope" : "zero-value" }))),
    ];
    await assertRejects(() => predict(model, others, engine), InputError, "mirror image");
    await assertRejects(
      () => evaluate(model, withWalls(others, { walls: "zero-slope" }), engine),
      InputError,
      "trained with",
    );
  }
});

test("an equivariant model on generated data keeps the mirror about the centre", async () => {
  const { model, run } = await train({
    ...common,
    samples: 2,
    testSamples: 2,
    walls: "zero-value",
    protocol: { points: 33, length: 1.5, frames: 8, duration: 0.35 },
    equivariant: true,
    recipe: { ...recipe, steps: 10 },
  });
  assertEquals(run.symmetries.includes("g2"), false);
  const source = heat([axis("zero-value")], 3, { frames: 2 });
  const mirrored = (one) => ({
    ...one,
    values: one.values.map((_, j) => one.values[j - j % 33 + 32 - j % 33]),
  });
  const [plain, flipped] = await predict(model, [source, mirrored(source)], engine);
  assertAllClose(flipped.values, mirrored(plain).values, 1e-4);
});

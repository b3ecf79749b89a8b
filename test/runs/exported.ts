import { fromPublicModel } from "../../lib/api/network.ts";
import { loadOnnxRuntime } from "../../lib/engine/onnx_runtime.ts";
import { exportModel, windowOf } from "../../lib/mod.ts";
import { exportShapes } from "../../lib/training/export.ts";

/** What a model's ONNX export predicts from the first frames of some trajectories, as one batch. */
export async function runExport(model, trajectories) {
  const runtime = await loadOnnxRuntime();
  const session = await runtime.InferenceSession.create(await exportModel(model), { intraOpNumThreads: 1 });
  const inputs = {
    u: (one) => [...windowOf(one, 0, model.network.history).values],
    dx: ({ length, points }) => length / points,
    dy: ({ y }) => y.length / y.points,
    dt: ({ dt }) => dt,
  };
  const feeds = Object.entries(exportShapes(fromPublicModel(model).network).inputs).map(([name, shape]) => [
    name,
    new runtime.Tensor("float32", Float32Array.from(trajectories.flatMap(inputs[name])), [
      trajectories.length,
      ...shape,
    ]),
  ]);
  const { prediction } = await session.run(Object.fromEntries(feeds));
  await session.release();
  return prediction;
}

import { fromPublicModel } from "../../lib/api/network.ts";
import { loadOnnxRuntime } from "../../lib/engine/onnx_runtime.ts";
import { spacingOf } from "../../lib/grids/axis.ts";
import { exportModel, layoutOf, windowOf } from "../../lib/mod.ts";
import { exportShapes } from "../../lib/training/export.ts";

/** What a model's ONNX export predicts from the first frames of some trajectories, as one batch. */
export async function runExport(model, trajectories) {
  const runtime = await loadOnnxRuntime();
  const session = await runtime.InferenceSession.create(await exportModel(model), { intraOpNumThreads: 1 });
  const inputs = {
    u: (one) => [...windowOf(one, 0, model.network.history).values],
    ...Object.fromEntries(
      ["dx", "dy", "dz"].map((name, axis) => [name, (one) => spacingOf(layoutOf(one).axes[axis])]),
    ),
    dt: ({ dt }) => dt,
    t: ({ startTime, dt }) => startTime + (model.network.history - 1) * dt,
  };
  const given = (input) => (one) => [
    ...one.givenValues[one.given.findIndex(({ name }) => name === input.replace("given_", ""))],
  ];
  const feeds = Object.entries(exportShapes(fromPublicModel(model).network).inputs).map(([name, shape]) => [
    name,
    new runtime.Tensor("float32", Float32Array.from(trajectories.flatMap(inputs[name] ?? given(name))), [
      trajectories.length,
      ...shape,
    ]),
  ]);
  const { prediction } = await session.run(Object.fromEntries(feeds));
  await session.release();
  return prediction;
}

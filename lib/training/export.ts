import { exportOnnx } from "../engine/export.ts";
import { tf } from "../engine/tensorflow.ts";
import { named } from "../models/model.ts";
import { requireInteger } from "../support/checks.ts";
import { forecast, workingGrid } from "./forecast.ts";
import { modelOf, type TrainedModel } from "./network.ts";

const EXPORT_VERSION = 1;

/**
 * The bytes of a standard-operator ONNX file with a free batch size. Its inputs are `u` [batch, history, points],
 * `dx` [batch] and `dt` [batch], in the data's units; its output is `prediction` [batch, bundle, points].
 * `points` is that of the training data unless given.
 *
 * ```ts ignore
 * await Deno.writeFile("kdv.onnx", await exportModel(await loadModel("out/kdv")));
 * ```
 */
export function exportModel(
  { network, weights }: TrainedModel,
  options: { points?: number } = {},
): Promise<Uint8Array> {
  const points = requireInteger("points", options.points ?? network.dataPoints, 2, 2 ** 16);
  const model = modelOf(network), advance = forecast(network, model, workingGrid(network, points));
  return exportOnnx(([u, dx, dt]) => {
    const tensors = model.parameters.map(({ name, shape }) => tf.tensor(weights[name], [...shape]));
    const grid = tf.concat([tf.mul(dx, points), dt].map((column) => tf.reshape(column, [-1, 1])), 1);
    return [advance(named(model, tensors), u, grid)];
  }, {
    inputs: { u: [network.history, points], dx: [], dt: [] },
    outputs: ["prediction"],
    metadata: { "lpsda.version": String(EXPORT_VERSION), "lpsda.network": JSON.stringify(network) },
  });
}

import { exportOnnx, type Signature } from "../engine/export.ts";
import { tf } from "../engine/tensorflow.ts";
import { AXIS_NAMES, countCells, shapeOf } from "../grids/axis.ts";
import { unfoldedGrid } from "../grids/unfold.ts";
import { named } from "../models/model.ts";
import { type GridShape, pointCount } from "../numerics/grid_fft.ts";
import { trainingLayout } from "./boundaries.ts";
import { forecast, requireShape } from "./forecast.ts";
import { arrangeConditions, type Network, type TrainedModel } from "./network.ts";
import { networkVersion, toStoredNetwork } from "./stored_network.ts";

/** The shapes of an export's inputs and output, after the batch axis. */
export function exportShapes(
  network: Network,
  points?: number | GridShape,
): { grid: GridShape; inputs: Signature["inputs"]; prediction: number[] } {
  const own = shapeOf(trainingLayout(network).axes);
  const grid = requireShape(own, points ?? own);
  const components = network.components.length;
  const frame = components > 1 ? [components, ...grid] : grid;
  const spacings = Object.fromEntries(grid.map((_, axis) => [`d${AXIS_NAMES[axis]}`, []]));
  const usual = { u: [network.history, ...frame], ...spacings, dt: [] };
  const given = (network.given ?? []).map(({ name, kind }) => [
    name in usual || name === "prediction" ? `given_${name}` : name,
    kind === "static" ? grid : [],
  ]);
  return {
    grid,
    inputs: { ...usual, ...Object.fromEntries(given) },
    prediction: [network.bundle, ...frame],
  };
}

/** The bytes of an ONNX file of one call of the network, in the data's units and with a free batch size. */
export function exportModel(
  { network, weights }: TrainedModel,
  options: { points?: number | readonly number[] } = {},
): Promise<Uint8Array> {
  const { grid, inputs, prediction } = exportShapes(network, options.points);
  const { axes, components } = trainingLayout(network);
  const layout = { axes: axes.map((axis, i) => ({ ...axis, points: grid[i] })), components };
  const model = forecast(network, layout);
  return exportOnnx(([u, ...others]) => {
    const [dt, ...given] = others.slice(grid.length);
    const tensors = model.parameters.map(({ name, shape }) => tf.tensor(weights[name], [...shape]));
    const periods = unfoldedGrid(layout.axes).map((axis, i) => tf.mul(others[i], countCells(axis)));
    const columns = arrangeConditions(periods, dt);
    const conditions = tf.concat(columns.map((column) => tf.reshape(column, [-1, 1])), 1);
    const size = pointCount(grid);
    // A parameter is spread over the grid.
    const fields = given.map((values) =>
      values.rank > 1 ? values : tf.mul(tf.reshape(values, [-1, 1]), tf.ones([1, size]))
    );
    const stacked = tf.concat([u, ...fields].map((x) => tf.reshape(x, [u.shape[0], -1])), 1);
    const frames = tf.reshape(stacked, [u.shape[0], -1, ...grid]);
    return [tf.reshape(model.apply(named(model, tensors), frames, conditions), [-1, ...prediction])];
  }, {
    inputs,
    outputs: ["prediction"],
    metadata: {
      "lpsda.version": String(networkVersion(network)),
      "lpsda.network": JSON.stringify(toStoredNetwork(network)),
    },
  });
}

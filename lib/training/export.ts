import { exportOnnx, type Signature } from "../engine/export.ts";
import { tf } from "../engine/tensorflow.ts";
import { shapeOf } from "../grids/axis.ts";
import { named } from "../models/model.ts";
import type { GridShape } from "../numerics/grid_fft.ts";
import { foldedPoints, unfoldedGrid } from "../grids/unfold.ts";
import { betweenWalls } from "./between_walls.ts";
import { forecast, requireShape, workingGrid } from "./forecast.ts";
import { dataShape, type Network, type TrainedModel } from "./network.ts";
import { assembleModel } from "./network_model.ts";
import { networkVersion, toStoredNetwork } from "./stored_network.ts";

/** The shapes of an export's inputs and output, after the batch axis. */
export function exportShapes(
  network: Network,
  points?: number | GridShape,
): { grid: GridShape; inputs: Signature["inputs"]; prediction: number[] } {
  const own = dataShape(network).map((count, axis) => foldedPoints(count, network.axes[axis].walls));
  const grid = requireShape(own, points ?? own);
  const components = network.components.length;
  const frame = components > 1 ? [components, ...grid] : grid;
  return {
    grid,
    inputs: { u: [network.history, ...frame], dx: [], ...grid.length > 1 && { dy: [] }, dt: [] },
    prediction: [network.bundle, ...frame],
  };
}

/** The bytes of an ONNX file of one call of the network, in the data's units and with a free batch size. */
export function exportModel(
  { network, weights }: TrainedModel,
  options: { points?: number | readonly number[] } = {},
): Promise<Uint8Array> {
  const { grid, inputs, prediction } = exportShapes(network, options.points);
  const model = assembleModel(network);
  const axes = grid.map((points, axis) => ({
    points,
    length: 1,
    origin: 0,
    walls: network.axes[axis].walls,
  }));
  const unfolded = shapeOf(unfoldedGrid(axes));
  const advance = betweenWalls(
    forecast(network, model, workingGrid(network, unfolded)),
    { axes, components: network.components },
  );
  return exportOnnx(([u, ...steps]) => {
    const tensors = model.parameters.map(({ name, shape }) => tf.tensor(weights[name], [...shape]));
    const [length, ...others] = unfolded.map((points, axis) => tf.mul(steps[axis], points));
    const conditions = tf.concat(
      [length, steps.at(-1)!, ...others].map((column) => tf.reshape(column, [-1, 1])),
      1,
    );
    const frames = tf.reshape(u, [u.shape[0], -1, ...grid]);
    return [tf.reshape(advance(named(model, tensors), frames, conditions), [-1, ...prediction])];
  }, {
    inputs,
    outputs: ["prediction"],
    metadata: {
      "lpsda.version": String(networkVersion(network)),
      "lpsda.network": JSON.stringify(toStoredNetwork(network)),
    },
  });
}

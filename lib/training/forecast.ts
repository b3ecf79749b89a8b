import { tf } from "../engine/tensorflow.ts";
import { resampleFrames, shapeLike } from "../interpolators/resample.ts";
import { MODELS } from "../models/architecture.ts";
import { alongAxis } from "../models/layers.ts";
import { constantMatrix, type Model } from "../models/model.ts";
import type { GridShape } from "../numerics/grid_fft.ts";
import { requireInteger } from "../support/checks.ts";
import { InputError } from "../support/errors.ts";
import { averagedOverGroup } from "./group_average.ts";
import { dataShape, type Network, ownShape } from "./network.ts";
import { byChannel } from "./network_model.ts";

const MOST_RESAMPLING_ENTRIES = 2 ** 24;
const MOST_POINTS = [2 ** 16, 2 ** 10];

/** The shape that `points` asks for, refused if it is past the limits of a network. */
export function requireShape(like: GridShape, points: number | GridShape): GridShape {
  return shapeLike(like, points).map((count) =>
    requireInteger("points", count, 2, MOST_POINTS[like.length - 1])
  );
}

/** The grid that a network runs on, for data of a shape: the one chosen, else the one that suits it best. */
export function workingGrid(network: Network, data: GridShape, chosen?: number | GridShape): GridShape {
  const own = ownShape(network);
  const { gridFree } = MODELS[network.kind];
  // A network trained on a coarsened grid has adapted to that grid's aliasing, so it stays there.
  const follows = gridFree && !network.frame && own.join() === dataShape(network).join();
  const shape = requireShape(own, chosen ?? (follows ? data : own));
  if (shape.join() !== own.join() && (!gridFree || network.frame)) {
    throw new InputError(
      `${network.frame ? "An equivariant" : "A"} ${network.kind} runs only on its own ${
        own.join(" × ")
      } points. ` +
        `Leave points out${gridFree ? "" : ", or use an FNO"}.`,
    );
  }
  if (shape.some((points, axis) => points !== data[axis] && points * data[axis] > MOST_RESAMPLING_ENTRIES)) {
    throw new InputError(
      `${data.join(" × ")} points are too many for a network on ${
        shape.join(" × ")
      }. Resample the data first.`,
    );
  }
  return shape;
}

/** [to, from]: spectral resampling, times a factor. */
function resampling(from: number, to: number, factor: number): tf.Tensor {
  const columns: Float64Array[] = [];
  return constantMatrix(
    `resampling ${factor}`,
    to,
    from,
    (row, column) =>
      (columns[column] ??= resampleFrames(new Float64Array(from).with(column, factor), from, to))[row],
  );
}

/** From fields [field, x, (y)] to [x, (y), field] on another grid, over `spread`. */
function toNetwork(fields: tf.Tensor, shape: GridShape, spread: number): tf.Tensor {
  const data = fields.shape.slice(1);
  const rows = tf.reshape(fields, [-1, data.at(-1)!]);
  const inLastAxis = shape.at(-1) === data.at(-1)
    ? tf.div(tf.transpose(rows), spread)
    : tf.matMul(resampling(data.at(-1)!, shape.at(-1)!, 1 / spread), rows, false, true);
  if (shape.length === 1) return inLastAxis;
  const planes = tf.transpose(tf.reshape(inLastAxis, [shape[1], -1, data[0]]), [2, 0, 1]);
  return shape[0] === data[0] ? planes : alongAxis(resampling(data[0], shape[0], 1), planes, 0);
}

/** The reverse of `toNetwork`. */
function toData(fields: tf.Tensor, data: GridShape, spread: number): tf.Tensor {
  const shape = fields.shape.slice(0, -1);
  let columns = fields;
  if (shape.length > 1) {
    const planes = shape[0] === data[0] ? fields : alongAxis(resampling(shape[0], data[0], 1), fields, 0);
    columns = tf.reshape(tf.transpose(planes, [1, 2, 0]), [shape[1], -1]);
  }
  return shape.at(-1) === data.at(-1)
    ? tf.mul(tf.transpose(columns), spread)
    : tf.matMul(columns, resampling(shape.at(-1)!, data.at(-1)!, spread), true, true);
}

/**
 * One call of a network in the data's own units and on its grid: frames [batch, history · components, x, (y)] and
 * conditions to [batch, bundle · components, x, (y)]. Rollouts and exports both run this function.
 */
export function forecast(network: Network, model: Model, shape: GridShape): Model["apply"] {
  const { history, bundle, frame } = network;
  const [spread, ...others] = network.scales.components.map((scale) => scale.spread);
  const ratios = [1, ...others.map((other) => other / spread)];
  const apply = frame ? averagedOverGroup(model.apply, frame.group) : model.apply;
  return (weights, frames, grid) => {
    const [batch, channels, ...data] = frames.shape;
    let inputs = tf.reshape(toNetwork(tf.reshape(frames, [-1, ...data]), shape, spread), [
      ...shape,
      batch,
      channels,
    ]);
    if (others.length > 0) inputs = tf.div(inputs, byChannel(ratios, history));
    let outputs = apply(weights, inputs, grid);
    if (others.length > 0) outputs = tf.mul(outputs, byChannel(ratios, bundle));
    const predicted = toData(tf.reshape(outputs, [...shape, -1]), data, spread);
    return tf.reshape(predicted, [batch, bundle * ratios.length, ...data]);
  };
}

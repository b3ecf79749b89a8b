import { tf } from "../engine/tensorflow.ts";
import { shapeOf } from "../grids/axis.ts";
import type { Layout } from "../grids/trajectory.ts";
import { unfoldedGrid } from "../grids/unfold.ts";
import { shapeLike } from "../interpolators/resample.ts";
import { MODELS } from "../models/architecture.ts";
import { SHOWN_MODEL_NAMES } from "../models/names.ts";
import { constantMatrix, type Model } from "../models/model.ts";
import type { GridShape } from "../numerics/grid_fft.ts";
import { requireInteger } from "../support/checks.ts";
import { InputError } from "../support/errors.ts";
import { withUnfolding } from "./boundaries.ts";
import { averagedOverGroup } from "./group_average.ts";
import { dataShape, hasFourierSeries, type Network, ownShape } from "./network.ts";
import { assembleModel, byChannel } from "./network_model.ts";
import { nameResampling, resampleLines } from "./regrid.ts";

const MOST_RESAMPLING_ENTRIES = 2 ** 24;
/** Along each axis, in one, two and three dimensions. */
const MOST_POINTS = [2 ** 16, 2 ** 10, 2 ** 7];

/** The shape that `points` asks for, refused if it is past the limits of a network. */
export function requireShape(like: GridShape, points: number | GridShape): GridShape {
  return shapeLike(like, points).map((count) =>
    requireInteger("points", count, 2, MOST_POINTS[like.length - 1])
  );
}

/** The grid that a network runs on, for data of a layout: the one chosen, else the one that suits it best. */
export function workingGrid(network: Network, layout: Layout, chosen?: number | GridShape): GridShape {
  const data = shapeOf(unfoldedGrid(layout.axes));
  const own = ownShape(network);
  const { gridFree } = MODELS[network.kind];
  // A network trained on a coarsened grid has adapted to that grid's aliasing, so it stays there.
  // So does one that has learnt ends or shocks, which are as wide as a few of its cells.
  const follows = gridFree && hasFourierSeries(network) && !network.frame &&
    own.join() === dataShape(network).join();
  const shape = requireShape(own, chosen ?? (follows ? data : own));
  if (shape.join() !== own.join() && (!gridFree || network.frame)) {
    throw new InputError(
      `${network.frame ? "An equivariant" : "A"} ${SHOWN_MODEL_NAMES[network.kind]} runs only on its own ${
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

/** [to, from]: resampling along one axis. */
function resampling(network: Network, axis: number, from: number, to: number): tf.Tensor {
  const columns: Float64Array[] = [];
  return constantMatrix(`resampling ${nameResampling(network, axis)}`, to, from, (row, column) => {
    columns[column] ??= resampleLines(network, axis, new Float64Array(from).with(column, 1), from, to);
    return columns[column][row];
  });
}

/** From [field, …space] to […space, field] on another grid. Each axis moves to the front as it is resampled. */
function toNetwork(network: Network, fields: tf.Tensor, data: GridShape, shape: GridShape): tf.Tensor {
  return data.reduceRight((x, points, axis) => {
    const lines = tf.reshape(x, [-1, points]);
    if (points === shape[axis]) return tf.transpose(lines);
    return tf.matMul(resampling(network, axis, points, shape[axis]), lines, false, true);
  }, fields);
}

/** The reverse of `toNetwork`. */
function toData(network: Network, fields: tf.Tensor, data: GridShape, shape: GridShape): tf.Tensor {
  return shape.reduce((x, points, axis) => {
    const lines = tf.reshape(x, [points, -1]);
    if (points === data[axis]) return tf.transpose(lines);
    return tf.matMul(lines, resampling(network, axis, points, data[axis]), true, true);
  }, fields);
}

/**
 * One call of a network on data of a layout, in its own units and on its own points: its inputs [batch, field,
 * …space] and conditions to [batch, bundle · components, …space]. Rollouts and exports both run this.
 * `points` chooses the grid that the network works on.
 */
export function forecast(network: Network, layout: Layout, points?: number | GridShape): Model {
  const { history, bundle, frame, given } = network;
  const data = shapeOf(unfoldedGrid(layout.axes));
  const shape = workingGrid(network, layout, points);
  const spreads = network.scales.components.map(({ spread }) => spread);
  const divisors = given
    ? [...Array.from({ length: history }, () => spreads).flat(), ...given.map(() => 1)]
    : byChannel(spreads, history);
  const { parameters, apply } = assembleModel(network);
  const averaged = frame ? averagedOverGroup(apply, frame.group) : apply;
  const unfolded: Model["apply"] = (weights, frames, conditions) => {
    const [batch, channels] = frames.shape;
    const inputs = tf.reshape(toNetwork(network, frames, data, shape), [...shape, batch, channels]);
    const outputs = averaged(weights, tf.div(inputs, divisors), conditions);
    const predicted = toData(network, tf.mul(outputs, byChannel(spreads, bundle)), data, shape);
    return tf.reshape(predicted, [batch, bundle * spreads.length, ...data]);
  };
  return { parameters, apply: withUnfolding(unfolded, network, layout) };
}

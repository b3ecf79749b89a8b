import { tf } from "../engine/tensorflow.ts";
import { resampleFrames } from "../interpolators/resample.ts";
import { MODELS } from "../models/architecture.ts";
import { constantMatrix, type Model } from "../models/model.ts";
import { requireInteger } from "../support/checks.ts";
import { InputError } from "../support/errors.ts";
import type { Network } from "./network.ts";

const MOST_RESAMPLING_ENTRIES = 2 ** 24;

/** The grid that a network runs on, for data of `dataPoints`: the one chosen, else the one that suits it best. */
export function workingGrid(network: Network, dataPoints: number, chosen?: number): number {
  const { gridFree } = MODELS[network.kind];
  // A network trained on a coarsened grid has adapted to that grid's aliasing, so it stays there.
  const points = chosen ?? (gridFree && network.points === network.dataPoints ? dataPoints : network.points);
  requireInteger("points", points, 2, 2 ** 16);
  if (!gridFree && points !== network.points) {
    throw new InputError(
      `A ${network.kind} runs only on its own ${network.points} points. Leave points out, or use an FNO.`,
    );
  }
  if (points !== dataPoints && points * dataPoints > MOST_RESAMPLING_ENTRIES) {
    throw new InputError(
      `${dataPoints} points are too many for a network on ${points}. Resample the data first.`,
    );
  }
  return points;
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

/**
 * One call of a network in the data's own units and on its grid: [batch, history, x] and [batch, 2], which holds
 * (length, dt), to [batch, bundle, x]. Rollouts and exports both run this function.
 */
export function forecast(network: Network, model: Model, points: number): Model["apply"] {
  return (weights, frames, grid) => {
    const [batch, history, dataPoints] = frames.shape, { spread } = network.scales.u;
    const rows = tf.reshape(frames, [-1, dataPoints]);
    const inputs = points === dataPoints
      ? tf.div(tf.transpose(rows), spread)
      : tf.matMul(resampling(dataPoints, points, 1 / spread), rows, false, true);
    const outputs = tf.reshape(model.apply(weights, tf.reshape(inputs, [points, batch, history]), grid), [
      points,
      -1,
    ]);
    const predicted = points === dataPoints
      ? tf.mul(tf.transpose(outputs), spread)
      : tf.matMul(outputs, resampling(points, dataPoints, spread), true, true);
    return tf.reshape(predicted, [batch, network.bundle, dataPoints]);
  };
}

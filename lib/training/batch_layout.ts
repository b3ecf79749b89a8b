// How a batch holds its frames. Mostly it holds their spectra, which the engine inverts with a product or two,
// faster than FFTs here. On a plane a spectrum has a row for each mode in x from −h to h, so that a mirror or a
// turn only permutes it; an even grid's Nyquist mode is shared between the first row and the last.
import type { Shape } from "../engine/engine.ts";
import { tf } from "../engine/tensorflow.ts";
import { alongAxis, alongLastAxis } from "../models/layers.ts";
import { constantMatrix } from "../models/model.ts";
import { multiplicity, synthesisMatrix } from "../models/spectral.ts";
import { spectrumSize } from "../numerics/fft.ts";
import { conditionScales, type Network, ownShape } from "./network.ts";

/** Inputs and targets with one row a field, and the conditions of each window. */
export type Batch = [inputs: Float32Array, targets: Float32Array, grid: Float32Array];

/** Batches reuse their memory: this many in a row stay valid at a time. */
export const LIVE_BATCHES = 10;

// Past this, the product would cost more than the FFTs that it saves.
const MOST_SPECTRAL_POINTS = 256;

/** Whether a network's batches hold spectra, and not values. */
export function holdsSpectra({ axes }: Network): boolean {
  return axes.length > 1 || axes[0].points <= MOST_SPECTRAL_POINTS;
}

/** The rows of a field's spectrum on a network's grid, and the numbers in each. */
export function spectrumShape(network: Network): { rows: number; width: number } {
  const rows = network.axes.length > 1 ? 2 * Math.floor(network.axes[0].points / 2) + 1 : 1;
  return { rows, width: spectrumSize(ownShape(network).at(-1)!) };
}

/** The shapes of a batch's three arrays. */
export function batchShapes(network: Network, batchSize: number): Shape[] {
  const { rows, width } = spectrumShape(network);
  const size = holdsSpectra(network) ? rows * width : network.axes[0].points;
  const components = network.components.length;
  return [
    [batchSize, network.history * components, size],
    [batchSize, network.bundle * components, size],
    [batchSize, conditionScales(network).length],
  ];
}

/** Sums the modes in y of each row to a complex line, and then takes the real part of the sum over the rows. */
function planesOf(spectra: tf.Tensor, network: Network): tf.Tensor {
  const { rows, width } = spectrumShape(network);
  const { points, dataPoints } = network.axes[1];
  const alongY = constantMatrix(`rows ${dataPoints}`, width, 2 * points, (entry, column) => {
    const angle = 2 * Math.PI * (entry >> 1) * (column % points) / points;
    const quarterTurns = entry % 2 - Math.floor(column / points);
    return multiplicity(entry >> 1, dataPoints) * Math.cos(angle + quarterTurns * Math.PI / 2);
  });
  const alongX = constantMatrix("columns", network.axes[0].points, 2 * rows, (point, entry) => {
    const angle = 2 * Math.PI * ((entry >> 1) - (rows >> 1)) * point / network.axes[0].points;
    return entry % 2 === 0 ? Math.cos(angle) : -Math.sin(angle);
  });
  const lines = tf.reshape(alongLastAxis(tf.reshape(spectra, [-1, width]), alongY), [-1, 2 * rows, points]);
  return tf.transpose(tf.reshape(alongAxis(alongX, lines, 1), [-1, network.axes[0].points * points]));
}

function linesOf(rows: tf.Tensor, network: Network): tf.Tensor {
  if (!holdsSpectra(network)) return tf.transpose(rows);
  return tf.matMul(
    synthesisMatrix(rows.shape[1]! / 2, network.axes[0].points, network.axes[0].dataPoints),
    rows,
    false,
    true,
  );
}

/** Turns a batch's inputs or targets into values laid out [x, (y), batch, frame · component]. */
export function decodeFields(rows: tf.Tensor, network: Network): tf.Tensor {
  const [batch, channels, size] = rows.shape;
  const flat = tf.reshape(rows, [-1, size]);
  return tf.reshape((network.axes.length > 1 ? planesOf : linesOf)(flat, network), [
    ...ownShape(network),
    batch,
    channels,
  ]);
}

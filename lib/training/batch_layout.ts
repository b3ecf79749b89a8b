// How a batch holds its frames. Mostly it holds their spectra, which the engine inverts with a product or two,
// faster than FFTs here. A spectrum holds the modes from 0 to h along the last axis, and has a row for each
// combination of modes from −h to h along the others, so that a mirror or a turn only permutes it. An even grid's
// Nyquist mode is shared between −h and h.
import type { Draw } from "../augmentation/sampler.ts";
import { type Shape, sizeOf } from "../engine/engine.ts";
import { tf } from "../engine/tensorflow.ts";
import { alongAxis } from "../models/layers.ts";
import { constantMatrix } from "../models/model.ts";
import { multiplicity } from "../models/spectral.ts";
import { spectrumSize } from "../numerics/fft.ts";
import { conditionScales, countInputs, hasFourierSeries, type Network, ownShape } from "./network.ts";

/** Inputs and targets with one row a field, and the conditions of each window. */
export type Batch = [inputs: Float32Array, targets: Float32Array, grid: Float32Array];

/** One way to make a draw's frames on the network's grid, with each component as (value − offset) / spread. */
export interface WindowSource {
  /** The numbers in one frame. */
  readonly frameSize: number;
  /** White noise in the values is this many times smaller in those numbers. */
  readonly noiseDivisor: number;
  /** A frame may be changed in place, and is valid until the next is asked for. */
  open(draw: Draw): { conditions: number[]; given: ArrayLike<number>; frame(index: number): Float64Array };
  /** Writes a frame to the start of `out`, in the form that batches hold. */
  store(frame: Float64Array, out: Float32Array): void;
}

/** The most steps that the engine takes at once. */
export const MOST_STEPS_AT_ONCE = 10;
/** Batches reuse their memory. This many in a row stay valid: those that the engine reads, and the next ones. */
export const LIVE_BATCHES = 2 * MOST_STEPS_AT_ONCE;

// Past this, the product would cost more than the FFTs that it saves.
const MOST_SPECTRAL_POINTS = 256;

/** Whether a network's windows are moved as spectra. Those with ends, shocks or given fields are moved as values. */
export function movesSpectra(network: Network): boolean {
  return hasFourierSeries(network) && !network.given;
}

/** Whether a network's batches hold spectra, and not values. */
export function holdsSpectra(network: Network): boolean {
  const { axes } = network;
  return movesSpectra(network) && (axes.length > 1 || axes[0].points <= MOST_SPECTRAL_POINTS);
}

/** How many modes there are from −h to h. */
function signedModes(points: number): number {
  return 2 * Math.floor(points / 2) + 1;
}

/** The rows of a field's spectrum on a network's grid, and the numbers in each. */
export function spectrumShape(network: Network): { rows: number; width: number } {
  const shape = ownShape(network);
  return { rows: sizeOf(shape.slice(0, -1).map(signedModes)), width: spectrumSize(shape.at(-1)!) };
}

/** The shapes of a batch's three arrays. */
export function batchShapes(network: Network, batchSize: number): Shape[] {
  const { rows, width } = spectrumShape(network);
  const size = holdsSpectra(network) ? rows * width : sizeOf(ownShape(network));
  return [
    [batchSize, countInputs(network), size],
    [batchSize, network.bundle * network.components.length, size],
    [batchSize, conditionScales(network).length],
  ];
}

/**
 * The matrix that sums an axis's complex modes, from (mode, part) to (part, point). The part, real or imaginary, so
 * moves on to lie just after the modes of the axis before. Along x, which comes last, only the real part is made.
 */
function summationMatrix({ axes }: Network, axis: number): tf.Tensor {
  const { points, dataPoints } = axes[axis];
  const oneSided = axis === axes.length - 1;
  const entries = oneSided ? spectrumSize(points) : 2 * signedModes(points);
  const lowestMode = oneSided ? 0 : -Math.floor(points / 2);
  const parts = axis === 0 ? 1 : 2;
  return constantMatrix(`sum ${points} ${dataPoints} ${oneSided}`, parts * points, entries, (row, entry) => {
    const mode = lowestMode + (entry >> 1);
    const angle = 2 * Math.PI * (mode * row % points) / points;
    // The imaginary part of the mode adds a quarter turn, and that of the result takes one off.
    const quarterTurns = entry % 2 - Math.floor(row / points);
    const wave = quarterTurns === 0 ? Math.cos(angle) : -quarterTurns * Math.sin(angle);
    return oneSided ? multiplicity(mode, dataPoints) * wave : wave;
  });
}

/** From spectra [field, entry] to values [point, field]. */
function sumSpectra(spectra: tf.Tensor, network: Network): tf.Tensor {
  const shape = ownShape(network);
  const last = shape.length - 1;
  const alongLast = summationMatrix(network, last);
  // On a line the one product can transpose as well, which saves a pass over the batch.
  if (last === 0) return tf.matMul(alongLast, spectra, false, true);
  let values = tf.matMul(tf.reshape(spectra, [-1, alongLast.shape[1]!]), alongLast, false, true);
  for (let axis = last - 1; axis >= 0; axis--) {
    const matrix = summationMatrix(network, axis);
    values = alongAxis(matrix, tf.reshape(values, [-1, matrix.shape[1]!, sizeOf(shape.slice(axis + 1))]), 1);
  }
  return tf.transpose(tf.reshape(values, [-1, sizeOf(shape)]));
}

/** Turns a batch's inputs or targets into values laid out […space, batch, frame · component]. */
export function decodeFields(rows: tf.Tensor, network: Network): tf.Tensor {
  const [batch, channels, size] = rows.shape;
  const fields = tf.reshape(rows, [-1, size]);
  const values = holdsSpectra(network) ? sumSpectra(fields, network) : tf.transpose(fields);
  return tf.reshape(values, [...ownShape(network), batch, channels]);
}

import { type Shape, sizeOf } from "../engine/engine.ts";
import { tf } from "../engine/tensorflow.ts";
import { alongAxis, alongFirstAxis, alongLastAxis } from "./layers.ts";
import { constantMatrix, type Parameter, type Weights } from "./model.ts";

// A truncated Fourier transform is one product with a constant, and so needs no FFT gradient.
// Its rows alternate between the real and the imaginary part of each mode.

function wave(row: number, point: number, period: number): number {
  const angle = 2 * Math.PI * ((row >> 1) * point % period) / period;
  return row % 2 === 0 ? Math.cos(angle) : -Math.sin(angle);
}

/** How many terms of the complex series a mode stands for on a grid: 0 if the grid does not hold it. */
export function multiplicity(mode: number, points: number): number {
  return mode === 0 || 2 * mode === points ? 1 : 2 * mode < points ? 2 : 0;
}

/** [2·modes, points]: values to Fourier coefficients. If the period is more than the points, the rest count as zero. */
export function analysisMatrix(modes: number, points: number, period: number = points): tf.Tensor {
  return constantMatrix(
    `analysis ${period}`,
    2 * modes,
    points,
    (row, point) => wave(row, point, period) / period,
  );
}

/** [points, 2·modes]: Fourier coefficients to values. */
export function synthesisMatrix(modes: number, points: number, period: number = points): tf.Tensor {
  return constantMatrix(
    `synthesis ${period}`,
    points,
    2 * modes,
    (point, row) => multiplicity(row >> 1, period) * wave(row, point, period),
  );
}

/** The parameters of `mixModes`. */
export function spectralParameters(name: string, modes: number, width: number): Parameter[] {
  return (["real", "imaginary"] as const).map((part) => ({
    name: `${name}.${part}`,
    shape: [modes, width, width],
    bound: 1 / width,
    part,
  }));
}

/**
 * Multiplies complex numbers [mode, part, …] by i. Swapping the parts is several times faster than a product with a
 * 2 × 2 matrix for each mode. The gradient is a multiplication by −i, which spares the engines a scatter.
 */
function timesI(z: tf.Tensor): tf.Tensor {
  const swap = (x: tf.Tensor, signs: number[]): tf.Tensor =>
    tf.mul(tf.gather(x, tf.tensor([1, 0], [2], "int32"), 1), tf.tensor(signs, [2, 1]));
  return tf.customGrad((input) => ({
    value: swap(input as tf.Tensor, [-1, 1]),
    gradFunc: (dy) => swap(dy, [1, -1]),
  }))(z);
}

/**
 * Rows [mode, row, channel] times each mode's matrix W. During training the optimiser may hold W in its own bases, as
 * Lᵀ W R, and then passes L and R as the weights `name/1` and `name/2`. The rows are then rotated instead of W.
 */
function timesModeMatrices(rows: tf.Tensor, weights: Weights, name: string): tf.Tensor {
  const [left, right] = [1, 2].map((axis) => weights[`${name}/${axis}`]);
  if (!left) return tf.matMul(rows, weights[name]);
  const product = tf.matMul(alongLastAxis(rows, left), weights[name]);
  return alongLastAxis(product, tf.transpose(right));
}

/** Multiplies each mode's channels by its own complex matrix. The spectrum is [2·modes, batch, channel]. */
export function mixModes(weights: Weights, name: string, spectrum: tf.Tensor): tf.Tensor {
  const [modes, width] = weights[`${name}.real`].shape;
  const stacked = tf.reshape(spectrum, [modes, -1, width]);
  const byPart = (part: string): tf.Tensor =>
    tf.reshape(timesModeMatrices(stacked, weights, `${name}.${part}`), [modes, 2, -1]);
  return tf.reshape(tf.add(byPart("real"), timesI(byPart("imaginary"))), spectrum.shape);
}

/** An axis of a spectral convolution after x: one of space, or time. */
export interface FurtherAxis {
  /** An odd number of them, centred on zero. */
  frequencies: number;
  /** In samples. If it is more than there are, the rest count as zero. */
  period: number;
}

/**
 * The complex transform along a further axis as a real matrix, from (part, sample) to (frequency, part), and its
 * inverse. The part, real or imaginary, so moves on to lie just before the next axis.
 */
function complexTransforms({ frequencies, period }: FurtherAxis, samples: number): tf.Tensor[] {
  const frequencyAt = (mode: number): number => (mode >> 1) - (frequencies - 1) / 2;
  function entry(mode: number, sample: number): number {
    const angle = 2 * Math.PI * frequencyAt(mode) * (sample % samples) / period;
    const modePart = mode % 2;
    const samplePart = Math.floor(sample / samples);
    return modePart === samplePart ? Math.cos(angle) : (samplePart - modePart) * Math.sin(angle);
  }
  // Both signs of the Nyquist mode are the same wave, and a coarse grid lacks the modes beyond it.
  const share = (mode: number): number =>
    mode >> 1 === frequencies >> 1 ? 1 : multiplicity(Math.abs(frequencyAt(mode)), period) / 2;
  return [
    constantMatrix(
      `complex analysis ${period}`,
      2 * frequencies,
      2 * samples,
      (mode, sample) => entry(mode, sample) / period,
    ),
    constantMatrix(
      `complex synthesis ${period}`,
      2 * samples,
      2 * frequencies,
      (sample, mode) => share(mode) * entry(mode, sample),
    ),
  ];
}

/** A truncated Fourier transform between values [x, …further axes, batch, channel] and [2·modes, batch, channel]. */
export interface FourierTransform {
  forward(values: tf.Tensor): tf.Tensor;
  inverse(spectrum: tf.Tensor): tf.Tensor;
  /** The spectrum whose inverse is `offsets` [batch, channel] at every point. */
  uniform(offsets: tf.Tensor): tf.Tensor;
}

/** Plans the transform on a grid [x, …further axes]. */
export function planTransform(
  modes: number,
  grid: Shape,
  further: readonly FurtherAxis[] = [],
  periodInX: number = grid[0],
): FourierTransform {
  const analysis = analysisMatrix(modes, grid[0], periodInX);
  const synthesis = synthesisMatrix(modes, grid[0], periodInX);
  const stages = further.map((axis, i) => ({
    // The modes of all the axes that are transformed before this one.
    earlier: modes * sizeOf(further.slice(0, i).map(({ frequencies }) => frequencies)),
    matrices: complexTransforms(axis, grid[i + 1]),
  }));
  function transform(x: tf.Tensor, earlier: number, matrix: tf.Tensor): tf.Tensor {
    return alongAxis(matrix, tf.reshape(x, [earlier, matrix.shape[1]!, -1]), 1);
  }
  return {
    forward(values): tf.Tensor {
      const spectrum = stages.reduce(
        (y, { earlier, matrices }) => transform(y, earlier, matrices[0]),
        alongFirstAxis(analysis, values),
      );
      return tf.reshape(spectrum, [-1, ...values.shape.slice(-2)]);
    },
    inverse(spectrum): tf.Tensor {
      const inX = stages.reduceRight(
        (y, { earlier, matrices }) => transform(y, earlier, matrices[1]),
        spectrum,
      );
      const values = tf.matMul(synthesis, tf.reshape(inX, [2 * modes, -1]));
      return tf.reshape(values, [...grid, ...spectrum.shape.slice(-2)]);
    },
    uniform(offsets): tf.Tensor {
      // The mean is the real part of the first mode in x, at the middle one of the further frequencies.
      const frequencies = sizeOf(further.map(({ frequencies }) => frequencies));
      const before = frequencies - 1;
      const after = 2 * modes * frequencies - before - 1;
      return tf.pad(tf.reshape(offsets, [1, ...offsets.shape]), [[before, after], [0, 0], [0, 0]]);
    },
  };
}

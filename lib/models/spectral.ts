import { tf } from "../engine/tensorflow.ts";
import { constantMatrix, type Parameter, type Weights } from "./model.ts";

// A truncated Fourier transform is one product with a constant, and so needs no FFT gradient.
// Its rows alternate between the real and the imaginary part of each mode.

function wave(row: number, point: number, points: number): number {
  const angle = 2 * Math.PI * ((row >> 1) * point % points) / points;
  return row % 2 === 0 ? Math.cos(angle) : -Math.sin(angle);
}

/** How many terms of the complex series a mode stands for on a grid: 0 if the grid does not hold it. */
export function multiplicity(mode: number, points: number): number {
  return mode === 0 || 2 * mode === points ? 1 : 2 * mode < points ? 2 : 0;
}

/** [2·modes, points]: values to Fourier coefficients. */
export function analysisMatrix(modes: number, points: number): tf.Tensor {
  return constantMatrix("analysis", 2 * modes, points, (row, point) => wave(row, point, points) / points);
}

/** [points, 2·modes]: Fourier coefficients, taken on a grid of `sourcePoints`, to values. */
export function synthesisMatrix(modes: number, points: number, sourcePoints: number = points): tf.Tensor {
  return constantMatrix(
    `synthesis ${sourcePoints}`,
    points,
    2 * modes,
    (point, row) => multiplicity(row >> 1, sourcePoints) * wave(row, point, points),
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

/** Multiplies each mode's channels by its own complex matrix. The spectrum is [2·modes, batch, channel]. */
export function mixModes(weights: Weights, name: string, spectrum: tf.Tensor): tf.Tensor {
  const [modes, width] = weights[`${name}.real`].shape;
  const stacked = tf.reshape(spectrum, [modes, -1, width]);
  const byPart = (part: string): tf.Tensor =>
    tf.reshape(tf.matMul(stacked, weights[`${name}.${part}`]), [modes, 2, -1]);
  const timesI = tf.tensor([0, -1, 1, 0], [1, 2, 2]);
  return tf.reshape(tf.add(byPart("real"), tf.matMul(timesI, byPart("imaginary"))), spectrum.shape);
}

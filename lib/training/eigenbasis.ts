import { sizeOf } from "../engine/engine.ts";
import { tf } from "../engine/tensorflow.ts";
import type { Parameter } from "../models/model.ts";

const MOST_ROTATED_SIZE = 256;

/** The axes of a parameter that SOAP gives a basis of their own. Fourier modes are nearly uncorrelated already. */
export function rotatedAxes({ shape, part }: Parameter): number[] {
  if (shape.length < 2) return [];
  return shape.flatMap((size, axis) =>
    size > 1 && size <= MOST_ROTATED_SIZE && !(part && axis === 0) ? [axis] : []
  );
}

function isolateAxis(x: tf.Tensor, axis: number): tf.Tensor {
  return tf.reshape(x, [sizeOf(x.shape.slice(0, axis)), x.shape[axis], -1]);
}

/** The coordinates of `x` in one basis (columns) for each of `axes`; or, with `back`, the reverse. */
export function rotate(
  x: tf.Tensor,
  axes: readonly number[],
  bases: readonly tf.Tensor[],
  back = false,
): tf.Tensor {
  return axes.reduce((value, axis, i) => {
    const rotated = axis === x.rank - 1
      ? tf.matMul(tf.reshape(value, [-1, x.shape[axis]]), bases[i], false, back)
      : tf.matMul(tf.reshape(bases[i], [1, ...bases[i].shape]), isolateAxis(value, axis), !back);
    return tf.reshape(rotated, x.shape);
  }, x);
}

/** The sum of outer products of all the vectors that `x` holds along an axis. */
export function gram(x: tf.Tensor, axis: number): tf.Tensor {
  if (axis < x.rank - 1) return tf.sum(tf.matMul(isolateAxis(x, axis), isolateAxis(x, axis), false, true), 0);
  const rows = tf.reshape(x, [-1, x.shape[axis]]);
  return tf.matMul(rows, rows, true);
}

/** One step of orthogonal iteration: a rotation that brings a covariance matrix closer to diagonal. */
export function diagonalizingRotation(covariance: Float32Array): Float32Array {
  const size = Math.sqrt(covariance.length);
  const variance = (i: number): number => covariance[i * size + i];
  const order = Array.from({ length: size }, (_, i) => i).sort((a, b) => variance(b) - variance(a));
  // The ridge keeps the columns independent when the covariance has low rank or is zero.
  const ridge = 1e-6 * variance(order[0]) + 1e-30;
  const columns = new Float64Array(size * size), rotation = new Float32Array(size * size);
  for (let j = 0, at = 0; j < size; j++, at += size) {
    for (let i = 0; i < size; i++) columns[at + i] = covariance[order[j] * size + i];
    columns[at + order[j]] += ridge;
    for (let earlier = 0; earlier < at; earlier += size) {
      let overlap = 0;
      for (let i = 0; i < size; i++) overlap += columns[earlier + i] * columns[at + i];
      for (let i = 0; i < size; i++) columns[at + i] -= overlap * columns[earlier + i];
    }
    let squares = 0;
    for (let i = 0; i < size; i++) squares += columns[at + i] ** 2;
    const inverseNorm = 1 / Math.sqrt(squares);
    for (let i = 0; i < size; i++) rotation[i * size + j] = columns[at + i] *= inverseNorm;
  }
  return rotation;
}

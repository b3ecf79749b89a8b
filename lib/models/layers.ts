import { sizeOf } from "../engine/engine.ts";
import { tf } from "../engine/tensorflow.ts";
import type { Channels, Parameter, Weights } from "./model.ts";

/** The parameters of a pointwise layer. */
export function denseParameters(name: string, inputs: number, outputs: number): Parameter[] {
  const bound = 1 / Math.sqrt(inputs);
  return [{ name: `${name}.weight`, shape: [inputs, outputs], bound }, {
    name: `${name}.bias`,
    shape: [outputs],
    bound,
  }];
}

/** A pointwise layer on the last axis. */
export function dense(weights: Weights, name: string, x: tf.Tensor): tf.Tensor {
  const product = tf.matMul(tf.reshape(x, [-1, x.shape.at(-1)!]), weights[`${name}.weight`]);
  return tf.reshape(tf.add(product, weights[`${name}.bias`]), [...x.shape.slice(0, -1), -1]);
}

/** The parameters of `lift`. Every model sees each period and the time step beside the frames. */
export function liftParameters({ inputs, dimensions }: Channels, width: number): Parameter[] {
  const conditions = dimensions + 1;
  const bound = 1 / Math.sqrt(inputs + conditions);
  return [
    { name: "lift.frames", shape: [inputs, width], bound },
    ...denseParameters("lift", conditions, width).map((parameter) => ({ ...parameter, bound })),
  ];
}

/** A pointwise layer on the frames and the conditions, without building channels of those. */
export function lift(weights: Weights, frames: tf.Tensor, conditions: tf.Tensor): tf.Tensor {
  const varying = alongLastAxis(frames, weights["lift.frames"]);
  const constant = tf.reshape(dense(weights, "lift", conditions), [-1]);
  const byPoint = tf.reshape(varying, [sizeOf(frames.shape.slice(0, -2)), -1]);
  return tf.reshape(tf.add(byPoint, constant), varying.shape);
}

/** The parameters of `project`. */
export function projectParameters(width: number, hidden: number, outputs: number): Parameter[] {
  return [...denseParameters("hidden", width, hidden), ...denseParameters("output", hidden, outputs)];
}

/** The hidden values of one window that are worked on at a time. A batch of them stays in the cache. */
const BLOCK_VALUES = 2 ** 16;
/** More take too long to compile. */
const MOST_BLOCKS = 32;

/** The two pointwise layers that end every model. A large grid goes through them in blocks. */
export function project(weights: Weights, x: tf.Tensor, activation: (x: tf.Tensor) => tf.Tensor): tf.Tensor {
  const head = (block: tf.Tensor): tf.Tensor =>
    dense(weights, "output", activation(dense(weights, "hidden", block)));
  const [rows] = x.shape;
  const values = sizeOf(x.shape.slice(0, -2)) * weights["hidden.bias"].size;
  const blocks = Math.min(rows, MOST_BLOCKS, Math.floor(values / BLOCK_VALUES));
  if (blocks < 2) return head(x);
  const sizes = Array.from({ length: blocks }, (_, block) => Math.floor((rows + block) / blocks));
  return tf.concat(tf.split(x, sizes).map(head));
}

/** Applies a matrix along the first axis. */
export function alongFirstAxis(matrix: tf.Tensor, x: tf.Tensor): tf.Tensor {
  return tf.reshape(tf.matMul(matrix, tf.reshape(x, [x.shape[0], -1])), [
    matrix.shape[0],
    ...x.shape.slice(1),
  ]);
}

/** Multiplies by a matrix [from, to] along the last axis. */
export function alongLastAxis(x: tf.Tensor, matrix: tf.Tensor): tf.Tensor {
  return tf.reshape(tf.matMul(tf.reshape(x, [-1, x.shape.at(-1)!]), matrix), [...x.shape.slice(0, -1), -1]);
}

/** Applies a matrix [to, from] along any axis. */
export function alongAxis(matrix: tf.Tensor, x: tf.Tensor, axis: number): tf.Tensor {
  if (axis === 0) return alongFirstAxis(matrix, x);
  const stacked = tf.reshape(x, [sizeOf(x.shape.slice(0, axis)), x.shape[axis], -1]);
  const product = tf.matMul(tf.reshape(matrix, [1, ...matrix.shape]), stacked);
  return tf.reshape(product, x.shape.with(axis, matrix.shape[0]));
}

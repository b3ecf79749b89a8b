import { tf } from "../engine/tensorflow.ts";
import type { Parameter, Weights } from "./model.ts";

/** The grid spacing and the time step, which every model sees beside the frames. */
export const CONDITIONS = 2;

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

/** The parameters of `lift`. */
export function liftParameters(history: number, width: number): Parameter[] {
  const bound = 1 / Math.sqrt(history + CONDITIONS);
  return [
    { name: "lift.frames", shape: [history, width], bound },
    ...denseParameters("lift", CONDITIONS, width).map((parameter) => ({ ...parameter, bound })),
  ];
}

/** A pointwise layer on the frames and two constant channels, without building those channels. */
export function lift(weights: Weights, frames: tf.Tensor, conditions: tf.Tensor): tf.Tensor {
  const [points, batch, history] = frames.shape;
  const varying = tf.matMul(tf.reshape(frames, [-1, history]), weights["lift.frames"]);
  const constant = dense(weights, "lift", conditions);
  return tf.reshape(tf.add(tf.reshape(varying, [points, -1]), tf.reshape(constant, [-1])), [
    points,
    batch,
    -1,
  ]);
}

/** The parameters of `project`. */
export function projectParameters(width: number, hidden: number, outputs: number): Parameter[] {
  return [...denseParameters("hidden", width, hidden), ...denseParameters("output", hidden, outputs)];
}

/** The two pointwise layers that end every model. */
export function project(weights: Weights, x: tf.Tensor, activation: (x: tf.Tensor) => tf.Tensor): tf.Tensor {
  return dense(weights, "output", activation(dense(weights, "hidden", x)));
}

/** Applies a matrix along the first axis. */
export function alongFirstAxis(matrix: tf.Tensor, x: tf.Tensor): tf.Tensor {
  return tf.reshape(tf.matMul(matrix, tf.reshape(x, [x.shape[0], -1])), [
    matrix.shape[0],
    ...x.shape.slice(1),
  ]);
}

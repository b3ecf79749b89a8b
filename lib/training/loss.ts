import { tf } from "../engine/tensorflow.ts";
import { FLAT_FRAME } from "./metrics.ts";
import { byChannel } from "./network_model.ts";
import type { Recipe } from "./recipe.ts";

// Keeps the gradient of the root finite.
const TINY = 1e-12;

/**
 * The training loss of a prediction: its error relative to the target's distance from `levels`, the data's means.
 * Both tensors are […space, batch, frame · component], with each component over its spread.
 */
export function computeLoss(
  prediction: tf.Tensor,
  target: tf.Tensor,
  kind: Recipe["loss"],
  levels: readonly number[] = [0],
): tf.Tensor {
  const [batch, channels] = target.shape.slice(-2);
  const components = levels.length;
  const frames = channels / components;
  const squaredNorm = tf.customGrad((input, save) => {
    (save as tf.GradSaveFunc)([input as tf.Tensor]);
    return {
      value: tf.sum(tf.square(input as tf.Tensor), 0),
      gradFunc: (dy, [x]) => tf.mul(x, tf.mul(dy, 2)),
    };
  });
  function normByFrame(x: tf.Tensor): tf.Tensor {
    const byChannel = squaredNorm(tf.reshape(x, [-1, batch, channels]));
    return components === 1 ? byChannel : tf.sum(tf.reshape(byChannel, [batch, frames, components]), 2);
  }
  const centred = levels.some((level) => level !== 0) ? tf.sub(target, byChannel(levels, frames)) : target;
  const floor = FLAT_FRAME * target.size / (batch * frames);
  const byFrame = tf.div(normByFrame(tf.sub(prediction, target)), tf.add(normByFrame(centred), floor));
  const byWindow = tf.div(tf.sum(byFrame, 1), frames);
  return tf.div(tf.sum(kind === "nmse" ? byWindow : tf.sqrt(tf.add(byWindow, TINY))), batch);
}

import { tf } from "../engine/tensorflow.ts";
import type { Recipe } from "./recipe.ts";

// Values are standardised, so this only matters to a frame that is zero throughout.
const TINY = 1e-12;

/** The training loss of a prediction. Both tensors are […space, batch, frame · component]. */
export function computeLoss(
  prediction: tf.Tensor,
  target: tf.Tensor,
  kind: Recipe["loss"],
  components = 1,
): tf.Tensor {
  const [batch, channels] = target.shape.slice(-2);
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
  const byFrame = tf.div(normByFrame(tf.sub(prediction, target)), tf.add(normByFrame(target), TINY));
  const byWindow = tf.div(tf.sum(byFrame, 1), frames);
  return tf.div(tf.sum(kind === "nmse" ? byWindow : tf.sqrt(tf.add(byWindow, TINY))), batch);
}

import { tf } from "../engine/tensorflow.ts";
import type { Recipe } from "./recipe.ts";

// Values are standardised, so this only matters to a frame that is zero throughout.
const TINY = 1e-12;

/** The training loss of a prediction. Both tensors are [x, batch, frame]. */
export function lossOf(prediction: tf.Tensor, target: tf.Tensor, kind: Recipe["loss"]): tf.Tensor {
  const [, batch, frames] = target.shape;
  const squaredNorm = tf.customGrad((input, save) => {
    (save as tf.GradSaveFunc)([input as tf.Tensor]);
    return {
      value: tf.sum(tf.square(input as tf.Tensor), 0),
      gradFunc: (dy, [x]) => tf.mul(x, tf.mul(dy, 2)),
    };
  });
  const byFrame = tf.div(squaredNorm(tf.sub(prediction, target)), tf.add(squaredNorm(target), TINY));
  const byWindow = tf.div(tf.sum(byFrame, 1), frames);
  return tf.div(tf.sum(kind === "nmse" ? byWindow : tf.sqrt(tf.add(byWindow, TINY))), batch);
}

import { tf } from "../engine/tensorflow.ts";

// Each gradient reuses what the forward pass computed: these passes over memory rival the matrix products.

/** The exact GELU, x Φ(x). */
export function gelu(x: tf.Tensor): tf.Tensor {
  // With a = x/√2 it is a (1 + erf a)/√2. The compiler folds both factors into the neighbouring products.
  const core = tf.customGrad((input, save) => {
    const a = input as tf.Tensor;
    const gate = tf.add(tf.erf(a), 1);
    (save as tf.GradSaveFunc)([a, gate]);
    return {
      value: tf.mul(a, gate),
      gradFunc: (dy, [a, gate]) => {
        const bell = tf.exp(tf.sub(Math.log(2 / Math.sqrt(Math.PI)), tf.square(a)));
        return tf.mul(dy, tf.add(gate, tf.mul(a, bell)));
      },
    };
  });
  return tf.mul(core(tf.mul(x, Math.SQRT1_2)), Math.SQRT1_2);
}

/** ELU: x above zero, and eˣ − 1 below. */
export function elu(x: tf.Tensor): tf.Tensor {
  return tf.customGrad((input, save) => {
    const slope = tf.exp(tf.minimum(input as tf.Tensor, 0));
    (save as tf.GradSaveFunc)([slope]);
    return {
      value: tf.maximum(input as tf.Tensor, tf.sub(slope, 1)),
      gradFunc: (dy, [slope]) => tf.mul(dy, slope),
    };
  })(x);
}

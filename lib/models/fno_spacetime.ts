import { tf } from "../engine/tensorflow.ts";
import { gelu } from "./activations.ts";
import { type FnoSizes, fourierLayers, fourierParameters, layerNames, paddedPeriod } from "./fno.ts";
import { lift, liftParameters, project, projectParameters } from "./layers.ts";
import { type Channels, constantMatrix, type Model } from "./model.ts";
import { planTransform } from "./spectral.ts";

// Time is not periodic: the transform acts as if a quarter more frames, all zero, followed the last.
const TIME_PADDING = 1.25;

/** The space-time FNO: the predicted frames are a second grid axis, and every one of them sees the whole history. */
export function spaceTimeFno(sizes: FnoSizes & { timeModes: number }, channels: Channels): Model {
  const { width, hidden } = sizes;
  const { components } = channels;
  const bundle = channels.outputs / components;
  const time = { frequencies: 2 * sizes.timeModes - 1, period: Math.ceil(TIME_PADDING * bundle) };
  return {
    parameters: [
      ...liftParameters(channels, width),
      { name: "lift.time", shape: [1, width], bound: 1 },
      ...fourierParameters(sizes, time.frequencies),
      ...projectParameters(width, hidden, components),
    ],
    apply(weights, frames, conditions): tf.Tensor {
      const [points, batch] = frames.shape;
      const times = constantMatrix("times", bundle, 1, (frame) => (2 * frame + 1) / bundle - 1);
      const lifted = tf.add(
        tf.reshape(lift(weights, frames, conditions), [points, 1, batch, width]),
        tf.reshape(tf.matMul(times, weights["lift.time"]), [1, bundle, 1, width]),
      );
      const transform = planTransform(
        sizes.modes,
        [points, bundle],
        [time],
        paddedPeriod(frames, 0, channels),
      );
      const mixed = fourierLayers(weights, layerNames(sizes.layers), lifted, conditions, transform);
      const predicted = project(weights, mixed, gelu);
      return tf.reshape(tf.transpose(predicted, [0, 2, 1, 3]), [points, batch, channels.outputs]);
    },
  };
}

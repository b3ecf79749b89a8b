import { tf } from "../engine/tensorflow.ts";
import { gelu } from "./activations.ts";
import type { FnoSizes } from "./fno.ts";
import {
  alongFirstAxis,
  dense,
  denseParameters,
  lift,
  liftParameters,
  project,
  projectParameters,
} from "./layers.ts";
import { constantMatrix, type Frames, type Model } from "./model.ts";
import { analysisMatrix, mixModes, spectralParameters, synthesisMatrix } from "./spectral.ts";

// Time is not periodic: the transform acts as if a quarter more frames, all zero, followed the last.
const TIME_PADDING = 1.25;

/** The complex transform along time, and its inverse, as real matrices. Frequencies take both signs. */
function timeTransforms(frequencies: number, frames: number): tf.Tensor[] {
  const period = Math.ceil(TIME_PADDING * frames);
  function entry(mode: number, sample: number): number {
    const angle = 2 * Math.PI * ((mode >> 1) - (frequencies - 1) / 2) * (sample % frames) / period;
    const modePart = mode % 2, samplePart = Math.floor(sample / frames);
    return modePart === samplePart ? Math.cos(angle) : (samplePart - modePart) * Math.sin(angle);
  }
  return [
    constantMatrix(
      "time analysis",
      2 * frequencies,
      2 * frames,
      (mode, sample) => entry(mode, sample) / period,
    ),
    constantMatrix("time synthesis", 2 * frames, 2 * frequencies, (sample, mode) => entry(mode, sample)),
  ].map((matrix) => tf.reshape(matrix, [1, ...matrix.shape]));
}

/** The space-time FNO: the predicted frames are a second grid axis, and every one of them sees the whole history. */
export function fno2d(sizes: FnoSizes & { timeModes: number }, { history, bundle }: Frames): Model {
  const { width, layers, modes, hidden } = sizes;
  const frequencies = 2 * sizes.timeModes - 1;
  const names = Array.from({ length: layers }, (_, i) => `layer${i}`);
  return {
    parameters: [
      ...liftParameters(history, width),
      { name: "lift.time", shape: [1, width], bound: 1 },
      ...names.flatMap((name) => [
        ...spectralParameters(name, modes * frequencies, width),
        ...denseParameters(name, width, width),
      ]),
      ...projectParameters(width, hidden, 1),
    ],
    apply(weights, frames, conditions): tf.Tensor {
      const [points, batch] = frames.shape;
      const analysis = analysisMatrix(modes, points), synthesis = synthesisMatrix(modes, points);
      const [timeAnalysis, timeSynthesis] = timeTransforms(frequencies, bundle);
      const times = constantMatrix("times", bundle, 1, (frame) => (2 * frame + 1) / bundle - 1);
      let x = tf.add(
        tf.reshape(lift(weights, frames, conditions), [points, 1, batch, width]),
        tf.reshape(tf.matMul(times, weights["lift.time"]), [1, bundle, 1, width]),
      );
      for (const name of names) {
        const inSpace = tf.reshape(alongFirstAxis(analysis, x), [modes, 2 * bundle, -1]);
        const mixed = mixModes(weights, name, tf.matMul(timeAnalysis, inSpace));
        const back = tf.reshape(tf.matMul(timeSynthesis, mixed), [2 * modes, bundle, batch, width]);
        x = gelu(tf.add(alongFirstAxis(synthesis, back), dense(weights, name, x)));
      }
      return tf.transpose(tf.reshape(project(weights, x, gelu), [points, bundle, batch]), [0, 2, 1]);
    },
  };
}

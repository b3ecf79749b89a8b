import { tf } from "../engine/tensorflow.ts";
import { elu } from "./activations.ts";
import { convolveTiles, fromTiles, toTiles } from "./convolution.ts";
import { lift, liftParameters, project, projectParameters } from "./layers.ts";
import type { Frames, Model } from "./model.ts";

/** The sizes of a ResNet. */
export interface ResNetSizes {
  width: number;
  kernels: readonly number[];
  hidden: number;
}

/** Layers of ELU(x + circular convolution). Its kernels are tied to the grid that it was trained on. */
export function resNet({ width, kernels, hidden }: ResNetSizes, { history, bundle }: Frames): Model {
  return {
    parameters: [
      ...liftParameters(history, width),
      ...kernels.flatMap((taps, i) => [
        { name: `layer${i}.kernel`, shape: [taps, width, width], bound: 1 / Math.sqrt(taps * width) },
        { name: `layer${i}.bias`, shape: [width], bound: 1 / Math.sqrt(taps * width) },
      ]),
      ...projectParameters(width, hidden, bundle),
    ],
    apply(weights, frames, conditions): tf.Tensor {
      const points = frames.shape[0];
      let x = lift(weights, toTiles(frames), conditions);
      for (let i = 0; i < kernels.length; i++) {
        const convolved = convolveTiles(x, weights[`layer${i}.kernel`], points);
        x = elu(tf.add(tf.add(convolved, x), weights[`layer${i}.bias`]));
      }
      return project(weights, fromTiles(x, points), elu);
    },
  };
}

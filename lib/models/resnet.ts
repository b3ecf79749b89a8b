import { tf } from "../engine/tensorflow.ts";
import { elu } from "./activations.ts";
import { convolveTiles, fromTiles, stackNeighbours, toTiles } from "./convolution.ts";
import { lift, liftParameters, project, projectParameters } from "./layers.ts";
import type { Channels, Model, Parameter } from "./model.ts";

/** The sizes of a ResNet. */
export interface ResNetSizes {
  width: number;
  kernels: readonly number[];
  hidden: number;
}

/** Layers of ELU(x + convolution). Its kernels are tied to the grid that it was trained on. */
export function resNet({ width, kernels, hidden }: ResNetSizes, channels: Channels): Model {
  function layerParameters(taps: number, layer: number): Parameter[] {
    const inputs = taps ** (channels.dimensions - 1) * width;
    const bound = 1 / Math.sqrt(taps * inputs);
    return [
      { name: `layer${layer}.kernel`, shape: [taps, inputs, width], bound },
      { name: `layer${layer}.bias`, shape: [width], bound },
    ];
  }
  return {
    parameters: [
      ...liftParameters(channels, width),
      ...kernels.flatMap(layerParameters),
      ...projectParameters(width, hidden, channels.outputs),
    ],
    apply(weights, frames, conditions): tf.Tensor {
      const points = frames.shape[0];
      let x = lift(weights, toTiles(frames), conditions);
      for (const [i, taps] of kernels.entries()) {
        const neighbours = stackNeighbours(x, taps, channels.bounded);
        const convolved = convolveTiles(neighbours, weights[`layer${i}.kernel`], points, channels.bounded[0]);
        x = elu(tf.add(tf.add(convolved, x), weights[`layer${i}.bias`]));
      }
      return project(weights, fromTiles(x, points), elu);
    },
  };
}

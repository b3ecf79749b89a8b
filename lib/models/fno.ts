import { tf } from "../engine/tensorflow.ts";
import { gelu } from "./activations.ts";
import { dense, denseParameters, lift, liftParameters, project, projectParameters } from "./layers.ts";
import type { Channels, Model, Parameter, Weights } from "./model.ts";
import { type SecondAxis, spectralConvolution, spectralParameters } from "./spectral.ts";

/** The sizes of a Fourier neural operator. */
export interface FnoSizes {
  width: number;
  layers: number;
  modes: number;
  hidden: number;
}

function layerNames(layers: number): string[] {
  return Array.from({ length: layers }, (_, i) => `layer${i}`);
}

/** The parameters of `fourierLayers`. */
export function fourierParameters({ width, layers, modes }: FnoSizes, frequencies: number): Parameter[] {
  return layerNames(layers).flatMap((name) => [
    ...spectralParameters(name, modes * frequencies, width),
    ...denseParameters(name, width, width),
  ]);
}

/** Layers of GELU(spectral convolution + pointwise). */
export function fourierLayers(
  weights: Weights,
  input: tf.Tensor,
  sizes: FnoSizes,
  second?: SecondAxis,
): tf.Tensor {
  const convolve = spectralConvolution(sizes.modes, input.shape, second);
  return layerNames(sizes.layers).reduce(
    (x, name) => gelu(tf.add(convolve(weights, name, x), dense(weights, name, x))),
    input,
  );
}

/** The Fourier neural operator of Li et al. (2021), with time in the channels. It runs on any grid. */
export function fno(sizes: FnoSizes, channels: Channels): Model {
  const frequencies = channels.dimensions === 1 ? 1 : 2 * sizes.modes - 1;
  return {
    parameters: [
      ...liftParameters(channels, sizes.width),
      ...fourierParameters(sizes, frequencies).map((parameter) =>
        parameter.part && frequencies > 1 ? { ...parameter, frequencies } : parameter
      ),
      ...projectParameters(sizes.width, sizes.hidden, channels.outputs),
    ],
    apply(weights, frames, conditions): tf.Tensor {
      const second = channels.dimensions === 1 ? undefined : { frequencies, period: frames.shape[1]! };
      return project(weights, fourierLayers(weights, lift(weights, frames, conditions), sizes, second), gelu);
    },
  };
}

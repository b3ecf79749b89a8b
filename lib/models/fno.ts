import { sizeOf } from "../engine/engine.ts";
import { tf } from "../engine/tensorflow.ts";
import { gelu } from "./activations.ts";
import { dense, denseParameters, lift, liftParameters, project, projectParameters } from "./layers.ts";
import type { Channels, Model, Parameter, Weights } from "./model.ts";
import { type FurtherAxis, spectralConvolution, spectralParameters } from "./spectral.ts";

/** The sizes of a Fourier neural operator. */
export interface FnoSizes {
  width: number;
  layers: number;
  modes: number;
  hidden: number;
}

/** On a bounded axis, the transform acts as if zeros followed the last point, which keeps the two ends apart. */
const PADDING = 1.5;

/** The period, in points, of the Fourier transform along an axis of a tensor. */
export function paddedPeriod(x: tf.Tensor, axis: number, { bounded }: Channels): number {
  return bounded[axis] ? PADDING * x.shape[axis] : x.shape[axis];
}

function layerNames(layers: number): string[] {
  return Array.from({ length: layers }, (_, i) => `layer${i}`);
}

/** The parameters of `fourierLayers`. `frequencies` counts those that go with each mode in x. */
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
  further: readonly FurtherAxis[],
  periodInX: number,
): tf.Tensor {
  const convolve = spectralConvolution(sizes.modes, input.shape, further, periodInX);
  return layerNames(sizes.layers).reduce(
    (x, name) => gelu(tf.add(convolve(weights, name, x), dense(weights, name, x))),
    input,
  );
}

/** The Fourier neural operator of Li et al. (2021), with time in the channels. It runs on any grid. */
export function fno(sizes: FnoSizes, channels: Channels): Model {
  // A real field needs only one sign of the wave number in x, but both along every further axis.
  const frequencies = new Array<number>(channels.dimensions - 1).fill(2 * sizes.modes - 1);
  return {
    parameters: [
      ...liftParameters(channels, sizes.width),
      ...fourierParameters(sizes, sizeOf(frequencies)).map((parameter) =>
        parameter.part && sizeOf(frequencies) > 1 ? { ...parameter, frequencies } : parameter
      ),
      ...projectParameters(sizes.width, sizes.hidden, channels.outputs),
    ],
    apply(weights, frames, conditions): tf.Tensor {
      const further = frequencies.map((count, i) => ({
        frequencies: count,
        period: paddedPeriod(frames, i + 1, channels),
      }));
      const lifted = lift(weights, frames, conditions);
      return project(
        weights,
        fourierLayers(weights, lifted, sizes, further, paddedPeriod(frames, 0, channels)),
        gelu,
      );
    },
  };
}

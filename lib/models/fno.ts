import { sizeOf } from "../engine/engine.ts";
import { tf } from "../engine/tensorflow.ts";
import { gelu } from "./activations.ts";
import {
  alongFirstAxis,
  alongLastAxis,
  dense,
  denseParameters,
  liftParameters,
  project,
  projectParameters,
} from "./layers.ts";
import type { Channels, Model, Parameter, Weights } from "./model.ts";
import { type FourierTransform, mixModes, planTransform, spectralParameters } from "./spectral.ts";

/** The sizes of a Fourier neural operator. */
export interface FnoSizes {
  width: number;
  layers: number;
  modes: number;
  hidden: number;
  gated?: boolean;
}

/** On a bounded axis, the transform acts as if zeros followed the last point, which keeps the two ends apart. */
const PADDING = 1.5;

/** The period, in points, of the Fourier transform along an axis of a tensor. */
export function paddedPeriod(x: tf.Tensor, axis: number, { bounded }: Channels): number {
  return bounded[axis] ? PADDING * x.shape[axis] : x.shape[axis];
}

/** The names of the Fourier layers. */
export function layerNames(layers: number): string[] {
  return Array.from({ length: layers }, (_, i) => `layer${i}`);
}

/** The parameters of `fourierLayers`. `frequencies` counts those that go with each mode in x. */
export function fourierParameters({ width, layers, modes }: FnoSizes, frequencies: number): Parameter[] {
  return layerNames(layers).flatMap((name) => [
    ...spectralParameters(name, modes * frequencies, width),
    ...denseParameters(name, width, width),
  ]);
}

/**
 * The linear part of a Fourier layer: the spectral convolution, plus the pointwise product, plus offsets [batch, width].
 * The offsets are added to the spectrum's mean mode, so neither they nor their gradient need a pass over the grid.
 */
function addLinearParts(
  mixed: tf.Tensor,
  pointwise: tf.Tensor,
  offsets: tf.Tensor,
  { inverse, uniform }: FourierTransform,
): tf.Tensor {
  return tf.add(inverse(tf.add(mixed, uniform(offsets))), pointwise);
}

/** Makes a layer's output from its linear part. `input` gives what went in, for a layer that adds to it. */
type Activation = (weights: Weights, name: string, linear: tf.Tensor, input: () => tf.Tensor) => tf.Tensor;

const activatePlainly: Activation = (_weights, _name, linear) => gelu(linear);

/**
 * The gate is 1 + R·tanh(z / R), with this R: about 1 + z for small z, but bounded. An unbounded gate would square
 * large values, and rollouts would blow up.
 */
const GATE_REACH = 3;

/**
 * The input plus a mix of GELU(y) · gate(y). The nonlinear terms of a PDE, such as u·u_x, are products of filtered
 * fields. A gate forms those directly, where GELU alone must piece them together.
 */
const activateWithGate: Activation = (weights, name, linear, input) => {
  // The gate is computed divided by R, and the factor is restored on the last product, where it costs nothing.
  const opening = tf.tanh(tf.mul(alongLastAxis(linear, weights[`${name}.gate`]), 1 / GATE_REACH));
  const gated = tf.mul(gelu(linear), tf.add(opening, 1 / GATE_REACH));
  return tf.add(input(), tf.mul(alongLastAxis(gated, weights[`${name}.output`]), GATE_REACH));
};

function gateParameters({ width, layers }: FnoSizes): Parameter[] {
  const bound = 1 / Math.sqrt(width);
  return layerNames(layers).flatMap((name) => [
    { name: `${name}.gate`, shape: [width, width], bound },
    // Small, so that each layer starts near the identity.
    { name: `${name}.output`, shape: [width, width], bound: bound / 2 },
  ]);
}

/** A Fourier layer for each name in turn. */
export function fourierLayers(
  weights: Weights,
  names: readonly string[],
  input: tf.Tensor,
  conditions: tf.Tensor,
  transform: FourierTransform,
  activate: Activation = activatePlainly,
): tf.Tensor {
  // Adding these zeros [batch, 1] repeats a bias for each member of the batch, whose size an export leaves open.
  const zeros = tf.mul(tf.slice(conditions, [0, 0], [-1, 1]), 0);
  return names.reduce((x, name) => {
    const linear = addLinearParts(
      mixModes(weights, name, transform.forward(x)),
      alongLastAxis(x, weights[`${name}.weight`]),
      tf.add(zeros, weights[`${name}.bias`]),
      transform,
    );
    return activate(weights, name, linear, () => x);
  }, input);
}

/**
 * The lift and the first Fourier layer in one. The lift is linear, so it can follow the transform and join the
 * pointwise weights. Then only the few channels of the frames are transformed, and no gradient goes back to the grid.
 */
function liftedFourierLayer(
  weights: Weights,
  name: string,
  frames: tf.Tensor,
  conditions: tf.Tensor,
  transform: FourierTransform,
  activate: Activation,
): tf.Tensor {
  const { forward } = transform;
  const matrix = weights["lift.frames"];
  const offsets = dense(weights, "lift", conditions);
  const spectrumOfOne = forward(tf.ones([...frames.shape.slice(0, -2), 1, 1]));
  const spectrum = tf.add(
    alongLastAxis(forward(frames), matrix),
    alongFirstAxis(tf.reshape(spectrumOfOne, [-1, 1]), tf.reshape(offsets, [1, ...offsets.shape])),
  );
  const pointwise = alongLastAxis(frames, tf.matMul(matrix, weights[`${name}.weight`]));
  const mixed = mixModes(weights, name, spectrum);
  const linear = addLinearParts(mixed, pointwise, dense(weights, name, offsets), transform);
  // The lift's offsets reach later layers through the linear part, so only the frames need to be carried along.
  return activate(weights, name, linear, () => alongLastAxis(frames, matrix));
}

/** The Fourier neural operator of Li et al. (2021), with time in the channels, plain or gated. It runs on any grid. */
export function fno(sizes: FnoSizes, channels: Channels): Model {
  // A real field needs only one sign of the wave number in x, but both along every further axis.
  const frequencies = new Array<number>(channels.dimensions - 1).fill(2 * sizes.modes - 1);
  const activate = sizes.gated ? activateWithGate : activatePlainly;
  return {
    parameters: [
      ...liftParameters(channels, sizes.width),
      ...fourierParameters(sizes, sizeOf(frequencies)).map((parameter) =>
        parameter.part && sizeOf(frequencies) > 1 ? { ...parameter, frequencies } : parameter
      ),
      ...projectParameters(sizes.width, sizes.hidden, channels.outputs),
      ...sizes.gated ? gateParameters(sizes) : [],
    ],
    apply(weights, frames, conditions): tf.Tensor {
      const further = frequencies.map((count, i) => ({
        frequencies: count,
        period: paddedPeriod(frames, i + 1, channels),
      }));
      const grid = frames.shape.slice(0, -2);
      const transform = planTransform(sizes.modes, grid, further, paddedPeriod(frames, 0, channels));
      const [first, ...later] = layerNames(sizes.layers);
      const lifted = liftedFourierLayer(weights, first, frames, conditions, transform, activate);
      return project(weights, fourierLayers(weights, later, lifted, conditions, transform, activate), gelu);
    },
  };
}

import { tf } from "../engine/tensorflow.ts";
import { buildModel } from "../models/architecture.ts";
import { alongLastAxis } from "../models/layers.ts";
import { constantMatrix, type Model } from "../models/model.ts";
import { type GridShape, pointCount } from "../numerics/grid_fft.ts";
import { inCanonicalFrame } from "./canonical_model.ts";
import { conditionScales, type GridWave, type Network, ownShape } from "./network.ts";

/** One number for each component, repeated for `frames` frames; or just the one number. */
export function byChannel(values: readonly number[], frames: number): number | number[] {
  return values.length === 1 ? values[0] : Array.from({ length: frames }, () => values).flat();
}

function waveAt({ modes, phase }: GridWave, shape: GridShape, point: number): number {
  const turns = modes.map((mode, axis) =>
    mode * Math.floor(point / pointCount(shape.slice(axis + 1))) / shape[axis]
  );
  return Math.cos(2 * Math.PI * turns.reduce((a, b) => a + b) + phase);
}

/** The frames, followed by each wave as one more channel. */
function withWaves(frames: tf.Tensor, waves: readonly GridWave[]): tf.Tensor {
  const shape = frames.shape.slice(0, -2);
  const values = constantMatrix(
    `waves ${JSON.stringify([waves, shape])}`,
    pointCount(shape),
    waves.length,
    (point, wave) => waveAt(waves[wave], shape, point),
  );
  // A zero for each member of the batch spreads the waves over it, whatever its size.
  const zeros = tf.mul(tf.slice(frames, frames.shape.map(() => 0), [...frames.shape.slice(0, -1), 1]), 0);
  return tf.concat([frames, tf.add(zeros, tf.reshape(values, [...shape, 1, -1]))], frames.rank - 1);
}

/** The last of the frames, once for each frame of a bundle. */
function lastFrame(frames: tf.Tensor, components: number, bundle: number): tf.Tensor {
  const inputs = frames.shape.at(-1)!;
  const picker = constantMatrix(
    `last frame ${components}`,
    inputs,
    bundle * components,
    (input, output) => Number(input === inputs - components + output % components),
  );
  return alongLastAxis(frames, picker);
}

/**
 * The model that a network describes. It maps the components, each over its spread, and the raw conditions to
 * the components over their spreads.
 */
export function assembleModel(network: Network): Model {
  const { history, bundle, forcing, increment, frame } = network;
  const levels = network.scales.components.map(({ center, spread }) => center / spread);
  const scales = conditionScales(network);
  const reading = { history, bundle, components: levels.length, waves: forcing?.waves.length };
  const model = buildModel(network.kind, network.sizes, reading, ownShape(network));
  const centred = levels.some((level) => level !== 0);

  const apply: Model["apply"] = (weights, frames, grid) => {
    const conditions = tf.div(
      tf.sub(grid, scales.map(({ center }) => center)),
      scales.map(({ spread }) => spread),
    );
    const inputs = centred ? tf.sub(frames, byChannel(levels, history)) : frames;
    const outputs = model.apply(weights, forcing ? withWaves(inputs, forcing.waves) : inputs, conditions);
    if (increment) return tf.add(tf.mul(outputs, increment), lastFrame(frames, levels.length, bundle));
    return centred ? tf.add(outputs, byChannel(levels, bundle)) : outputs;
  };
  if (!frame) return { parameters: model.parameters, apply };
  return { parameters: model.parameters, apply: inCanonicalFrame(apply, frame, bundle) };
}

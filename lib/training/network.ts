import type { Trajectory } from "../equations/trajectory.ts";
import { tf } from "../engine/tensorflow.ts";
import { buildModel, type ModelName, type Sizes } from "../models/architecture.ts";
import type { Model } from "../models/model.ts";
import { mean } from "../numerics/statistics.ts";
import { InputError } from "../support/errors.ts";

/** The typical value of a quantity in the training data, and how far it strays. */
export interface Scale {
  /** What is subtracted. */
  center: number;
  /** What the rest is divided by. */
  spread: number;
}

/** Everything about a trained model but its weights. */
export interface Network {
  /** The kind of network. */
  kind: ModelName;
  /** Its sizes. */
  sizes: Sizes;
  /** Frames that it reads. */
  history: number;
  /** Frames that it predicts at once. */
  bundle: number;
  /** The grid that it was trained on. */
  points: number;
  /** The grid of its training data, which may be finer. */
  dataPoints: number;
  /** How u, the period (and so dx) and dt are standardised. */
  scales: { u: Scale; length: Scale; dt: Scale };
}

/** A network with its weights. Plain data. */
export interface TrainedModel {
  /** What the weights belong to. */
  network: Network;
  /** The trainable tensors by name, flattened. */
  weights: Record<string, Float32Array>;
}

// The spread of U(0.9, 1.1). As a floor it keeps a constant length or dt from being divided by zero.
const LEAST_RELATIVE_SPREAD = 0.058;

function scaleOfGrid(values: number[]): Scale {
  const center = mean(values);
  const spread = Math.sqrt(mean(values.map((value) => (value - center) ** 2)));
  return { center, spread: Math.max(spread, LEAST_RELATIVE_SPREAD * center) };
}

/** The scales of some training data. */
export function scalesOf(trajectories: readonly Trajectory[]): Network["scales"] {
  let sum = 0, squares = 0, count = 0;
  for (const { values } of trajectories) {
    for (let i = 0; i < values.length; i++) sum += values[i];
    count += values.length;
  }
  const center = sum / count;
  for (const { values } of trajectories) {
    for (let i = 0; i < values.length; i++) squares += (values[i] - center) ** 2;
  }
  const spread = Math.sqrt(squares / count);
  if (!(spread > 0 && spread < Infinity)) {
    throw new InputError(
      "The training data is constant or not finite, so there is nothing to learn. Check the data.",
    );
  }
  return {
    u: { center: Math.abs(center) < 0.1 * spread ? 0 : center, spread },
    length: scaleOfGrid(trajectories.map(({ length }) => length)),
    dt: scaleOfGrid(trajectories.map(({ dt }) => dt)),
  };
}

/** The model that a network describes. It maps u / spread and the raw pair (length, dt) to u / spread. */
export function modelOf(network: Network): Model {
  const model = buildModel(network.kind, network.sizes, network, network.points);
  const { u, length, dt } = network.scales;
  const level = u.center / u.spread;
  return {
    parameters: model.parameters,
    apply(weights, frames, grid): tf.Tensor {
      const conditions = tf.div(tf.sub(grid, [length.center, dt.center]), [length.spread, dt.spread]);
      if (level === 0) return model.apply(weights, frames, conditions);
      return tf.add(model.apply(weights, tf.sub(frames, level), conditions), level);
    },
  };
}

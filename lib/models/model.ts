import { type Shape, sizeOf } from "../engine/engine.ts";
import { tf } from "../engine/tensorflow.ts";
import { Random } from "../numerics/random.ts";
import { Memo } from "../support/memo.ts";

/** One trainable tensor. */
export interface Parameter {
  name: string;
  shape: Shape;
  /** It starts uniform in ±bound. */
  bound: number;
  /** Set on spectral weights, whose first axis counts Fourier modes. */
  part?: "real" | "imaginary";
  /** If that axis counts the modes of several axes of space: how many each of those after x has. */
  frequencies?: readonly number[];
}

/** Trainable tensors by name. */
export type Weights = Record<string, tf.Tensor>;

/** What a model reads and writes. */
export interface Frames {
  history: number;
  bundle: number;
  /** In each frame. Default: 1. */
  components?: number;
  /** Fields that it reads beside the frames. Default: none. */
  extraFields?: number;
  /** For each axis, whether it has two ends, round which nothing may wrap. Default: all are periodic. */
  bounded?: readonly boolean[];
}

/** The same, as the layers count it. */
export interface Channels {
  inputs: number;
  outputs: number;
  components: number;
  dimensions: number;
  bounded: readonly boolean[];
}

/** A network as a list of parameters and a pure function. */
export interface Model {
  parameters: Parameter[];
  /**
   * Maps frames […space, batch, history · components + extra fields] and conditions [batch, 1 + dimensions] to frames
   * […space, batch, bundle · components].
   */
  apply(weights: Weights, frames: tf.Tensor, conditions: tf.Tensor): tf.Tensor;
}

/** The number of parameters, a complex one counted once. */
export function countParameters(model: Model): number {
  return model.parameters.reduce(
    (sum, { shape, part }) => sum + (part === "imaginary" ? 0 : sizeOf(shape)),
    0,
  );
}

/** Seeded starting values, in the order of `model.parameters`. */
export function initialWeights(model: Model, seed: number): Float32Array[] {
  return model.parameters.map(({ name, shape, bound }) => {
    const random = new Random(seed, "weights", name);
    return new Float32Array(sizeOf(shape)).map(() => random.uniform(-bound, bound));
  });
}

/** Names tensors that are in the order of `model.parameters`. */
export function named(model: Model, tensors: readonly tf.Tensor[]): Weights {
  return Object.fromEntries(model.parameters.map(({ name }, i) => [name, tensors[i]]));
}

const matrices = new Memo<string, Float32Array>(256);

/** A constant matrix. Eager engines ask for it at every step, so its entries are kept under `key`. */
export function constantMatrix(
  key: string,
  rows: number,
  columns: number,
  entry: (row: number, column: number) => number,
): tf.Tensor {
  const tabulate = (): Float32Array =>
    new Float32Array(rows * columns).map((_, i) => entry(Math.floor(i / columns), i % columns));
  return tf.tensor(matrices.get(`${key} ${rows} ${columns}`, tabulate), [rows, columns]);
}

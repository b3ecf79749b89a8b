import type { tf } from "./tensorflow.ts";

/** The sizes of a tensor's axes. */
export type Shape = readonly number[];

/** A pure TensorFlow.js function of float32 tensors. */
export type TensorFunction = (inputs: tf.Tensor[]) => tf.Tensor[];

/** A tensor in the engine's own memory, which may be a GPU's. */
export interface Resident {
  /** A copy of the values. */
  read(): Promise<Float32Array>;
  /** Frees the memory now. */
  release(): void;
}

/** A function made ready to run on inputs of fixed shapes. */
export interface Program {
  /** Arrays are borrowed for the call. The caller releases the results. */
  run(inputs: readonly (Resident | Float32Array)[]): Promise<Resident[]>;
  /** Frees the program. */
  dispose(): Promise<void>;
}

/** A way to run TensorFlow.js functions. */
export interface Engine {
  /** The name that selects it, and that results carry. */
  readonly name: string;
  /** Copies values into the engine. */
  upload(values: Float32Array, shape: Shape): Promise<Resident>;
  /** Prepares a function for inputs of these shapes. */
  compile(fn: TensorFunction, shapes: readonly Shape[]): Promise<Program>;
  /**
   * The same engine, with the same tensors, whose programs leave the calling thread free while they run. Present
   * if ONNX Runtime runs on the CPU and leaves a core to spare.
   */
  readonly background?: Engine;
}

/** The number of elements in a shape. */
export function sizeOf(shape: Shape): number {
  return shape.reduce((size, axis) => size * axis, 1);
}

/** Reads results and frees them. */
export async function take(residents: readonly Resident[]): Promise<Float32Array[]> {
  const arrays = await Promise.all(residents.map((resident) => resident.read()));
  releaseAll(residents);
  return arrays;
}

/** Frees several tensors. */
export function releaseAll(residents: readonly Resident[]): void {
  for (const resident of residents) resident.release();
}

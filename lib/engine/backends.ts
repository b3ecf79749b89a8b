import { createRequire } from "node:module";
import { join } from "node:path";
import util from "node:util";
import { cacheFolder } from "../support/files.ts";
import { tf } from "./tensorflow.ts";

/** The CUDA package. It needs a node_modules folder and an install script, so it lives apart from the library. */
export const CUDA_PACKAGE = { name: "@tensorflow/tfjs-node-gpu", version: "4.22.0" } as const;

/** Where `deno task gpu` installs the CUDA package. */
export function cudaFolder(): string {
  return join(cacheFolder(), "gpu");
}

/** Registers TensorFlow's native backend, and returns its name. */
export function startCuda(): string {
  // The package still calls these two, which Node and Deno have dropped.
  Object.assign(util, { isNullOrUndefined: (value: unknown) => value === null || value === undefined });
  Object.assign(util, { isArray: Array.isArray });
  createRequire(join(cudaFolder(), "package.json"))(CUDA_PACKAGE.name);
  const backend = tf.findBackend("tensorflow") as unknown as { isUsingGpuDevice?: boolean } | null;
  if (!backend?.isUsingGpuDevice) throw new Error("TensorFlow loaded but found no CUDA device");
  return "tensorflow";
}

/** Registers the WebGPU backend, and returns its name. */
export async function startWebGpu(): Promise<string> {
  const gpu = (navigator as { gpu?: { requestAdapter(): Promise<unknown> } }).gpu;
  if (!await gpu?.requestAdapter()) throw new Error("no WebGPU adapter was found");
  await import("npm:@tensorflow/tfjs-backend-webgpu@4.22.0");
  // Small tensors would otherwise be handed to the CPU without a word.
  tf.env().set("WEBGPU_CPU_FORWARD", false);
  return "webgpu";
}

/** Registers the WebAssembly backend, and returns its name. */
export async function startWasm(): Promise<string> {
  await import("npm:@tensorflow/tfjs-backend-wasm@4.22.0");
  return "wasm";
}

import { requireChoice } from "../support/checks.ts";

/** What runs a model: ONNX Runtime on a traced graph ("onnx…"), or eager TensorFlow.js ("tfjs…"). */
export type EngineName =
  | "onnx"
  | "onnx-cuda"
  | "onnx-webgpu"
  | "onnx-coreml"
  | "tfjs-cpu"
  | "tfjs-wasm"
  | "tfjs-webgpu"
  | "tfjs-cuda";

/** Every engine's name. */
export const ENGINE_NAMES: readonly EngineName[] = [
  "onnx",
  "onnx-cuda",
  "onnx-webgpu",
  "onnx-coreml",
  "tfjs-cpu",
  "tfjs-wasm",
  "tfjs-webgpu",
  "tfjs-cuda",
];

/** The engine chosen, else the one that `LPSDA_ENGINE` names, else the default. */
export function engineName(chosen: string | undefined): EngineName {
  if (chosen !== undefined) return requireChoice("engine", chosen, ENGINE_NAMES);
  return requireChoice("LPSDA_ENGINE", Deno.env.get("LPSDA_ENGINE") || "onnx", ENGINE_NAMES);
}

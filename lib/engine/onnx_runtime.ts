import type * as Runtime from "npm:onnxruntime-node@1.31.1";

/** The one place that loads ONNX Runtime, which sends telemetry unless told otherwise before it loads. */
export async function loadOnnxRuntime(): Promise<typeof Runtime> {
  Deno.env.set("ORT_DISABLE_TELEMETRY", "1");
  return await import("npm:onnxruntime-node@1.31.1");
}

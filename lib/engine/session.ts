// ONNX Runtime's side of a program. It imports no TensorFlow.js, so that a worker starts quickly.
import type { Shape } from "./engine.ts";
import { loadOnnxRuntime } from "./onnx_runtime.ts";

/** An ONNX file and how to run it. */
export interface SessionPlan {
  model: Uint8Array;
  provider: string;
  threads: number;
  inputs: readonly { name: string; shape: Shape }[];
  outputs: readonly string[];
}

/** A loaded ONNX file. */
export interface Session {
  /** The inputs are borrowed: they must not be changed or freed until this settles. */
  run(inputs: readonly Float32Array[]): Promise<Float32Array[]>;
  release(): Promise<void>;
}

/** Loads a file on the calling thread. Each run blocks that thread. */
export async function openSession(
  { model, provider, threads, inputs, outputs }: SessionPlan,
): Promise<Session> {
  const runtime = await loadOnnxRuntime();
  const session = await runtime.InferenceSession.create(model, {
    executionProviders: [provider],
    intraOpNumThreads: threads,
    graphOptimizationLevel: "disabled",
    // Planning memory from the first run is no faster, and allocates a second block beside that run's.
    enableMemPattern: false,
    logSeverityLevel: 3,
  });
  return {
    async run(arrays): Promise<Float32Array[]> {
      const feeds = inputs.map((
        { name, shape },
        i,
      ) => [name, new runtime.Tensor("float32", arrays[i], shape)]);
      const results = await session.run(Object.fromEntries(feeds));
      return outputs.map((name) => results[name].data as Float32Array);
    },
    release: () => session.release(),
  };
}

import type { Engine, Program, Resident, Shape, TensorFunction } from "./engine.ts";
import { encodeOnnx, toOnnxGraph } from "./onnx.ts";
import { loadOnnxRuntime } from "./onnx_runtime.ts";
import { fuse } from "./rewrite.ts";
import { schedule } from "./schedule.ts";
import { trace } from "./tracer.ts";

class HostTensor implements Resident {
  constructor(readonly values: Float32Array) {}

  read(): Promise<Float32Array> {
    return Promise.resolve(this.values.slice());
  }

  release(): void {
    // Detaching frees at once, so the next step reuses warm memory instead of waiting for the collector.
    (this.values.buffer as ArrayBuffer).transfer(0);
  }
}

/** The engine that traces a function once and runs it in ONNX Runtime, on one of its execution providers. */
export async function compiledEngine(name: string, provider: string, threads: number): Promise<Engine> {
  const runtime = await loadOnnxRuntime();

  async function compile(fn: TensorFunction, shapes: readonly Shape[]): Promise<Program> {
    const graph = await trace(fn, shapes);
    fuse(graph, provider === "cpu" ? threads : 1);
    const order = provider === "cpu" ? schedule(graph) : undefined;
    const inputNames = shapes.map((_, i) => `input${i}`),
      outputNames = graph.outputs.map((_, i) => `output${i}`);
    const session = await runtime.InferenceSession.create(
      encodeOnnx(toOnnxGraph(graph, { inputNames, outputNames, order })),
      {
        executionProviders: [provider],
        intraOpNumThreads: threads,
        graphOptimizationLevel: "disabled",
        // A pattern is no faster, and takes a second block of memory beside that of the first run.
        enableMemPattern: false,
        logSeverityLevel: 3,
      },
    );
    return {
      async run(inputs: readonly (Resident | Float32Array)[]): Promise<Resident[]> {
        const feeds = inputs.map((input, i) => {
          const values = input instanceof Float32Array ? input : (input as HostTensor).values;
          return [inputNames[i], new runtime.Tensor("float32", values, shapes[i])];
        });
        const results = await session.run(Object.fromEntries(feeds));
        return outputNames.map((output) => new HostTensor(results[output].data as Float32Array));
      },
      dispose: () => session.release(),
    };
  }

  return { name, compile, upload: (values) => Promise.resolve(new HostTensor(values.slice())) };
}

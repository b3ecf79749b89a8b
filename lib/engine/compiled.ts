import type { Engine, Program, Resident, Shape, TensorFunction } from "./engine.ts";
import { liveNodes } from "./graph.ts";
import { encodeOnnx, toOnnxGraph } from "./onnx.ts";
import { fuse } from "./rewrite.ts";
import { schedule } from "./schedule.ts";
import { openSession, type Session, type SessionPlan } from "./session.ts";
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

function unwrap(input: Resident | Float32Array): Float32Array {
  return input instanceof Float32Array ? input : (input as HostTensor).values;
}

/** The engine that traces a function once and runs it in ONNX Runtime, on one of its execution providers. */
export function compiledEngine(
  name: string,
  provider: string,
  threads: number,
  open: (plan: SessionPlan) => Promise<Session> = openSession,
): Engine {
  const onCpu = provider === "cpu";

  async function compile(fn: TensorFunction, shapes: readonly Shape[]): Promise<Program> {
    const graph = await trace(fn, shapes);
    fuse(graph, onCpu ? threads : 1);
    // Handing over an input takes time, even if nothing reads it.
    const live = new Set(liveNodes(graph));
    const read = [...shapes.keys()].filter((i) => live.has(graph.inputs[i]));
    graph.inputs = read.map((i) => graph.inputs[i]);
    const inputs = read.map((i) => ({ name: `input${i}`, shape: shapes[i] }));
    const outputs = graph.outputs.map((_, i) => `output${i}`);
    const model = encodeOnnx(toOnnxGraph(graph, {
      inputNames: inputs.map(({ name }) => name),
      outputNames: outputs,
      order: onCpu ? schedule(graph) : undefined,
    }));
    const session = await open({ model, provider, threads, inputs, outputs });
    return {
      async run(given: readonly (Resident | Float32Array)[]): Promise<Resident[]> {
        const results = await session.run(read.map((i) => unwrap(given[i])));
        return results.map((values) => new HostTensor(values));
      },
      dispose: () => session.release(),
    };
  }

  return { name, compile, upload: (values) => Promise.resolve(new HostTensor(values.slice())) };
}

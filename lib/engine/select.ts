import { requireInteger } from "../support/checks.ts";
import { InputError, messageOf } from "../support/errors.ts";
import { startCuda, startWasm, startWebGpu } from "./backends.ts";
import { compiledEngine } from "./compiled.ts";
import { eagerEngine } from "./eager.ts";
import { type Engine, take } from "./engine.ts";
import { type EngineName, engineName } from "./names.ts";
import { requireFullPrecision, turnTf32Off } from "./precision.ts";
import { SessionThread } from "./session_thread.ts";
import { tf } from "./tensorflow.ts";

/** Chooses what runs a model. */
export interface EngineOptions {
  /** Default: the environment variable `LPSDA_ENGINE`, else "onnx". */
  engine?: EngineName;
  /** CPU threads for ONNX Runtime. Default: `LPSDA_THREADS`, else the cores, up to 8; one to train in `standard`. */
  threads?: number;
}

type Entry =
  & { remedy: string; cuda?: true }
  & ({ provider: string } | { backend: () => string | Promise<string> });

const VULKAN = "Install a Vulkan, Metal or Direct3D 12 driver for your GPU (on Debian, mesa-vulkan-drivers)";

const ENGINES: Record<EngineName, Entry> = {
  "onnx": {
    provider: "cpu",
    remedy: "Where ONNX Runtime ships no binary, as on Intel Macs, use tfjs-webgpu or tfjs-wasm",
  },
  "onnx-cuda": {
    provider: "cuda",
    cuda: true,
    remedy: "It needs Linux x64, ONNX Runtime's CUDA provider, CUDA 12 and cuDNN: see docs/engines.md",
  },
  "onnx-webgpu": { provider: "webgpu", remedy: VULKAN },
  "onnx-coreml": { provider: "coreml", remedy: "It needs a Mac with Apple silicon" },
  "tfjs-cpu": { backend: () => "cpu", remedy: "Reinstall the dependencies with `deno install --reload`" },
  "tfjs-wasm": { backend: startWasm, remedy: "Use tfjs-cpu where WebAssembly is not available" },
  "tfjs-webgpu": { backend: startWebGpu, remedy: VULKAN },
  "tfjs-cuda": {
    backend: startCuda,
    cuda: true,
    remedy: "Run `deno task gpu`, on Linux x64 with CUDA 11.2 and cuDNN 8.1 installed",
  },
};

const MOST_DEFAULT_THREADS = 8;

/** An engine's default number of threads, leaving `spareCores` cores to other work. */
export function countDefaultThreads(spareCores: number = 0): number {
  const variable = Deno.env.get("LPSDA_THREADS");
  if (variable) return requireInteger("LPSDA_THREADS", Number(variable), 1, 1024);
  return Math.min(Math.max(1, navigator.hardwareConcurrency - spareCores), MOST_DEFAULT_THREADS);
}

/**
 * ONNX Runtime blocks the thread that calls it. If its threads leave a core free, the engine gets a `background` twin
 * that calls it from a worker, so that the main thread can draw the next batches meanwhile.
 */
function onnxEngine(name: EngineName, provider: string, threads: number): Engine {
  const engine = compiledEngine(name, provider, threads);
  const cores = Math.min(navigator.hardwareConcurrency, Number(Deno.env.get("LPSDA_THREADS")) || Infinity);
  if (provider !== "cpu" || threads >= cores) return engine;
  const thread = new SessionThread();
  return { ...engine, background: compiledEngine(name, provider, threads, (plan) => thread.open(plan)) };
}

/** Starts the chosen engine and proves it on one product. It never falls back to another. */
export async function startEngine(options: EngineOptions = {}): Promise<Engine> {
  const name = engineName(options.engine);
  const entry = ENGINES[name];
  const threads = requireInteger("threads", options.threads ?? countDefaultThreads(), 1, 1024);
  if (entry.cuda) turnTf32Off();
  try {
    const engine = "provider" in entry
      ? onnxEngine(name, entry.provider, threads)
      : eagerEngine(name, await entry.backend());
    const program = await engine.compile(([x]) => [tf.matMul(x, x)], [[1, 1]]);
    const [[square]] = await take(await program.run([Float32Array.of(3)]));
    await program.dispose();
    if (square !== 9) throw new Error(`it computed 3 × 3 = ${square}`);
    if (entry.cuda) await requireFullPrecision(engine);
    return engine;
  } catch (error) {
    const cause = messageOf(error).split("\n")[0].slice(0, 300);
    throw new InputError(
      `The engine ${name} cannot start (${cause}). ${entry.remedy}, or choose another engine.`,
    );
  }
}

// PyTorch and JAX as peers of the training step. A short trial finds each one's fastest variant.
import { createInterface } from "node:readline";
import { Readable } from "node:stream";
import type { ModelName } from "../lib/models/architecture.ts";
import { findPython, type Python, startScript } from "./python.ts";
import { whenIdle } from "./timing.ts";

/** The peers, by the name of their Python package. */
export const STEP_PEERS = { torch: "PyTorch", jax: "JAX" } as const;
export type PeerPackage = keyof typeof STEP_PEERS;

/** One way to write a network. See `step_peers/job.py`. */
export interface Variant {
  method: "library" | "products";
  layout: "channels first" | "channels last" | "space first";
  compiled: boolean;
}

/** A variant's time on so many threads, in the trial. */
export interface Trial {
  variant: Variant;
  threads: number;
  milliseconds: number;
}

/** A peer at its fastest, in another process, which idles until asked. */
export interface StepPeer {
  name: PeerPackage;
  version: string;
  /** The library behind its matrix products. */
  blas: string;
  /** The fastest first, which is the one that runs. */
  trials: Trial[];
  secondsFor(steps: number): Promise<number>;
  close(): Promise<void>;
}

interface PeerProcess {
  threads: number;
  blas: string;
  /** A variant is compiled and checked when it is first asked for, outside the time. */
  secondsFor(variant: Variant, steps: number): Promise<number>;
  close(): Promise<void>;
}

/** A trial takes the best of so many rounds, each of at least this long. */
const TRIAL_ROUNDS = 3;
const TRIAL_SECONDS = 0.1;

function listMethodsAndLayouts(model: ModelName): Omit<Variant, "compiled">[] {
  return [
    { method: "library", layout: "channels first" },
    { method: "library", layout: "channels last" },
    // A convolution's shifted copies are joined along the channels, so there they lie last.
    ...model === "fno" ? [{ method: "products", layout: "channels first" } as const] : [],
    { method: "products", layout: "channels last" },
    { method: "products", layout: "space first" },
  ];
}

async function startProcess(
  python: Python,
  script: string,
  job: object,
  threads: number,
): Promise<PeerProcess> {
  const child = startScript(python, script, threads);
  const input = child.stdin.getWriter();
  const output = Readable.from(child.stdout.pipeThrough(new TextDecoderStream()));
  const lines = createInterface({ input: output })[Symbol.asyncIterator]();
  async function ask(question: object): Promise<string> {
    await input.write(new TextEncoder().encode(JSON.stringify(question) + "\n"));
    const { done, value } = await lines.next();
    if (done) throw new Error(`${script} failed; its message is above.`);
    return value;
  }
  return {
    threads,
    blas: await ask({ ...job, threads }),
    secondsFor: async (variant, steps) => Number(await ask({ variant, steps })),
    async close(): Promise<void> {
      // A script that has failed has closed its end already.
      await input.close().catch(() => {});
      await child.status;
    },
  };
}

async function tryVariant(process: PeerProcess, variant: Variant): Promise<Trial> {
  const steps = Math.ceil(TRIAL_SECONDS / await process.secondsFor(variant, 1));
  await whenIdle(process.threads);
  let seconds = Infinity;
  for (let round = 0; round < TRIAL_ROUNDS; round++) {
    seconds = Math.min(seconds, await process.secondsFor(variant, steps));
  }
  return { variant, threads: process.threads, milliseconds: 1000 * seconds / steps };
}

/** The peer at its fastest within `threads`, or nothing if it is not installed. */
export async function startStepPeer(
  name: PeerPackage,
  model: ModelName,
  job: object,
  threads: number,
): Promise<StepPeer | undefined> {
  const python = await findPython(name);
  if (!python) return undefined;
  const processes: PeerProcess[] = [];
  const trials: Trial[] = [];
  async function start(threads: number): Promise<PeerProcess> {
    processes.push(await startProcess(python!, `step_peers/${name}_peer.py`, job, threads));
    return processes.at(-1)!;
  }
  async function addTrial(process: PeerProcess, variant: Variant): Promise<void> {
    trials.push(await tryVariant(process, variant));
    trials.sort((a, b) => a.milliseconds - b.milliseconds);
  }
  async function close(): Promise<void> {
    for (const process of processes) await process.close();
  }

  try {
    const parallel = await start(threads);
    for (const choice of listMethodsAndLayouts(model)) {
      await addTrial(parallel, { ...choice, compiled: name === "jax" });
    }
    const fastest = trials[0].variant;
    if (threads > 1) await addTrial(await start(1), fastest);
    if (name === "torch") {
      // Compiling is slow, so only one variant gets it. torch.compile writes no code for an FFT's complex numbers.
      const best = trials.find(({ variant }) => model !== "fno" || variant.method === "products")!;
      await addTrial(parallel, { ...best.variant, compiled: true });
    }
  } catch (error) {
    await close();
    throw error;
  }
  const winner = processes.find((process) => process.threads === trials[0].threads)!;
  const secondsFor = (steps: number): Promise<number> => winner.secondsFor(trials[0].variant, steps);
  return { name, version: python.version, blas: winner.blas, trials, secondsFor, close };
}

import { createInterface } from "node:readline";
import { Readable } from "node:stream";
import { findPython, type Python, startScript, type Threading } from "./python.ts";
import { whenIdle } from "./timing.ts";

/** A PyTorch model in another process, which idles until asked. */
export interface TorchPeer {
  version: string;
  blas: string;
  parameters: number;
  threading: Threading;
  secondsFor(steps: number): Promise<number>;
  close(): Promise<void>;
}

async function startWith(python: Python, job: object, threading: Threading): Promise<TorchPeer> {
  const child = startScript(python, "torch_peer.py", threading);
  const input = child.stdin.getWriter();
  const output = Readable.from(child.stdout.pipeThrough(new TextDecoderStream()));
  const lines = createInterface({ input: output })[Symbol.asyncIterator]();

  async function ask(question: unknown): Promise<string> {
    await input.write(new TextEncoder().encode(JSON.stringify(question) + "\n"));
    const { done, value } = await lines.next();
    if (done) throw new Error("torch_peer.py failed; its message is above.");
    return value;
  }

  return {
    ...JSON.parse(await ask({ ...job, threads: threading.threads })),
    version: python.version,
    threading,
    secondsFor: async (steps: number): Promise<number> => Number(await ask(steps)),
    async close(): Promise<void> {
      await input.close();
      await child.status;
    },
  };
}

function settingsFor(threads: number): Threading[] {
  const all = { threads, blasThreads: threads };
  if (threads === 1) return [all];
  return [{ ...all, blasThreads: 1 }, { ...all, threads: 1 }, all, { ...all, passive: true }];
}

/**
 * The peer at its fastest within `threads`. PyTorch's pool and OpenBLAS's can fight over the cores, which makes
 * the default setting slower than one thread, so each setting is tried twice for `trialSteps` steps.
 */
export async function startTorch(
  job: object,
  threads: number,
  trialSteps: number,
): Promise<TorchPeer | undefined> {
  const python = await findPython("torch");
  if (!python) return undefined;
  let best: { peer: TorchPeer; seconds: number } | undefined;
  for (const setting of settingsFor(threads)) {
    const peer = await startWith(python, job, setting);
    await whenIdle(threads);
    await peer.secondsFor(1);
    const seconds = Math.min(await peer.secondsFor(trialSteps), await peer.secondsFor(trialSteps));
    if (best && best.seconds <= seconds) {
      await peer.close();
      continue;
    }
    await best?.peer.close();
    best = { peer, seconds };
  }
  return best?.peer;
}

import { createInterface } from "node:readline";
import { spawn } from "node:child_process";
import { fileURLToPath } from "node:url";

/** A PyTorch model in another process, which idles until asked. */
export interface TorchPeer {
  version: string;
  parameters: number;
  threading: Threading;
  secondsFor(steps: number): Promise<number>;
  close(): void;
}

type Job = Record<string, unknown>;

/** How PyTorch's own threads and those of its BLAS library are set. */
interface Threading {
  threads: number;
  blasThreads: number;
  waitPolicy?: string;
}

/** Starts the peer in the first Python that has PyTorch: `LPSDA_PYTHON`, the one on the path, or the system's. */
async function startWith(job: Job, threading: Threading): Promise<TorchPeer | undefined> {
  const script = fileURLToPath(new URL("./torch_peer.py", import.meta.url)),
    chosen = Deno.env.get("LPSDA_PYTHON");
  const { threads, blasThreads, waitPolicy } = threading;
  const env = {
    ...Deno.env.toObject(),
    OMP_NUM_THREADS: String(threads),
    OPENBLAS_NUM_THREADS: String(blasThreads),
    ...waitPolicy && { OMP_WAIT_POLICY: waitPolicy, OPENBLAS_THREAD_TIMEOUT: "4" },
  };
  for (const python of chosen ? [chosen] : ["python3", "/usr/bin/python3"]) {
    const child = spawn(python, [script], { env, stdio: ["pipe", "pipe", "ignore"] });
    const missing = new Promise<undefined>((resolve) => child.on("error", () => resolve(undefined)));
    child.stdin.on("error", () => {});
    const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
    const ask = async (line: string): Promise<string | undefined> => {
      child.stdin.write(line + "\n");
      return await Promise.race([missing, lines.next().then(({ value }) => value)]);
    };
    const greeting = await ask(JSON.stringify({ ...job, threads }));
    if (greeting === undefined) continue;
    return {
      ...JSON.parse(greeting),
      threading,
      async secondsFor(steps: number): Promise<number> {
        const seconds = Number(await ask(String(steps)));
        if (!(seconds > 0)) throw new Error("The PyTorch peer stopped answering.");
        return seconds;
      },
      close: () => child.stdin.end(),
    };
  }
}

/**
 * The peer at its fastest within `threads`. PyTorch's pool and OpenBLAS's can fight over the cores, which makes
 * the default setting slower than one thread, so each setting is tried for `trialSteps` steps.
 */
export async function startTorch(
  job: Job,
  threads: number,
  trialSteps: number,
): Promise<TorchPeer | undefined> {
  const settings: Threading[] = [{ threads: 1, blasThreads: 1 }];
  if (threads > 1) {
    const all = { threads, blasThreads: threads };
    settings.push({ ...all, blasThreads: 1 }, { ...all, threads: 1 }, all, { ...all, waitPolicy: "PASSIVE" });
  }
  let best: { peer: TorchPeer; seconds: number } | undefined;
  for (const setting of settings) {
    const peer = await startWith(job, setting);
    if (!peer) break;
    await peer.secondsFor(1);
    const seconds = await peer.secondsFor(trialSteps), faster = !best || seconds < best.seconds;
    (faster ? best?.peer : peer)?.close();
    if (faster) best = { peer, seconds };
  }
  return best?.peer;
}

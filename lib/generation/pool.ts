import { requireInteger } from "../support/checks.ts";
import { DivergenceError, InputError } from "../support/errors.ts";
import { type Job, type Reply, runJob } from "./job.ts";

/** How many threads to solve on: as asked, else one a core, and never more than `LPSDA_THREADS`. */
export function threadCount(asked?: number): number {
  const wanted = asked === undefined
    ? navigator.hardwareConcurrency
    : requireInteger("workers", asked, 1, 256);
  const cap = Deno.env.get("LPSDA_THREADS");
  return cap ? Math.min(wanted, requireInteger("LPSDA_THREADS", Number(cap), 1)) : wanted;
}

/** Runs one job at a time. */
export interface Runner {
  run(job: Job): Promise<Float64Array>;
  /** Frees the thread. A job under way rejects with `reason`. */
  close(reason?: unknown): void;
}

/** Runs jobs on this thread, letting timers and signals through before each. */
export function inlineRunner(signal: AbortSignal): Runner {
  return {
    async run(job) {
      await new Promise((resolve) => setTimeout(resolve));
      signal.throwIfAborted();
      return runJob(job);
    },
    close() {},
  };
}

/** Runs jobs on a worker thread, which starts only when the first job comes. */
export function workerRunner(): Runner {
  let worker: Worker | undefined, pending: PromiseWithResolvers<Float64Array> | undefined;
  function start(): Worker {
    const started = new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
    started.onmessage = ({ data }: MessageEvent<Reply>) => {
      if ("values" in data) return pending?.resolve(data.values);
      const kind = [DivergenceError, InputError].find(({ name }) => name === data.error.name) ?? Error;
      pending?.reject(new kind(data.error.message));
    };
    started.onerror = (event) => {
      event.preventDefault();
      pending?.reject(new Error(`A solver thread failed: ${event.message}. Try workers: 1.`));
    };
    return started;
  }
  return {
    run(job) {
      pending = Promise.withResolvers();
      (worker ??= start()).postMessage(job);
      return pending.promise;
    },
    close(reason) {
      worker?.terminate();
      pending?.reject(reason);
    },
  };
}

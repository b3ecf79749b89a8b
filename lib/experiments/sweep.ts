import { join } from "node:path";
import { type EngineName, engineName } from "../engine/names.ts";
import { requireInteger } from "../support/checks.ts";
import { hideStackInNotebook, messageOf } from "../support/errors.ts";
import type { WorkOptions } from "../support/progress.ts";
import type { Entry } from "./plan.ts";
import { decodeRecord } from "./record.ts";
import { requireWritable, type Store } from "./record_store.ts";
import { runInProcess } from "./sweep_process.ts";

/** How many runs are carried out. */
export interface SweepOptions extends WorkOptions {
  /** Runs at a time, each on one thread. Default: `LPSDA_THREADS`, else one a core. */
  jobs?: number;
  /** Default: the environment variable `LPSDA_ENGINE`, else "onnx". */
  engine?: EngineName;
}

/** Some runs of a sweep failed. The others have their records. */
export class SweepError extends Error {
  /** The class's name. */
  override name = "SweepError";

  constructor(message: string) {
    super(message);
    hideStackInNotebook(this);
  }
}

const MOST_JOBS = 1024, FAILURES_LISTED = 10;

function jobCount(chosen?: number): number {
  if (chosen !== undefined) return requireInteger("jobs", chosen, 1, MOST_JOBS);
  const variable = Deno.env.get("LPSDA_THREADS");
  return variable
    ? requireInteger("LPSDA_THREADS", Number(variable), 1, MOST_JOBS)
    : navigator.hardwareConcurrency;
}

/**
 * Trains the entries in order and writes each record as its run ends. A run that fails stops no other: the
 * failures are thrown together at the end. `onRecord` hears of each success.
 */
export async function sweep(
  entries: readonly Entry[],
  store: Store,
  options: SweepOptions & { onRecord?: (entry: Required<Entry>) => void } = {},
): Promise<void> {
  const { onProgress, onNotice, onRecord, signal } = options, total = entries.length;
  const jobs = jobCount(options.jobs), engine = engineName(options.engine);
  if (total === 0) return;
  requireWritable(store.folder);
  // An engine that cannot start would otherwise fail every run in turn.
  await (await import("../engine/select.ts")).startEngine({ engine, threads: 1 });
  const failures: string[] = [];
  let next = 0, done = 0;

  async function carryOut(entry: Entry): Promise<void> {
    const work = { signal, onNotice: (message: string) => onNotice?.(`${entry.name}: ${message}`) };
    const path = join(store.folder, entry.file);
    await runInProcess({ options: entry.options, changes: entry.changes, engine, path }, work);
    const record = decodeRecord(await Deno.readTextFile(path));
    onRecord?.({ ...entry, record });
  }

  async function takeTurns(): Promise<void> {
    while (next < total && !signal?.aborted) {
      const entry = entries[next++];
      try {
        await carryOut(entry);
      } catch (error) {
        if (signal?.aborted) return;
        failures.push(`${entry.name}: ${messageOf(error)}`);
        if (total > 1) onNotice?.(`${entry.name} failed: ${messageOf(error)}`);
      }
      onProgress?.({ task: "runs", done: ++done, total });
    }
  }

  onProgress?.({ task: "runs", done, total });
  await Promise.all(Array.from({ length: Math.min(jobs, total) }, takeTurns));
  signal?.throwIfAborted();
  if (failures.length === 0) return;
  const more = failures.length > FAILURES_LISTED ? [`and ${failures.length - FAILURES_LISTED} more.`] : [];
  throw new SweepError(
    [
      `${failures.length} of ${total} runs failed. Another sweep tries them again.`,
      ...failures.slice(0, FAILURES_LISTED),
      ...more,
    ]
      .join("\n"),
  );
}

import { requireAwaited, requireChoice, requireKnownKeys } from "../support/checks.ts";
import { InputError } from "../support/errors.ts";
import type { ExperimentChoice } from "./catalogue.ts";
import { type PlanChoice, planExperiment, type PlanOptions } from "./plan.ts";
import type { RunRecord } from "./record.ts";
import { withRecords } from "./record_lookup.ts";
import { openStore } from "./record_store.ts";
import { sweep, type SweepOptions } from "./sweep.ts";
import type { Trial } from "./trial.ts";

/** One run of an experiment, with its result if it has been recorded. */
export interface ExperimentRun extends Trial {
  /** Its result. Absent until a sweep has run it. */
  record?: RunRecord;
}

/** A run that has a record. */
export type RecordedRun = ExperimentRun & { record: RunRecord };

/** Which results to get, and what to train for them. */
export interface ExperimentOptions extends PlanOptions, SweepOptions {
  /** What to train first: "nothing" (the default), the runs whose records are "missing", or "everything" again. */
  compute?: "nothing" | "missing" | "everything";
  /** The only folder of records to use. Default: `LPSDA_RESULTS`, else the project's own. */
  results?: string;
}

const OPTIONS = "profile recipe seed testSamples only compute results jobs engine onProgress onNotice signal";

/** The runs of an experiment with their records, after training those that `compute` asks for. */
export async function experimentResults(
  name: ExperimentChoice,
  options: Omit<ExperimentOptions, "only"> & PlanChoice = {},
): Promise<ExperimentRun[]> {
  requireKnownKeys("experimentResults", options, OPTIONS.split(" "));
  const compute = requireChoice("compute", options.compute ?? "nothing", [
    "nothing",
    "missing",
    "everything",
  ]);
  const store = openStore(options.results);
  const planned = planExperiment(name, options);
  const entries = compute === "everything" ? planned : await withRecords(planned, store, options);
  const trained = new Map<Trial, RunRecord>();
  if (compute !== "nothing") {
    const missing = entries.filter(({ record }) => !record);
    await sweep(missing, store, { ...options, onRecord: ({ trial, record }) => trained.set(trial, record) });
  }
  return entries.map(({ trial, record }) => ({ ...trial, record: record ?? trained.get(trial) }));
}

/** Refuses anything but a list of runs, such as the promise of one. */
export function requireRuns(runs: readonly ExperimentRun[]): void {
  requireAwaited(runs);
  if (Array.isArray(runs) && runs.every((run) => Array.isArray(run?.symmetries))) return;
  throw new InputError("Expected a list of runs, as from await experimentResults(name).");
}

export function isRecorded(run: ExperimentRun): run is RecordedRun {
  return run.record !== undefined;
}

/** The paper's cells that have a record, and those of them that are above the published error. */
export function tally(runs: readonly ExperimentRun[]): { cells: RecordedRun[]; missed: RecordedRun[] } {
  const cells = runs.filter(isRecorded).filter(({ published }) => published);
  return { cells, missed: cells.filter(({ record, published }) => !(record.score.nmse <= published!.nmse)) };
}

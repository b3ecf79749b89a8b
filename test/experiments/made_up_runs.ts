// Records with invented scores, so that what reads records can be tested against known answers.
import type { Trial } from "../../lib/experiments/trial.ts";
import { type Entry, planExperiment } from "../../lib/experiments/plan.ts";
import { makeRecord, type RunRecord } from "../../lib/experiments/record.ts";
import type { ExperimentRun } from "../../lib/experiments/results.ts";
import { mean } from "../../lib/numerics/statistics.ts";
import { summarizeRollouts } from "../../lib/training/evaluation.ts";

/** A record of one test trajectory, whose NMSE at each frame, counted from 1, is `errorAt`. */
export function madeUpRecord({ run, changes }: Entry, errorAt: (frame: number) => number): RunRecord {
  const nmseByFrame = Array.from({ length: run.horizon }, (_, i) => errorAt(i + 1));
  const model = { nmseByFrame, nmse: mean(nmseByFrame), vrmse: 0.1, relativeL2: 0.1 };
  const score = summarizeRollouts([{ model, persistence: { ...model, nmse: 1, vrmse: 1 }, dt: 1 }]);
  const validations = [0.3, null, 0.2, 0.25].map((nmse, step) => ({ step, loss: 1, nmse }));
  const result = { run, score, validations, selectedStep: 2, seconds: 30, engine: "onnx" } as const;
  return makeRecord(result, changes, 1, { packageVersion: "0.0.0", commit: null, dirty: null });
}

export function madeUpRuns(
  errorOf: (trial: Trial, frame: number) => number,
  ...plan: Parameters<typeof planExperiment>
): ExperimentRun[] {
  return planExperiment(...plan).map((entry) => ({
    ...entry.trial,
    record: madeUpRecord(entry, (frame) => errorOf(entry.trial, frame)),
  }));
}

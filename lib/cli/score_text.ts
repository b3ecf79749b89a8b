// Scores as the verbs train and evaluate report them.
import { type Errors, type Evaluation, warnOfNoSkill } from "../training/evaluation.ts";

const MEASURES = { nmse: "NMSE", vrmse: "VRMSE", relativeL2: "relative L2" } as const;
const COLUMN_WIDTH = 13;

/** What `--json` says of a score. */
export function scoreAsJson(score: Evaluation): Record<string, unknown> {
  const { nmse, twoSigma, median, survivalTime, blownUp, vrmse, relativeL2, persistence, beatsPersistence } =
    score;
  return { nmse, twoSigma, median, survivalTime, blownUp, vrmse, relativeL2, persistence, beatsPersistence };
}

/** A table of some models' errors above those of persistence, and a warning for each that has learnt nothing. */
export function scoresAsText(names: readonly string[], scores: readonly Evaluation[]): string {
  const labels = [...names, "persistence"];
  const width = Math.max(...labels.map(({ length }) => length));
  const line = (label: string, cells: string[]): string =>
    `  ${label.padEnd(width)}  ${cells.map((cell) => cell.padEnd(COLUMN_WIDTH)).join("")}`.trimEnd();
  const keys = Object.keys(MEASURES) as (keyof Errors)[];
  const rows = [...scores, scores[0].persistence].map((errors, i) =>
    line(labels[i], keys.map((key) => errors[key].toPrecision(3)))
  );
  const warnings = scores.flatMap((score, i) =>
    warnOfNoSkill(score, scores.length > 1 ? names[i] : undefined) ?? []
  );
  return [line("", Object.values(MEASURES)), ...rows, ...warnings].join("\n");
}

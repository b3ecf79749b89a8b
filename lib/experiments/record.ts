import type { SymmetryUse } from "../augmentation/plan.ts";
import type { EngineName } from "../engine/names.ts";
import { rounded } from "../numerics/rounding.ts";
import { canonicalJson, digest } from "../support/digest.ts";
import type { Evaluation } from "../training/evaluation.ts";
import type { Curve, Score } from "../training/metrics.ts";
import type { Recipe } from "../training/recipe.ts";
import type { Provenance } from "./provenance.ts";
import type { RunDescription } from "../runs/run.ts";
import type { BenchmarkScore } from "../runs/run_score.ts";
import type { TrainResult } from "../runs/train.ts";

/** Version 2 adds each trajectory's error and the symmetries' uses. Version 3 adds `changes`, more measures, and persistence. */
const READABLE_VERSIONS = [1, 2, 3];
const VERSION = 3;
const MOST_CURVE_STRIDES = 50;
const DIGITS = 4;

/** A test score. Its lists are rounded to four digits, and its curves kept only at `frames`. Before version 3 it has only NMSE. */
export interface RecordedScore
  extends Omit<Score, "byTrajectory">, Partial<Pick<Evaluation, "vrmse" | "relativeL2" | "persistence">> {
  /** Each test trajectory's mean over frames. Absent in a record of version 1. */
  byTrajectory?: number[];
  /** The predicted frames, counted from 1, at which `byFrame` and `cumulative` are kept. */
  frames: number[];
  /** The first predicted frame, counted from 1, at which a rollout had blown up; null if none did. */
  blowUpFrame: number | null;
}

/** The stored result of one finished run. */
export interface RunRecord extends Provenance {
  /** The version of this format. */
  version: number;
  /** What was run. */
  run: RunDescription;
  /** The user's changes to the experiment's recipe, if there were any. Absent before version 3. */
  changes?: Partial<Recipe>;
  /**
   * In some records of version 2: the description before its recipe was fitted to the data.
   * @deprecated Use `run`.
   */
  planned?: RunDescription;
  /** How each symmetry was used. Absent in a record of version 1. */
  augmentation?: readonly SymmetryUse[];
  /** The run's seed. */
  seed: number;
  /** The score on the test data. */
  score: RecordedScore;
  /** For a scenario: the score by the measure of APEBench. Its curve is rounded to four digits. */
  benchmark?: BenchmarkScore;
  /** The validation NMSE of the selected weights. */
  validationNmse: number;
  /** The step after which the weights were taken. */
  selectedStep: number;
  /** Time spent training and scoring, without that for making the data or, from version 2, for waiting for a core. */
  seconds: number;
  /** What ran it. */
  engine: EngineName;
  /** On how many CPU threads. */
  threads: number;
  /** The operating system and processor architecture. */
  platform: string;
}

function shortened(value: number): number {
  return rounded(value, DIGITS);
}

function thinned(score: Evaluation): RecordedScore {
  const { nmse, twoSigma, median, survivalTime, blownUp, vrmse, relativeL2, persistence } = score;
  const { byTrajectory, byFrame, cumulative } = score;
  const count = byFrame.mean.length;
  const stride = Math.ceil(count / MOST_CURVE_STRIDES);
  const frames = byFrame.mean.map((_, i) => i + 1).filter((n) => n === 1 || n === count || n % stride === 0);
  const kept = (values: number[]): number[] => frames.map((n) => shortened(values[n - 1]));
  const thin = ({ mean, twoSigma }: Curve): Curve => ({ mean: kept(mean), twoSigma: kept(twoSigma) });
  return {
    ...{ nmse, twoSigma, median, survivalTime, blownUp, vrmse, relativeL2, persistence },
    blowUpFrame: byFrame.mean.indexOf(Infinity) + 1 || null,
    frames,
    byFrame: thin(byFrame),
    cumulative: thin(cumulative),
    byTrajectory: byTrajectory.map(shortened),
  };
}

/** The record of a result. `changes` are those that the user made to its recipe. */
export function makeRecord(
  result: Omit<TrainResult, "model">,
  changes: Partial<Recipe>,
  threads: number,
  origin: Provenance,
): RunRecord {
  const { run, score, benchmark, augmentation = [], validations, selectedStep, seconds, engine } = result;
  const isChanged = Object.keys(changes).length > 0;
  return {
    version: VERSION,
    run,
    ...isChanged && { changes },
    augmentation,
    seed: run.seed,
    score: thinned(score),
    ...benchmark && { benchmark: { ...benchmark, byFrame: benchmark.byFrame.map(shortened) } },
    validationNmse: validations.find(({ step }) => step === selectedStep)?.nmse ?? Infinity,
    selectedStep,
    seconds: Math.round(100 * seconds) / 100,
    engine,
    threads,
    platform: `${Deno.build.os}-${Deno.build.arch}`,
    ...origin,
  };
}

function checksumRecord(stored: unknown): string {
  return digest(canonicalJson(stored)).slice(0, 16);
}

/** JSON with one field a line. Infinity, which JSON lacks, is the text "Infinity". */
export function encodeRecord(record: RunRecord): string {
  const stored = JSON.parse(JSON.stringify(record, (_, value) => value === Infinity ? "Infinity" : value));
  const lines = Object.entries({ ...stored, checksum: checksumRecord(stored) })
    .map(([key, value]) => `  "${key}": ${JSON.stringify(value)}`);
  return `{\n${lines.join(",\n")}\n}\n`;
}

/** The record in a text. Otherwise throws the reason why there is none. */
export function decodeRecord(text: string): RunRecord {
  let file;
  try {
    file = JSON.parse(text);
  } catch {
    throw new Error("it is not JSON");
  }
  const { checksum, ...stored } = file ?? {};
  if (!READABLE_VERSIONS.includes(stored.version)) {
    throw new Error(`it is not a record of version ${READABLE_VERSIONS.join(", ")}`);
  }
  if (checksum !== checksumRecord(stored)) throw new Error("it is damaged or was edited");
  return JSON.parse(JSON.stringify(stored), (_, value) => value === "Infinity" ? Infinity : value);
}

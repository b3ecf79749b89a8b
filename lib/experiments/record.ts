import type { EngineName } from "../engine/names.ts";
import { canonicalJson, digest } from "../support/digest.ts";
import type { Curve, Score } from "../training/metrics.ts";
import type { Provenance } from "./provenance.ts";
import type { RunDescription } from "../runs/run.ts";
import type { TrainResult } from "../runs/train.ts";

const RECORD_VERSION = 1;
const MOST_CURVE_STRIDES = 50, CURVE_DIGITS = 4;

/** A test score without the list by trajectory. Its curves are rounded to four digits and kept only at `frames`. */
export interface RecordedScore extends Omit<Score, "byTrajectory"> {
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
  /** The run's seed. */
  seed: number;
  /** The score on the test data. */
  score: RecordedScore;
  /** The validation NMSE of the selected weights, which is the best seen. */
  validationNmse: number;
  /** The step after which the weights were taken. */
  selectedStep: number;
  /** Time spent training and scoring, without that for making the data. */
  seconds: number;
  /** What ran it. */
  engine: EngineName;
  /** On how many CPU threads. */
  threads: number;
  /** The operating system and processor architecture. */
  platform: string;
}

function thinned({ byTrajectory: _, byFrame, cumulative, ...scalars }: Score): RecordedScore {
  const count = byFrame.mean.length, stride = Math.ceil(count / MOST_CURVE_STRIDES);
  const frames = byFrame.mean.map((_, i) => i + 1).filter((n) => n === 1 || n === count || n % stride === 0);
  const kept = (values: number[]): number[] =>
    frames.map((n) => Number(values[n - 1].toPrecision(CURVE_DIGITS)));
  const thin = ({ mean, twoSigma }: Curve): Curve => ({ mean: kept(mean), twoSigma: kept(twoSigma) });
  const blowUpFrame = byFrame.mean.indexOf(Infinity) + 1 || null;
  return { ...scalars, blowUpFrame, frames, byFrame: thin(byFrame), cumulative: thin(cumulative) };
}

export function recordOf(result: Omit<TrainResult, "model">, threads: number, origin: Provenance): RunRecord {
  const { run, score, validations, selectedStep, seconds, engine } = result;
  return {
    version: RECORD_VERSION,
    run,
    seed: run.seed,
    score: thinned(score),
    validationNmse: Math.min(...validations.map(({ nmse }) => nmse ?? Infinity)),
    selectedStep,
    seconds: Math.round(100 * seconds) / 100,
    engine,
    threads,
    platform: `${Deno.build.os}-${Deno.build.arch}`,
    ...origin,
  };
}

function checksumOf(stored: unknown): string {
  return digest(canonicalJson(stored)).slice(0, 16);
}

/** JSON with one field a line. Infinity, which JSON lacks, is the text "Infinity". */
export function encodeRecord(record: RunRecord): string {
  const stored = JSON.parse(JSON.stringify(record, (_, value) => value === Infinity ? "Infinity" : value));
  const lines = Object.entries({ ...stored, checksum: checksumOf(stored) })
    .map(([key, value]) => `  "${key}": ${JSON.stringify(value)}`);
  return `{\n${lines.join(",\n")}\n}\n`;
}

/** The record of `run` in a text. Otherwise throws the reason why there is none. */
export function decodeRecord(text: string, run: RunDescription): RunRecord {
  let file;
  try {
    file = JSON.parse(text);
  } catch {
    throw new Error("it is not JSON");
  }
  const { checksum, ...stored } = file ?? {};
  if (stored.version !== RECORD_VERSION) throw new Error(`it is not a record of version ${RECORD_VERSION}`);
  if (checksum !== checksumOf(stored)) throw new Error("it is damaged or was edited");
  if (canonicalJson(stored.run) !== canonicalJson(run)) throw new Error("it describes another run");
  return JSON.parse(JSON.stringify(stored), (_, value) => value === "Infinity" ? Infinity : value);
}

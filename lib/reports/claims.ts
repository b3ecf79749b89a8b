// The paper's claims, each judged by the records.
import { formatNumber } from "../display/format.ts";
import type { TableRow } from "../display/table.ts";
import { compareRuns, type Contrast } from "../experiments/contrasts.ts";
import { type Effect, isInTail } from "../experiments/effects.ts";
import { powerLaws } from "../experiments/power_laws.ts";
import { type ExperimentRun, isRecorded } from "../experiments/results.ts";
import { multiplierText } from "./rows.ts";

/** For each setting, whether it bears a claim out or contradicts it; undefined if it does neither. */
interface Finding {
  outcomes: (boolean | undefined)[];
  detail: string;
}

/** The low end of the paper's "4 to 16 times". */
const CLAIMED_MULTIPLIER = 4;
/** A claim of no effect allows this much: a paired test detects changes far smaller than those between seeds. */
const MARGIN = 0.05;

function rangeText(values: readonly number[]): string {
  return [...new Set([Math.min(...values), Math.max(...values)].map(formatNumber))].join(" to ");
}

function effects(runs: readonly ExperimentRun[], contrast: Contrast, changes?: readonly string[]): Effect[] {
  return compareRuns(runs, contrast)
    .filter(({ change }) => changes?.includes(change) ?? true)
    .flatMap(({ ours }) => ours ?? []);
}

function judged(found: readonly Effect[], outcomeOf: (effect: Effect) => boolean | undefined): Finding {
  const tails = found.filter(isInTail).length;
  return {
    outcomes: found.map(outcomeOf),
    detail: `ratio ${rangeText(found.map(({ ratio }) => ratio))}` +
      (tails > 0 ? `; in ${tails} the gain is in the tail, not the median` : ""),
  };
}

const SHOWS_A_FALL = { lower: true, higher: false, level: undefined, mixed: undefined };
const SHOWS_A_RISE = { ...SHOWS_A_FALL, lower: false, higher: true };

const falls = ({ verdict }: Effect): boolean | undefined => SHOWS_A_FALL[verdict];
const rises = ({ verdict }: Effect): boolean | undefined => SHOWS_A_RISE[verdict];
const doesNotFall = (effect: Effect): boolean => !falls(effect) || effect.ratio > 1 - MARGIN;
const doesNotRise = (effect: Effect): boolean => !rises(effect) || effect.ratio < 1 + MARGIN;

/** The paper makes this claim of its neural operators. */
function multipliers(runs: readonly ExperimentRun[]): Finding {
  const chosen = runs.filter(({ method, augmentation }) => method === "no" && augmentation !== "some");
  const series = powerLaws(chosen).filter(({ ours }) => ours?.multiplier !== undefined);
  return {
    outcomes: series.map(({ ours }) => ours!.multiplier! >= CLAIMED_MULTIPLIER),
    detail: series.map(({ ours }) => multiplierText(ours)).join(", "),
  };
}

function blowUps(runs: readonly ExperimentRun[]): Finding {
  const counts = runs.filter(isRecorded).filter(({ training }) => training === "1-step")
    .map(({ record }) => record.score.blownUp);
  return {
    outcomes: counts.map((count) => count > 0),
    detail: `${counts.reduce((sum, count) => sum + count, 0)} rollouts blew up`,
  };
}

/** Most settings have one seed, which is too few to refute a claim. */
function judgeClaim({ outcomes }: Finding): string {
  if (outcomes.includes(true)) return outcomes.every(Boolean) ? "held" : "in part";
  return outcomes.includes(false) ? "not seen" : "unresolved";
}

function describeEvidence({ outcomes, detail }: Finding): string {
  if (outcomes.length === 0) return "no records";
  const count = (outcome?: boolean): number => outcomes.filter((other) => other === outcome).length;
  return `${count(true)} / ${count(undefined)} / ${count(false)}; ${detail}`;
}

/** A row for each claim that the records bear on. The evidence counts the settings for, open and against. */
export function claimRows(runs: readonly ExperimentRun[]): TableRow[] {
  const recorded = runs.filter(isRecorded);
  const cells = recorded.filter(({ published }) => published);
  const waves = cells.filter(({ equation }) => ["kdv", "ks"].includes(equation));
  const claims: Record<string, Finding> = {
    "Symmetries lower the error on KdV and KS": judged(effects(waves, "augmentation"), falls),
    "To neural operators they are worth 4 times the data or more": multipliers(waves),
    "The time shift and the boost help": judged(effects(waves, "symmetry", ["+ g1", "+ g3"]), falls),
    "The space shift and scaling show no gain": judged(
      effects(waves, "symmetry", ["+ g2", "+ g4"]),
      doesNotFall,
    ),
    "gα helps on Burgers": judged(effects(cells, "symmetry", ["+ galpha"]), falls),
    "The FNO beats the space-time FNO": judged(effects(recorded, "model", ["FNO → space-time FNO"]), rises),
    "Linear interpolation does as well as Fourier": judged(effects(recorded, "interpolation"), doesNotRise),
    "One-step models blow up": blowUps(recorded),
    "Pushforward improves long rollouts": judged(effects(recorded, "rollout", ["TB → TB+PF"]), falls),
    "Symmetries improve them further": judged(effects(recorded, "rollout", ["TB+PF → TB+PF+LPSDA"]), falls),
  };
  return Object.entries(claims).map(([claim, finding]) => ({
    "the paper's claim": claim,
    here: judgeClaim(finding),
    "for / open / against": describeEvidence(finding),
  }));
}

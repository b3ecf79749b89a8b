import { mean } from "../numerics/statistics.ts";
import { requireChoice } from "../support/checks.ts";
import { blockOf, dataLabel, inTableOrder, modelLabel, symmetriesLabel } from "./blocks.ts";
import type { Trial } from "./trial.ts";
import { type ExperimentRun, requireRuns } from "./results.ts";

/**
 * The one thing in which two runs differ: no symmetries against all ("augmentation"), each "symmetry" as it is
 * added, the 1D FNO against another "model", neural operator against autoregressive ("method"), or Fourier
 * against linear "interpolation".
 */
export type Contrast = "augmentation" | "symmetry" | "model" | "method" | "interpolation";

type Estimate = { nmse: number; twoSigma: number };

/** What a change does to the error, over pairs of runs. */
export interface Effect {
  /** The geometric mean of the error after over the error before, over the pairs in which neither blew up. */
  ratio: number;
  /** How many pairs differ by more than their error bars, each way, and how many do not. */
  counts: { lower: number; level: number; higher: number };
  /** What more than half of the pairs show. */
  verdict: "lower" | "level" | "higher" | "mixed";
}

export interface Comparison {
  setting: string;
  change: string;
  ours?: Effect;
  published?: Effect;
}

interface Rule {
  key: keyof Trial;
  /** Names the change from `a` to `b`, if it is the one meant. `peers` differ from both in `key` alone. */
  change(a: Trial, b: Trial, peers: readonly Trial[]): string | false;
  setting(trial: Trial): string;
}

function hasMore(a: Trial, b: Trial): boolean {
  return b.augmentation !== "full" && b.symmetries.length > a.symmetries.length &&
    a.symmetries.every((name) => b.symmetries.includes(name));
}

const RULES: Record<Contrast, Rule> = {
  augmentation: {
    key: "symmetries",
    change: (a, b) => a.augmentation === "none" && b.augmentation === "all" && `none → ${symmetriesLabel(b)}`,
    setting: blockOf,
  },
  symmetry: {
    key: "symmetries",
    change: (a, b, peers) =>
      hasMore(a, b) && !peers.some((between) => hasMore(a, between) && hasMore(between, b)) &&
      `+ ${b.symmetries.filter((name) => !a.symmetries.includes(name)).join(" ")}`,
    setting: blockOf,
  },
  model: {
    key: "model",
    change: (a, b) => a.model === "fno" && b.model !== "fno" && `${modelLabel(a)} → ${modelLabel(b)}`,
    setting: (trial) => `${dataLabel(trial)}, ${trial.method.toUpperCase()}, ${symmetriesLabel(trial)}`,
  },
  method: {
    key: "method",
    change: (a, b) => a.method === "no" && b.method === "ar" && "NO → AR",
    setting: (trial) => `${dataLabel(trial)}, ${modelLabel(trial)}, ${symmetriesLabel(trial)}`,
  },
  interpolation: {
    key: "interpolation",
    change: (a, b) => a.interpolation === "fourier" && b.interpolation === "linear" && "Fourier → linear",
    setting: blockOf,
  },
};

const SETTINGS = [
  "equation",
  "protocol",
  "model",
  "method",
  "symmetries",
  "interpolation",
  "samples",
  "profile",
  "seed",
] as const;

function directionOf(before: Estimate, after: Estimate): keyof Effect["counts"] {
  const step = after.nmse - before.nmse;
  const clear = Math.abs(step) === Infinity || Math.abs(step) > Math.hypot(before.twoSigma, after.twoSigma);
  return !clear ? "level" : step < 0 ? "lower" : "higher";
}

function effectOf(estimates: (Estimate | undefined)[][]): Effect | undefined {
  const pairs = estimates.filter((pair): pair is Estimate[] => pair.every(Boolean));
  if (pairs.length === 0) return undefined;
  const counts = { lower: 0, level: 0, higher: 0 };
  for (const [before, after] of pairs) counts[directionOf(before, after)]++;
  const logRatios = pairs.map(([before, after]) => Math.log(after.nmse / before.nmse)).filter(
    Number.isFinite,
  );
  const verdict = (["lower", "level", "higher"] as const).find((key) => counts[key] > pairs.length / 2);
  return { ratio: Math.exp(mean(logRatios)), counts, verdict: verdict ?? "mixed" };
}

/** Pairs the runs that differ in one thing only, and sums up each setting's pairs over the sample sizes. */
export function compareRuns(runs: readonly ExperimentRun[], contrast: Contrast): Comparison[] {
  requireRuns(runs);
  const { key, change, setting } =
    RULES[requireChoice("The contrast", contrast, Object.keys(RULES) as Contrast[])];
  const families = Map.groupBy(
    inTableOrder(runs.filter(({ training }) => !training)),
    (run) => SETTINGS.map((name) => name === key ? "" : run[name]).join("|"),
  );
  const pairs = [...families.values()].flatMap((peers) =>
    peers.flatMap((a) =>
      peers.flatMap((b) => {
        const label = change(a, b, peers);
        return label ? [{ setting: setting(a), change: label, both: [a, b] }] : [];
      })
    )
  );
  return [...Map.groupBy(pairs, (pair) => `${pair.setting}|${pair.change}`).values()].map((group) => ({
    setting: group[0].setting,
    change: group[0].change,
    ours: effectOf(group.map(({ both }) => both.map(({ record }) => record?.score))),
    published: effectOf(group.map(({ both }) => both.map(({ published }) => published))),
  }));
}

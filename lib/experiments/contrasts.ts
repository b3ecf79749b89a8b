import { requireChoice } from "../support/checks.ts";
import { blockLabel, dataLabel, inTableOrder, modelLabel, symmetriesLabel } from "./blocks.ts";
import { type Effect, type Estimate, measureEffect, type Pair } from "./effects.ts";
import { type ExperimentRun, requireRuns } from "./results.ts";
import { isOnCurve, type Trial } from "./trial.ts";

/**
 * The one thing in which two runs differ: no symmetries against all ("augmentation"), each "symmetry" as it is
 * added, none or all against "full", the FNO against another "model", neural operator against autoregressive
 * ("method"), Fourier against linear "interpolation", or each remedy that is added in a long "rollout".
 */
export type Contrast =
  | "augmentation"
  | "symmetry"
  | "full"
  | "model"
  | "method"
  | "interpolation"
  | "rollout";

export interface Comparison {
  setting: string;
  change: string;
  ours?: Effect;
  published?: Effect;
}

interface Rule {
  key: keyof Trial;
  /** Names the change from `a` to `b`, if it is the one meant. `peers` differ from both in `key` and seed alone. */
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
    setting: blockLabel,
  },
  symmetry: {
    key: "symmetries",
    change: (a, b, peers) =>
      hasMore(a, b) && !peers.some((between) => hasMore(a, between) && hasMore(between, b)) &&
      `+ ${b.symmetries.filter((name) => !a.symmetries.includes(name)).join(" ")}`,
    setting: blockLabel,
  },
  full: {
    key: "symmetries",
    change: (a, b) =>
      ["none", "all"].includes(a.augmentation) && b.augmentation === "full" && `${symmetriesLabel(a)} → full`,
    setting: blockLabel,
  },
  rollout: {
    key: "symmetries",
    change: (a, b) =>
      ["PF", "LPSDA", "full"].some((remedy) => b.training === `${a.training}+${remedy}`) &&
      `${a.training} → ${b.training}`,
    setting: dataLabel,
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
    setting: blockLabel,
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
] as const;

function effectOver(
  pairs: readonly ExperimentRun[][],
  estimateOf: (run: ExperimentRun) => Estimate | undefined,
): Effect | undefined {
  const complete = (both: ExperimentRun[]): Pair[] => {
    const [before, after] = both.map(estimateOf);
    return before && after ? [[before, after]] : [];
  };
  return measureEffect(
    [...Map.groupBy(pairs, ([{ samples }]) => samples).values()].map((same) => same.flatMap(complete)),
  );
}

/** Pairs the runs that differ in one thing only, and sums up each setting's pairs over sizes and seeds. */
export function compareRuns(runs: readonly ExperimentRun[], contrast: Contrast): Comparison[] {
  requireRuns(runs);
  const { key, change, setting } =
    RULES[requireChoice("The contrast", contrast, Object.keys(RULES) as Contrast[])];
  const families = Map.groupBy(
    inTableOrder(runs.filter((run) => contrast === "rollout" ? run.training : isOnCurve(run))),
    (run) => SETTINGS.map((name) => name === key ? "" : run[name]).join("|"),
  );
  const pairs = [...families.values()].flatMap((peers) =>
    peers.flatMap((a) =>
      peers.flatMap((b) => {
        const label = a.seed === b.seed && change(a, b, peers);
        return label ? [{ setting: setting(a), change: label, both: [a, b] }] : [];
      })
    )
  );
  return [...Map.groupBy(pairs, (pair) => `${pair.setting}|${pair.change}`).values()].map((group) => {
    const members = group.map(({ both }) => both);
    return {
      setting: group[0].setting,
      change: group[0].change,
      ours: effectOver(members, ({ record }) => record?.score),
      published: effectOver(members, ({ published }) => published),
    };
  });
}

import { type ModelChoice, type ModelName, SHOWN_MODEL_NAMES } from "../models/names.ts";
import { requireInteger, requireKnownKeys } from "../support/checks.ts";
import { InputError } from "../support/errors.ts";
import type { Recipe } from "../training/recipe.ts";
import { type ExperimentChoice, listTrials } from "./catalogue.ts";
import type { Method, RunRequest } from "../runs/options.ts";
import type { Profile } from "../runs/profiles.ts";
import type { RunRecord } from "./record.ts";
import { nameRecordFile } from "./record_store.ts";
import { describeRun, type RunDescription } from "../runs/run.ts";
import { nameTrial, requestTrial, type Trial } from "./trial.ts";
import { recipeForTrial } from "./tuned_recipes.ts";

/** Picks some runs of an experiment: those that have one of the listed values for each key. */
export interface TrialFilter {
  /** Such as "kdv". */
  equation?: readonly string[];
  /** "default", "20s", "text", "long" or "apebench". */
  protocol?: readonly string[];
  /** Kinds of network. */
  model?: readonly ModelName[];
  /** Autoregressive or neural operator. */
  method?: readonly Method[];
  /** None of the paper's symmetries, some or all; or "full". */
  augmentation?: readonly Trial["augmentation"][];
  /** Numbers of training trajectories. */
  samples?: readonly number[];
}

/** Which runs of an experiment are meant, and how they are trained. */
export interface PlanOptions {
  /** Default: "standard", or a trial's own. If it is given, trials that fix another are left out. */
  profile?: Profile;
  /** Changes to the recipe of every run. */
  recipe?: Partial<Recipe>;
  /** Default: 0, or a trial's own. If it is given, trials that fix another are left out. */
  seed?: number;
  /** How many test trajectories score a run. Default: the profile's. */
  testSamples?: number;
  /** Default: every run. */
  only?: TrialFilter;
}

/** A trial with all its settings, and its record once that has been looked for. */
export interface Entry {
  trial: Trial;
  name: string;
  options: RunRequest;
  /** The user's changes to its recipe, which `options` include. */
  changes: Partial<Recipe>;
  /** What it trains. A recipe that follows from the data is provisional here. */
  run: RunDescription;
  /** The name under which a sweep writes its record. */
  file: string;
  /** Its place in the plan, counted from 1. It does not depend on which runs have records. */
  position: number;
  record?: RunRecord;
}

export const FILTER_KEYS = ["equation", "protocol", "model", "method", "augmentation", "samples"] as const;

/** A `TrialFilter` as it may be written: with "fno-spacetime" for "fno2d", and "paper" for "all". */
export type TrialChoice = Omit<TrialFilter, "model" | "augmentation"> & {
  /** Kinds of network. */
  model?: readonly ModelChoice[];
  /** "none", "some" of the paper's symmetries, "paper" for all of them, or "full". */
  augmentation?: readonly (Trial["augmentation"] | "paper")[];
};

/** `PlanOptions` as they may be written. */
export type PlanChoice = Omit<PlanOptions, "only"> & {
  /** Default: every run. */
  only?: TrialChoice;
};

/** What users call a value that trials and records spell otherwise. */
function showValue(key: keyof TrialFilter, value: unknown): unknown {
  if (key === "model" && value === "fno2d") return SHOWN_MODEL_NAMES[value];
  return key === "augmentation" && value === "all" ? "paper" : value;
}

function filtered(name: ExperimentChoice, only: TrialChoice): Trial[] {
  requireKnownKeys("`only`", only, FILTER_KEYS);
  const all = listTrials(name);
  let trials = all;
  for (const key of FILTER_KEYS) {
    if (only[key] === undefined) continue;
    const wanted = [only[key]].flat().map((value) => showValue(key, value));
    const known = [...new Set(all.map((trial) => showValue(key, trial[key])))];
    const stray = wanted.findIndex((value) => !known.includes(value));
    if (stray >= 0) {
      throw new InputError(
        `The experiment ${name} has no run with ${key} ${JSON.stringify(wanted[stray])}. It has ${
          known.join(", ")
        }.`,
      );
    }
    trials = trials.filter((trial) => wanted.includes(showValue(key, trial[key])));
  }
  if (trials.length > 0) return trials;
  throw new InputError(`No run of the experiment ${name} passes all these filters. Leave one out.`);
}

function withoutClashes(name: ExperimentChoice, trials: Trial[], plan: PlanChoice): Trial[] {
  let kept = trials;
  for (const key of ["profile", "seed"] as const) {
    const own = [...new Set(kept.map((trial) => trial[key]))];
    kept = kept.filter((trial) => plan[key] === undefined || (trial[key] ?? plan[key]) === plan[key]);
    if (kept.length > 0) continue;
    throw new InputError(
      `These runs of the experiment ${name} fix their ${key} (${own.join(", ")}). Leave out the ${key} ${
        plan[key]
      }.`,
    );
  }
  return kept;
}

/** A trial that takes the plan's seed would be trained twice if it is also listed with that seed as its own. */
function withoutRepeats(trials: Trial[], { seed }: PlanChoice): Trial[] {
  const nameCell = (trial: Trial): string => `${nameTrial({ ...trial, seed: undefined })} ${trial.profile}`;
  const seeded = new Set(trials.filter((trial) => seed !== undefined && trial.seed === seed).map(nameCell));
  return trials.filter((trial) => trial.seed !== undefined || !seeded.has(nameCell(trial)));
}

/** Describes each run of an experiment, and refuses impossible settings before any is trained. */
export function planExperiment(name: ExperimentChoice, plan: PlanChoice = {}): Entry[] {
  const { only = {} } = plan;
  const changes = Object.fromEntries(
    Object.entries(plan.recipe ?? {}).filter(([, value]) => value !== undefined),
  );
  return withoutRepeats(withoutClashes(name, filtered(name, only), plan), plan).map((trial, i) => {
    const profile = trial.profile ?? plan.profile ?? "standard";
    const recipe = recipeForTrial(trial, profile, changes);
    const request = requestTrial(trial);
    const testSamples = plan.testSamples ?? request.testSamples;
    const options = { ...request, profile, recipe, seed: trial.seed ?? plan.seed, testSamples };
    const run = describeRun(options);
    const file = nameRecordFile(nameTrial(trial), run, changes);
    return { trial, name: nameTrial(trial), options, changes, run, file, position: i + 1 };
  });
}

/** Part `index` of `count`, counted from 1. Runs are dealt out in turn, so the parts cost about the same. */
export function selectShard(entries: readonly Entry[], index: number, count: number): Entry[] {
  requireInteger("The number of shards", count, 1);
  requireInteger("The shard", index, 1, count);
  return entries.filter(({ position }) => (position - 1) % count === index - 1);
}

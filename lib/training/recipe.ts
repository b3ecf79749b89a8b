import type { Sizes } from "../models/architecture.ts";
import { requireChoice, requireInteger, requirePositive } from "../support/checks.ts";
import { InputError } from "../support/errors.ts";

/** The size of a network and how it is trained. A profile names one. */
export interface Recipe extends Sizes {
  /** The points in x of the network's grid, with y in proportion. Without it, the coarsest that holds the data. */
  points?: number;
  /** Optimiser steps. */
  steps: number;
  /** Windows in a batch. */
  batchSize: number;
  /** AdamW, or SOAP: AdamW in the eigenbasis of each weight's gradient covariance. */
  optimizer: "adamw" | "soap";
  /** The peak learning rate. */
  learningRate: number;
  /** A cosine decay to zero, or the rate times 0.4 after each quarter of the steps. */
  schedule: "cosine" | "quarters";
  /** Steps over which the rate rises from zero. */
  warmupSteps: number;
  /** Decoupled weight decay. */
  weightDecay: number;
  /** Over how many modes an FNO's spectral weights are kept smooth, which keeps its kernels short; 0 is off. */
  smoothing?: number;
  /** White noise on the input frames, as a share of the data's standard deviation. It steadies rollouts. */
  inputNoise: number;
  /** Whether the network predicts the change since the last frame that it read, and not the frames themselves. */
  increment?: boolean;
  /** A trajectory is drawn in proportion to its peak amplitude to this power; 0 draws all alike. */
  emphasis: number;
  /** The share of windows in which a rule such as gα mixes two solutions. Default: 0.5. */
  mixedShare?: number;
  /** The mean over a batch of each window's NMSE, or of its square root. */
  loss: "nmse" | "root-nmse";
  /** How many times the validation score is taken. The best weights are kept. */
  validations: number;
}

const SETTINGS: readonly string[] = Object.keys(
  {
    width: 0,
    hidden: 0,
    layers: 0,
    modes: 0,
    gated: 0,
    timeModes: 0,
    kernels: 0,
    points: 0,
    steps: 0,
    batchSize: 0,
    optimizer: 0,
    learningRate: 0,
    schedule: 0,
    warmupSteps: 0,
    weightDecay: 0,
    smoothing: 0,
    inputNoise: 0,
    increment: 0,
    emphasis: 0,
    mixedShare: 0,
    loss: 0,
    validations: 0,
  } satisfies Record<keyof Recipe, 0>,
);

/** A warning of keys that no recipe has. They are not refused, since version 0.1 accepted them. */
export function unknownSettings(changes: Partial<Recipe>): string | undefined {
  const unknown = Object.keys(changes).filter((key) => !SETTINGS.includes(key));
  if (unknown.length === 0) return undefined;
  const names = unknown.map((key) => JSON.stringify(key)).join(" or ");
  return `A recipe has no setting ${names}, so that is ignored. Its settings are ${SETTINGS.join(", ")}.`;
}

/** Refuses impossible training settings by name. The network's sizes are checked as it is built. */
export function checkRecipe(recipe: Recipe): void {
  requireInteger("steps", recipe.steps, 1, 1e9);
  requireInteger("batchSize", recipe.batchSize, 1, 4096);
  requireChoice("optimizer", recipe.optimizer, ["adamw", "soap"]);
  requirePositive("learningRate", recipe.learningRate);
  requireChoice("schedule", recipe.schedule, ["cosine", "quarters"]);
  requireInteger("warmupSteps", recipe.warmupSteps, 0);
  requireChoice("loss", recipe.loss, ["nmse", "root-nmse"]);
  for (const name of ["increment", "gated"] as const) {
    if (typeof (recipe[name] ?? false) === "boolean") continue;
    throw new InputError(`${name} must be true or false, but is ${recipe[name]}.`);
  }
  const { mixedShare = 0 } = recipe;
  if (!(mixedShare >= 0 && mixedShare <= 1)) {
    throw new InputError(`mixedShare must be a number from 0 to 1, but is ${mixedShare}.`);
  }
  requireInteger("validations", recipe.validations, 1, 10_000);
  if (
    recipe.smoothing !== undefined && recipe.smoothing !== 0 &&
    !(recipe.smoothing >= 1 && recipe.smoothing <= 1000)
  ) {
    throw new InputError(`smoothing must be 0, or a number from 1 to 1000, but is ${recipe.smoothing}.`);
  }
  for (const name of ["weightDecay", "inputNoise", "emphasis"] as const) {
    if (recipe[name] >= 0 && recipe[name] <= 10) continue;
    throw new InputError(`${name} must be a number from 0 to 10, but is ${recipe[name]}.`);
  }
}

/** The learning rate of a step, counted from 0. */
export function learningRateAt(step: number, { learningRate, schedule, steps, warmupSteps }: Recipe): number {
  const decay = schedule === "cosine"
    ? (1 + Math.cos(Math.PI * step / steps)) / 2
    : 0.4 ** Math.floor(4 * step / steps);
  return learningRate * decay * Math.min(1, (step + 1) / (warmupSteps + 1));
}

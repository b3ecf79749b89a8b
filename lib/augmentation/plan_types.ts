// A plan is the symmetries that hold for some data, with their ranges, and the reason for each that is left out.
import type { Equation } from "../equations/equation.ts";
import type { WorkOptions } from "../support/progress.ts";
import type { GridFit } from "../symmetries/move.ts";
import type { Symmetry } from "../symmetries/symmetry.ts";
import type { Evidence } from "./evidence.ts";
import type { Choice } from "./selection.ts";
import type { TimeResampler } from "./time_resampler.ts";

/** How one symmetry, or resampling in time, is used. */
export interface SymmetryUse {
  /** Such as "g3", or "resample". */
  readonly name: string;
  /** What it does in words. */
  readonly label: string;
  /** A factor on its range; or, where it has none, on how often it is used. At 0 it is left out. */
  readonly strength: number;
  /** The parameters that are drawn, in the data's units. */
  readonly range?: readonly [number, number];
  /** Why it is weaker than usual, or what was measured for it. */
  readonly note?: string;
}

/** What to plan. */
export interface PlanRequest extends Pick<WorkOptions, "onNotice"> {
  readonly equation?: Equation;
  readonly choice: Choice;
  /** Strengths by name, for ranges that follow the data. Without it, the ranges are the paper's fixed ones. */
  readonly strengths?: Readonly<Record<string, number>>;
  /** Whether the data comes from our own solver, and so need not be checked against the equation. */
  readonly generated?: boolean;
  /** Whether the copies only train a model of ours, and are not handed to the user. */
  readonly forTraining?: boolean;
  /** Whether windows are shorter than trajectories, so that they can be resampled. */
  readonly windowed: boolean;
  /** The share of windows that a rule mixes at strength 1, if not the usual one. */
  readonly mixedShare?: number;
  /** What has been measured on the data, if that was done already. */
  readonly evidence?: Evidence;
  /** Whether every window must keep the dx and dt of its trajectory. */
  readonly sameGrid?: boolean;
}

/** Symmetries that are fitted to some data, ready to be drawn from. */
export interface Plan {
  readonly symmetries: readonly Symmetry[];
  readonly resampler?: TimeResampler;
  /** How moves are put on the grid: where mirrors have their centre, and how shocks are shifted. */
  readonly fit?: GridFit;
  readonly uses: readonly SymmetryUse[];
}

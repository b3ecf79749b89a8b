// The stored form of a plan, which other programs draw from. docs/plans.md describes it for them.
import { InputError } from "../support/errors.ts";
import { writeAtomically } from "../support/files.ts";

export const PLAN_FORMAT = "lpsda-plan";
export const PLAN_VERSION = 1;

/** A square matrix, by rows, on a point of a solution's graph: (t, each axis, each channel, 1). */
export type GraphMatrix = readonly (readonly number[])[];

/** One axis of the data that a plan is for. */
export interface PlanAxis {
  /** "x", "y" or "z". */
  readonly name: string;
  /** The number of points. */
  readonly points: number;
  /** The distance between them. */
  readonly spacing: number;
  /** The position of the first. */
  readonly origin: number;
  /** If false, the axis is only ever mirrored or swapped, never shifted. */
  readonly periodic: boolean;
  /** Whether a window's first frame is shifted by whole cells. */
  readonly wholeCells: boolean;
  /** For each channel: a mirror takes row j from row `points − 1 + offset − j`, and `keepsWall` if that is missing. */
  readonly mirrorRows?: readonly { readonly offset: number; readonly keepsWall: boolean }[];
}

/** One real field of that data. */
export interface PlanChannel {
  /** Its name in the equation. */
  readonly name: string;
  /** Its name in the file. */
  readonly stored: string;
  /** A static field does not change in time, and a parameter is one number. */
  readonly kind: "evolving" | "static" | "parameter";
}

/** One element of a discrete group, or of a quantised boost. */
export interface PlanElement {
  /** The symmetry's parameter. */
  readonly parameter: number;
  /** What it does to a point. */
  readonly matrix: GraphMatrix;
  /** Before that, pairs of channels are multiplied by exp(i (waveVector·x + frequency·t)). */
  readonly phases?: readonly {
    readonly channels: readonly number[];
    readonly waveVector: readonly number[];
    readonly frequency: number;
  }[];
}

/** A symmetry that is used. It has `generator`, `elements` or `mixes`; the time shift has none. */
export interface KeptSymmetry {
  /** Such as "g3". */
  readonly name: string;
  /** What it does in words. */
  readonly label: string;
  /** The share of windows for which it is drawn. */
  readonly share: number;
  /** Its parameter is drawn evenly from this range. */
  readonly range?: readonly [number, number];
  /** The parameter is rounded to a whole multiple of this. */
  readonly step?: number;
  /** What the ends of the range do, in the data's units. */
  readonly effect?: string;
  /** Why it is weaker than usual. */
  readonly note?: string;
  /** The element at the parameter ε is exp(ε·generator). */
  readonly generator?: GraphMatrix;
  /** Each is drawn equally often. */
  readonly elements?: readonly PlanElement[];
  /** A window becomes a weighted mean of itself and another of its batch. The parameter is the other's weight. */
  readonly mixes?: true;
  /** It is right only with each sample's own dx and dt, and is passed over where those are not given. */
  readonly needsSteps?: true;
  /** It keeps dt only if windows are resampled in time, and is passed over where they cannot be. */
  readonly needsResampling?: true;
}

/** A symmetry that is not used. */
export interface LeftOutSymmetry {
  /** Such as "flip-xt". */
  readonly name: string;
  /** What it does in words. */
  readonly label: string;
  /** Why not. */
  readonly reason: string;
}

/** The symmetries that hold for some data, with their ranges, for any program to draw from. Plain data. */
export interface AugmentationPlan {
  /** Always "lpsda-plan". */
  readonly format: string;
  /** The version of the format. */
  readonly version: number;
  /** The canonical text of the equation, if there is one. */
  readonly equation: string | null;
  /** The axes of space. */
  readonly axes: readonly PlanAxis[];
  /** The time between frames, or null for a steady problem. */
  readonly dt: number | null;
  /** Whether the trajectories differ in dx or dt. Those above are then the first one's. */
  readonly stepsVary: boolean;
  /** Whether moves may change dx and dt. */
  readonly freeGrid: boolean;
  /** The fields, in the order of an array's channels. */
  readonly channels: readonly PlanChannel[];
  /** How a shift by part of a cell is done: by a Fourier series, or, across shocks, as finite volumes would. */
  readonly shifts: "fourier" | "monotone";
  /** Whether a window may be read between frames, by the polynomial through the eight nearest. */
  readonly resamples: boolean;
  /** The symmetries that are used, in the order in which they are applied. */
  readonly kept: readonly KeptSymmetry[];
  /** The others. */
  readonly leftOut: readonly LeftOutSymmetry[];
}

/** Writes a plan as JSON, with each row of numbers on one line. */
export async function writePlan(path: string, plan: AugmentationPlan): Promise<void> {
  if (plan?.format !== PLAN_FORMAT) {
    throw new InputError("writePlan takes a path, and then what planAugmentation returns.");
  }
  const text = JSON.stringify(plan, null, 1).replace(/\[\n[-+\d\s.,e]+\]/g, (row) => row.replace(/\s/g, ""));
  await writeAtomically(path, text + "\n");
}

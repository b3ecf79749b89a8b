// What the values of an array say about its axes.
import { MAX_POINTS } from "./limits.ts";
import { joinsUp } from "./seam.ts";
import { readLine, type StoredArray } from "./stored_array.ts";

/** What a few lines along one axis look like. */
export interface Survey {
  /** Whether they are smooth, and join up or end in zeros, as lines through space do. */
  readonly spatial: boolean;
  /** Their squared steps over their own variance: 2 for independent values. */
  readonly roughness: number;
  /** Whether their steps are small beside the spread of the whole array. */
  readonly continuous: boolean;
}

/** Independent values have a roughness of 2. Lines are smooth below half of that, if they have enough points to tell. */
const SMOOTH = { roughness: 1, points: 8 };
/** Neighbours are related if their mean squared step is under this share of the variance. Independent ones have 2. */
const MOST_CONTINUOUS_STEP = 0.7;
/** Where the lines are taken, as shares of the other axes. They are uneven, so as not to keep pace with a wave. */
const SHARES = [0.07, 0.2, 0.33, 0.45, 0.58, 0.7, 0.83, 0.95];

function linesAlong(u: StoredArray, axis: number): Float64Array[] {
  if (u.shape[axis] > MAX_POINTS) return [];
  const places = SHARES.map((share) =>
    u.shape.map((extent, k) => Math.floor(extent * (share * (2 * k + 1) % 1)))
  );
  return places.map((at) => readLine(u, axis, at));
}

function sumOver(lines: readonly Float64Array[], term: (line: Float64Array) => number): number {
  return lines.reduce((sum, line) => sum + term(line), 0);
}

function squaredDeviations(line: Float64Array): number {
  const mean = line.reduce((sum, value) => sum + value, 0) / line.length;
  return line.reduce((sum, value) => sum + (value - mean) ** 2, 0);
}

function squaredSteps(line: Float64Array): number {
  return line.reduce((sum, value, i) => i ? sum + (value - line[i - 1]) ** 2 : sum, 0);
}

function surveyLines(lines: readonly Float64Array[], variance: number): Survey {
  if (!lines.length) return { spatial: false, roughness: 0, continuous: false };
  const points = lines[0].length;
  const steps = sumOver(lines, squaredSteps);
  const spread = sumOver(lines, squaredDeviations);
  const roughness = steps / spread;
  const endsInZeros =
    sumOver(lines, (line) => line[0] ** 2 + line[points - 1] ** 2) < 1e-24 * spread / points;
  // Independent values join up trivially.
  const smooth = points >= SMOOTH.points && roughness < SMOOTH.roughness;
  return {
    spatial: smooth && (endsInZeros || joinsUp(lines, points) || joinsUp(lines, points - 1)),
    roughness,
    continuous: steps / (lines.length * (points - 1)) < MOST_CONTINUOUS_STEP * variance,
  };
}

/** A survey of each axis. */
export function surveyAxes(u: StoredArray): Survey[] {
  const lines = u.shape.map((_, axis) => linesAlong(u, axis));
  const all = Float64Array.from(lines.flat().flatMap((line) => [...line]));
  const variance = squaredDeviations(all) / all.length;
  return lines.map((some) => surveyLines(some, variance));
}

// What a recipe needs to know of the training data. None of it depends on the data's units.
import { measureDataScales } from "../augmentation/data_scales.ts";
import type { Equation } from "../equations/equation.ts";
import { isPeriodic, shapeOf } from "../grids/axis.ts";
import { fieldOf, type Trajectory } from "../grids/trajectory.ts";
import { chooseExamined, computeSpectrum, modeFineness, modePowers } from "../inspection/measures.ts";
import { measureNoise } from "../inspection/noise.ts";
import { hasShocks } from "../inspection/shocks.ts";
import { rounded } from "../numerics/rounding.ts";
import type { ByDimension } from "./profiles.ts";

/** How fine and how fast some data is. */
export interface DataTraits {
  /** The points in x of the coarsest grid that holds it. */
  points: number;
  /** The change from one frame to the next, as a share of the spread. */
  change: number;
  /** Whether it has shocks, which no coarser grid holds. */
  shocks?: boolean;
}

/** The share of a field's variance that a coarser grid may lose, and the step between the grids that are tried. */
const COARSENING: ByDimension<{ loss: number; step: number }> = [
  { loss: 1e-5, step: 32 },
  { loss: 3e-3, step: 8 },
  { loss: 3e-3, step: 4 },
];
const FRAMES_SAMPLED = 8;
const TRAJECTORIES_SAMPLED = 64;

/** Some frames of each component, spread evenly back from the last. */
function* sampleFields(trajectories: readonly Trajectory[]): Generator<Float64Array> {
  for (const trajectory of trajectories.slice(0, TRAJECTORIES_SAMPLED)) {
    const stride = Math.ceil(trajectory.frames / FRAMES_SAMPLED);
    for (let frame = trajectory.frames - 1; frame >= 0; frame -= stride) {
      for (const component of trajectory.components.keys()) yield fieldOf(trajectory, frame, component);
    }
  }
}

/** The mean share of a field's variance in each mode along x, and in the modes that are as fine along another axis. */
function measureVarianceShares(trajectories: readonly Trajectory[]): Float64Array {
  const shape = shapeOf(trajectories[0].axes);
  const modes = modeFineness(shape, Math.max).map((fineness) => Math.floor(fineness * shape[0] + 1e-9));
  const shares = new Float64Array(Math.floor(shape[0] / 2) + 1);
  let count = 0;
  for (const field of sampleFields(trajectories)) {
    // The first mode is the mean, which is no part of the variance.
    const powers = modePowers(computeSpectrum(field, shape)).fill(0, 0, 1);
    const total = powers.reduce((sum, power) => sum + power);
    if (total > 0) powers.forEach((power, i) => shares[modes[i]] += power / total);
    count++;
  }
  return shares.map((share) => share / count);
}

/** The points in x of the coarsest grid that holds the trajectories, but for their noise: a round number, or their own. */
function findCoarsestGrid(trajectories: readonly Trajectory[]): number {
  const { axes } = trajectories[0];
  // A spectrum would take the two ends of a bounded axis for a jump, and so says nothing of such data.
  if (!axes.every(isPeriodic)) return axes[0].points;
  const { loss, step } = COARSENING[axes.length - 1];
  const allowed = loss + 2 * measureNoise(trajectories) ** 2;
  const shares = measureVarianceShares(trajectories);
  for (let points = step; points < axes[0].points; points += step) {
    if (shares.subarray(points / 2).reduce((sum, share) => sum + share) <= allowed) return points;
  }
  return axes[0].points;
}

/** Measures a sample of the training data, unfolded. The change is rounded, so that no trace of units reaches a recipe. */
export function measureTraits(sample: readonly Trajectory[], equation?: Equation): DataTraits {
  // Constant data has no spread to measure its change by.
  const change = rounded(measureDataScales(sample).change || 0);
  if (hasShocks(chooseExamined(sample), equation)) {
    return { points: sample[0].axes[0].points, change, shocks: true };
  }
  return { points: findCoarsestGrid(sample), change };
}

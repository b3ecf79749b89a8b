import { componentScalesOf } from "../augmentation/data_scales.ts";
import type { Trajectory } from "../grids/trajectory.ts";
import { mean } from "../numerics/statistics.ts";
import { InputError } from "../support/errors.ts";
import type { Network, Scale } from "./network.ts";

// The spread of U(0.9, 1.1). As a floor it keeps a constant length or dt from being divided by zero.
const LEAST_RELATIVE_SPREAD = 0.058;

/** The scale of the trajectories' lengths, time steps or given values. */
export function measureConditionScale(values: number[]): Scale {
  const center = mean(values);
  const spread = Math.sqrt(mean(values.map((value) => (value - center) ** 2)));
  return { center, spread: Math.max(spread, LEAST_RELATIVE_SPREAD * Math.abs(center)) || 1 };
}

/** The scales of some training data. The components of each of `classes` share one. */
export function measureScales(
  trajectories: readonly Trajectory[],
  classes?: readonly number[][],
): Network["scales"] {
  const measured = componentScalesOf(trajectories, classes);
  if (!measured.some(({ spread }) => spread > 0) || !measured.every(({ spread }) => spread < Infinity)) {
    throw new InputError(
      "The training data is constant or not finite, so there is nothing to learn. Check the data.",
    );
  }
  const components = measured.map(({ center, spread }): Scale => ({
    center: Math.abs(center) < 0.1 * spread ? 0 : center,
    spread: spread || Math.abs(center) || 1,
  }));
  return { components, dt: measureConditionScale(trajectories.map(({ dt }) => dt)) };
}

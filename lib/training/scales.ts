import { measureComponentScales, type Pooling } from "../augmentation/data_scales.ts";
import type { Trajectory } from "../grids/trajectory.ts";
import { mean, standardDeviation } from "../numerics/statistics.ts";
import { InputError } from "../support/errors.ts";
import type { Network, Scale } from "./network.ts";

// The spread of U(0.9, 1.1). As a floor it keeps a constant length or dt from being divided by zero.
const LEAST_RELATIVE_SPREAD = 0.058;
/** In single precision, values that vary by less than this share of their mean hold little but rounding. */
const CONSTANT_GIVEN = 1e-5;

/** The scale of the trajectories' lengths or time steps. */
export function measureConditionScale(values: number[]): Scale {
  const center = mean(values);
  const spread = standardDeviation(values);
  return { center, spread: Math.max(spread, LEAST_RELATIVE_SPREAD * Math.abs(center)) || 1 };
}

/**
 * The scale of a static field or a parameter. Unlike a length it may have any offset, so its spread gets no floor in
 * proportion to its mean, unless it is constant.
 */
export function measureGivenScale(values: number[]): Scale {
  const center = mean(values);
  const spread = standardDeviation(values);
  return spread > CONSTANT_GIVEN * Math.abs(center) ? { center, spread } : measureConditionScale(values);
}

/** The scales of some training data. */
export function measureScales(
  trajectories: readonly Trajectory[],
  pooling?: Pooling,
): Network["scales"] {
  const measured = measureComponentScales(trajectories, pooling);
  if (!measured.some(({ spread }) => spread > 0) || !measured.every(({ spread }) => spread < Infinity)) {
    throw new InputError(
      "The training data is constant or not finite, so there is nothing to learn. Check the data.",
    );
  }
  const components = measured.map(({ center, spread }): Scale => ({
    center,
    spread: spread || Math.abs(center) || 1,
  }));
  return { components, dt: measureConditionScale(trajectories.map(({ dt }) => dt)) };
}

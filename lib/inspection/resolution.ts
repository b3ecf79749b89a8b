import { isPeriodic, shapeOf } from "../grids/axis.ts";
import { fieldOf, type Trajectory } from "../grids/trajectory.ts";
import { standardDeviation } from "../numerics/statistics.ts";
import { applyAlong, sliding } from "../numerics/stencils.ts";
import { differenceWeights, dot } from "../numerics/vectors.ts";
import { examinedFrames, measureSpreads, measureTail } from "./measures.ts";
import { measureNoiseLevels } from "./noise.ts";

/** The share of the amplitude in the highest wave numbers up to which data is resolved. */
export const MAX_TAIL = 1e-3;
/** Past this share, a shift by part of a cell rings. */
export const RINGING_TAIL = 0.01;

/** A difference of this order keeps 0.4 of a wave where the tail begins, and 1e-5 of one a third as fine. */
const DIFFERENCE_ORDER = 12;
/** The worst of many frames has up to this many times the average noise. */
const NOISE_ALLOWANCE = 1.5;

/** As `measureTail`, but by high differences along the roughest axis, since a field with ends has no spectrum. */
function measureTailByDifferences(field: Float64Array, shape: readonly number[], noise: number): number {
  const tails = shape.map((points, axis) => {
    const order = Math.min(DIFFERENCE_ORDER, points - 1);
    const weights = differenceWeights(order).map((weight) => weight / 2 ** order);
    const fine = applyAlong(field, shape, axis, sliding(weights, points));
    const power = dot(fine, fine) / fine.length - dot(weights, weights) * (NOISE_ALLOWANCE * noise) ** 2;
    return Math.sqrt(Math.max(0, power));
  });
  return Math.max(...tails) / standardDeviation(field);
}

/** The spectral tail, beyond the noise if it is `noisy`, of a trajectory's worst component and frame from `first` on. */
export function measureWorstTail(trajectory: Trajectory, first = 0, noisy = true): number {
  const shape = shapeOf(trajectory.axes);
  const measure = trajectory.axes.every(isPeriodic) ? measureTail : measureTailByDifferences;
  const frames = examinedFrames(trajectory, 64, first);
  const spreads = measureSpreads(trajectory);
  const tails = measureNoiseLevels(trajectory).flatMap((noise, component) =>
    frames.map((frame) => fieldOf(trajectory, frame, component))
      // What is left of a field that has died away is rounding.
      .filter((field) => standardDeviation(field) > 1e-9 * spreads[component])
      .map((field) => measure(field, shape, noisy ? noise : 0))
  );
  return Math.max(0, ...tails);
}

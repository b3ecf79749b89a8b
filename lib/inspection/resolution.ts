import { shapeOf } from "../grids/axis.ts";
import { fieldOf, type Trajectory } from "../grids/trajectory.ts";
import { standardDeviation } from "../numerics/statistics.ts";
import { examinedFrames, measureSpreads, measureTail } from "./measures.ts";
import { measureNoiseLevels } from "./noise.ts";

/** The share of the amplitude in the highest wave numbers up to which data is resolved. */
export const MAX_TAIL = 1e-3;
/** Past this share, a shift by part of a cell rings. */
export const RINGING_TAIL = 0.01;

/** The spectral tail, beyond the noise if it is `noisy`, of a trajectory's worst component and frame from `first` on. */
export function measureWorstTail(trajectory: Trajectory, first = 0, noisy = true): number {
  const shape = shapeOf(trajectory.axes);
  const frames = examinedFrames(trajectory, 64, first);
  const spreads = measureSpreads(trajectory);
  const tails = measureNoiseLevels(trajectory).flatMap((noise, component) =>
    frames.map((frame) => fieldOf(trajectory, frame, component))
      // What is left of a field that has died away is rounding.
      .filter((field) => standardDeviation(field) > 1e-9 * spreads[component])
      .map((field) => measureTail(field, shape, noisy ? noise : 0))
  );
  return Math.max(0, ...tails);
}

import { requireInteger } from "../support/checks.ts";

/** A solution sampled on a uniform, periodic grid at evenly spaced times. Never changed once made. */
export interface Trajectory {
  /** u at frame i and point j is `values[i * points + j]`. */
  readonly values: Float64Array;
  /** The number of times. */
  readonly frames: number;
  /** The number of grid points; the end point is not repeated. */
  readonly points: number;
  /** The period in x. Point j lies at `origin + j * length / points`. */
  readonly length: number;
  /** The position of the first point. */
  readonly origin: number;
  /** The time between frames. Frame i lies at `startTime + i * dt`. */
  readonly dt: number;
  /** The time of the first frame. */
  readonly startTime: number;
}

/** A view of one frame. */
export function frameOf(trajectory: Trajectory, index: number): Float64Array {
  return trajectory.values.subarray(index * trajectory.points, (index + 1) * trajectory.points);
}

/** A view of `frames` frames from `start` on. */
export function windowOf(trajectory: Trajectory, start: number, frames: number): Trajectory {
  requireInteger("start", start, 0, trajectory.frames - 1);
  requireInteger("frames", frames, 1, trajectory.frames - start);
  return {
    ...trajectory,
    values: trajectory.values.subarray(start * trajectory.points, (start + frames) * trajectory.points),
    frames,
    startTime: trajectory.startTime + start * trajectory.dt,
  };
}

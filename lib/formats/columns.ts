import type { Trajectory } from "../equations/trajectory.ts";

/** One array of a file: its shape for one trajectory, and its values. */
export interface Column {
  readonly name: string;
  readonly shape: readonly number[];
  of(trajectory: Trajectory): Float64Array;
}

/** The arrays that a file of such trajectories holds. */
export function columnsOf({ frames, points }: Trajectory): Column[] {
  const ramp = (first: number, step: number, length: number): Float64Array =>
    new Float64Array(length).map((_, i) => first + i * step);
  return [
    { name: "u", shape: [frames, points], of: ({ values }) => values },
    { name: "x", shape: [points], of: ({ origin, length }) => ramp(origin, length / points, points) },
    { name: "t", shape: [frames], of: ({ startTime, dt }) => ramp(startTime, dt, frames) },
    { name: "dx", shape: [], of: ({ length }) => Float64Array.of(length / points) },
    { name: "dt", shape: [], of: ({ dt }) => Float64Array.of(dt) },
  ];
}

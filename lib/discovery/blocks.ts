import { spacingOf } from "../grids/axis.ts";
import { fieldOf, type Trajectory } from "../grids/trajectory.ts";
import { pointCount } from "../numerics/grid_fft.ts";

/** Some components of a trajectory as arrays over t, x and, in two dimensions, y. */
export interface Block {
  readonly fields: readonly Float64Array[];
  readonly shape: readonly number[];
  /** The spacing along each axis. */
  readonly steps: readonly number[];
  /** The coordinate of the first point along each axis. */
  readonly origins: readonly number[];
}

/** Every `stride`-th point of an axis from `start` on, `count` in all. */
export interface Range {
  readonly start: number;
  readonly stride: number;
  readonly count: number;
}

/** The frames, then the points along each axis. */
export function listExtents(trajectory: Trajectory): number[] {
  return [trajectory.frames, ...trajectory.axes.map(({ points }) => points)];
}

/** The components at some places, over one range an axis. */
export function copyBlock(
  trajectory: Trajectory,
  places: readonly number[],
  ranges: readonly Range[],
): Block {
  const grid = trajectory.axes;
  const [time, x, y = { start: 0, stride: 1, count: 1 }] = ranges;
  const columns = grid[1]?.points ?? 1;
  const shape = ranges.map(({ count }) => count);
  const fields = places.map((place) => {
    const values = new Float64Array(pointCount(shape));
    for (let frame = 0, at = 0; frame < time.count; frame++) {
      const field = fieldOf(trajectory, time.start + frame * time.stride, place);
      for (let i = 0; i < x.count; i++) {
        const row = (x.start + i * x.stride) * columns + y.start;
        for (let j = 0; j < y.count; j++) values[at++] = field[row + j * y.stride];
      }
    }
    return values;
  });
  const steps = [trajectory.dt, ...grid.map(spacingOf)];
  const origins = [trajectory.startTime, ...grid.map(({ origin }) => origin)];
  return {
    fields,
    shape,
    steps: steps.map((step, axis) => step * ranges[axis].stride),
    origins: origins.map((origin, axis) => origin + steps[axis] * ranges[axis].start),
  };
}

/** Up to `most` lines along an axis of one component, spread over a trajectory. */
export function sampleLines(
  trajectory: Trajectory,
  place: number,
  axis: number,
  most: number,
): Float64Array[] {
  const extent = listExtents(trajectory);
  const across = extent.with(axis, 1);
  const total = pointCount(across);
  const count = Math.min(most, total);
  return Array.from({ length: count }, (_, line) => {
    // Even steps would fall into step with the rows of a plane, and those of the golden ratio do not.
    const index = count === total ? line : Math.floor(total * ((line + 1) * 0.6180339887498949 % 1));
    const ranges = across.map((points, other): Range => ({
      start: Math.floor(index / pointCount(across.slice(other + 1))) % points,
      stride: 1,
      count: other === axis ? extent[axis] : 1,
    }));
    return copyBlock(trajectory, [place], ranges).fields[0];
  });
}

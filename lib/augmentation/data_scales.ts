// The sizes that a data set sets for itself. Every range of augmentation is a multiple of one of them.
import { shapeOf } from "../grids/axis.ts";
import { fieldOf, type Trajectory } from "../grids/trajectory.ts";
import { pointCount } from "../numerics/grid_fft.ts";
import { mean } from "../numerics/statistics.ts";

/** The mean of a component, and its standard deviation. */
export interface Spread {
  readonly center: number;
  readonly spread: number;
}

/** How large and how fast some data is. */
export interface DataScales {
  readonly components: readonly Spread[];
  /** The same for each static field and parameter. */
  readonly given: readonly Spread[];
  /** The usual change from one frame to the next, as a share of the spread. */
  readonly change: number;
  /** The usual wave number. */
  readonly waveNumber: number;
  /** The speed at which a pattern would have to move to change as fast as the data does. */
  readonly speed: number;
  /** The mean time between frames. */
  readonly dt: number;
  /** The earliest and the latest time. */
  readonly times: readonly [number, number];
}

/** Components that a symmetry mixes, such as those of a velocity, must share one scale. These are their indices. */
export interface Pooling {
  /** Each set of components that share a scale. */
  readonly classes: readonly number[][];
  /** The components to which any constant may be added. Each keeps its own mean, and shares only the deviation. */
  readonly free: readonly number[];
}

const TRAJECTORIES_SAMPLED = 32;
const FRAMES_SAMPLED = 16;
/** A deviation below this share of the mean is only rounding, and counts as zero. */
const SAME_VALUE = 1e-9;

function* eachField(trajectories: readonly Trajectory[], place: number): Generator<Float64Array> {
  for (const trajectory of trajectories) {
    for (let frame = 0; frame < trajectory.frames; frame++) yield fieldOf(trajectory, frame, place);
  }
}

function measureSpread(trajectories: readonly Trajectory[], place: number): Spread {
  let sum = 0;
  let count = 0;
  for (const field of eachField(trajectories, place)) {
    for (let i = 0; i < field.length; i++) sum += field[i];
    count += field.length;
  }
  const center = sum / count;
  let squares = 0;
  for (const field of eachField(trajectories, place)) {
    for (let i = 0; i < field.length; i++) squares += (field[i] - center) ** 2;
  }
  const spread = Math.sqrt(squares / count);
  return { center, spread: spread <= SAME_VALUE * Math.abs(center) ? 0 : spread };
}

/** The mean and deviation of each component. */
export function measureComponentScales(trajectories: readonly Trajectory[], pooling?: Pooling): Spread[] {
  const own = trajectories[0].components.map((_, place) => measureSpread(trajectories, place));
  return own.map((scale, place) => {
    const members = pooling?.classes.find((members) => members.includes(place));
    if (!members || members.length === 1) return scale;
    const pooled = mean(members.map((member) => own[member].center));
    const centre = (member: number): number => pooling!.free.includes(member) ? own[member].center : pooled;
    const variances = members.map((member) =>
      own[member].spread ** 2 + (own[member].center - centre(member)) ** 2
    );
    return { center: centre(place), spread: Math.sqrt(mean(variances)) };
  });
}

/** The mean and deviation of each static field and parameter. */
function measureGiven(trajectories: readonly Trajectory[]): Spread[] {
  return (trajectories[0].given ?? []).map((_, place) => {
    const each = trajectories.map(({ givenValues }) => givenValues![place]);
    const center = mean(each.map(mean));
    const spread = Math.sqrt(mean(each.map((values) => meanSquare(values, () => center))));
    return { center, spread: spread > SAME_VALUE * Math.abs(center) ? spread : 0 };
  });
}

function meanSquare(a: Float64Array, other: (i: number) => number): number {
  return a.reduce((sum, value, i) => sum + (value - other(i)) ** 2, 0) / a.length;
}

/** The mean square of the slope along the steepest axis. */
function squaredSlope(trajectory: Trajectory, field: Float64Array): number {
  const grid = trajectory.axes;
  return Math.max(...grid.map(({ points, length }, axis) => {
    const step = pointCount(shapeOf(grid).slice(axis + 1));
    const next = (i: number): number => field[Math.floor(i / step) % points === points - 1 ? i : i + step];
    return meanSquare(field, next) * (points / length) ** 2;
  }));
}

/** Measures some trajectories. */
export function measureDataScales(trajectories: readonly Trajectory[], pooling?: Pooling): DataScales {
  const components = measureComponentScales(trajectories, pooling);
  const changes: number[] = [];
  const slopes: number[] = [];
  for (const trajectory of trajectories.slice(0, TRAJECTORIES_SAMPLED)) {
    for (let frame = 0; frame < trajectory.frames; frame += Math.ceil(trajectory.frames / FRAMES_SAMPLED)) {
      for (const [place, { spread }] of components.entries()) {
        if (spread === 0) continue;
        const field = fieldOf(trajectory, frame, place);
        slopes.push(squaredSlope(trajectory, field) / spread ** 2);
        if (frame === trajectory.frames - 1) continue;
        const next = fieldOf(trajectory, frame + 1, place);
        changes.push(meanSquare(field, (i) => next[i]) / spread ** 2);
      }
    }
  }
  const dt = mean(trajectories.map((trajectory) => trajectory.dt));
  const change = Math.sqrt(mean(changes));
  const waveNumber = Math.sqrt(mean(slopes));
  const first = trajectories.reduce((least, { startTime }) => Math.min(least, startTime), Infinity);
  const last = trajectories.reduce(
    (most, one) => Math.max(most, one.startTime + (one.frames - 1) * one.dt),
    first,
  );
  return {
    components,
    given: measureGiven(trajectories),
    change,
    waveNumber,
    speed: change / dt / waveNumber,
    dt,
    times: [first, last],
  };
}

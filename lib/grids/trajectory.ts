import { pointCount } from "../numerics/grid_fft.ts";
import { requireChoice, requireInteger } from "../support/checks.ts";
import { InputError } from "../support/errors.ts";
import { type Axis, type Grid, shapeOf, type Walls } from "./axis.ts";

/** A solution sampled on a uniform grid, periodic or between walls, at evenly spaced times. Never changed once made. */
export interface Trajectory {
  /**
   * Laid out [frame, component, x, y], with the last fastest. For one component on a line, u at frame i and
   * point j is `values[i * points + j]`.
   */
  readonly values: Float64Array;
  /** The number of times. */
  readonly frames: number;
  /** The number of grid points in x; the end point is not repeated. */
  readonly points: number;
  /** The period in x, where point j lies at `origin + j * length / points`; or the distance between the walls. */
  readonly length: number;
  /** The position of the first point in x. */
  readonly origin: number;
  /** The time between frames. Frame i lies at `startTime + i * dt`. */
  readonly dt: number;
  /** The time of the first frame. */
  readonly startTime: number;
  /** The walls in x. Absent if it is periodic. */
  readonly walls?: Walls;
  /** The second axis. Absent on a line. */
  readonly y?: Axis;
  /**
   * The names of the real components. Absent for the single component "u". A complex unknown u is "u_re" and
   * "u_im", and one of second order in time is followed by its rate "u_t".
   */
  readonly components?: readonly string[];
}

/** The part of a trajectory that says what one frame holds. */
export type Layout = Pick<Trajectory, "points" | "length" | "origin" | "walls" | "y" | "components">;

const SCALAR: readonly string[] = Object.freeze(["u"]);

/** The axes of a trajectory. */
export function gridOf({ points, length, origin, walls, y }: Layout): Grid {
  const x = walls ? { points, length, origin, walls } : { points, length, origin };
  return y ? [x, y] : [x];
}

/** The names of a trajectory's components. */
export function componentsOf({ components }: Pick<Layout, "components">): readonly string[] {
  return components ?? SCALAR;
}

/** The fields of a trajectory that hold a grid and components. Those that a scalar line lacks are left out. */
export function layoutOf(
  [{ points, length, origin, walls }, y]: Grid,
  components: readonly string[],
): Layout {
  const layout: Layout = { points, length, origin, ...walls && { walls }, ...y && { y } };
  return components.length === 1 && components[0] === SCALAR[0] ? layout : { ...layout, components };
}

/** Refuses data between walls, for `what` works on periodic data only. */
export function requireNoWalls(what: string, { walls, y }: Pick<Layout, "walls" | "y">): void {
  if (!walls && !y?.walls) return;
  throw new InputError(`${what} takes periodic data, and this is between walls. Give it unfold(trajectory).`);
}

/** How many values one component of one frame has. */
export function fieldSize(layout: Layout): number {
  return pointCount(shapeOf(gridOf(layout)));
}

/** How many values one frame has. */
export function frameSize(layout: Layout): number {
  return componentsOf(layout).length * fieldSize(layout);
}

/** Whether two trajectories have the same components and the same numbers of points. */
export function sameFrameShape(a: Layout, b: Layout): boolean {
  return a.points === b.points && a.y?.points === b.y?.points &&
    componentsOf(a).join() === componentsOf(b).join();
}

/** Such as "256 points" or "64 × 64 points of u, v". */
export function describeFrame(layout: Layout): string {
  const points = `${shapeOf(gridOf(layout)).join(" × ")} points`;
  return layout.components ? `${points} of ${layout.components.join(", ")}` : points;
}

/** A view of one frame, with all its components. */
export function frameOf(trajectory: Trajectory, index: number): Float64Array {
  const size = frameSize(trajectory);
  return trajectory.values.subarray(index * size, (index + 1) * size);
}

/** A view of one component, by its place, of one frame. */
export function fieldOf(trajectory: Trajectory, frame: number, component: number): Float64Array {
  const size = fieldSize(trajectory);
  return frameOf(trajectory, frame).subarray(component * size, (component + 1) * size);
}

/** A view of `frames` frames from `start` on. */
export function windowOf(trajectory: Trajectory, start: number, frames: number): Trajectory {
  requireInteger("start", start, 0, trajectory.frames - 1);
  requireInteger("frames", frames, 1, trajectory.frames - start);
  const size = frameSize(trajectory);
  return {
    ...trajectory,
    values: trajectory.values.subarray(start * size, (start + frames) * size),
    frames,
    startTime: trajectory.startTime + start * trajectory.dt,
  };
}

/**
 * A trajectory of only the named components, in that order.
 *
 * ```ts
 * import { selectComponents } from "@lpsda/lpsda";
 * const grid = { frames: 1, points: 2, length: 1, origin: 0, dt: 1, startTime: 0 };
 * const pair = { ...grid, components: ["u", "v"], values: Float64Array.of(1, 2, 3, 4) };
 * selectComponents(pair, "v").values; // 3, 4
 * ```
 */
export function selectComponents(trajectory: Trajectory, ...names: string[]): Trajectory {
  const { components: _, ...rest } = trajectory;
  const own = componentsOf(trajectory);
  const places = names.map((name) => own.indexOf(requireChoice("A component", name, own)));
  requireInteger("The number of components", places.length, 1);
  const size = fieldSize(trajectory);
  const values = new Float64Array(trajectory.frames * places.length * size);
  for (let frame = 0; frame < trajectory.frames; frame++) {
    places.forEach((place, i) =>
      values.set(fieldOf(trajectory, frame, place), (frame * places.length + i) * size)
    );
  }
  return { ...rest, ...layoutOf(gridOf(trajectory), names), values };
}

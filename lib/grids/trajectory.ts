import { pointCount } from "../numerics/grid_fft.ts";
import { requireChoice, requireInteger } from "../support/checks.ts";
import { InputError } from "../support/errors.ts";
import { type Axis, shapeOf } from "./axis.ts";

/** A quantity that is given with a trajectory and does not evolve. */
export interface GivenField {
  /** Such as "k" or "nu". */
  readonly name: string;
  /** A static field has a value at each point of the grid, and a parameter is one number. */
  readonly kind: "static" | "parameter";
}

/** Where a trajectory's values lie, and what they are values of. */
export interface Layout {
  /** The axes of space, each periodic or bounded. */
  readonly axes: readonly Axis[];
  /**
   * The names of the real fields that evolve. A complex unknown u is "u_re" and "u_im", and one of second order
   * in time is followed by its rate "u_t".
   */
  readonly components: readonly string[];
  /** The static fields and parameters, if there are any. */
  readonly given?: readonly GivenField[];
  /** Present if the problem has no time. Its one frame is then the solution, and its dt means nothing. */
  readonly steady?: true;
}

/** All that is known of a trajectory without reading its values. */
export interface Header extends Layout {
  /** The number of times. */
  readonly frames: number;
  /** The time between frames. Frame i lies at `startTime + i * dt`. */
  readonly dt: number;
  /** The time of the first frame. */
  readonly startTime: number;
}

/** A solution, or a window of one, on a uniform grid at evenly spaced times. Never changed once made. */
export interface Trajectory extends Header {
  /** Laid out [frame, component, x, y, z], with the last fastest. */
  readonly values: Float64Array;
  /** The values of each of `given`, in that order: a whole field, or a single number. */
  readonly givenValues?: readonly Float64Array[];
}

/** Some consecutive frames of a trajectory. */
export interface FrameRange {
  /** The first of them, counting from 0. */
  readonly start: number;
  /** How many there are. */
  readonly frames: number;
}

/** Refuses data between walls, for `what` works on periodic data only. */
export function requirePeriodicAxes(what: string, { axes }: Layout): void {
  if (axes.every(({ walls }) => !walls)) return;
  throw new InputError(`${what} takes periodic data, and this is between walls. Give it unfold(trajectory).`);
}

/** How many values one component of one frame has. */
export function fieldSize({ axes }: Pick<Layout, "axes">): number {
  return pointCount(shapeOf(axes));
}

/** How many values one frame has. */
export function frameSize(layout: Layout): number {
  return layout.components.length * fieldSize(layout);
}

/** Whether two trajectories have the same components and the same numbers of points. */
export function sameFrameShape(a: Layout, b: Layout): boolean {
  return shapeOf(a.axes).join() === shapeOf(b.axes).join() && a.components.join() === b.components.join();
}

/** Such as "256 points" or "64 × 64 points of u, v". The usual name of a lone field goes without saying. */
export function describeFrame({ axes, components }: Layout): string {
  const points = `${shapeOf(axes).join(" × ")} points`;
  return components.join() === "u" ? points : `${points} of ${components.join(", ")}`;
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

/** A copy of one of a field's lines along an axis. Lines are numbered in the order of the other axes' points. */
export function readLine(
  field: Float64Array,
  shape: readonly number[],
  axis: number,
  line: number,
): Float64Array {
  const stride = pointCount(shape.slice(axis + 1));
  const first = Math.floor(line / stride) * stride * shape[axis] + line % stride;
  return new Float64Array(shape[axis]).map((_, j) => field[first + j * stride]);
}

/** The header of some of a trajectory's frames, after refusing frames that it lacks. */
export function windowHeader<T extends Header>(whole: T, { start, frames }: FrameRange): T {
  requireInteger("start", start, 0, whole.frames - 1);
  requireInteger("frames", frames, 1, whole.frames - start);
  return { ...whole, frames, startTime: whole.startTime + start * whole.dt };
}

/** A view of `frames` frames from `start` on. */
export function windowOf(trajectory: Trajectory, start: number, frames: number): Trajectory {
  const size = frameSize(trajectory);
  return {
    ...windowHeader(trajectory, { start, frames }),
    values: trajectory.values.subarray(start * size, (start + frames) * size),
  };
}

/** A trajectory of only the named components, in that order. */
export function selectComponents(trajectory: Trajectory, ...names: string[]): Trajectory {
  const own = trajectory.components;
  const places = names.map((name) => own.indexOf(requireChoice("A component", name, own)));
  requireInteger("The number of components", places.length, 1);
  const size = fieldSize(trajectory);
  const values = new Float64Array(trajectory.frames * places.length * size);
  for (let frame = 0; frame < trajectory.frames; frame++) {
    places.forEach((place, i) =>
      values.set(fieldOf(trajectory, frame, place), (frame * places.length + i) * size)
    );
  }
  return { ...trajectory, components: names, values };
}

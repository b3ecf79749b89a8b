// What the rules that mix two solutions share.
import { sameFrameShape, type Trajectory, windowOf } from "../grids/trajectory.ts";
import { InputError } from "../support/errors.ts";

/** Whether `second` has a value for every point and frame of `first`, once both start at the same place. */
export function sharesGrid(first: Trajectory, second: Trajectory): boolean {
  const same = (a: number, b: number): boolean => Math.abs(a - b) <= 1e-9 * a;
  return sameFrameShape(first, second) && first.frames <= second.frames && same(first.dt, second.dt) &&
    first.axes.every(({ length }, axis) => same(length, second.axes[axis].length));
}

/** A copy of the frames of `first` that are to be mixed. */
export function copyOfWindow(
  first: Trajectory,
  window?: { start: number; frames: number },
  buffer?: Float64Array,
): Trajectory {
  const part = window ? windowOf(first, window.start, window.frames) : first;
  if (!buffer) return { ...part, values: part.values.slice() };
  if (buffer.length < part.values.length) {
    throw new InputError(`The buffer must hold ${part.values.length} values, but holds ${buffer.length}.`);
  }
  buffer.set(part.values);
  return { ...part, values: buffer.subarray(0, part.values.length) };
}

/** Refuses a weight that is not a finite number from `least` to `most`. */
export function requireWeight(name: string, weight: number, least = -Infinity, most = Infinity): void {
  if (Number.isFinite(weight) && weight >= least && weight <= most) return;
  const range = Number.isFinite(least) ? `a number from ${least} to ${most}` : "a finite number";
  throw new InputError(`The weight of ${name} must be ${range}, but is ${weight}.`);
}

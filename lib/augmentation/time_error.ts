// How wrong interpolation in time would be, measured on the data: each frame is left out, and predicted.
import { fieldSize, frameSize, type Trajectory } from "../grids/trajectory.ts";
import { STENCIL, stencilStart } from "../interpolators/between_frames.ts";
import type { Spread } from "./data_scales.ts";

/** A frame is predicted from the four on either side with these weights, nearest first. */
const NEIGHBOURS = [4 / 5, -2 / 5, 4 / 35, -1 / 70];
const REACH = NEIGHBOURS.length;
/**
 * The error halfway between two frames over that of a frame left out, from the remainders of the two polynomials:
 * in the first interval, the second, the third, and any other. Doubled, since fast waves exceed the remainder.
 */
const HALFWAY = [1.83, 0.42, 0.19, 0.15];
/** About this many values of a frame are enough to estimate its error. */
const VALUES_SAMPLED = 509;

/** The error of predicting a frame, as a share of how far the frame strays from the data's mean. */
function measureLeftOutError(trajectory: Trajectory, frame: number, components: readonly Spread[]): number {
  const { values } = trajectory;
  const [size, perComponent] = [frameSize(trajectory), fieldSize(trajectory)];
  // An odd step does not stay in one column of a plane.
  const step = Math.floor(size / VALUES_SAMPLED) | 1;
  let errors = 0;
  let norm = 0;
  for (let i = 0, at = frame * size; i < size; i += step, at += step) {
    const { center, spread } = components[Math.floor(i / perComponent)];
    if (spread === 0) continue;
    let error = values[at];
    for (let n = 1; n <= REACH; n++) {
      error -= NEIGHBOURS[n - 1] * (values[at - n * size] + values[at + n * size]);
    }
    errors += (error / spread) ** 2;
    norm += ((values[at] - center) / spread) ** 2;
  }
  return errors && Math.sqrt(errors / norm);
}

/** The relative error of interpolating in each interval between frames. Infinite if there are too few to tell. */
export function estimateIntervalErrors(trajectory: Trajectory, components: readonly Spread[]): number[] {
  const { frames } = trajectory;
  if (frames <= STENCIL) return new Array<number>(frames - 1).fill(Infinity);
  const measured = Array.from(
    { length: frames - STENCIL },
    (_, i) => measureLeftOutError(trajectory, i + REACH, components),
  );
  return Array.from({ length: frames - 1 }, (_, interval) => {
    // These two predictions cover the interval's stencil, with one more frame before it or after it.
    const first = stencilStart(interval, frames);
    const leftOut = Math.max(measured[first - 1] ?? 0, measured[first] ?? 0);
    return leftOut * HALFWAY[Math.min(interval, frames - 2 - interval, HALFWAY.length - 1)];
  });
}

import type { Equation } from "../equations/equation.ts";
import { frameOf, type Trajectory } from "../equations/trajectory.ts";
import { median } from "../numerics/statistics.ts";
import { solve } from "../solvers/solve.ts";
import { DivergenceError } from "../support/errors.ts";

const STRETCHES = 5;
/** Far more accurate than the residual needs, and gives up on a wrong equation within about a second. */
const EFFORT = { tolerance: 1e-7, maxWork: 1e8 };
/** A change smaller than this share of u may be all rounding, in float32 or text. */
const LEAST_CHANGE = 1e-3;

/** At most `count` indices below `total`, spread evenly. */
export function spread(total: number, count: number): number[] {
  const taken = Math.min(total, count);
  return Array.from({ length: taken }, (_, i) => Math.floor((i + 0.5) * total / taken));
}

function distance(a: Float64Array, b?: Float64Array): number {
  return Math.sqrt(a.reduce((sum, value, i) => sum + (value - (b?.[i] ?? 0)) ** 2, 0));
}

/** How far the solver's next frame is from the data's, as a share of how far the data moved. */
function missAt(equation: Equation, trajectory: Trajectory, frame: number): number {
  const { length, dt, frames } = trajectory, initial = frameOf(trajectory, frame);
  const least = LEAST_CHANGE * distance(initial);
  // Where frames are so close that little happens, take a longer stretch.
  let span = 1;
  while (frame + 2 * span < frames && distance(frameOf(trajectory, frame + span), initial) < 10 * least) {
    span *= 2;
  }
  const target = frameOf(trajectory, frame + span);
  try {
    const solved = solve(equation, { initial, length, dt: span * dt, frames: 2 }, EFFORT);
    const miss = distance(frameOf(solved, 1), target);
    return miss && miss / Math.max(distance(target, initial), least);
  } catch (error) {
    if (error instanceof DivergenceError) return Infinity;
    throw error;
  }
}

/**
 * The median miss over a few short stretches that are solved again. Unlike a difference quotient in t, this does
 * not grow with the spacing of the frames, and unlike a whole solve it gives chaos no time to act.
 */
export function residualOf(equation: Equation, trajectory: Trajectory): number {
  const misses: number[] = [];
  for (const frame of spread(trajectory.frames - 1, STRETCHES)) {
    misses.push(missAt(equation, trajectory, frame));
    if (misses.filter((miss) => miss === Infinity).length > 1) return Infinity;
  }
  return median(misses);
}

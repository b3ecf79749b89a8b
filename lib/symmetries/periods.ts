// When a motion comes back to where it began.
import type { Layout } from "../grids/trajectory.ts";
import { sideOf } from "../numerics/matrix.ts";
import type { Carrier } from "./symmetry.ts";

/** How far from whole a count of periods may be. Files often hold lengths in single precision. */
const WHOLE = 1e-6;
const MOST_MULTIPLES = 256;

/** Whether a count of periods is a whole number. */
export function isWhole(count: number): boolean {
  return Math.abs(count - Math.round(count)) <= WHOLE * Math.max(1, Math.abs(count));
}

/** The least common multiple of the finite periods, unless it is hundreds of times the longest. */
export function commonPeriod(periods: readonly number[]): number | undefined {
  const finite = periods.map(Math.abs).filter(Number.isFinite);
  if (finite.length === 0) return undefined;
  const longest = Math.max(...finite);
  for (let multiple = 1; multiple <= MOST_MULTIPLES; multiple++) {
    if (finite.every((period) => isWhole(multiple * longest / period))) return multiple * longest;
  }
}

/** How many times `step`, with one entry an axis, goes once around a grid; or around one axis, if it never closes. */
export function stepsAround(step: readonly number[], layout: Layout): number {
  const periods = layout.axes.map(({ length }, axis) => Math.abs(length / (step[axis] ?? 0)));
  return commonPeriod(periods) ?? Math.min(...periods);
}

/** The least factor on some carriers that makes them all periodic on a grid, if there is one. */
export function findQuantum(carriers: readonly Carrier[], layout: Layout): number | undefined {
  const grid = layout.axes.slice(0, carriers[0].waveVector.length);
  return commonPeriod(
    carriers.flatMap(({ waveVector }) =>
      grid.map(({ length }, axis) => 2 * Math.PI / (waveVector[axis] * length))
    ),
  );
}

/** The axes that a matrix on space moves to another of different points or length, and those others. */
export function findUnequalAxes(space: readonly number[], { axes }: Layout): number[] {
  const side = sideOf(space);
  const unequal = space.flatMap((entry, at) => {
    const pair = [Math.floor(at / side), at % side];
    if (entry === 0 || pair[0] === pair[1]) return [];
    const [to, from] = pair.map((axis) => axes[axis]);
    return to && to.points === from?.points && Math.abs(to.length - from.length) <= WHOLE * to.length
      ? []
      : pair;
  });
  return [...new Set(unequal)].sort();
}

import type { Equation } from "../equations/equation.ts";
import { systemOf } from "../equations/system.ts";
import { frameSize, type Layout, layoutOf, type Trajectory } from "../grids/trajectory.ts";
import { partOf } from "../numerics/grid_series.ts";
import { integrate } from "./integrate.ts";
import { type Problem, requireProblem, settleOptions, type SolveOptions } from "./problem.ts";
import { foldValues, unfoldedLayout, unfoldValues, type WallsByAxis } from "../grids/unfold.ts";

/** The layout of a problem between walls. By default the first wall stands at 0. */
export function layoutBetween(problem: Problem, walls: WallsByAxis, components: readonly string[]): Layout {
  const origins = [problem.origin, problem.y?.origin];
  const grid = requireProblem(problem, components).map((axis, i) => {
    if (!walls[i]) return axis;
    const inset = walls[i].placement === "cell-centres" ? axis.length / axis.points / 2 : 0;
    return { ...axis, origin: origins[i] ?? inset, walls: walls[i] };
  });
  return layoutOf(grid, components);
}

/** The first frame in which the part that breaks the mirror has grown past `limit`, or -1. */
function firstLeakIn(solved: Trajectory, mirrored: Float64Array, limit: number): number {
  const size = frameSize(solved);
  for (let frame = 1; frame < solved.frames; frame++) {
    let leak = 0;
    let norm = 0;
    for (let i = frame * size; i < (frame + 1) * size; i++) {
      leak += (solved.values[i] - mirrored[i]) ** 2;
      norm += mirrored[i] ** 2;
    }
    if (leak > limit ** 2 * norm) return frame;
  }
  return -1;
}

/**
 * As `integrate`, between walls. Rounding errors break the mirror, and the periodic equation may amplify them where
 * the walls would not. The solve then starts again from the last frame that is still clean.
 */
export function integrateBetween(
  walls: WallsByAxis,
  equation: Equation,
  problem: Problem,
  options: SolveOptions,
  kept = problem.frames,
): Trajectory {
  const { dt, frames, startTime = 0 } = problem;
  const layout = layoutBetween(problem, walls, systemOf(equation).components);
  const size = frameSize(layout);
  const values = new Float64Array(frames * size);
  values.set(foldValues(unfoldValues(problem.initial, layout), layout));
  // By symmetry, a leak acts on the solution only through its square.
  const limit = Math.sqrt(settleOptions(equation, options).tolerance);
  let stretch = frames;
  for (let last = 0; last < frames - 1;) {
    const initial = unfoldValues(partOf(values, last, size), layout);
    const times = { dt, frames: Math.min(stretch, frames - last), startTime: startTime + last * dt };
    const solved = integrate(equation, { ...unfoldedLayout(layout), initial, ...times }, options);
    const folded = foldValues(solved.values, layout);
    const leak = firstLeakIn(solved, unfoldValues(folded, layout), limit);
    const clean = leak < 0 ? solved.frames : Math.max(2, leak);
    if (leak >= 0) stretch = clean;
    values.set(folded.subarray(0, clean * size), last * size);
    last += clean - 1;
  }
  const skipped = frames - kept;
  return {
    values: values.slice(skipped * size),
    frames: kept,
    ...layout,
    dt,
    startTime: startTime + skipped * dt,
  };
}

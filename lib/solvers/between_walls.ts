// Solving between walls: the start is unfolded with its mirror image, solved as a periodic problem, and folded back.
import type { Equation } from "../equations/equation.ts";
import type { Axis } from "../grids/axis.ts";
import { frameSize, type Trajectory } from "../grids/trajectory.ts";
import { foldValues, unfoldedLayout, unfoldValues } from "../grids/unfold.ts";
import { partOf } from "../numerics/grid_series.ts";
import { InputError } from "../support/errors.ts";
import { requireMirrors } from "../symmetries/wall_mirrors.ts";
import { integrate } from "./integrate.ts";
import { type Problem, settleOptions, type SolveRequest, toTrajectory } from "./problem.ts";

/** An axis with a kind of wall for each of these components. Data may call its only unknown by another name. */
function withKindsFor(components: readonly string[], axis: Axis): Axis {
  if (!axis.walls) return axis;
  const { placement, kinds } = axis.walls;
  const renamed = components.map((name) => [name, kinds[name] ?? Object.values(kinds)[0]]);
  return { ...axis, walls: { placement, kinds: Object.fromEntries(renamed) } };
}

/** The first frame in which the part that breaks the mirror has grown past `limit`, or -1. */
function findFirstLeak(solved: Trajectory, mirrored: Float64Array, limit: number): number {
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
  equation: Equation,
  posed: Problem,
  options: SolveRequest,
  kept: number,
): Trajectory {
  const problem = { ...posed, axes: posed.axes.map((axis) => withKindsFor(posed.components, axis)) };
  const medium = equation.system.given?.find(({ kind }) => kind === "static");
  if (medium) {
    throw new InputError(
      `A static field such as ${medium.name} can be solved with on periodic axes only, not between walls.`,
    );
  }
  requireMirrors(equation, problem);
  const { dt, frames, startTime } = problem;
  const size = frameSize(problem);
  const values = new Float64Array(frames * size);
  values.set(foldValues(unfoldValues(problem.initial, problem), problem));
  // The "leak" is the part that breaks the mirror. By symmetry, it acts on the solution only through its square.
  const limit = Math.sqrt(settleOptions(equation, options).tolerance);
  let stretch = frames;
  for (let last = 0; last < frames - 1;) {
    const initial = unfoldValues(partOf(values, last, size), problem);
    const times = { dt, frames: Math.min(stretch, frames - last), startTime: startTime + last * dt };
    const solved = integrate(
      equation,
      { ...problem, ...unfoldedLayout(problem), initial, ...times },
      options,
    );
    const folded = foldValues(solved.values, problem);
    const leak = findFirstLeak(solved, unfoldValues(folded, problem), limit);
    const clean = leak < 0 ? solved.frames : Math.max(2, leak);
    if (leak >= 0) stretch = clean;
    values.set(folded.subarray(0, clean * size), last * size);
    last += clean - 1;
  }
  return toTrajectory(problem, values.slice((frames - kept) * size), kept);
}

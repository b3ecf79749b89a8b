import type { Equation } from "../equations/equation.ts";
import type { Trajectory } from "../equations/trajectory.ts";
import { sampleSeries, seriesOf } from "../numerics/series.ts";
import { DivergenceError } from "../support/errors.ts";
import { burgersFormOf, ColeHopf } from "./cole_hopf.ts";
import { etdrk4 } from "./etdrk4.ts";
import { finiteVolumeGrid } from "./finite_volume.ts";
import { March } from "./march.ts";
import { type Problem, requireProblem, settleOptions, type SolveOptions } from "./problem.ts";
import { radau } from "./radau.ts";

/** Solves a problem with the chosen solver, and keeps its last `kept` frames. */
export function integrate(
  equation: Equation,
  problem: Problem,
  options: SolveOptions,
  kept?: number,
): Trajectory {
  requireProblem(problem);
  const { solver, tolerance, maxWork, cells } = settleOptions(equation, options), { terms } = equation;
  const { length, dt, origin = 0, startTime = 0 } = problem, frames = kept ?? problem.frames;
  const initial = Float64Array.from(problem.initial),
    points = initial.length,
    skipped = problem.frames - frames;
  const fine = 2 ** Math.ceil(Math.log2(2 * points));
  const solution = solver === "cole-hopf"
    ? new ColeHopf(burgersFormOf(terms)!, seriesOf(initial), length)
    : new March(
      seriesOf(initial),
      {
        terms,
        method: solver === "radau" ? radau : etdrk4,
        length,
        startTime,
        duration: dt * (problem.frames - 1),
        tolerance,
        maxWork,
        maxPoints: Math.max(2 ** 14, 2 * fine),
        grid: solver === "finite-volume" ? finiteVolumeGrid(cells ?? Math.max(16, fine), length) : undefined,
      },
    );
  const values = new Float64Array(frames * points);
  if (skipped === 0) values.set(initial);
  for (let frame = 1; frame < problem.frames; frame++) {
    if (solution instanceof March) solution.advance(dt);
    if (frame < skipped) continue;
    const field = values.subarray((frame - skipped) * points, (frame - skipped + 1) * points);
    if (solution instanceof March) sampleSeries(solution.series, field);
    else solution.evaluate(frame * dt, tolerance, field);
    if (field.every(Number.isFinite)) continue;
    throw new DivergenceError(
      `The solve stopped at t = ${
        startTime + frame * dt
      }: u is no longer finite. Try units in which u, x and t are nearer 1.`,
    );
  }
  return { values, frames, points, length, origin, dt, startTime: startTime + skipped * dt };
}

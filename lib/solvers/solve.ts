import { findBurgersForm } from "../equations/burgers.ts";
import type { Equation } from "../equations/equation.ts";
import { equationFor } from "../equations/equation_for.ts";
import { requireSolvable } from "../equations/solvable.ts";
import { frameOf, requirePeriodicAxes, type Trajectory } from "../grids/trajectory.ts";
import { wallsOf } from "../grids/unfold.ts";
import { toSeries } from "../numerics/series.ts";
import { InputError } from "../support/errors.ts";
import { heartbeat } from "../support/heartbeat.ts";
import { integrateBetween } from "./between_walls.ts";
import { ColeHopf } from "./cole_hopf.ts";
import { matchProblem } from "./initial.ts";
import { integrate } from "./integrate.ts";
import { type Problem, requireProblem, type SolveRequest } from "./problem.ts";

/** Solves a problem, periodic or between walls, and keeps its last `kept` frames. The first is the initial condition. */
export function solve(
  equation: Equation,
  problem: Problem,
  options: SolveRequest = {},
  kept: number = problem.frames,
): Trajectory {
  requireSolvable(equation);
  const matched = matchProblem(equation, problem);
  return (wallsOf(matched) ? integrateBetween : integrate)(equation, matched, options, kept);
}

/** The problem that a trajectory's first frame, grid and times pose. */
function poseProblem(trajectory: Trajectory): Problem {
  return { ...trajectory, initial: frameOf(trajectory, 0) };
}

/** Solves from a trajectory's first frame, on its grid and at its times. */
export function solveAgain(
  equation: Equation,
  trajectory: Trajectory,
  options: SolveRequest = {},
): Trajectory {
  return solve(equation, poseProblem(trajectory), options);
}

/** log φ for the solution φ of the heat equation behind a Burgers trajectory, scaled to start with a maximum of 0. */
export function solveLogHeat(equation: Equation, trajectory: Trajectory): Trajectory {
  const form = findBurgersForm(equation.system);
  if (!form) {
    throw new InputError(
      `Only u_t + a*u*u_x = nu*u_xx with nu > 0 has a heat solution, not ${equation.text}.`,
    );
  }
  requireProblem(poseProblem(trajectory));
  requirePeriodicAxes("heatSolution", trajectory);
  equationFor(equation, trajectory);
  const { frames, axes: [{ points, length }], dt } = trajectory;
  const solution = new ColeHopf(form, toSeries(frameOf(trajectory, 0)), length);
  const heat = { ...trajectory, values: new Float64Array(frames * points) };
  const field = new Float64Array(points);
  solution.initialLogHeat(frameOf(heat, 0));
  for (let frame = 1; frame < frames; frame++) {
    heartbeat();
    solution.evaluate(frame * dt, 1e-10, field, frameOf(heat, frame));
  }
  return heat;
}

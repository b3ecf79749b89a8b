import type { Equation } from "../equations/equation.ts";
import { equationFor } from "../equations/equation_for.ts";
import { parseEquation, parseWith } from "../equations/parse.ts";
import { scalarTermsOf } from "../equations/system.ts";
import { componentsOf, frameOf, requireNoWalls, type Trajectory } from "../grids/trajectory.ts";
import { seriesOf } from "../numerics/series.ts";
import { requireKnownKeys } from "../support/checks.ts";
import { InputError } from "../support/errors.ts";
import { burgersFormOf, ColeHopf } from "./cole_hopf.ts";
import { type NamedProblem, problemFor } from "./initial.ts";
import { integrate } from "./integrate.ts";
import { type Problem, requireProblem, type SolveOptions } from "./problem.ts";

export { type Problem, type SolveOptions, type SolverName, SOLVERS } from "./problem.ts";

export const SOLVE_OPTIONS: readonly string[] = ["solver", "tolerance", "cells", "maxWork"];

/** Solves a periodic problem. The first frame is the initial condition. */
export function solve(
  equation: Equation | string,
  problem: Problem | NamedProblem,
  options: SolveOptions = {},
): Trajectory {
  requireKnownKeys("solve", options, SOLVE_OPTIONS);
  const parsed = parseWith(equation, { parameters: {}, preferred: problem?.y ? 2 : 1 });
  return integrate(parsed, problemFor(parsed, problem), options);
}

/** The problem that a trajectory's first frame, grid and times pose. */
export function problemOf(trajectory: Trajectory): Problem {
  if (!trajectory?.values?.subarray) {
    throw new InputError("Expected one trajectory, with values, frames and points.");
  }
  return { ...trajectory, components: componentsOf(trajectory), initial: frameOf(trajectory, 0) };
}

/** Solves from a periodic trajectory's first frame, on its grid and at its times. */
export function solveAgain(
  equation: Equation | string,
  trajectory: Trajectory,
  options: SolveOptions = {},
): Trajectory {
  const problem = problemOf(trajectory);
  requireNoWalls("The periodic solver", trajectory);
  return solve(equation, problem, options);
}

/**
 * The solution φ of the heat equation behind a Burgers trajectory, where u = −2ν ∂x log φ once u's mean is
 * taken out. It is found from the first frame and scaled to start with a maximum of 1. With `log`, it is log φ,
 * which stays readable where φ spans many decades.
 *
 * ```ts
 * import { heatSolution, solve } from "@lpsda/lpsda";
 * const burgers = solve("burgers", { initial: [0, 0.1, 0, -0.1], length: 6, dt: 1, frames: 5 });
 * const heat = heatSolution("burgers", burgers, { log: true });
 * ```
 */
export function heatSolution(
  equation: Equation | string,
  trajectory: Trajectory,
  options: { log?: boolean } = {},
): Trajectory {
  requireKnownKeys("heatSolution", options, ["log"]);
  const parsed = parseEquation(equation);
  const form = burgersFormOf(scalarTermsOf(parsed) ?? []);
  if (!form) {
    throw new InputError(`Only u_t + a*u*u_x = nu*u_xx with nu > 0 has a heat solution, not ${parsed.text}.`);
  }
  requireProblem(problemOf(trajectory));
  requireNoWalls("heatSolution", trajectory);
  equationFor(parsed, trajectory);
  const { frames, points, length, dt } = trajectory;
  const solution = new ColeHopf(form, seriesOf(frameOf(trajectory, 0)), length);
  const heat = { ...trajectory, values: new Float64Array(frames * points) };
  const field = new Float64Array(points);
  solution.initialLogHeat(frameOf(heat, 0));
  for (let frame = 1; frame < frames; frame++) {
    solution.evaluate(frame * dt, 1e-10, field, frameOf(heat, frame));
  }
  return options.log ? heat : { ...heat, values: heat.values.map(Math.exp) };
}

// The public face of the solvers and of resampling.
import { watchTime } from "../display/watch.ts";
import { parseWith } from "../equations/parse.ts";
import type { GivenField } from "../grids/trajectory.ts";
import { resample as resampleGeneral } from "../interpolators/resample.ts";
import type { SolveOptions } from "../solvers/problem.ts";
import * as general from "../solvers/solve.ts";
import { requireAwaited, requireKnownKeys } from "../support/checks.ts";
import { InputError } from "../support/errors.ts";
import { type Equation, fromPublicEquation } from "./equation.ts";
import {
  fromFlatProblem,
  listGiven,
  listOtherAxes,
  type NamedProblem,
  type Problem,
  type ProblemGiven,
  type ProblemWalls,
} from "./problem.ts";
import { type AnyTrajectory, fromFlat, toFlat, type Trajectory, withOwnMembers } from "./trajectory.ts";

export { fromFlatProblem, type NamedProblem, type Problem, type ProblemGiven, type ProblemWalls };

const SOLVE_OPTIONS: readonly string[] = ["solver", "tolerance", "cells", "maxWork"];

/** Text that leaves them open takes the problem's dimensions, and its names without a value from what is `held`. */
function parseFor(
  equation: Equation | string,
  axes: number,
  held?: readonly GivenField[],
): ReturnType<typeof parseWith> {
  return parseWith(fromPublicEquation(equation), { parameters: {}, preferred: axes as 1 | 2 | 3, held });
}

function requireTrajectory(trajectory: AnyTrajectory): AnyTrajectory {
  requireAwaited(trajectory);
  if (typeof trajectory?.values?.subarray === "function") return trajectory;
  throw new InputError("Expected one trajectory, with values, frames and points.");
}

/**
 * Solves an equation or a system on a line, a rectangle or a box, periodic or between walls, from any number of points. The
 * first frame is the initial condition, made to keep a constraint such as u_x + v_y = 0, whose pressure is
 * returned too. Throws a DivergenceError if the solution blows up or cannot be resolved.
 *
 * ```ts
 * import { solve } from "@lpsda/lpsda";
 * const initial = Array.from({ length: 64 }, (_, j) => Math.sin(2 * Math.PI * j / 64));
 * const trajectory = solve("kdv", { initial, length: 32, dt: 0.5, frames: 10 }, { tolerance: 1e-8 });
 * const still = initial.map(() => 0);
 * const wave = solve("u_tt = u_xx", { initial: { u: initial, u_t: still }, length: 32, dt: 0.5, frames: 10 });
 * const rod = solve("u_t = u_xx", { initial: [0, 1, 2, 1, 0], walls: "zero-value", length: 1, dt: 0.1, frames: 5 });
 * ```
 */
export function solve(
  equation: Equation | string,
  problem: (Problem | NamedProblem) & ProblemWalls & ProblemGiven,
  options: SolveOptions = {},
): Trajectory {
  requireKnownKeys("solve", options, SOLVE_OPTIONS);
  const parsed = parseFor(equation, 1 + listOtherAxes(problem).length, listGiven(problem).given);
  return watchTime("solve", () => toFlat(general.solve(parsed, fromFlatProblem(parsed, problem), options)));
}

/**
 * Solves from a trajectory's first frame, on its grid and at its times. The two agree if it is a solution.
 *
 * ```ts
 * import { solve, solveAgain } from "@lpsda/lpsda";
 * const exact = solve("u_t + u*u_x = u_xx", { initial: [0, 1, 0, -1], length: 6, dt: 0.1, frames: 5 });
 * const check = solveAgain("u_t + u*u_x = u_xx", exact, { solver: "radau" });
 * ```
 */
export function solveAgain(
  equation: Equation | string,
  trajectory: AnyTrajectory,
  options: SolveOptions = {},
): Trajectory {
  const own = fromFlat(requireTrajectory(trajectory));
  requireKnownKeys("solve", options, SOLVE_OPTIONS);
  const parsed = parseFor(equation, own.axes.length, own.given);
  return watchTime("solveAgain", () => toFlat(general.solveAgain(parsed, own, options)));
}

/**
 * The solution φ of the heat equation behind a Burgers trajectory, where u = −2ν ∂x log φ once u's mean is
 * taken out. It is found from the first frame and scaled to start with a maximum of 1. With `log`, it is log φ,
 * which stays readable where φ spans many decades.
 *
 * ```ts
 * import { solve } from "@lpsda/lpsda";
 * import { heatSolution } from "@lpsda/lpsda/paper";
 * const burgers = solve("burgers", { initial: [0, 0.1, 0, -0.1], length: 6, dt: 1, frames: 5 });
 * const heat = heatSolution("burgers", burgers, { log: true });
 * ```
 */
export function heatSolution(
  equation: Equation | string,
  trajectory: AnyTrajectory,
  options: { log?: boolean } = {},
): Trajectory {
  requireKnownKeys("heatSolution", options, ["log"]);
  const parsed = parseWith(fromPublicEquation(equation), { parameters: {} });
  const heat = general.solveLogHeat(parsed, fromFlat(requireTrajectory(trajectory)));
  return toFlat(options.log ? heat : { ...heat, values: heat.values.map(Math.exp) });
}

/**
 * The same trajectory on a finer or coarser grid, through its Fourier series. In two dimensions `points` is a
 * pair, or the points in x, with those in y kept in proportion.
 *
 * ```ts
 * import { resample, solve } from "@lpsda/lpsda";
 * const trajectory = solve("u_t = u_xx", { initial: [0, 1, 0, -1], length: 6, dt: 0.1, frames: 3 });
 * resample(trajectory, 17).points; // 17
 * ```
 */
export function resample(trajectory: AnyTrajectory, points: number | readonly number[]): Trajectory {
  return withOwnMembers(trajectory, resampleGeneral(fromFlat(trajectory), points));
}

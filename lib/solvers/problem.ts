import type { Equation } from "../equations/equation.ts";
import { requireChoice, requireInteger, requirePositive } from "../support/checks.ts";
import { InputError } from "../support/errors.ts";
import { burgersFormOf } from "./cole_hopf.ts";
import { fluxOf } from "./polynomial.ts";

/** An initial condition on a periodic grid, and the times at which the solution is wanted. */
export interface Problem {
  /** u at the start, on a uniform grid whose end point is not repeated. */
  readonly initial: ArrayLike<number>;
  /** The period in x. */
  readonly length: number;
  /** The time between frames. The solver chooses its own steps. */
  readonly dt: number;
  /** The number of frames, the initial one included. */
  readonly frames: number;
  /** The position of the first point. Default 0. */
  readonly origin?: number;
  /** The time of the initial condition. Default 0. */
  readonly startTime?: number;
}

/** The solvers. */
export type SolverName = "etdrk4" | "radau" | "finite-volume" | "cole-hopf";

/** The name of every solver. */
export const SOLVERS: readonly SolverName[] = ["etdrk4", "radau", "finite-volume", "cole-hopf"];

/** How to solve. */
export interface SolveOptions {
  /** Default: "cole-hopf" for a Burgers equation, else "etdrk4". */
  readonly solver?: SolverName;
  /** The relative error allowed in a step, from 1e-14 to 0.1. It sets the step and the grid. Default 1e-9. */
  readonly tolerance?: number;
  /** The number of cells for "finite-volume". Default: twice the points, rounded up to a power of two. */
  readonly cells?: number;
  /** The work, in grid values evaluated, past which a solve gives up. Default 1e10, a minute or two. */
  readonly maxWork?: number;
}

/** The most points in a frame. */
export const MOST_POINTS = 2 ** 16;
/** The most values in a trajectory: 1 GiB of them. */
export const MOST_VALUES = 2 ** 27;

/** Refuses a trajectory too large to hold. */
export function requireSize(frames: number, points: number): void {
  requireInteger("points", points, 2, MOST_POINTS);
  requireInteger("frames", frames, 1, 1e6);
  if (frames * points <= MOST_VALUES) return;
  throw new InputError(
    `${frames} frames of ${points} points exceed the limit of ${MOST_VALUES} values. Use fewer of either.`,
  );
}

/** Refuses, by name, anything but a finite number. */
export function requireFinite(name: string, value: number): void {
  if (!Number.isFinite(value)) {
    throw new InputError(`${name} must be a finite number, but is ${String(value)}.`);
  }
}

/** Refuses a problem that cannot be solved as it stands. */
export function requireProblem(problem: Problem): void {
  const initial = problem?.initial;
  if (typeof initial !== "object" || typeof initial?.length !== "number") {
    throw new InputError("initial must be an array that holds u at each grid point.");
  }
  requireInteger("The number of points in initial", initial.length, 2, MOST_POINTS);
  requireSize(problem.frames, initial.length);
  requirePositive("length", problem.length);
  requirePositive("dt", problem.dt);
  requireFinite("origin", problem.origin ?? 0);
  requireFinite("startTime", problem.startTime ?? 0);
  for (let j = 0; j < initial.length; j++) {
    if (!Number.isFinite(initial[j])) requireFinite(`initial[${j}]`, initial[j]);
  }
}

/** The options with their defaults, after refusing any that do not suit the equation. */
export function settleOptions(
  equation: Equation,
  options: SolveOptions,
): SolveOptions & Required<Omit<SolveOptions, "cells">> {
  const isBurgers = burgersFormOf(equation.terms) !== undefined;
  const { solver = isBurgers ? "cole-hopf" : "etdrk4", tolerance = 1e-9, maxWork = 1e10, cells } = options;
  requireChoice("solver", solver, SOLVERS);
  requirePositive("maxWork", maxWork);
  if (requirePositive("tolerance", tolerance) < 1e-14 || tolerance > 0.1) {
    throw new InputError(`tolerance must be from 1e-14 to 0.1, but is ${tolerance}.`);
  }
  if (solver === "cole-hopf" && !isBurgers) {
    throw new InputError(
      `Solver "cole-hopf" needs u_t + a*u*u_x = nu*u_xx with nu > 0, not ${equation.text}. Use "etdrk4".`,
    );
  }
  if (solver === "finite-volume" && !fluxOf(equation.terms)) {
    throw new InputError(
      `Solver "finite-volume" needs a conservation law u_t = F_x, which ${equation.text} is not. Use "etdrk4".`,
    );
  }
  if (cells !== undefined) {
    if (solver !== "finite-volume") throw new InputError(`cells applies only to solver "finite-volume".`);
    requireInteger("cells", cells, 16, 2 * MOST_POINTS);
  }
  return { solver, tolerance, maxWork, cells };
}

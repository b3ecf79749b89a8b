import { findBurgersForm } from "../equations/burgers.ts";
import type { Equation, System } from "../equations/equation.ts";
import { withAnyParameters } from "../equations/parameters.ts";
import { parseEquation } from "../equations/parse.ts";
import { isPolynomial } from "../equations/system.ts";
import { AXIS_NAMES, shapeOf } from "../grids/axis.ts";
import { describeFrame, frameSize, type Trajectory } from "../grids/trajectory.ts";
import { type GridShape, pointCount } from "../numerics/grid_fft.ts";
import { requireChoice, requireInteger, requirePositive } from "../support/checks.ts";
import { InputError } from "../support/errors.ts";
import { type ConservationLaws, findConservationLaws } from "./conservation.ts";
import { findUnmetNeed } from "./finite_volume.ts";

/** An initial condition, and the times at which the solution is wanted. The solver chooses its own steps. */
export interface Problem extends Omit<Trajectory, "values"> {
  /** The first frame, laid out [component, x, y, z]. */
  readonly initial: Float64Array;
}

/** The solvers. */
export type SolverName = "etdrk4" | "adams" | "radau" | "finite-volume" | "cole-hopf";

/** A solver, or the default by name. */
export type SolverChoice = SolverName | "auto";

/** Every choice of solver. */
export const SOLVERS: readonly SolverChoice[] = [
  "auto",
  "etdrk4",
  "adams",
  "radau",
  "finite-volume",
  "cole-hopf",
];

/** How to solve. */
export interface SolveOptions {
  /** Default: the fastest accurate method for the equation's terms. */
  readonly solver?: SolverName;
  /** The relative error allowed in a step, from 1e-14 to 0.1. It sets the step and the grid. Default 1e-9. */
  readonly tolerance?: number;
  /** The cells along x for "finite-volume". Default: the points where it captures shocks, and else twice them, rounded up to a power of two. */
  readonly cells?: number;
  /** The work, in grid values evaluated, past which a solve gives up. Default 1e10, a minute or two. */
  readonly maxWork?: number;
}

/** `SolveOptions` that may name the default solver, as settled ones do. */
export type SolveRequest = Omit<SolveOptions, "solver"> & { readonly solver?: SolverChoice };

/** The options with their defaults. That of `cells` depends on the method. */
export type SettledOptions = SolveRequest & Required<Omit<SolveRequest, "cells">>;

/** Goes on to a frame, and fills `values` with it if they are wanted. Those of frame 0 hold the start already. */
export type NextFrame = (frame: number, values?: Float64Array) => void;

/** The most points of a line. */
export const MOST_POINTS = 2 ** 16;
/** The most points of a grid of several axes: along one of them, and in all. */
export const MOST_PLANE_POINTS = { axis: 2 ** 10, total: 2 ** 18 } as const;
/** The most values in a trajectory: 1 GiB of them. */
export const MOST_VALUES = 2 ** 27;

function requireShape(shape: GridShape, name: string): void {
  if (shape.length === 1) return void requireInteger(name, shape[0], 2, MOST_POINTS);
  const { axis, total } = MOST_PLANE_POINTS;
  shape.forEach((points, i) => requireInteger(`${name} along ${AXIS_NAMES[i]}`, points, 2, axis));
  if (pointCount(shape) <= total) return;
  throw new InputError(
    `${shape.join(" × ")} points exceed the limit of ${total} (512 × 512, or 64 × 64 × 64). Use fewer.`,
  );
}

/** Refuses a trajectory too large to hold. `points` is those of a line, or those along each axis. */
export function requireSize(frames: number, points: number | GridShape, components = 1): void {
  const shape = Array.isArray(points) ? points : [points];
  requireShape(shape, "points");
  requireInteger("frames", frames, 1, 1e6);
  if (frames * components * pointCount(shape) <= MOST_VALUES) return;
  const frame = `${shape.join(" × ")} points${components > 1 ? ` and ${components} components` : ""}`;
  throw new InputError(
    `${frames} frames of ${frame} exceed the limit of ${MOST_VALUES} values. Use fewer frames or points.`,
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
  const { axes, components, initial } = problem;
  const bounded = axes.findIndex((axis) => axis.bounded);
  if (bounded >= 0) {
    throw new InputError(
      `The solvers take axes that are periodic or between mirror walls, and ${
        AXIS_NAMES[bounded]
      } is bounded. ` +
        "If its ends do join, say so with --periodic. If values or slopes are zero there, say so with --walls.",
    );
  }
  axes.forEach(({ length, origin }, axis) => {
    const prefix = axis === 0 ? "" : `${AXIS_NAMES[axis]}.`;
    requirePositive(`${prefix}length`, length);
    requireFinite(`${prefix}origin`, origin);
  });
  requireShape(shapeOf(axes), "The number of points in initial");
  requireSize(problem.frames, shapeOf(axes), components.length);
  requirePositive("dt", problem.dt);
  requireFinite("startTime", problem.startTime);
  if (initial.length !== frameSize(problem)) {
    throw new InputError(
      `initial must hold a frame of ${describeFrame(problem)}, but has ${initial.length} values.`,
    );
  }
  for (let j = 0; j < initial.length; j++) {
    if (!Number.isFinite(initial[j])) requireFinite(`initial[${j}]`, initial[j]);
  }
}

/** The trajectory that the values of a problem's last `kept` frames make. Its given fields come along. */
export function toTrajectory(problem: Problem, values: Float64Array, kept: number): Trajectory {
  const { axes, components, frames, dt, given, givenValues } = problem;
  const startTime = problem.startTime + (frames - kept) * dt;
  return { values, frames: kept, axes, components, dt, startTime, ...given && { given, givenValues } };
}

/** The conservation laws that a system has whatever its parameters are. */
function findLawsForAny(system: System): ConservationLaws | undefined {
  return findConservationLaws(withAnyParameters(system));
}

/**
 * The single method that suits an equation best: the exact Cole-Hopf solution for Burgers, finite volumes for gas
 * dynamics and the like, whose waves steepen into shocks, and otherwise ETDRK4. Its results do not change when "auto"
 * is tuned, so recorded experiments, protocols and checks of data use it.
 */
export function chooseReferenceSolver(equation: Equation | string): SolverName {
  const { system } = parseEquation(equation);
  if (isPolynomial(system)) return findBurgersForm(system) ? "cole-hopf" : "etdrk4";
  const speeds = findLawsForAny(system)?.speeds.flatMap(({ mean, variance }) => [...mean, ...variance]);
  return speeds?.some(({ factors }) => factors.length > 0) ? "finite-volume" : "etdrk4";
}

/** Options that name an equation's reference solver. */
export function withReferenceSolver(equation: Equation, options: SolveOptions): SolveOptions {
  return { ...options, solver: chooseReferenceSolver(equation) };
}

/** "auto" has faster ways only where the reference solver is ETDRK4. Otherwise it becomes that solver. */
function settleSolver(equation: Equation, asked: SolverChoice = "auto"): SolverChoice {
  if (asked !== "auto") return requireChoice("solver", asked, SOLVERS);
  const reference = chooseReferenceSolver(equation);
  return reference === "etdrk4" ? "auto" : reference;
}

/** The options with their defaults, after refusing any that do not suit the equation. */
export function settleOptions(
  equation: Equation,
  options: SolveRequest,
): SettledOptions {
  const isBurgers = findBurgersForm(equation.system) !== undefined;
  const { tolerance = 1e-9, maxWork = 1e10, cells } = options;
  const solver = settleSolver(equation, options.solver);
  requirePositive("maxWork", maxWork);
  if (requirePositive("tolerance", tolerance) < 1e-14 || tolerance > 0.1) {
    throw new InputError(`tolerance must be from 1e-14 to 0.1, but is ${tolerance}.`);
  }
  if (solver === "cole-hopf" && !isBurgers) {
    throw new InputError(
      `Solver "cole-hopf" needs u_t + a*u*u_x = nu*u_xx with nu > 0, not ${equation.text}. Use "etdrk4".`,
    );
  }
  const need = solver === "finite-volume" && !findLawsForAny(equation.system) &&
    findUnmetNeed(equation.system);
  if (need) {
    throw new InputError(
      `Solver "finite-volume" needs ${need}, which ${equation.text} is not. Use "etdrk4".`,
    );
  }
  if (cells !== undefined) {
    if (solver !== "finite-volume") throw new InputError(`cells applies only to solver "finite-volume".`);
    requireInteger("cells", cells, 16, 2 * MOST_POINTS);
  }
  return { solver, tolerance, maxWork, cells };
}

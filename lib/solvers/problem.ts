import type { Equation } from "../equations/equation.ts";
import type { Grid } from "../grids/axis.ts";
import { scalarTermsOf, systemOf } from "../equations/system.ts";
import { componentsOf } from "../grids/trajectory.ts";
import { type GridShape, pointCount } from "../numerics/grid_fft.ts";
import { requireChoice, requireInteger, requirePositive } from "../support/checks.ts";
import { InputError } from "../support/errors.ts";
import { burgersFormOf } from "./cole_hopf.ts";
import { unmetNeedOf } from "./finite_volume.ts";

/** An initial condition on a periodic grid, and the times at which the solution is wanted. */
export interface Problem {
  /** The first frame, laid out [component, x, y], on a uniform grid whose end points are not repeated. */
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
  /** The second axis: its points, its period and its first point's position (default 0). Absent on a line. */
  readonly y?: { readonly points: number; readonly length: number; readonly origin?: number };
  /** The names of the components in `initial`. Default: the equation's, in its order. */
  readonly components?: readonly string[];
}

/** The solvers. */
export type SolverName = "etdrk4" | "adams" | "radau" | "finite-volume" | "cole-hopf";

/** The name of every solver. */
export const SOLVERS: readonly SolverName[] = ["etdrk4", "adams", "radau", "finite-volume", "cole-hopf"];

/** How to solve. */
export interface SolveOptions {
  /** Default: "cole-hopf" for a Burgers equation, else "etdrk4". For KdV and KS, "adams" is faster. */
  readonly solver?: SolverName;
  /** The relative error allowed in a step, from 1e-14 to 0.1. It sets the step and the grid. Default 1e-9. */
  readonly tolerance?: number;
  /** The number of cells for "finite-volume". Default: twice the points, rounded up to a power of two. */
  readonly cells?: number;
  /** The work, in grid values evaluated, past which a solve gives up. Default 1e10, a minute or two. */
  readonly maxWork?: number;
}

/** The most points of a line. */
export const MOST_POINTS = 2 ** 16;
/** The most points of a plane, along one axis and in all. */
export const MOST_PLANE_POINTS = { axis: 2 ** 10, total: 2 ** 18 } as const;
/** The most values in a trajectory: 1 GiB of them. */
export const MOST_VALUES = 2 ** 27;

function requireShape(shape: GridShape, name: string): void {
  if (shape.length === 1) return void requireInteger(name, shape[0], 2, MOST_POINTS);
  const { axis, total } = MOST_PLANE_POINTS;
  requireInteger(`${name} along x`, shape[0], 2, axis);
  requireInteger(`${name} along y`, shape[1], 2, axis);
  if (pointCount(shape) <= total) return;
  throw new InputError(
    `${shape.join(" × ")} points exceed the limit of ${total} (512 × 512) in two dimensions. Use fewer.`,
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

/** The grid of a problem, whose points in x follow from the size of `initial`. */
function requireGrid({ initial, length, origin = 0, y }: Problem, components: readonly string[]): Grid {
  requirePositive("length", length);
  requireFinite("origin", origin);
  const grid = [];
  if (y !== undefined) {
    requireInteger("y.points", y?.points, 2, MOST_PLANE_POINTS.axis);
    requirePositive("y.length", y.length);
    requireFinite("y.origin", y.origin ?? 0);
    grid.push({ points: y.points, length: y.length, origin: y.origin ?? 0 });
  }
  const points = initial.length / (components.length * (y?.points ?? 1));
  if (Number.isInteger(points)) return [{ points, length, origin }, ...grid];
  throw new InputError(
    `initial must hold ${components.join(", then ")} at each grid point${
      y ? `, with ${y.points} points in y` : ""
    }, but its ${initial.length} values do not divide that way.`,
  );
}

/** Refuses a problem for these components that cannot be solved as it stands, and returns its grid. */
export function requireProblem(
  problem: Problem,
  components: readonly string[] = componentsOf(problem ?? {}),
): Grid {
  const initial = problem?.initial;
  if (typeof initial !== "object" || typeof initial?.length !== "number") {
    throw new InputError(
      `initial must be an array that holds ${components.join(", then ")} at each grid point.`,
    );
  }
  const grid = requireGrid(problem, components);
  const shape = grid.map(({ points }) => points);
  requireShape(shape, "The number of points in initial");
  requireSize(problem.frames, shape, components.length);
  requirePositive("dt", problem.dt);
  requireFinite("startTime", problem.startTime ?? 0);
  for (let j = 0; j < initial.length; j++) {
    if (!Number.isFinite(initial[j])) requireFinite(`initial[${j}]`, initial[j]);
  }
  return grid;
}

/** The options with their defaults, after refusing any that do not suit the equation. */
export function settleOptions(
  equation: Equation,
  options: SolveOptions,
): SolveOptions & Required<Omit<SolveOptions, "cells">> {
  const isBurgers = burgersFormOf(scalarTermsOf(equation) ?? []) !== undefined;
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
  const need = solver === "finite-volume" && unmetNeedOf(systemOf(equation));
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

// The flat form of a problem, as it was released, and how it becomes one with a list of axes.
import type { Equation } from "../equations/equation.ts";
import type { Axis, Walls } from "../grids/axis.ts";
import { chosenWalls, type WallChoice, type WallOptions } from "../grids/wall_choice.ts";
import { joinNamedFields } from "../solvers/initial.ts";
import * as general from "../solvers/problem.ts";
import { requireInteger } from "../support/checks.ts";
import { InputError } from "../support/errors.ts";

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

/** A problem whose initial condition is given by name. */
export interface NamedProblem extends Omit<Problem, "initial" | "components"> {
  /** Each component's values, laid out [x, y]. Real values of a complex unknown may go under its own name. */
  readonly initial: Readonly<Record<string, ArrayLike<number>>>;
}

/** What puts a problem between walls. Its `length` is then the distance between them. */
export interface ProblemWalls extends Pick<WallOptions, "wallPoints"> {
  /** What holds at the walls, or a trajectory's own `walls`. */
  readonly walls?: WallChoice | Walls;
}

/** Any problem that `solve` takes. */
export type FlatProblem = (Problem | NamedProblem) & ProblemWalls;

function isNamed(problem: Problem | NamedProblem): problem is NamedProblem {
  const initial = problem?.initial;
  return typeof initial === "object" && initial !== null && typeof initial.length !== "number";
}

/** The points in x, which follow from the size of `initial`. */
function countPoints({ initial, y }: Problem, components: readonly string[]): number {
  const content = `${components.join(", then ")} at each grid point`;
  if (typeof initial !== "object" || typeof initial?.length !== "number") {
    throw new InputError(`initial must be an array that holds ${content}.`);
  }
  if (y !== undefined) requireInteger("y.points", y?.points, 2, general.MOST_PLANE_POINTS.axis);
  const points = initial.length / (components.length * (y?.points ?? 1));
  if (Number.isInteger(points)) return points;
  throw new InputError(
    `initial must hold ${content}${y ? `, with ${y.points} points in y` : ""}, ` +
      `but its ${initial.length} values do not divide that way.`,
  );
}

/** The walls of each axis: those chosen in words, or else those copied from a trajectory. */
function listWalls(
  { walls, wallPoints, y }: FlatProblem,
  components: readonly string[],
): readonly (Walls | null | undefined)[] {
  const isCopied = walls === undefined || typeof (walls as Walls)?.kinds === "object";
  if (isCopied && !wallPoints) return [walls as Walls, (y as Axis)?.walls];
  return chosenWalls({ walls: walls as WallChoice, wallPoints }, y ? 2 : 1, components) ?? [];
}

/** A caller's problem in the library's own form. By default the first point, or the first wall, stands at 0. */
export function fromFlatProblem(equation: Equation, problem: FlatProblem): general.Problem {
  const own = equation.system.components;
  const flat: Problem = isNamed(problem)
    ? { ...problem, components: own, initial: joinNamedFields(equation, problem.initial) }
    : { ...problem };
  const { components = own, dt, frames, startTime = 0, y } = flat;
  const x = { points: countPoints(flat, components), length: flat.length, origin: flat.origin };
  const byAxis = listWalls(problem, own);
  const axes = (y ? [x, y] : [x]).map(({ points, length, origin }, axis): Axis => {
    const walls = byAxis[axis];
    const inset = walls?.placement === "cell-centres" ? length / points / 2 : 0;
    return { points, length, origin: origin === undefined ? inset : origin, ...walls && { walls } };
  });
  // Checked before it is converted, which would make a number of null or of text.
  for (let j = 0; j < flat.initial.length; j++) {
    if (!Number.isFinite(flat.initial[j])) general.requireFinite(`initial[${j}]`, flat.initial[j]);
  }
  return { axes, components, frames, dt, startTime, initial: Float64Array.from(flat.initial) };
}

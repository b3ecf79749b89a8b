// The flat form of a problem, as it was released, and how it becomes one with a list of axes.
import type { Equation } from "../equations/equation.ts";
import type { Axis, Walls } from "../grids/axis.ts";
import type { GivenField } from "../grids/trajectory.ts";
import { chosenWalls, type WallChoice, type WallOptions } from "../grids/wall_choice.ts";
import { joinNamedFields } from "../solvers/initial.ts";
import * as general from "../solvers/problem.ts";
import { requireInteger } from "../support/checks.ts";
import { InputError } from "../support/errors.ts";

/** An initial condition on a periodic grid, and the times at which the solution is wanted. */
export interface Problem {
  /** The first frame, laid out [component, x, y, z], on a uniform grid whose end points are not repeated. */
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
  /** The third axis, likewise. */
  readonly z?: { readonly points: number; readonly length: number; readonly origin?: number };
  /** The names of the components in `initial`. Default: the equation's, in its order. */
  readonly components?: readonly string[];
}

/** A problem whose initial condition is given by name. */
export interface NamedProblem extends Omit<Problem, "initial" | "components"> {
  /** Each component's values, laid out [x, y, z]. Real values of a complex unknown may go under its own name. */
  readonly initial: Readonly<Record<string, ArrayLike<number>>>;
}

/** What puts a problem between walls. Its `length` is then the distance between them. */
export interface ProblemWalls extends Pick<WallOptions, "wallPoints"> {
  /** What holds at the walls, or a trajectory's own `walls`. */
  readonly walls?: WallChoice | Walls;
}

/** What gives a problem the parameters and static fields that its equation names. */
export interface ProblemGiven {
  /** By name: a number for a parameter, and a value at each point for a static field. Or a trajectory's own list. */
  readonly given?: Readonly<Record<string, number | ArrayLike<number>>> | readonly GivenField[];
  /** With a trajectory's list, its values. */
  readonly givenValues?: readonly Float64Array[];
}

/** Any problem that `solve` takes. */
export type FlatProblem = (Problem | NamedProblem) & ProblemWalls & ProblemGiven;

/** A problem's given fields as a trajectory holds them. */
export function listGiven(problem?: ProblemGiven): Pick<general.Problem, "given" | "givenValues"> {
  const { given, givenValues } = problem ?? {};
  if (given === undefined) return {};
  if (Array.isArray(given)) return { given, givenValues };
  const entries = Object.entries(Object(given) as Record<string, number | ArrayLike<number>>);
  return {
    given: entries.map(([name, value]) => ({
      name,
      kind: typeof value === "object" ? "static" : "parameter",
    })),
    givenValues: entries.map(([, value]) =>
      Float64Array.from(typeof value === "object" && value ? value : [value ?? NaN])
    ),
  };
}

/** The axes after x, by name. */
export function listOtherAxes(problem?: Pick<Problem, "y" | "z">): [string, NonNullable<Problem["y"]>][] {
  const { y, z } = problem ?? {};
  if (y === undefined && z !== undefined) throw new InputError("A problem with z needs y too.");
  return Object.entries({ y, z }).flatMap(([name, axis]) => axis === undefined ? [] : [[name, axis]]);
}

function isNamed(problem: Problem | NamedProblem): problem is NamedProblem {
  const initial = problem?.initial;
  return typeof initial === "object" && initial !== null && typeof initial.length !== "number";
}

/** The points in x, which follow from the size of `initial`. */
function countPoints(problem: Problem, components: readonly string[]): number {
  const { initial } = problem;
  const content = `${components.join(", then ")} at each grid point`;
  if (typeof initial !== "object" || typeof initial?.length !== "number") {
    throw new InputError(`initial must be an array that holds ${content}.`);
  }
  let points = initial.length / components.length;
  let across = "";
  for (const [name, axis] of listOtherAxes(problem)) {
    points /= requireInteger(`${name}.points`, axis?.points, 2, general.MOST_PLANE_POINTS.axis);
    across += `, with ${axis.points} points in ${name}`;
  }
  if (Number.isInteger(points)) return points;
  throw new InputError(
    `initial must hold ${content}${across}, but its ${initial.length} values do not divide that way.`,
  );
}

/** The walls of each axis: those chosen in words, or else those copied from a trajectory. */
function listWalls(
  problem: FlatProblem,
  components: readonly string[],
): readonly (Walls | null | undefined)[] {
  const { walls, wallPoints } = problem;
  const others = listOtherAxes(problem).map(([, axis]) => (axis as Axis).walls);
  const isCopied = walls === undefined || typeof (walls as Walls)?.kinds === "object";
  if (isCopied && !wallPoints) return [walls as Walls, ...others];
  return chosenWalls({ walls: walls as WallChoice, wallPoints }, 1 + others.length, components) ?? [];
}

/** A caller's problem in the library's own form. By default the first point, or the first wall, stands at 0. */
export function fromFlatProblem(equation: Equation, problem: FlatProblem): general.Problem {
  const own = equation.system.components;
  const flat: Problem = isNamed(problem)
    ? { ...problem, components: own, initial: joinNamedFields(equation, problem.initial) }
    : { ...problem };
  const { components = own, dt, frames, startTime = 0 } = flat;
  const x = { ...flat, points: countPoints(flat, components) };
  const byAxis = listWalls(problem, own);
  const axes = [x, ...listOtherAxes(flat).map(([, axis]) => axis)].map((flatAxis, axis): Axis => {
    const { points, length, origin, bounded } = flatAxis as Axis;
    const walls = byAxis[axis];
    const inset = walls?.placement === "cell-centres" ? length / points / 2 : 0;
    return {
      points,
      length,
      origin: origin === undefined ? inset : origin,
      ...walls ? { walls } : bounded && { bounded },
    };
  });
  // Checked before it is converted, which would make a number of null or of text.
  for (let j = 0; j < flat.initial.length; j++) {
    if (!Number.isFinite(flat.initial[j])) general.requireFinite(`initial[${j}]`, flat.initial[j]);
  }
  return {
    axes,
    components,
    frames,
    dt,
    startTime,
    initial: Float64Array.from(flat.initial),
    ...listGiven(problem),
  };
}

// The public face of the solvers, which themselves know only periodic grids.
import type { Equation } from "../equations/equation.ts";
import type { Walls } from "../grids/axis.ts";
import { parseWith } from "../equations/parse.ts";
import { systemOf } from "../equations/system.ts";
import type { Trajectory } from "../grids/trajectory.ts";
import { type NamedProblem, problemFor } from "../solvers/initial.ts";
import { integrate } from "../solvers/integrate.ts";
import type { Problem, SolveOptions } from "../solvers/problem.ts";
import { problemOf, SOLVE_OPTIONS } from "../solvers/solve.ts";
import { requireKnownKeys } from "../support/checks.ts";
import { chosenWalls, type WallChoice, type WallOptions } from "../grids/wall_choice.ts";
import type { WallsByAxis } from "../grids/unfold.ts";
import { integrateBetween, layoutBetween } from "../solvers/between_walls.ts";
import { requireMirrors } from "../symmetries/wall_mirrors.ts";

/** What puts a problem between walls. Its `length` is then the distance between them. */
export interface ProblemWalls extends Pick<WallOptions, "wallPoints"> {
  /** What holds at the walls, or a trajectory's own `walls`. */
  readonly walls?: WallChoice | Walls;
}

function isSettled(walls: ProblemWalls["walls"]): walls is Walls {
  return typeof (walls as Walls)?.kinds === "object";
}

/** The walls of a problem, which may have been copied from a trajectory whose lone unknown has another name. */
function wallsIn(problem: Problem & ProblemWalls, components: readonly string[]): WallsByAxis | undefined {
  const { walls, wallPoints, y } = problem;
  const dimensions = y ? 2 : 1;
  if (walls !== undefined && !isSettled(walls) || wallPoints) {
    return chosenWalls({ walls: walls as WallChoice, wallPoints }, dimensions, components);
  }
  const renamed = ({ placement, kinds }: Walls): Walls => ({
    placement,
    kinds: Object.fromEntries(components.map((name) => [name, kinds[name] ?? Object.values(kinds)[0]])),
  });
  const own = [walls, (y as { walls?: Walls })?.walls].slice(0, dimensions);
  return own.some(Boolean) ? own.map((one) => one ? renamed(one) : null) : undefined;
}

/**
 * Solves an equation or a system on a line or rectangle, periodic or between walls, from any number of points. The
 * first frame is the initial condition. Throws a DivergenceError if the solution blows up or cannot be resolved.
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
  problem: (Problem | NamedProblem) & ProblemWalls,
  options: SolveOptions = {},
): Trajectory {
  requireKnownKeys("solve", options, SOLVE_OPTIONS);
  const parsed = parseWith(equation, { parameters: {}, preferred: problem?.y ? 2 : 1 });
  const { components } = systemOf(parsed);
  const flat = problemFor(parsed, problem);
  const walls = wallsIn(flat, components);
  if (!walls) return integrate(parsed, flat, options);
  requireMirrors(parsed, layoutBetween(flat, walls, components));
  return integrateBetween(walls, parsed, flat, options);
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
  trajectory: Trajectory,
  options: SolveOptions = {},
): Trajectory {
  return solve(equation, problemOf(trajectory), options);
}

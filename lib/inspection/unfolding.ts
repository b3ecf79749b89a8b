// Whether data between walls unfolds into a solution, and whether other data looks as if it would.
import type { Equation } from "../equations/equation.ts";
import { AXIS_NAMES } from "../grids/axis.ts";
import type { Trajectory } from "../grids/trajectory.ts";
import { median } from "../numerics/statistics.ts";
import { InputError } from "../support/errors.ts";
import { choiceText, type Kinds } from "../grids/wall_choice.ts";
import { findFittingKinds, findKinks, type Kink } from "../grids/wall_fit.ts";
import { unfold, wallsOf } from "../grids/unfold.ts";
import { findMirrorObstacle } from "../symmetries/wall_mirrors.ts";
import { sharedWalls, withWalls } from "../grids/with_walls.ts";
import { MAX_RESIDUAL, MAX_WORST_RESIDUAL, measureResidual } from "./residual.ts";
import { canSolveAgain } from "./solved_residual.ts";
import { spread } from "./measures.ts";

const TRAJECTORIES = 3;
const STRETCHES = 3;

/** NaN if there is no telling. */
function unfoldedResidual(equation: Equation, trajectories: readonly Trajectory[]): number {
  const places = spread(trajectories.length, TRAJECTORIES);
  return median(places.map((n) => measureResidual(equation, unfold(trajectories[n]), STRETCHES)));
}

function describeKink({ component, axis, kind }: Kink): string {
  const [mirror, need] = kind === "zero-value"
    ? ["odd", "the value and the second derivative"]
    : ["even", "the first and third derivative"];
  return `${component} does not run on smoothly into its ${mirror} mirror image at the walls in ` +
    `${
      AXIS_NAMES[axis]
    }. That needs ${need} to be zero at both walls, which is not so for a clamped beam, say.`;
}

/**
 * Why data does not unfold into a solution, if it does not. Data that is smooth across its walls is at fault only
 * past `worstResidual`, since a coarse scheme or a wrong coefficient may be the cause.
 */
function findFault(
  trajectories: readonly Trajectory[],
  equation: Equation | undefined,
  worstResidual: number,
): string | undefined {
  const obstacle = equation && findMirrorObstacle(equation, trajectories[0]);
  if (obstacle) return obstacle;
  const kinks = findKinks(trajectories);
  if (kinks.length === 0 && worstResidual === Infinity) return undefined;
  const residual = equation ? unfoldedResidual(equation, trajectories) : NaN;
  if (residual <= MAX_RESIDUAL) return undefined;
  const kink = kinks.find(({ sharpest }) => sharpest) ??
    (residual > MAX_WORST_RESIDUAL ? kinks[0] : undefined);
  const remedy = "Check --walls and --wall-points, or leave them out.";
  if (kink) return `The unfolded data is no solution: ${describeKink(kink)} ${remedy}`;
  if (!(residual > worstResidual)) return undefined;
  const evidence = residual === Infinity ? "solving it again fails" : `residual ${residual.toPrecision(2)}`;
  return `The unfolded data is no solution of ${
    equation!.text
  } (${evidence}). Either the equation is another, ` +
    `or more holds at the walls than a mirror gives, as for a clamped beam. ${remedy}`;
}

/** Refuses data that its walls do not suit. With `solution`, also data that plainly obeys another equation. */
export function requireUnfolding(
  trajectories: readonly Trajectory[],
  equation?: Equation,
  { solution = false } = {},
): void {
  if (!sharedWalls(trajectories)) return;
  const fault = findFault(trajectories, equation, solution ? MAX_WORST_RESIDUAL : Infinity);
  if (fault) throw new InputError(fault);
}

/** The choices of walls that the values suit: along the open axes only, and then along all that they suit. */
export function wallCandidates(trajectories: readonly Trajectory[], openAxes: readonly string[]): string[] {
  const fitting = trajectories[0].axes.map((_, axis) => findFittingKinds(trajectories, axis));
  const isOpen = (axis: number): boolean => openAxes.includes(AXIS_NAMES[axis]);
  if (fitting.some((kinds, axis) => isOpen(axis) && !kinds)) return [];
  const needed = fitting.map((kinds, axis): Kinds | undefined => isOpen(axis) ? kinds : undefined);
  return [...new Set([needed, fitting].filter((byAxis) => byAxis.some(Boolean)).map(choiceText))];
}

/** Whether data unfolds smoothly, or given an equation, whether that has the mirrors and the unfolded data obeys it. */
export function suitsItsWalls(walled: readonly Trajectory[], equation?: Equation): boolean {
  if (!equation) return findKinks(walled).length === 0;
  if (findMirrorObstacle(equation, walled[0])) return false;
  const residual = unfoldedResidual(equation, walled);
  // The weak form hardly looks at the walls, so there the values must also be smooth across them.
  const isTested = canSolveAgain(equation, unfold(walled[0]));
  return residual <= MAX_RESIDUAL && (isTested || suitsItsWalls(walled));
}

/** The walls that data without any seems to have, as text for the option. They have been tried. */
export function suggestedWalls(
  trajectories: readonly Trajectory[],
  openAxes: readonly string[],
  equation?: Equation,
): string | undefined {
  // Steady data gains nothing from being unfolded, since it is neither solved nor trained on.
  if (wallsOf(trajectories[0]) || trajectories[0].steady) return undefined;
  return wallCandidates(trajectories, openAxes).find((walls) =>
    suitsItsWalls(withWalls(trajectories, { walls }), equation)
  );
}

/** The sentence that suggests some walls. */
export function wallsHint(walls: string): string {
  return `It looks as if it lay between walls: give --walls ${walls} (any --length is then the distance between them).`;
}

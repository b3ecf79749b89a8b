// An equation's symmetry holds for its exact solutions. Data may be cropped, unresolved, noisy, or made by a coarse
// scheme, and those flaws are measured here.
import { measureResidual } from "../inspection/residual.ts";
import { chooseExamined } from "../inspection/measures.ts";
import { measureNoise } from "../inspection/noise.ts";
import { findOpenAxes, sharpAtEnds } from "../inspection/periodicity.ts";
import { measureWorstTail, RINGING_TAIL } from "../inspection/resolution.ts";
import { formsShocks, hasShocks } from "../inspection/shocks.ts";
import type { Equation } from "../equations/equation.ts";
import { AXIS_NAMES } from "../grids/axis.ts";
import type { Trajectory } from "../grids/trajectory.ts";
import { median } from "../numerics/statistics.ts";

/** What is known of some data's flaws. */
export interface Flaws {
  /** The axes that are given as periodic, but whose ends do not join. */
  readonly openAxes: readonly number[];
  /** Whether it has jumps that belong to the solution, and that a Fourier series would not do justice to. */
  readonly shocks: boolean;
  /** Whether a shift by part of a cell would ring. */
  readonly unresolved: boolean;
  /** White noise, as a share of the spread. */
  readonly noise: number;
  /** How far the data is from its equation, beyond what noise explains, as a share of its change. */
  readonly residual: number;
}

/** Past this residual, the equation says nothing of the data. */
export const WRONG_RESIDUAL = 0.2;
/** How many stretches of each examined trajectory are solved again. */
const STRETCHES = 3;
/** Solving again is costly in more than one dimension, so fewer trajectories are examined there. */
const COSTLY_SOLVES = 3;

function wouldRing(examined: readonly Trajectory[]): boolean {
  return median(examined.map((one) => measureWorstTail(one, Math.min(1, one.frames - 1)))) > RINGING_TAIL;
}

/**
 * Whether data must be moved and regridded by the low-order methods that spare a shock from ringing. A front that the
 * equation itself keeps smooth, and that does not ring, is served far more accurately by its Fourier series.
 */
export function hasRingingShocks(trajectories: readonly Trajectory[], equation?: Equation): boolean {
  const examined = chooseExamined(trajectories);
  const mayJump = equation !== undefined && formsShocks(equation) || wouldRing(examined);
  return mayJump && hasShocks(examined, equation);
}

/** Examines some data. What was `generated`, or has no equation, is taken to obey its own. */
export function measureFlaws(
  trajectories: readonly Trajectory[],
  source?: Equation,
  generated = false,
): Flaws {
  const equation = generated ? undefined : source;
  const examined = chooseExamined(trajectories);
  const solved = examined.slice(0, examined[0].axes.length > 1 ? COSTLY_SOLVES : undefined);
  const residuals = equation ? solved.map((one) => measureResidual(equation, one, STRETCHES)) : [];
  // With too few frames to solve a stretch, nothing speaks against the equation.
  const residual = median(residuals) || 0;
  const unresolved = wouldRing(examined);
  // A jump between the ends passes for one more shock, unless the equation says that it is none.
  const jumpsAtEnds = unresolved && residual > WRONG_RESIDUAL && examined.every(sharpAtEnds);
  const open = findOpenAxes(examined, equation);
  const { axes } = examined[0];
  const openAxes = [...axes.keys()].filter((axis) =>
    !axes[axis].bounded && (jumpsAtEnds || open.includes(AXIS_NAMES[axis]))
  );
  return {
    openAxes,
    shocks: hasRingingShocks(trajectories, source),
    unresolved,
    noise: measureNoise(examined),
    residual,
  };
}

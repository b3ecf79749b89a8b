// Which symmetries some data bears, and how strongly. An equation's symmetry holds for its exact solutions; data
// may be cropped, unresolved, or made by a coarse scheme.
import { residualOf } from "../inspection/residual.ts";
import { examinedOf } from "../inspection/measures.ts";
import { noiseOf } from "../inspection/noise.ts";
import { openAxesOf, sharpAtEnds } from "../inspection/periodicity.ts";
import { RINGING_TAIL, worstTailOf } from "../inspection/resolution.ts";
import type { Equation } from "../equations/equation.ts";
import type { Trajectory } from "../grids/trajectory.ts";
import { median } from "../numerics/statistics.ts";
import { InputError } from "../support/errors.ts";
import type { MixingSymmetry, PointSymmetry, Symmetry } from "../symmetries/symmetry.ts";
import type { DataScales } from "./data_scales.ts";
import { effectsOf, movesPoints } from "./effect.ts";
import { showsSymmetry } from "./local_rule.ts";

/** What is known of some data's flaws. */
export interface Flaws {
  readonly periodic: boolean;
  /** Whether a shift by part of a cell would ring. */
  readonly unresolved: boolean;
  /** White noise, as a share of the spread. */
  readonly noise: number;
  /** How far the data is from its equation, beyond what noise explains, as a share of its change. */
  readonly residual: number;
}

/** How strongly to use a symmetry, and why not in full. */
export interface Caution {
  readonly strength: number;
  readonly reason?: string;
}

/** Up to this residual the data counts as exact; past it, strengths fall in proportion. */
const EXACT_RESIDUAL = 3e-3;
const LEAST_STRENGTH = 0.2;
/** Past this, the equation says nothing of the data, and only the data can show that it may be mirrored. */
const WRONG_RESIDUAL = 0.2;
const STRETCHES = 3;
/** A discrete symmetry that moves a mean by more spreads than this makes data of another kind. */
const FOREIGN_LEVEL = 2;

/** Examines some data. Without an equation it is taken to obey its own. */
export function flawsOf(trajectories: readonly Trajectory[], equation?: Equation): Flaws {
  const examined = examinedOf(trajectories);
  const solved = examined.slice(0, examined[0].axes.length > 1 ? 3 : undefined);
  const residuals = equation ? solved.map((one) => residualOf(equation, one, STRETCHES)) : [];
  // With too few frames to solve a stretch, nothing speaks against the equation.
  const residual = median(residuals) || 0;
  const unresolved =
    median(examined.map((one) => worstTailOf(one, Math.min(1, one.frames - 1)))) > RINGING_TAIL;
  // A jump between the ends passes for one more shock, unless the equation says that it is none.
  const jumpsAtEnds = unresolved && residual > WRONG_RESIDUAL && examined.every(sharpAtEnds);
  const periodic = openAxesOf(examined, equation).length === 0 && !jumpsAtEnds;
  return { periodic, unresolved, noise: noiseOf(examined), residual };
}

/** Why a symmetry cannot be applied to the data at all, if it cannot. */
export function obstacleTo(symmetry: Symmetry, trajectories: readonly Trajectory[]): string | undefined {
  if (symmetry.kind === "mixing") return obstacleToMixing(symmetry, trajectories);
  for (const trajectory of trajectories) {
    const obstacle = symmetry.obstacle?.(trajectory);
    if (obstacle) return obstacle;
  }
}

function obstacleToMixing(rule: MixingSymmetry, trajectories: readonly Trajectory[]): string | undefined {
  try {
    for (const trajectory of trajectories) rule.mix(trajectory, trajectory, 0.5, { start: 0, frames: 1 });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    // The rest of the message is a remedy, which nobody needs who did not ask for the rule.
    return error.message.split(/\.(?: |$)/)[0];
  }
}

/** Whether a symmetry is one that any scheme on the grid keeps: a shift, a mirror, a turn or a phase. */
function isRigid(symmetry: Symmetry): boolean {
  if (symmetry.kind === "mixing") return false;
  if (symmetry.kind === "discrete") return symmetry.at(1).timeScale > 0;
  return symmetry.range === undefined && !symmetry.quantum;
}

/** Whether a symmetry only shifts space, by an amount that does not change with time. */
export function isShift(
  symmetry: Symmetry,
  sample: Trajectory,
  scales: DataScales,
): symmetry is PointSymmetry {
  return symmetry.kind === "continuous" && isRigid(symmetry) && movesPoints(symmetry, sample, scales);
}

function leftOut(reason: string): Caution {
  return { strength: 0, reason };
}

/** How strongly to use a symmetry that the user did not ask for by name. */
export function cautionFor(
  symmetry: Symmetry,
  trajectories: readonly Trajectory[],
  scales: DataScales,
  flaws: Flaws,
): Caution {
  const [sample] = trajectories;
  if (symmetry.kind !== "mixing" && symmetry.shiftsTime) return { strength: 1 };
  const moves = symmetry.kind === "mixing" || movesPoints(symmetry, sample, scales);
  if (moves && !flaws.periodic) return leftOut("the data is not periodic");
  if (symmetry.kind === "discrete" && effectsOf(symmetry.at(1), sample, scales).level > FOREIGN_LEVEL) {
    return leftOut("it would move the values far from any in the data");
  }
  const rough = `the data obeys the equation only to ${flaws.residual.toPrecision(2)}`;
  const reason = flaws.residual > WRONG_RESIDUAL ? "the data does not obey the equation" : rough;
  if (isRigid(symmetry)) {
    if (flaws.residual <= WRONG_RESIDUAL) return { strength: 1 };
    if (symmetry.kind !== "discrete") {
      return isShift(symmetry, sample, scales) ? { strength: 1 } : leftOut(reason);
    }
    const shown = flaws.periodic && !obstacleTo(symmetry, trajectories) &&
      showsSymmetry(examinedOf(trajectories), symmetry.at(1));
    return shown ? { strength: 1 } : leftOut(reason);
  }
  if (moves && flaws.unresolved) return leftOut("the grid does not resolve the data");
  const strength = Math.min(1, EXACT_RESIDUAL / flaws.residual);
  if (strength === 1) return { strength };
  // A reversal of time or a mixture has no weak form.
  return strength < LEAST_STRENGTH || symmetry.kind !== "continuous" ? leftOut(reason) : { strength, reason };
}

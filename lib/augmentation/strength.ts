// Which symmetries some data bears, and how strongly.
import { listHeaders } from "../datasets/dataset.ts";
import type { PeriodicData } from "../datasets/periodic.ts";
import type { Layout } from "../grids/trajectory.ts";
import type { PointSymmetry, Symmetry } from "../symmetries/symmetry.ts";
import type { DataScales } from "./data_scales.ts";
import { effectsOf, movesPoints } from "./effect.ts";
import { type Flaws, WRONG_RESIDUAL } from "./flaws.ts";
import type { LocalRule } from "./local_rule.ts";

/** How strongly to use a symmetry, and why not in full. */
export interface Verdict {
  readonly strength: number;
  readonly reason?: string;
}

/** What has been measured on some data. */
export interface Evidence {
  readonly data: PeriodicData;
  readonly scales: DataScales;
  readonly flaws: Flaws;
  /** Asked only where the data does not obey its equation. */
  readonly localRule: LocalRule;
}

/** Up to this residual the data counts as exact; past it, strengths fall in proportion. */
const EXACT_RESIDUAL = 3e-3;
/** A symmetry that would be weaker than this is left out. */
const LEAST_STRENGTH = 0.2;
/** A discrete symmetry that moves a mean by more spreads than this makes data of another kind. */
const FOREIGN_LEVEL = 2;

/** Why a symmetry cannot be applied to the data at all, if it cannot. */
export function findObstacle(symmetry: Symmetry, { dataset, sample }: PeriodicData): string | undefined {
  const obstacles = symmetry.kind === "mixing"
    ? sample.trajectories.values().map((trajectory) => symmetry.obstacle?.(trajectory))
    : listHeaders(dataset).values().map((header) => symmetry.obstacle?.(header));
  return obstacles.find(Boolean);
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
  layout: Layout,
  scales: DataScales,
): symmetry is PointSymmetry {
  return symmetry.kind === "continuous" && isRigid(symmetry) && movesPoints(symmetry, layout, scales);
}

function leftOut(reason: string): Verdict {
  return { strength: 0, reason };
}

/** How strongly to use a symmetry that the user did not ask for by name. */
export function judgeSymmetry(symmetry: Symmetry, { data, scales, flaws, localRule }: Evidence): Verdict {
  const [sample] = data.sample.trajectories;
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
    const shown = flaws.periodic && !findObstacle(symmetry, data) && localRule.allows(symmetry.at(1));
    return shown ? { strength: 1 } : leftOut(reason);
  }
  if (moves && flaws.unresolved) return leftOut("the grid does not resolve the data");
  const strength = Math.min(1, EXACT_RESIDUAL / flaws.residual);
  if (strength === 1) return { strength };
  // A reversal of time or a mixture has no weak form.
  return strength < LEAST_STRENGTH || symmetry.kind !== "continuous" ? leftOut(reason) : { strength, reason };
}

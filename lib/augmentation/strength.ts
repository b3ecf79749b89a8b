// Which symmetries hold for some data, and how strongly to use each.
import { listHeaders } from "../datasets/dataset.ts";
import type { PeriodicData } from "../datasets/periodic.ts";
import { AXIS_NAMES } from "../grids/axis.ts";
import type { Trajectory } from "../grids/trajectory.ts";
import { spread } from "../inspection/measures.ts";
import { MAX_RESIDUAL } from "../inspection/residual.ts";
import { Random } from "../numerics/random.ts";
import { makeMove } from "../symmetries/move.ts";
import type { PointMap, PointSymmetry, Symmetry } from "../symmetries/symmetry.ts";
import { applyMove } from "../symmetries/transform.ts";
import { findDomainObstacle, judgeBoundaries } from "./boundary_values.ts";
import {
  findChangedConstant,
  findFullParameter,
  findMovedAxes,
  measureEffects,
  typicalMap,
} from "./effect.ts";
import { type Evidence, isRigid, isShift } from "./evidence.ts";
import { WRONG_RESIDUAL } from "./flaws.ts";

/** How strongly to use a symmetry, and why not in full. */
export interface Verdict {
  readonly strength: number;
  readonly reason?: string;
}

/** Up to this residual the data counts as exact; past it, strengths fall in proportion. */
const EXACT_RESIDUAL = 3e-3;
/** A discrete symmetry that moves a mean by more spreads than this makes data of another kind. */
const MOST_LEVEL_CHANGE = 2;

/** Any scheme smears a shock over a few cells, so data with shocks counts as exact up to this residual. */
const EXACT_WITH_SHOCKS = 0.05;
/** A shift or turn is tested at this share of its period: no simple fraction, so that no effect vanishes by chance. */
const GENERIC = 0.382;
/** A symmetry that has any other element is drawn at least half of the time, so it shows within this many draws. */
const TRIAL_DRAWS = 40;

/** An auxiliary that the data stores and a symmetry cannot move, as a boost cannot move an energy. */
function findUnmoved(symmetry: Symmetry, stored: readonly string[]): string | undefined {
  if (symmetry.kind === "mixing") return undefined;
  const { components, evolving = components?.length, partial } = symmetry.at(1);
  if (!components || partial || !stored.includes(components[0])) return undefined;
  return stored.slice(evolving).find((name) => !components.includes(name));
}

/** Why a symmetry does not suit the grids of some data, or cannot mix it, if that is so. */
export function findObstacle(symmetry: Symmetry, { dataset, sample }: PeriodicData): string | undefined {
  const unmoved = findUnmoved(symmetry, dataset.header(0).components);
  if (unmoved) return `it does not change ${unmoved} linearly; read the data without ${unmoved} to use it`;
  const obstacles = symmetry.kind === "mixing"
    ? sample.trajectories.values().map((trajectory) => symmetry.obstacle?.(trajectory))
    : listHeaders(dataset).values().map((header) => symmetry.obstacle?.(header));
  return obstacles.find(Boolean);
}

/** Whether a discrete symmetry is never drawn, as a shift by a force's period is not on a grid of one period. */
export function isAlwaysIdentity(symmetry: Symmetry, { dataset }: PeriodicData): boolean {
  if (symmetry.kind !== "discrete") return false;
  const random = new Random("idle");
  const headers = spread(dataset.count, TRIAL_DRAWS).map((index) => dataset.header(index));
  return Array.from({ length: TRIAL_DRAWS }).every((_, draw) =>
    symmetry.sample(random, headers[draw % headers.length]) === 0
  );
}

/** Why a symmetry cannot be applied on a bounded domain, or beside a static field, if it cannot. */
export function findGeometricObstacle(
  symmetry: Symmetry,
  { data, scales, slides }: Evidence,
): string | undefined {
  const header = data.dataset.header(0);
  const medium = header.given?.find(({ kind }) => kind === "static");
  const isBounded = header.axes.some(({ bounded }) => bounded);
  if (symmetry.kind === "mixing") {
    if (scales.given.some(({ spread }) => spread > 0)) return "the trajectories solve different equations";
    return isBounded ? "it needs periodic data" : undefined;
  }
  const map = typicalMap(symmetry);
  if (medium && measureEffects(map, header, scales).speed > 0) {
    return `it would make the static field ${medium.name} travel`;
  }
  return isBounded ? findDomainObstacle(map, header, slides) : undefined;
}

function leftOut(reason: string): Verdict {
  return { strength: 0, reason };
}

/** An element that is as far from the identity as those that will be drawn. */
function chooseTestMap(symmetry: PointSymmetry, { data, scales }: Evidence): PointMap {
  const [layout] = data.sample.trajectories;
  if (symmetry.kind === "discrete") return symmetry.at(1);
  if (!isRigid(symmetry)) {
    return symmetry.at(symmetry.quantum?.(layout) ?? findFullParameter(symmetry, layout, scales));
  }
  const [axis] = findMovedAxes(symmetry, layout, scales);
  const period = axis === undefined
    ? 2 * Math.PI
    : layout.axes[axis].length / symmetry.at(1).at(0).shift[axis];
  return symmetry.at(GENERIC * period);
}

function changesStatistics(map: PointMap, { statistics, fit }: Evidence): boolean {
  const wholeCells = [...AXIS_NAMES.keys()];
  return statistics.refutes((window: Trajectory) =>
    applyMove(window, makeMove(map, window, { ...fit, wholeCells }))
  );
}

/** Why a map would make data of another problem, whether or not the data obeys its equation. */
function findChangeOfProblem(symmetry: PointSymmetry, evidence: Evidence): string | undefined {
  const { data, scales, signs, boundaries, statistics } = evidence;
  const [layout] = data.sample.trajectories;
  const map = chooseTestMap(symmetry, evidence);
  const constant = findChangedConstant(map, layout, scales);
  if (constant) return `it would change ${constant}, which is the same in all the data`;
  if (symmetry.kind === "discrete") {
    if (measureEffects(map, layout, scales).level > MOST_LEVEL_CHANGE) {
      return "it would move the values far from any in the data";
    }
    const signed = signs.findEndangered(map, "discrete");
    if (signed) return `it would change the sign of ${signed}`;
  }
  if (!boundaries) return undefined;
  const { reason, unknown } = judgeBoundaries(map, boundaries);
  if (reason || !unknown) return reason;
  // Open ends that are alike may be swapped, as may others if enough data shows no difference.
  const mayPass = isRigid(symmetry) && (unknown === "alike" || statistics.hasPower);
  if (!mayPass) return "the data does not show what holds at its ends";
  return changesStatistics(map, evidence) ? "the data differs from its image at the ends" : undefined;
}

/** Whether data that does not obey its equation shows a shift, a mirror or a turn by itself. */
function isShownByData(symmetry: PointSymmetry, evidence: Evidence): boolean {
  const { data, scales, localRule, statistics } = evidence;
  const map = chooseTestMap(symmetry, evidence);
  if (symmetry.kind === "continuous") {
    return isShift(symmetry, data.sample.trajectories[0], scales) && !changesStatistics(map, evidence);
  }
  return localRule.allows(map) ?? (statistics.hasPower && !changesStatistics(map, evidence));
}

/** Why data with no equation does not show a shift, a mirror or a turn, if it does not. */
export function judgeWithoutEquation(symmetry: PointSymmetry, evidence: Evidence): string | undefined {
  const { data, scales, flaws, statistics } = evidence;
  const moved = findMovedAxes(symmetry, data.sample.trajectories[0], scales);
  if (moved.some((axis) => flaws.openAxes.includes(axis))) return "the data is not periodic";
  const foreign = findChangeOfProblem(symmetry, evidence);
  if (foreign || isShownByData(symmetry, evidence)) return foreign;
  return statistics.hasPower
    ? "the data differs from its image"
    : "there are too few trajectories to show it";
}

/** How strongly to use a symmetry that can be applied, and that the user did not ask for by name. */
export function judgeSymmetry(symmetry: Symmetry, evidence: Evidence): Verdict {
  const { data, scales, flaws } = evidence;
  const [layout] = data.sample.trajectories;
  const mixes = symmetry.kind === "mixing";
  if (!mixes && symmetry.shiftsTime) return { strength: 1 };
  const moved = mixes ? [...layout.axes.keys()] : findMovedAxes(symmetry, layout, scales);
  if (moved.some((axis) => flaws.openAxes.includes(axis))) return leftOut("the data is not periodic");
  const foreign = mixes ? undefined : findChangeOfProblem(symmetry, evidence);
  if (foreign) return leftOut(foreign);

  const disobeys = flaws.residual > WRONG_RESIDUAL;
  const reason = disobeys
    ? "the data does not obey the equation"
    : `the data obeys the equation only to ${flaws.residual.toPrecision(2)}`;
  if (!mixes && isRigid(symmetry)) {
    return !disobeys || isShownByData(symmetry, evidence) ? { strength: 1 } : leftOut(reason);
  }
  if (flaws.shocks && symmetry.kind === "discrete") {
    return leftOut("the data has shocks, which cannot run backwards");
  }
  if (flaws.shocks && mixes) return leftOut("the data has shocks");
  if (!flaws.shocks && moved.length > 0 && flaws.unresolved) {
    return leftOut("the grid does not resolve the data");
  }
  const strength = Math.min(1, (flaws.shocks ? EXACT_WITH_SHOCKS : EXACT_RESIDUAL) / flaws.residual);
  if (strength === 1) return { strength };
  // Nothing but the equation justifies this symmetry, so the data must count as a solution of it. With a larger
  // residual, the range would have to be so narrow that the copies would add error and hardly any variety.
  const isSolution = flaws.residual <= (flaws.shocks ? WRONG_RESIDUAL : MAX_RESIDUAL);
  // A reversal of time or a mixture cannot be made weaker.
  return isSolution && symmetry.kind === "continuous" ? { strength, reason } : leftOut(reason);
}

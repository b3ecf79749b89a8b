// Whether data that disobeys an equation would obey it, if one thing were larger or smaller by some factor.
import type { Equation } from "../equations/equation.ts";
import type { Trajectory } from "../grids/trajectory.ts";
import { median } from "../numerics/statistics.ts";
import { InputError } from "../support/errors.ts";
import { MAX_RESIDUAL, measureResidual } from "./residual.ts";

/** An equation and a trajectory, after a change to either by a factor. */
export type Change = (factor: number, trajectory: Trajectory) => [Equation, Trajectory];

/** A factor, and the residual that it leaves. */
export interface FoundFactor {
  readonly factor: number;
  readonly residual: number;
  /** Whether factors a percent away do as well, as where noise or a coarse grid is allowed for. */
  readonly rough?: boolean;
}

/** The stretches of frames over which each residual is measured. */
const STRETCHES = 3;
/** The most parabolas that are fitted. */
const ROUNDS = 4;
/** How far to either side, as a share of the factor, the residual is tried at most and at least. */
const REACH = { most: 0.15, least: 0.01 };
/** A residual this small gives the factor to four digits, unless it is as small all around. */
const SETTLED = 2e-4;
/** A residual under this is mostly what no factor changes. */
const FLOOR = MAX_RESIDUAL / 5;
/** A round that leaves more than this share of the residual is the last. */
const PROGRESS = 0.7;

/** Near the right factor the residual grows in proportion to the error, so its square is a parabola. */
function moveToVertex(
  { factor, residual }: FoundFactor,
  reach: number,
  measure: (factor: number) => number,
): FoundFactor {
  const [below, above] = [1 - reach, 1 + reach].map((share) => measure(factor * share) ** 2);
  const bend = below + above - 2 * residual ** 2;
  const vertex = bend > 0 ? factor * (1 - reach * (above - below) / (2 * bend)) : NaN;
  return { factor: vertex, residual: measure(vertex) };
}

/** Minimises the residual over the factor by successive parabolas, from the `fitted` factor or else from 1. */
function descend(fitted: number | undefined, measure: (factor: number) => number): FoundFactor {
  let best: FoundFactor = { factor: fitted ?? 1, residual: measure(fitted ?? 1) };
  for (let round = 0; round < ROUNDS && best.residual > SETTLED && best.residual < Infinity; round++) {
    const next = moveToVertex(best, Math.max(REACH.least, Math.min(REACH.most, 2 * best.residual)), measure);
    const progresses = next.residual < PROGRESS * best.residual;
    if (next.residual < best.residual) best = next;
    if (!progresses) break;
  }
  const isFlat = best.residual < FLOOR &&
    [1 - REACH.least, 1 + REACH.least].some((share) =>
      measure(best.factor * share) <= best.residual + SETTLED
    );
  if (!isFlat) return best;
  // The minimum is flat. A fitted factor is then the best there is; failing that, a wide parabola finds its middle.
  if (best.factor === fitted) return { ...best, rough: true };
  const middle = moveToVertex(best, REACH.most, measure);
  return { ...middle.residual < FLOOR ? middle : best, rough: true };
}

function measureChanged(change: Change, factor: number, trajectory: Trajectory): number {
  try {
    return Number.isFinite(factor) ? measureResidual(...change(factor, trajectory), STRETCHES) : NaN;
  } catch (error) {
    // The change may make no problem that can be solved, as where a forcing does not fit a new period.
    if (error instanceof InputError) return NaN;
    throw error;
  }
}

/**
 * The factor with which some unfolded trajectories obey, near a `fitted` one or else near 1. It is sought on the
 * first trajectory, and then tested on all. Undefined if there is none.
 */
export function findFactor(
  change: Change,
  trajectories: readonly Trajectory[],
  fitted?: number,
): FoundFactor | undefined {
  const [first, ...others] = trajectories;
  const best = descend(fitted, (factor) => factor > 0 ? measureChanged(change, factor, first) : NaN);
  if (!(best.residual <= MAX_RESIDUAL)) return undefined;
  const residual = median([best.residual, ...others.map((one) => measureChanged(change, best.factor, one))]);
  return residual <= MAX_RESIDUAL ? { ...best, residual } : undefined;
}

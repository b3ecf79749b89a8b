// Ways to draw from less than all of a symmetry group.
import type { Header } from "../grids/trajectory.ts";
import type { Random } from "../numerics/random.ts";
import { fitToLayout } from "../symmetries/fitting.ts";
import type { PointSymmetry, Symmetry } from "../symmetries/symmetry.ts";

/** A symmetry that is the identity but for a share of its draws. */
export function sometimes(symmetry: Symmetry, share: number): Symmetry {
  if (share >= 1) return symmetry;
  const sample = (random: Random, header: Header): number =>
    random.uniform() < share ? symmetry.sample(random, header) : 0;
  return { ...symmetry, sample } as Symmetry;
}

/** A group whose parameter is drawn from a range, and rounded to its quantum if it has one. */
export function within(symmetry: PointSymmetry, [low, high]: readonly [number, number]): PointSymmetry {
  return {
    ...symmetry,
    sample(random, header) {
      const epsilon = random.uniform(low, high);
      const quantum = symmetry.quantum?.(header);
      return quantum ? Math.round(epsilon / quantum) * quantum : epsilon;
    },
  };
}

/** A shift whose parameter moves the grid onto itself. */
export function byWholeCells(shift: PointSymmetry): PointSymmetry {
  return {
    ...shift,
    sample(random, header) {
      const speeds = fitToLayout(shift.at(1), header).at(0).shift;
      const axis = speeds.findIndex((speed) => speed !== 0);
      const { length, points } = header.axes[axis];
      return random.integer(points) * length / points / speeds[axis];
    },
  };
}

import { augment as augmentGeneral } from "../augmentation/augment.ts";
import type { SymmetryUse } from "../augmentation/plan.ts";
import type { WallOptions } from "../grids/wall_choice.ts";
import type { Interpolation } from "../interpolators/interpolator.ts";
import type { WorkOptions } from "../support/progress.ts";
import { type Equation, fromPublicEquation } from "./equation.ts";
import { shapeOfLayout } from "./point_map.ts";
import { fromPublicSelection } from "./symmetries.ts";
import type { SymmetrySelection } from "./symmetry_types.ts";
import { type AnyTrajectory, fromFlatList, toFlat, type Trajectory } from "./trajectory.ts";

/** What `augment` takes. */
export interface AugmentOptions extends WallOptions, WorkOptions {
  /** The equation that the trajectories obey. */
  equation: Equation | string;
  /** Which symmetries to draw from. The default is "full". */
  symmetries?: SymmetrySelection;
  /** Factors on the ranges that follow from the data, by name, such as `{ g3: 0.5 }`. */
  strengths?: Readonly<Record<string, number>>;
  /** How many copies to make of each trajectory. The default is 1. */
  copies?: number;
  /** Makes each copy a window of this many frames, which "full" resamples to a dt like the data's. */
  frames?: number;
  /** The same seed gives the same copies. The default is 0. */
  seed?: number;
  /** How shifts by part of a grid cell are done. The default is "fourier". */
  interpolation?: Interpolation;
  /** Called once, before any copy is made, with how each symmetry will be used. */
  onPlan?: (uses: readonly SymmetryUse[]) => void;
}

/**
 * Randomly transformed copies of each trajectory: all those of the first, then those of the second, and so on.
 * Ranges follow from the data's own scales. Where a symmetry mixes solutions, a copy may first be mixed with
 * another of the trajectories. Between walls, only the symmetries that keep them are used.
 *
 * ```ts
 * import { augment, solve } from "@lpsda/lpsda";
 * const trajectory = solve("kdv", { initial: [0, 0.1, 0, -0.1], length: 64, dt: 0.1, frames: 3 });
 * augment([trajectory], { equation: "kdv", symmetries: "g2,g3", copies: 4 }).length; // 4
 * ```
 */
export function augment(trajectories: readonly AnyTrajectory[], options: AugmentOptions): Trajectory[] {
  const sources = fromFlatList(trajectories);
  const equation = fromPublicEquation(options.equation);
  const symmetries = sources?.[0] && options.symmetries &&
    fromPublicSelection(options.symmetries, shapeOfLayout(sources[0]));
  return augmentGeneral(sources, { ...options, equation, symmetries }).map(toFlat);
}

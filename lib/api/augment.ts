import { planCopies, requireCopyOptions } from "../augmentation/augment.ts";
import type { SymmetryUse } from "../augmentation/plan.ts";
import { type Dataset, listHeaders } from "../datasets/dataset.ts";
import { takeSample } from "../datasets/sample.ts";
import { watchSync } from "../display/watch.ts";
import { equationFor } from "../equations/equation_for.ts";
import { frameSize } from "../grids/trajectory.ts";
import { requireUnfolding } from "../inspection/unfolding.ts";
import { requireAwaited, requireKnownKeys } from "../support/checks.ts";
import { InputError } from "../support/errors.ts";
import { toWalledDataset } from "./files.ts";
import type { WallOptions } from "../grids/wall_choice.ts";
import type { Interpolation } from "../interpolators/interpolator.ts";
import type { WorkOptions } from "../support/progress.ts";
import { type Equation, fromPublicEquation } from "./equation.ts";
import { shapeOfLayout } from "./point_map.ts";
import { fromPublicSelection } from "./symmetries.ts";
import type { SymmetrySelection } from "./symmetry_types.ts";
import { type AnyTrajectory, toFlatList, type Trajectory } from "./trajectory.ts";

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
  /** Uses only moves that keep dx and dt, for a model that is not told them. The default is false. */
  sameGrid?: boolean;
  /** Called once, before any copy is made, with how each symmetry will be used. */
  onPlan?: (uses: readonly SymmetryUse[]) => void;
}

const OPTIONS =
  "equation symmetries strengths copies frames seed interpolation sameGrid walls wallPoints onPlan onProgress onNotice signal";
/** The most values that one call returns: 4 GiB of them. */
const MOST_VALUES = 2 ** 29;

function requireRoom(data: Dataset, { copies = 1, frames }: AugmentOptions): void {
  const size = copies *
    listHeaders(data).reduce((sum, one) => sum + (frames ?? one.frames) * frameSize(one), 0);
  if (size <= MOST_VALUES) return;
  throw new InputError(
    `${copies} copies would take ${
      (size / 2 ** 27).toFixed(1)
    } GiB, past the limit of 4 GiB. Make fewer copies ` +
      "at a time, with different seeds, or use the command lpsda augment, which writes them as it goes.",
  );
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
export function augment(
  trajectories: readonly AnyTrajectory[] | Dataset,
  options: AugmentOptions,
): Trajectory[] {
  requireAwaited(trajectories);
  return watchSync("augment", options, (watched) => makeCopies(trajectories, watched));
}

function makeCopies(trajectories: readonly AnyTrajectory[] | Dataset, options: AugmentOptions): Trajectory[] {
  requireKnownKeys("augment", options, OPTIONS.split(" "));
  if (Array.isArray(trajectories) && trajectories.length === 0) return [];
  if (!Array.isArray(trajectories) && typeof (trajectories as Dataset)?.read !== "function") {
    throw new InputError("augment takes a list. Pass one trajectory as [trajectory].");
  }
  const data = toWalledDataset(trajectories, options);
  const equation = equationFor(fromPublicEquation(options.equation), data.header(0));
  const symmetries = fromPublicSelection(options.symmetries ?? "full", shapeOfLayout(data.header(0)));
  const request = { ...options, equation, symmetries };
  requireCopyOptions(data, request);
  requireRoom(data, options);
  const sample = takeSample(data);
  requireUnfolding(sample.trajectories, equation, { solution: true });
  const copies = planCopies(data, request, sample);
  options.onPlan?.(copies.uses);
  return toFlatList(copies.trajectories);
}

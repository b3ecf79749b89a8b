import { requireUnfolding } from "../inspection/unfolding.ts";
import type { Equation } from "../equations/equation.ts";
import { equationFor } from "../equations/equation_for.ts";
import { frameSize, type Trajectory, windowOf } from "../grids/trajectory.ts";
import { resampleInTime } from "../interpolators/between_frames.ts";
import { type Interpolation, INTERPOLATIONS } from "../interpolators/interpolator.ts";
import { Random } from "../numerics/random.ts";
import { requireChoice, requireInteger, requireKnownKeys } from "../support/checks.ts";
import { InputError } from "../support/errors.ts";
import type { WorkOptions } from "../support/progress.ts";
import type { SymmetrySelection } from "../symmetries/select.ts";
import { transform } from "../symmetries/transform.ts";
import type { WallOptions } from "../grids/wall_choice.ts";
import { fold, unfold, wallsOf } from "../grids/unfold.ts";
import { withWalls } from "../grids/with_walls.ts";
import { type Augmentation, planAugmentation, type SymmetryUse } from "./plan.ts";
import { sampleMap } from "./sample_map.ts";
import { choose } from "./selection.ts";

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

const OPTIONS =
  "equation symmetries strengths copies frames seed interpolation walls wallPoints onPlan onProgress onNotice signal";
/** The most values that one call makes: 4 GiB of them. */
const MOST_VALUES = 2 ** 29;

function requireOptions(trajectories: readonly Trajectory[], options: AugmentOptions): void {
  requireKnownKeys("augment", options, OPTIONS.split(" "));
  if (!Array.isArray(trajectories)) {
    throw new InputError("augment takes a list. Pass one trajectory as [trajectory].");
  }
  const { copies = 1, frames, seed = 0, interpolation = "fourier" } = options;
  requireInteger("copies", copies, 1, 1_000_000);
  requireInteger("seed", seed, 0);
  requireChoice("interpolation", interpolation, INTERPOLATIONS);
  if (frames !== undefined) trajectories.forEach((one) => requireInteger("frames", frames, 1, one.frames));
  const size = copies * trajectories.reduce((sum, one) => sum + (frames ?? one.frames) * frameSize(one), 0);
  if (size <= MOST_VALUES) return;
  throw new InputError(
    `${copies} copies would take ${(size / 2 ** 27).toFixed(1)} GiB, past the limit of 4 GiB. ` +
      "Make fewer copies at a time, with different seeds.",
  );
}

/** The trajectory at `index`, mixed with another by each rule. */
function mixtureOf(
  trajectories: readonly Trajectory[],
  index: number,
  { symmetries }: Augmentation,
  random: Random,
): Trajectory {
  const count = trajectories.length;
  return symmetries.reduce((mixed, rule) => {
    if (rule.kind !== "mixing" || count === 1) return mixed;
    const partner = trajectories[(index + 1 + random.integer(count - 1)) % count];
    return rule.mix(mixed, partner, rule.sample(random));
  }, trajectories[index]);
}

function copyOf(
  source: Trajectory,
  index: number,
  { symmetries, resampler }: Augmentation,
  { frames, interpolation }: AugmentOptions,
  random: Random,
): Trajectory {
  if (resampler && frames) {
    const placement = resampler.place(index, frames, random);
    return transform(resampleInTime(source, placement, frames), placement.map, { interpolation });
  }
  const window = frames ? windowOf(source, random.integer(source.frames - frames + 1), frames) : source;
  return transform(window, sampleMap(symmetries, random, window), { interpolation });
}

/**
 * Randomly transformed copies of each trajectory: all those of the first, then those of the second, and so on.
 * Ranges follow from the data's own scales. Where a symmetry mixes solutions, a copy may first be mixed with
 * another of the trajectories. Between walls, only the symmetries that keep them are used.
 */
export function augment(trajectories: readonly Trajectory[], options: AugmentOptions): Trajectory[] {
  requireOptions(trajectories, options);
  if (trajectories.length === 0) return [];
  const { symmetries = "full", strengths = {}, copies = 1, seed = 0, onNotice } = options;
  const equation = equationFor(options.equation, trajectories[0]);
  const originals = withWalls(trajectories, options);
  requireUnfolding(originals, equation, { solution: true });
  const choice = choose(equation, symmetries, originals[0]);
  const unfolded = originals.map(unfold);
  const windowed = options.frames !== undefined;
  const augmentation = planAugmentation(unfolded, { equation, choice, strengths, windowed, onNotice });
  options.onPlan?.(augmentation.uses);
  const mixing = augmentation.symmetries.find(({ kind }) => kind === "mixing");
  if (mixing && trajectories.length === 1) {
    onNotice?.(`${mixing.name} needs two trajectories and there is one, so it is not applied.`);
  }
  const total = trajectories.length * copies;
  return trajectories.flatMap((_, index) =>
    Array.from({ length: copies }, (_, copy) => {
      options.signal?.throwIfAborted();
      const random = new Random(seed, "augment", index, copy);
      const result = copyOf(
        mixtureOf(unfolded, index, augmentation, random),
        index,
        augmentation,
        options,
        random,
      );
      options.onProgress?.({ task: "augmenting", done: index * copies + copy + 1, total });
      return fold(result, wallsOf(originals[0]));
    })
  );
}

import type { Equation } from "../equations/equation.ts";
import type { Trajectory } from "../equations/trajectory.ts";
import { type Interpolation, INTERPOLATIONS } from "../interpolators/interpolator.ts";
import { Random } from "../numerics/random.ts";
import { requireChoice, requireInteger, requireKnownKeys } from "../support/checks.ts";
import { InputError } from "../support/errors.ts";
import type { WorkOptions } from "../support/progress.ts";
import { compose } from "../symmetries/point_map.ts";
import { symmetriesOf, type SymmetrySelection } from "../symmetries/select.ts";
import type { PointMap, Symmetry } from "../symmetries/symmetry.ts";
import { transform } from "../symmetries/transform.ts";

/** What `augment` takes. */
export interface AugmentOptions extends WorkOptions {
  /** The equation that the trajectories obey. */
  equation: Equation | string;
  /** Which symmetries to draw from. The default is "all". */
  symmetries?: SymmetrySelection;
  /** How many copies to make of each trajectory. The default is 1. */
  copies?: number;
  /** The same seed gives the same copies. The default is 0. */
  seed?: number;
  /** How shifts by part of a grid cell are done. The default is "fourier". */
  interpolation?: Interpolation;
}

/** The most values that one call makes: 4 GiB of them. */
const MOST_VALUES = 2 ** 29;

/**
 * A random element of each point symmetry, composed in order. Time shifts go last, so that they only relabel
 * the times and do not leak through a boost into a shift in space. Rules that mix solutions are passed over.
 *
 * ```ts
 * import { Random, sampleMap, solve, symmetriesOf, transform } from "@lpsda/lpsda";
 * const trajectory = solve("kdv", { initial: [0, 0.1, 0, -0.1], length: 64, dt: 0.1, frames: 3 });
 * transform(trajectory, sampleMap(symmetriesOf("kdv"), new Random(0), trajectory));
 * ```
 */
export function sampleMap(symmetries: readonly Symmetry[], random: Random, trajectory: Trajectory): PointMap {
  const maps: PointMap[] = [], timeShifts: PointMap[] = [];
  for (const symmetry of symmetries) {
    if (symmetry.kind === "mixing") continue;
    (symmetry.shiftsTime ? timeShifts : maps).push(symmetry.at(symmetry.sample(random, trajectory)));
  }
  return compose(...maps, ...timeShifts);
}

/**
 * Randomly transformed copies of each trajectory: all those of the first, then those of the second, and so on.
 * Where a symmetry mixes solutions, a copy is first mixed with another of the trajectories.
 *
 * ```ts
 * import { augment, solve } from "@lpsda/lpsda";
 * const trajectory = solve("kdv", { initial: [0, 0.1, 0, -0.1], length: 64, dt: 0.1, frames: 3 });
 * augment([trajectory], { equation: "kdv", symmetries: "g2,g3", copies: 4 }).length; // 4
 * ```
 */
export function augment(trajectories: readonly Trajectory[], options: AugmentOptions): Trajectory[] {
  const known = [
    "equation",
    "symmetries",
    "copies",
    "seed",
    "interpolation",
    "onProgress",
    "onNotice",
    "signal",
  ];
  requireKnownKeys("augment", options, known);
  if (!Array.isArray(trajectories)) {
    throw new InputError("augment takes a list. Pass one trajectory as [trajectory].");
  }
  const { copies = 1, seed = 0, interpolation = "fourier" } = options, count = trajectories.length;
  requireInteger("copies", copies, 1, 1_000_000);
  requireInteger("seed", seed, 0);
  requireChoice("interpolation", interpolation, INTERPOLATIONS);
  const size = copies * trajectories.reduce((sum, { values }) => sum + values.length, 0);
  if (size > MOST_VALUES) {
    throw new InputError(
      `${copies} copies would take ${(size / 2 ** 27).toFixed(1)} GiB, past the limit of 4 GiB. ` +
        "Make fewer copies at a time, with different seeds.",
    );
  }
  const symmetries = symmetriesOf(options.equation, options.symmetries);
  const mixing = symmetries.filter((symmetry) => symmetry.kind === "mixing");
  if (count === 1 && mixing.length > 0) {
    options.onNotice?.(`${mixing[0].name} needs two trajectories and there is one, so it is not applied.`);
  }
  return trajectories.flatMap((trajectory, index) =>
    Array.from({ length: copies }, (_, copy) => {
      options.signal?.throwIfAborted();
      const random = new Random(seed, "augment", index, copy);
      let mixed = trajectory;
      for (const rule of count > 1 ? mixing : []) {
        mixed = rule.mix(
          mixed,
          trajectories[(index + 1 + random.integer(count - 1)) % count],
          rule.sample(random),
        );
      }
      const result = transform(mixed, sampleMap(symmetries, random, mixed), { interpolation });
      options.onProgress?.({ task: "augmenting", done: index * copies + copy + 1, total: count * copies });
      return result;
    })
  );
}

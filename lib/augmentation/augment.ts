import { type Dataset, listHeaders } from "../datasets/dataset.ts";
import { makePeriodic } from "../datasets/periodic.ts";
import type { Sample } from "../datasets/sample.ts";
import type { Equation } from "../equations/equation.ts";
import { equationFor } from "../equations/equation_for.ts";
import { AXIS_NAMES } from "../grids/axis.ts";
import type { Layout, Trajectory } from "../grids/trajectory.ts";
import { foldOnto } from "../grids/unfold.ts";
import { type Interpolation, INTERPOLATIONS } from "../interpolators/interpolator.ts";
import { requireChoice, requireInteger } from "../support/checks.ts";
import { InputError } from "../support/errors.ts";
import type { WorkOptions } from "../support/progress.ts";
import type { SymmetrySelection } from "../symmetries/select.ts";
import { fitToLayout } from "../symmetries/fitting.ts";
import { typicalMap } from "./effect.ts";
import { makePlan, type Plan, type SymmetryUse } from "./plan.ts";
import { Sampler } from "./sampler.ts";
import { chooseSymmetries } from "./selection.ts";

/** Which copies to make. The public `AugmentOptions` explains each member. */
export interface CopyOptions extends WorkOptions {
  equation: Equation | string;
  symmetries?: SymmetrySelection;
  strengths?: Readonly<Record<string, number>>;
  copies?: number;
  frames?: number;
  seed?: number;
  interpolation?: Interpolation;
  sameGrid?: boolean;
}

/** Copies that are yet to be made. */
export interface Copies {
  /** How each symmetry will be used. */
  readonly uses: readonly SymmetryUse[];
  /** Those of "dx", "dy", "dz" and "dt" that differ between a trajectory and its copies. */
  readonly changedSteps: readonly string[];
  /** The frames of each copy to come. */
  readonly frames: readonly number[];
  /** Makes each as it is asked for: all those of the first trajectory, then those of the second, and so on. */
  readonly trajectories: Iterable<Trajectory>;
}

/** Copies of one trajectory, and of all together. */
const MOST_COPIES = 1_000_000;
const MOST_IN_ALL = 2 ** 26;

/** Refuses options that make no sense for some data, before any of it is read. */
export function requireCopyOptions(data: Dataset, options: Omit<CopyOptions, "equation">): void {
  const { copies = 1, frames, seed = 0, interpolation = "fourier" } = options;
  requireInteger("copies", copies, 1, MOST_COPIES);
  requireInteger("seed", seed, 0);
  requireChoice("interpolation", interpolation, INTERPOLATIONS);
  if (frames === undefined) return;
  const longest = listHeaders(data).reduce((most, header) => Math.max(most, header.frames), 0);
  requireInteger("frames", frames, 1, longest);
}

function findChangedSteps({ symmetries }: Plan, layout: Layout): string[] {
  const maps = symmetries.flatMap((symmetry) =>
    symmetry.kind === "continuous" ? fitToLayout(typicalMap(symmetry), layout) : []
  );
  const { length } = layout.axes;
  const stretched = AXIS_NAMES.slice(0, length).filter((_, axis) =>
    maps.some(({ space }) => space[axis * (length + 1)] !== 1)
  );
  return [...stretched, ...maps.some(({ timeScale }) => timeScale !== 1) ? ["t"] : []].map((name) =>
    `d${name}`
  );
}

/** Plans the augmentation of some data. No copy is made until it is asked for, so they need not fit in memory. */
export function planCopies(given: Dataset, options: CopyOptions, sample?: Sample): Copies {
  requireCopyOptions(given, options);
  const { symmetries = "full", strengths = {}, copies = 1, frames, seed = 0, interpolation = "fourier" } =
    options;
  const { sameGrid, onNotice, onProgress, signal } = options;
  const equation = equationFor(options.equation, given.header(0));
  const data = makePeriodic(given, sample);
  const choice = chooseSymmetries(equation, symmetries, data.layout);
  const plan = makePlan(data, {
    equation,
    choice,
    strengths,
    windowed: frames !== undefined,
    sameGrid,
    onNotice,
  });
  const mixing = plan.symmetries.find(({ kind }) => kind === "mixing");
  if (mixing && given.count === 1) {
    onNotice?.(`${mixing.name} needs two trajectories and there is one, so it is not applied.`);
  }
  const lengths = listHeaders(given).map((header) => header.frames);
  const sources = [...lengths.keys()].filter((source) => lengths[source] >= (frames ?? 1));
  if (sources.length < lengths.length) {
    onNotice?.(
      `Left out ${
        lengths.length - sources.length
      } of ${lengths.length} trajectories, which have fewer than ${frames} frames.`,
    );
  }
  const total = sources.length * copies;
  if (total > MOST_IN_ALL) {
    throw new InputError(
      `${total} copies in all are past the limit of ${MOST_IN_ALL}. Make fewer at a time, with different seeds.`,
    );
  }
  const sampler = new Sampler(data.dataset, plan, { seed, interpolation });
  const images = frames === undefined ? sampler.listImages(0)?.length : undefined;
  if (images !== undefined && images < copies) {
    onNotice?.(
      `Each trajectory has only ${images} different ${
        images === 1 ? "image" : "images"
      }, itself among them, so ` +
        `${copies} copies hold repeats.`,
    );
  }

  function* makeCopies(): Generator<Trajectory> {
    for (let done = 0; done < total; done++) {
      signal?.throwIfAborted();
      const window = sampler.read(sampler.draw(sources[Math.floor(done / copies)], done % copies, frames));
      onProgress?.({ task: "augmenting", done: done + 1, total });
      yield foldOnto(window, data.layout);
    }
  }

  return {
    uses: plan.uses,
    changedSteps: sameGrid ? [] : findChangedSteps(plan, data.layout),
    frames: sources.flatMap((source) => new Array<number>(copies).fill(frames ?? lengths[source])),
    trajectories: makeCopies(),
  };
}

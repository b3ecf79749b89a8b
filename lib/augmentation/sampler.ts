// The one source of augmented windows, for `augment` and for `train`. Drawing a window reads no values; reading it
// draws no random numbers.
import type { Dataset } from "../datasets/dataset.ts";
import { type FrameRange, frameSize, type Trajectory } from "../grids/trajectory.ts";
import {
  findFramesRead,
  resampleInTime,
  type Stretch,
  stretchHeader,
} from "../interpolators/between_frames.ts";
import type { Interpolation } from "../interpolators/interpolator.ts";
import { Random } from "../numerics/random.ts";
import { makeMove, type Move } from "../symmetries/move.ts";
import type { MixingSymmetry, PointMap } from "../symmetries/symmetry.ts";
import { applyMove } from "../symmetries/transform.ts";
import { Memo } from "../support/memo.ts";
import { hasFiniteImages, listImages } from "./images.ts";
import type { Plan } from "./plan.ts";
import { sampleMap } from "./sample_map.ts";
import type { Placement } from "./time_resampler.ts";

/** That a window is mixed with the same frames of another trajectory. */
export interface Mixture {
  /** The name of the rule. */
  readonly rule: string;
  readonly partner: number;
  readonly weight: number;
}

/** One augmented window, as plain data: which frames of which trajectory, mixed with what, and how they are moved. */
export interface Draw extends Stretch {
  readonly source: number;
  readonly frames: number;
  readonly mixtures: readonly Mixture[];
  readonly move: Move;
}

/** How a sampler draws. */
export interface SamplerOptions {
  readonly seed: number;
  /** How a shift by part of a cell is done. */
  readonly interpolation: Interpolation;
  /** Where windows may start if the plan has no time shift: at `first`, and every `step` frames on. Default: anywhere. */
  readonly starts?: { readonly first: number; readonly step: number };
}

/** The grids for which images are kept. */
const MOST_GRIDS = 256;
/** A larger window gets memory of its own, which is given back. */
const MOST_REUSED_VALUES = 2 ** 23;

/** Draws windows of a dataset by a plan, and reads them. */
export class Sampler {
  private readonly rules: readonly MixingSymmetry[];
  private readonly starts: SamplerOptions["starts"];
  /** Windows are read from files into this. Fresh memory for each would cost as much as reading it. */
  private buffer = new Float64Array(0);
  private readonly isFinite: boolean;
  private readonly images = new Memo<string, PointMap[] | undefined>(MOST_GRIDS);

  constructor(
    readonly dataset: Dataset,
    private readonly plan: Pick<Plan, "symmetries"> & Partial<Plan>,
    readonly options: SamplerOptions,
  ) {
    this.rules = plan.symmetries.filter((symmetry) => symmetry.kind === "mixing");
    const shiftsTime = plan.symmetries.some((symmetry) => symmetry.kind !== "mixing" && symmetry.shiftsTime);
    this.starts = shiftsTime ? undefined : options.starts;
    // A symmetry that the user made rarer must stay so, which going through all images would undo.
    const isWeakened = plan.uses?.some(({ strength }) => strength > 0 && strength < 1);
    this.isFinite = hasFiniteImages(plan.symmetries) && !isWeakened;
  }

  /**
   * One of the copies of a trajectory: a window of `frames` frames, or else all of it. It depends on nothing but the
   * seed and these numbers, so copies can be drawn in any order.
   */
  draw(source: number, copy: number, frames?: number): Draw {
    const random = new Random(this.options.seed, "augment", source, copy);
    const header = this.dataset.header(source);
    const mixtures = this.drawMixtures(source, random);
    const { start, stride, map } = this.place(source, copy, frames, random);
    const window = stretchHeader(header, { start, stride }, frames ?? header.frames);
    return {
      source,
      start,
      stride,
      frames: window.frames,
      mixtures,
      move: makeMove(map, window, this.plan.fit),
    };
  }

  /** The window that a draw stands for. */
  read(draw: Draw): Trajectory {
    return applyMove(this.readUnmoved(draw), draw.move, this.options.interpolation);
  }

  /**
   * A draw's frames, mixed and resampled in time, before its move. Only the frames that it needs are read, and
   * they stay valid until the next are.
   */
  readUnmoved(draw: Draw): Trajectory {
    const range = findFramesRead(draw, draw.frames, this.dataset.header(draw.source).frames);
    const mixed = this.readMixed(draw, range);
    if (range.frames === draw.frames && range.start === draw.start && draw.stride === 1) return mixed;
    return resampleInTime(mixed, { start: draw.start - range.start, stride: draw.stride }, draw.frames);
  }

  /** A map for each image of a whole trajectory, if the plan gives it only a few. */
  listImages(source: number): PointMap[] | undefined {
    if (!this.isFinite) return undefined;
    const header = this.dataset.header(source);
    return this.images.get(
      JSON.stringify(header.axes),
      () => listImages(this.plan.symmetries, header, this.plan.fit ?? {}),
    );
  }

  private drawMixtures(source: number, random: Random): Mixture[] {
    const { count } = this.dataset;
    if (count === 1) return [];
    return this.rules.flatMap((rule) => {
      const partner = (source + 1 + random.integer(count - 1)) % count;
      const weight = rule.sample(random);
      return weight === 0 ? [] : { rule: rule.name, partner, weight };
    });
  }

  private place(source: number, copy: number, frames: number | undefined, random: Random): Placement {
    const { symmetries, resampler } = this.plan;
    const header = this.dataset.header(source);
    if (frames && resampler) return resampler.place(source, frames, random);
    const start = frames ? this.drawStart(header.frames - frames, random) : 0;
    const images = frames ? undefined : this.listImages(source);
    if (!images) return { start, stride: 1, map: sampleMap(symmetries, random, header) };
    // Each trajectory goes through the images from a place of its own, so that one copy of each shows them all.
    const first = new Random(this.options.seed, "images", source).integer(images.length);
    return { start, stride: 1, map: images[(first + copy) % images.length] };
  }

  private drawStart(last: number, random: Random): number {
    if (!this.starts) return random.integer(last + 1);
    const first = Math.min(this.starts.first, last);
    return first + this.starts.step * random.integer(Math.floor((last - first) / this.starts.step) + 1);
  }

  private readMixed({ source, mixtures }: Draw, range: FrameRange): Trajectory {
    const { dataset } = this;
    const { trajectories } = dataset;
    // Room to spare, since a repeated end point is read before it is dropped.
    const size = trajectories ? 0 : 2 * range.frames * frameSize(dataset.header(source));
    if (this.buffer.length < size && size <= MOST_REUSED_VALUES) this.buffer = new Float64Array(size);
    return mixtures.reduce((window, { rule: name, partner, weight }, place) => {
      const rule = this.rules.find((rule) => rule.name === name)!;
      // A rule keeps what it works out for a whole trajectory, which pays if that stays in memory.
      if (trajectories && place === 0) {
        return rule.mix(trajectories[source], trajectories[partner], weight, range);
      }
      // A partner that ends sooner lends its last frames: any stretch of a solution is a solution.
      const available = dataset.header(partner).frames;
      const frames = Math.min(range.frames, available);
      const other = dataset.read(partner, { start: Math.min(range.start, available - frames), frames });
      // The plan has seen only a sample, so a window may still turn out not to suit the rule.
      return rule.obstacle?.(window) || rule.obstacle?.(other) ? window : rule.mix(window, other, weight);
    }, dataset.read(source, range, this.buffer));
  }
}

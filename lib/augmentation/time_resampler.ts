// A scaling alone only changes the labels dx and dt of a window, which teaches a model little. Here the scaled window
// is also interpolated in time, back to a dt like the data's, so that its frames are really new.
import { type Dataset, listHeaders, type Part } from "../datasets/dataset.ts";
import type { PeriodicData } from "../datasets/periodic.ts";
import type { Header } from "../grids/trajectory.ts";
import type { Stretch } from "../interpolators/between_frames.ts";
import type { Random } from "../numerics/random.ts";
import { median } from "../numerics/statistics.ts";
import { compose } from "../symmetries/point_map.ts";
import type { PointMap, PointSymmetry, Symmetry } from "../symmetries/symmetry.ts";
import type { Spread } from "./data_scales.ts";
import { sampleMap } from "./sample_map.ts";
import { estimateIntervalErrors } from "./time_error.ts";

/** Where a window is read from its trajectory, and how it is then moved. */
export interface Placement extends Stretch {
  readonly map: PointMap;
}

/** A symmetry that scales time, with the parameters that it may take. */
export interface TimeScaling {
  readonly symmetry: PointSymmetry;
  readonly range: readonly [number, number];
}

/** What a resampler draws from. */
export interface ResamplerSettings {
  readonly symmetries: readonly Symmetry[];
  readonly scalings: readonly TimeScaling[];
  readonly components: readonly Spread[];
  /** The largest error of interpolation that a window may have. */
  readonly tolerance: number;
  /** The share of windows that are resampled where they can be. */
  readonly share: number;
  /** Whether a window gets the dt of its own trajectory, and not any that the data has. */
  readonly keepsStep?: boolean;
}

/** Draws of a scaling that may make a window too long for its trajectory, before it is read at whole frames. */
const ATTEMPTS = 4;

/**
 * Errors of interpolation that stand for every trajectory, where only a sample was measured. Each interval gets the
 * worst that was seen at its place in a trajectory, and one that the sample lacks gets the worst of all.
 */
function poolErrors(errors: readonly number[][], parts: readonly Part[], frames: number): number[] {
  const worst = errors.flat().reduce((most, error) => Math.max(most, error), 0);
  const pooled = new Array<number | undefined>(frames - 1).fill(undefined);
  parts.forEach(({ start }, place) => {
    errors[place].forEach((error, i) => pooled[start + i] = Math.max(pooled[start + i] ?? 0, error));
  });
  return pooled.map((error) => error ?? worst);
}

/** Places windows so that, once moved, they have a dt like the data's. */
export class TimeResampler {
  /** The median error of interpolating between frames. */
  readonly error: number;
  /** The share of the intervals between frames that can be interpolated. */
  readonly smoothShare: number;
  /** For each frame of a trajectory, how many of the intervals before it are too rough to interpolate. */
  private readonly roughBefore: (index: number) => Int32Array;
  private readonly dataset: Dataset;
  /** The range from which a window's dt is drawn. */
  private readonly steps: readonly [number, number];
  /** The symmetries other than the scalings of time. */
  private readonly keepingTime: readonly Symmetry[];

  constructor({ dataset, sample }: PeriodicData, private readonly settings: ResamplerSettings) {
    this.dataset = dataset;
    const headers = listHeaders(dataset);
    const errors = sample.trajectories.map((trajectory) =>
      estimateIntervalErrors(trajectory, settings.components)
    );
    const longest = headers.reduce((most, { frames }) => Math.max(most, frames), 0);
    const counts = (sample.whole ? errors : [poolErrors(errors, sample.parts, longest)]).map((list) => {
      let count = 0;
      return Int32Array.from([0, ...list], (error) => count += Number(error > settings.tolerance));
    });
    this.roughBefore = (index) => counts[sample.whole ? index : 0];
    const all = errors.flat();
    this.error = median(all);
    this.smoothShare = all.filter((error) => error <= settings.tolerance).length / all.length;
    const dts = headers.map(({ dt }) => dt).sort((a, b) => a - b);
    // A few draws fall short of the ends of their range by about the gap between two of them.
    const margin = Math.min((dts.at(-1)! - dts[0]) / Math.max(1, dts.length - 1), dts[0] / 10);
    this.steps = [dts[0] - margin, dts.at(-1)! + margin];
    this.keepingTime = settings.symmetries.filter((one) =>
      !settings.scalings.some(({ symmetry }) => symmetry === one)
    );
  }

  /** A window of `span` frames in the trajectory at `index`. */
  place(index: number, span: number, random: Random): Placement {
    const trajectory = this.dataset.header(index);
    // Drawn once, so that windows in a rough stretch are read at whole frames, and not less often.
    const where = random.uniform();
    const attempts = random.uniform() < this.settings.share ? ATTEMPTS : 0;
    for (let attempt = 0; attempt < attempts; attempt++) {
      const map = sampleMap(this.settings.symmetries, random, trajectory);
      const step = this.settings.keepsStep ? trajectory.dt : random.uniform(...this.steps);
      const stride = step / (Math.abs(map.timeScale) * trajectory.dt);
      const reach = (span - 1) * stride;
      const room = trajectory.frames - 1 - reach;
      if (room < 0) continue;
      const start = Math.max(0, Math.min(room, where * (room + 1) - 0.5));
      const rough = this.roughBefore(index);
      const last = Math.min(Math.ceil(start + reach), trajectory.frames - 1);
      if (rough[last] > rough[Math.floor(start)]) break;
      return { start, stride, map };
    }
    return this.placeAtFrames(trajectory, span, where, random);
  }

  /**
   * A window of stored frames, for where they are too far apart to interpolate. It takes every frame, unscaled. It may
   * also take every n-th frame, if the range of a scaling lets time be compressed n times, which restores the dt.
   */
  private placeAtFrames(trajectory: Header, span: number, where: number, random: Random): Placement {
    const choices = [{ stride: 1, maps: [] as PointMap[] }];
    for (const { symmetry, range: [low, high] } of this.settings.scalings.slice(0, 1)) {
      const rate = Math.log(symmetry.at(high).timeScale) / high;
      for (let stride = 2; stride * Math.max(1, span - 1) < trajectory.frames; stride++) {
        const epsilon = -Math.log(stride) / rate;
        if (!(epsilon >= low && epsilon <= high)) break;
        choices.push({ stride, maps: [symmetry.at(epsilon)] });
      }
    }
    const { stride, maps } = choices[random.integer(choices.length)];
    const start = Math.floor(where * (trajectory.frames - (span - 1) * stride));
    return { start, stride, map: compose(sampleMap(this.keepingTime, random, trajectory), ...maps) };
  }
}

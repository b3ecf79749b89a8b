import { actionOf } from "../augmentation/effect.ts";
import { sampleMap } from "../augmentation/sample_map.ts";
import type { Placement, TimeResampler } from "../augmentation/time_resampler.ts";
import { sizeOf } from "../engine/engine.ts";
import { fieldOf, frameSize, type Trajectory } from "../grids/trajectory.ts";
import { readBetween, STENCIL, stencilStart } from "../interpolators/between_frames.ts";
import type { Interpolation } from "../interpolators/interpolator.ts";
import { realFft } from "../numerics/fft.ts";
import { Random } from "../numerics/random.ts";
import type { FrameMap, Symmetry } from "../symmetries/symmetry.ts";
import { type Batch, batchShapes, holdsSpectra, LIVE_BATCHES } from "./batch_layout.ts";
import { frameMapsOf } from "./frame_maps.ts";
import { arrangeConditions, type Network, type Scale } from "./network.ts";
import type { Recipe } from "./recipe.ts";
import { SpectrumMaker } from "./spectra.ts";
import { SpectrumMover } from "./spectrum_mover.ts";

/** Where batches come from, and how they are augmented. */
export interface BatchSource extends Pick<Recipe, "batchSize" | "inputNoise" | "emphasis" | "mixedShare"> {
  trajectories: readonly Trajectory[];
  symmetries: readonly Symmetry[];
  /** Places the windows, if they are resampled in time. */
  resampler?: TimeResampler;
  interpolation: Interpolation;
  /** Without the time shift, targets start only at this frame and at whole bundles after it. */
  firstTarget: number;
  seed: number;
}

/** The spectra of some frames of a trajectory, from the frame `first` on. */
interface Spectra {
  values: Float32Array;
  first: number;
  frames: number;
}

// A mixture is smoother than its parts, so a model that saw only mixtures would meet unfamiliar data in the test.
const USUAL_MIXED_SHARE = 0.5;

// Each frame's noise is a random stretch of one table, since drawing normal numbers would cost as much as the step.
const NOISE_OFFSETS = 2 ** 15;

function peakOf(trajectory: Trajectory, scales: readonly Scale[]): number {
  return Math.max(...scales.map(({ center, spread }, component) => {
    let peak = 0;
    for (let frame = 0; frame < trajectory.frames; frame++) {
      const field = fieldOf(trajectory, frame, component);
      for (let i = 0; i < field.length; i++) peak = Math.max(peak, Math.abs(field[i] - center));
    }
    return peak / spread;
  }));
}

/** Draws augmented windows, from the spectra of the trajectories. */
export class Batches {
  private readonly maker: SpectrumMaker;
  private readonly mover: SpectrumMover;
  private readonly spectra: Float32Array[];
  private readonly recycled: Batch[];
  private readonly noise: Float64Array;
  /** The running sum of the trajectories' chances. */
  private readonly chances: number[];
  /** One frame as it is read between two others, as it is moved, and as values. */
  private readonly between: Float32Array;
  private readonly moved: Float64Array;
  private readonly field: Float64Array;
  private mixture?: { values: Float64Array; spectra: Float32Array };

  constructor(private readonly source: BatchSource, private readonly network: Network) {
    const scales = network.scales.components;
    this.maker = new SpectrumMaker(network);
    this.mover = new SpectrumMover(network, source.interpolation);
    const size = scales.length * this.maker.size;
    this.between = new Float32Array(size);
    this.moved = new Float64Array(size);
    this.field = new Float64Array(network.axes[0].points);
    const random = new Random(source.seed, "noise");
    const deviation = source.inputNoise / Math.sqrt(2 * this.maker.size);
    this.noise = new Float64Array(NOISE_OFFSETS + size).map(() => deviation * random.normal());
    let total = 0;
    this.chances = source.trajectories.map((trajectory) =>
      total += peakOf(trajectory, scales) ** source.emphasis
    );
    this.spectra = source.trajectories.map((trajectory) =>
      this.maker.fill(trajectory, new Float32Array(trajectory.frames * size))
    );
    const shapes = batchShapes(network, source.batchSize);
    this.recycled = Array.from(
      { length: LIVE_BATCHES },
      () => shapes.map((shape) => new Float32Array(sizeOf(shape))) as Batch,
    );
  }

  /** The batch of a step, which depends on nothing but the seed. `gap` frames lie between inputs and targets. */
  draw(step: number, gap: number): Batch {
    const random = new Random(this.source.seed, "batch", step);
    const batch = this.recycled[step % LIVE_BATCHES];
    for (let slot = 0; slot < this.source.batchSize; slot++) this.drawWindow(batch, slot, gap, random);
    return batch;
  }

  private drawWindow([inputs, targets, grid]: Batch, slot: number, gap: number, random: Random): void {
    const { history, bundle } = this.network;
    const span = history + gap + bundle;
    const index = this.drawIndex(random);
    const trajectory = this.source.trajectories[index];
    const { spectra, start, stride, map } = this.drawPlacement(index, span, random);
    const action = actionOf(map, trajectory);
    this.mover.begin(action, trajectory.axes);
    const conditions = arrangeConditions(
      this.mover.lengths,
      Math.abs(map.timeScale) * stride * trajectory.dt,
    );
    grid.set(conditions, slot * conditions.length);
    const positions: number[] = [];
    for (let i = 0; i < span; i++) positions.push(start + stride * (map.timeScale > 0 ? i : span - 1 - i));
    const times = positions.map((position) => trajectory.startTime + position * trajectory.dt);
    const frameMaps = map.field ? frameMapsOf(action, times) : times.map((time) => action.at(time));
    for (let i = 0; i < span; i++) {
      if (i >= history && i < history + gap) continue;
      this.moveFrame(spectra, positions[i], frameMaps[i]);
      if (i < history && this.source.inputNoise > 0) this.addNoise(random);
      if (i < history) this.store(inputs, slot * history + i);
      else this.store(targets, slot * bundle + i - history - gap);
    }
  }

  private drawIndex(random: Random): number {
    const { chances } = this;
    const drawn = random.uniform(0, chances[chances.length - 1]);
    let [low, high] = [0, chances.length - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (chances[middle] > drawn) high = middle;
      else low = middle + 1;
    }
    return low;
  }

  private drawPlacement(index: number, span: number, random: Random): Placement & { spectra: Spectra } {
    const { trajectories, symmetries, resampler } = this.source;
    const trajectory = trajectories[index];
    if (!resampler) {
      const start = this.drawStart(trajectory.frames, span, random);
      const spectra = this.drawSpectra(index, start, span, random);
      return { spectra, start, stride: 1, map: sampleMap(symmetries, random, trajectory) };
    }
    const placement = resampler.place(index, span, random);
    const { start, stride } = placement;
    const first = stencilStart(start, trajectory.frames);
    const end = Math.min(
      trajectory.frames,
      stencilStart(start + (span - 1) * stride, trajectory.frames) + STENCIL,
    );
    return { ...placement, spectra: this.drawSpectra(index, first, end - first, random) };
  }

  private drawStart(available: number, span: number, random: Random): number {
    const { history, bundle } = this.network;
    const last = available - span;
    if (this.source.symmetries.some((symmetry) => symmetry.kind !== "mixing" && symmetry.shiftsTime)) {
      return random.integer(last + 1);
    }
    const first = Math.min(this.source.firstTarget - history, last);
    return first + bundle * random.integer(Math.floor((last - first) / bundle) + 1);
  }

  /** Spectra that cover some frames: the trajectory's own, or now and then those of a mixture with another. */
  private drawSpectra(index: number, first: number, frames: number, random: Random): Spectra {
    const { trajectories, symmetries, mixedShare = USUAL_MIXED_SHARE } = this.source;
    const trajectory = trajectories[index];
    let spectra = { values: this.spectra[index], first: 0, frames: trajectory.frames };
    for (const symmetry of symmetries) {
      if (symmetry.kind !== "mixing" || random.uniform() >= mixedShare) continue;
      const partner = trajectories[random.integer(trajectories.length)];
      const weight = symmetry.sample(random);
      if (weight === 0) continue;
      this.mixture ??= {
        values: new Float64Array(trajectory.frames * frameSize(trajectory)),
        spectra: new Float32Array(spectra.values.length),
      };
      const mixed = symmetry.mix(trajectory, partner, weight, { start: first, frames }, this.mixture.values);
      spectra = { values: this.maker.fill(mixed, this.mixture.spectra), first, frames };
    }
    return spectra;
  }

  private moveFrame({ values, first, frames }: Spectra, position: number, frameMap: FrameMap): void {
    const { between, moved, mover } = this;
    if (Number.isInteger(position)) {
      return mover.move(values, (position - first) * moved.length, frameMap, moved);
    }
    readBetween(values, frames, position - first, between);
    mover.move(between, 0, frameMap, moved);
  }

  private addNoise(random: Random): void {
    const { moved, noise } = this;
    const offset = random.integer(NOISE_OFFSETS);
    for (let k = 0; k < moved.length; k++) moved[k] += noise[offset + k];
  }

  private store(frames: Float32Array, frame: number): void {
    const { moved, field, network } = this;
    if (holdsSpectra(network)) return frames.set(moved, frame * moved.length);
    const { points, dataPoints } = network.axes[0];
    const { size } = this.maker;
    const components = moved.length / size;
    for (let component = 0; component < components; component++) {
      const spectrum = moved.subarray(component * size, (component + 1) * size);
      // A coarser grid's Nyquist mode stands for both signs of that wave number.
      if (points % 2 === 0 && points < dataPoints) spectrum[points] *= 2;
      realFft(points).inverse(spectrum, field);
      frames.set(field, (frame * components + component) * points);
    }
  }
}

// Puts a sampler's windows into the form that a network trains on.
import { DrawOrder } from "../augmentation/draw_order.ts";
import type { Draw, Sampler } from "../augmentation/sampler.ts";
import { type Dataset, listHeaders } from "../datasets/dataset.ts";
import { sizeOf } from "../engine/engine.ts";
import { fieldOf } from "../grids/trajectory.ts";
import { readBetween } from "../interpolators/between_frames.ts";
import { realFft } from "../numerics/fft.ts";
import { Random } from "../numerics/random.ts";
import { sourceFrame } from "../symmetries/move.ts";
import { type Batch, batchShapes, holdsSpectra, LIVE_BATCHES } from "./batch_layout.ts";
import { arrangeConditions, type Network, type Scale } from "./network.ts";
import type { Recipe } from "./recipe.ts";
import { SpectrumMaker } from "./spectra.ts";
import { SpectrumMover } from "./spectrum_mover.ts";

/** What batches take from a recipe. */
export type BatchSettings = Pick<Recipe, "batchSize" | "inputNoise" | "emphasis">;

/** Stacked spectra, and the evenly spaced positions among them at which a window's frames lie. */
interface Spectra {
  readonly values: Float32Array;
  readonly start: number;
  readonly stride: number;
}

// Each frame's noise is a random stretch of one table, since drawing normal numbers would cost as much as the step.
const NOISE_OFFSETS = 2 ** 15;
/** Where trajectories are read from files, their peaks are judged by this many frames each. */
const PEAK_FRAMES = 4;

/** How far a trajectory strays from the data's mean, in spreads. */
function measurePeak(dataset: Dataset, index: number, scales: readonly Scale[]): number {
  const { frames } = dataset.header(index);
  const step = dataset.trajectories ? 1 : Math.ceil(frames / PEAK_FRAMES);
  let peak = 0;
  for (let start = 0; start < frames; start += step) {
    const frame = dataset.read(index, { start, frames: 1 });
    scales.forEach(({ center, spread }, component) => {
      const field = fieldOf(frame, 0, component);
      for (let i = 0; i < field.length; i++) peak = Math.max(peak, Math.abs(field[i] - center) / spread);
    });
  }
  return peak;
}

/**
 * The batches of a training run. Windows are moved as spectra, cut to the network's grid. For data in memory the
 * spectra are computed once, which makes drawing four times as fast; other windows are transformed as they are read.
 */
export class Batches {
  private readonly order: DrawOrder;
  private readonly maker: SpectrumMaker;
  private readonly mover: SpectrumMover;
  private readonly cache?: Float32Array[];
  private readonly recycled: Batch[];
  private readonly noise: Float64Array;
  /** The spectra of a window that is not in the cache. */
  private readonly window: Float32Array;
  /** One frame as it is read between two others, as it is moved, and as values. */
  private readonly between: Float32Array;
  private readonly moved: Float64Array;
  private readonly field: Float64Array;

  constructor(
    private readonly sampler: Sampler,
    private readonly network: Network,
    private readonly settings: BatchSettings,
  ) {
    const { dataset, options: { seed, interpolation } } = sampler;
    const { history, bundle, scales } = network;
    const { emphasis, inputNoise, batchSize } = settings;
    // A longer run holds more windows, and so is drawn more often.
    const weights = listHeaders(dataset).map(({ frames }, index) =>
      (frames - history - bundle + 1) *
      (emphasis && measurePeak(dataset, index, scales.components)) ** emphasis
    );
    this.order = new DrawOrder(weights, seed);
    this.maker = new SpectrumMaker(network);
    this.mover = new SpectrumMover(network, interpolation);
    const size = network.components.length * this.maker.size;
    this.cache = dataset.trajectories?.map((one) =>
      this.maker.fill(one, new Float32Array(one.frames * size))
    );
    this.window = new Float32Array((history + 2 * bundle) * size);
    this.between = new Float32Array(size);
    this.moved = new Float64Array(size);
    this.field = new Float64Array(network.axes[0].points);
    const random = new Random(seed, "noise");
    const deviation = inputNoise / Math.sqrt(2 * this.maker.size);
    this.noise = new Float64Array(NOISE_OFFSETS + size).map(() => deviation * random.normal());
    const shapes = batchShapes(network, batchSize);
    this.recycled = Array.from(
      { length: LIVE_BATCHES },
      () => shapes.map((shape) => new Float32Array(sizeOf(shape))) as Batch,
    );
  }

  /** The batch of a step, which depends on nothing but the seed. `gap` frames lie between inputs and targets. */
  draw(step: number, gap: number): Batch {
    const { sampler, network: { history, bundle }, settings: { batchSize } } = this;
    const random = new Random(sampler.options.seed, "batch", step);
    const batch = this.recycled[step % LIVE_BATCHES];
    for (let slot = 0; slot < batchSize; slot++) {
      const { source, copy } = this.order.at(step * batchSize + slot);
      this.fillSlot(batch, slot, sampler.draw(source, copy, history + gap + bundle), random);
    }
    return batch;
  }

  private fillSlot([inputs, targets, grid]: Batch, slot: number, draw: Draw, random: Random): void {
    const { history, bundle } = this.network;
    const { move } = draw;
    const { axes, dt } = this.sampler.dataset.header(draw.source);
    const lengths = this.mover.begin(move, axes).map(({ length }) => length);
    const conditions = arrangeConditions(lengths, Math.abs(move.time.scale) * draw.stride * dt);
    grid.set(conditions, slot * conditions.length);
    const spectra = this.findSpectra(draw);
    for (let frame = 0; frame < history; frame++) {
      this.moveFrame(spectra, draw, frame);
      if (this.settings.inputNoise > 0) this.addNoise(random);
      this.store(inputs, slot * history + frame);
    }
    for (let frame = 0; frame < bundle; frame++) {
      this.moveFrame(spectra, draw, draw.frames - bundle + frame);
      this.store(targets, slot * bundle + frame);
    }
  }

  private findSpectra(draw: Draw): Spectra {
    const { source, start, stride, mixtures } = draw;
    if (this.cache && mixtures.length === 0) return { values: this.cache[source], start, stride };
    return { values: this.maker.fill(this.sampler.readUnmoved(draw), this.window), start: 0, stride: 1 };
  }

  /** Leaves a frame of a draw's image in `moved`. */
  private moveFrame({ values, start, stride }: Spectra, { move }: Draw, frame: number): void {
    const { between, moved, mover } = this;
    const source = sourceFrame(move, frame);
    const position = start + stride * source;
    if (Number.isInteger(position)) {
      return mover.move(values, position * moved.length, move.frames[source], moved);
    }
    readBetween(values, values.length / moved.length, position, between);
    mover.move(between, 0, move.frames[source], moved);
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

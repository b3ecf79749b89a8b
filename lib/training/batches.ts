// Puts a sampler's windows into the form that a network trains on.
import { DrawOrder } from "../augmentation/draw_order.ts";
import type { Draw, Sampler } from "../augmentation/sampler.ts";
import { type Dataset, listHeaders } from "../datasets/dataset.ts";
import { sizeOf } from "../engine/engine.ts";
import { fieldOf, frameOf } from "../grids/trajectory.ts";
import { Random } from "../numerics/random.ts";
import { type Batch, batchShapes, LIVE_BATCHES, movesSpectra, type WindowSource } from "./batch_layout.ts";
import { stackGiven } from "./given_inputs.ts";
import { listConditions, type Network, ownShape, type Scale, separateOffsets } from "./network.ts";
import type { Recipe } from "./recipe.ts";
import { resampleToNetwork } from "./regrid.ts";
import { SpectralWindows } from "./spectral_windows.ts";

/** What batches take from a recipe. */
export type BatchSettings = Pick<Recipe, "batchSize" | "inputNoise" | "emphasis">;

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

/** Takes windows as the sampler moves them, which is right for any data. */
function valueWindows(sampler: Sampler, network: Network): WindowSource {
  const size = sizeOf(ownShape(network));
  const spreads = network.scales.components.map(({ spread }) => spread);
  const { offsets } = separateOffsets(network);
  const scaled = new Float64Array(spreads.length * size);
  return {
    frameSize: scaled.length,
    noiseDivisor: 1,
    open(draw): ReturnType<WindowSource["open"]> {
      const window = sampler.read(draw);
      return {
        conditions: listConditions(window),
        given: resampleToNetwork(network, stackGiven(network, window)),
        frame(index): Float64Array {
          const values = resampleToNetwork(network, frameOf(window, index));
          spreads.forEach((spread, component) => {
            for (let i = component * size; i < (component + 1) * size; i++) {
              scaled[i] = (values[i] - offsets[component]) / spread;
            }
          });
          return scaled;
        },
      };
    },
    store: (frame, out) => out.set(frame),
  };
}

/** The batches of a training run. */
export class Batches {
  private readonly order: DrawOrder;
  private readonly windows: WindowSource;
  private readonly recycled: Batch[];
  private readonly noise: Float64Array;
  /** The numbers that a batch holds of one frame. */
  private readonly storedSize: number;

  constructor(
    private readonly sampler: Sampler,
    private readonly network: Network,
    private readonly settings: BatchSettings,
  ) {
    const { dataset, options: { seed } } = sampler;
    const { history, bundle, scales } = network;
    const { emphasis, inputNoise, batchSize } = settings;
    // A longer run holds more windows, and so is drawn more often.
    const weights = listHeaders(dataset).map(({ frames }, index) =>
      (frames - history - bundle + 1) *
      (emphasis && measurePeak(dataset, index, scales.components)) ** emphasis
    );
    this.order = new DrawOrder(weights, seed);
    this.windows = movesSpectra(network)
      ? new SpectralWindows(sampler, network)
      : valueWindows(sampler, network);
    const random = new Random(seed, "noise");
    const deviation = inputNoise / this.windows.noiseDivisor;
    this.noise = new Float64Array(NOISE_OFFSETS + this.windows.frameSize).map(() =>
      deviation * random.normal()
    );
    const shapes = batchShapes(network, batchSize);
    this.storedSize = network.components.length * shapes[0][2];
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

  private fillSlot(batch: Batch, slot: number, draw: Draw, random: Random): void {
    const { windows, storedSize, network: { history, bundle }, settings: { batchSize, inputNoise } } = this;
    const [inputs, targets, conditions] = batch.map((array) =>
      array.subarray(slot * array.length / batchSize)
    );
    const window = windows.open(draw);
    conditions.set(window.conditions);
    for (let index = 0; index < history; index++) {
      const frame = window.frame(index);
      if (inputNoise > 0) this.addNoise(frame, random);
      windows.store(frame, inputs.subarray(index * storedSize));
    }
    inputs.set(window.given, history * storedSize);
    for (let index = 0; index < bundle; index++) {
      windows.store(window.frame(draw.frames - bundle + index), targets.subarray(index * storedSize));
    }
  }

  private addNoise(frame: Float64Array, random: Random): void {
    const { noise } = this;
    const offset = random.integer(NOISE_OFFSETS);
    for (let k = 0; k < frame.length; k++) frame[k] += noise[offset + k];
  }
}

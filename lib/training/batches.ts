import { type Shape, sizeOf } from "../engine/engine.ts";
import { tf } from "../engine/tensorflow.ts";
import type { Trajectory } from "../equations/trajectory.ts";
import { type Interpolation, shiftFactors } from "../interpolators/interpolator.ts";
import { synthesisMatrix } from "../models/spectral.ts";
import { realFft, spectrumSize } from "../numerics/fft.ts";
import { Random } from "../numerics/random.ts";
import { sampleMap } from "../augmentation/augment.ts";
import type { Symmetry } from "../symmetries/symmetry.ts";
import type { Network, Scale } from "./network.ts";
import type { Recipe } from "./recipe.ts";

/** Where batches come from, and how they are augmented. */
export interface BatchSource extends Pick<Recipe, "batchSize" | "inputNoise" | "emphasis"> {
  trajectories: readonly Trajectory[];
  symmetries: readonly Symmetry[];
  interpolation: Interpolation;
  /** Without the time shift, targets start only at this frame and at whole bundles after it. */
  firstTarget: number;
  seed: number;
}

/** Inputs and targets with one row a frame, and the (length, dt) of each window. */
export type Batch = [inputs: Float32Array, targets: Float32Array, grid: Float32Array];

/** Batches reuse their memory: this many in a row stay valid at a time. */
export const LIVE_BATCHES = 10;

// Up to this grid a batch stays in Fourier space, and the engine inverts it with one product, faster than FFTs here.
const MOST_SPECTRAL_POINTS = 256;

// A mixture is smoother than its parts, so a model that saw only mixtures would meet unfamiliar data in the test.
const MIXED_SHARE = 0.5;

// Each frame's noise is a random stretch of one table, since drawing normal numbers would cost as much as the step.
const NOISE_OFFSETS = 2 ** 15;

function peakOf({ values }: Trajectory, { center, spread }: Scale): number {
  let peak = 0;
  for (let i = 0; i < values.length; i++) peak = Math.max(peak, Math.abs(values[i] - center));
  return peak / spread;
}

function rowSize(points: number): number {
  return points <= MOST_SPECTRAL_POINTS ? spectrumSize(points) : points;
}

/** The shapes of a batch's three arrays. */
export function batchShapes({ history, bundle, points }: Network, batchSize: number): Shape[] {
  return [[batchSize, history, rowSize(points)], [batchSize, bundle, rowSize(points)], [batchSize, 2]];
}

/** Turns a batch's inputs or targets into values laid out [x, batch, frame]. */
export function fieldsOfBatch(rows: tf.Tensor, { points, dataPoints }: Network): tf.Tensor {
  const [batch, frames, size] = rows.shape;
  const flat = tf.reshape(rows, [-1, size]);
  const fields = points <= MOST_SPECTRAL_POINTS
    ? tf.matMul(synthesisMatrix(size / 2, points, dataPoints), flat, false, true)
    : tf.transpose(flat);
  return tf.reshape(fields, [points, batch, frames]);
}

/** Draws augmented windows. A point symmetry is one phase factor a frame on stored spectra. */
export class Batches {
  private readonly spectra: Float32Array[];
  private readonly recycled: Batch[];
  private readonly size: number;
  private readonly factors: Float64Array;
  private readonly field: Float64Array;
  private readonly noise: Float64Array;
  /** The running sum of the trajectories' chances. */
  private readonly chances: number[];
  private readonly mixed: Float64Array;
  private readonly mixedSpectra: Float32Array;

  constructor(private readonly source: BatchSource, private readonly network: Network) {
    this.size = spectrumSize(network.points);
    this.factors = new Float64Array(this.size);
    this.field = new Float64Array(network.points);
    const random = new Random(source.seed, "noise"), deviation = source.inputNoise / Math.sqrt(2 * this.size);
    this.noise = new Float64Array(NOISE_OFFSETS + this.size).map(() => deviation * random.normal());
    let total = 0;
    this.chances = source.trajectories.map((trajectory) =>
      total += peakOf(trajectory, network.scales.u) ** source.emphasis
    );
    const { frames } = source.trajectories[0];
    this.mixed = new Float64Array(frames * network.dataPoints);
    this.mixedSpectra = new Float32Array(frames * this.size);
    this.spectra = source.trajectories.map((trajectory) =>
      this.spectraOf(trajectory, new Float32Array(frames * this.size))
    );
    const shapes = batchShapes(network, source.batchSize);
    this.recycled = Array.from(
      { length: LIVE_BATCHES },
      () => shapes.map((shape) => new Float32Array(sizeOf(shape))) as Batch,
    );
  }

  /** The batch of a step, which depends on nothing but the seed. `gap` frames lie between inputs and targets. */
  draw(step: number, gap: number): Batch {
    const random = new Random(this.source.seed, "batch", step), batch = this.recycled[step % LIVE_BATCHES];
    for (let slot = 0; slot < this.source.batchSize; slot++) this.drawWindow(batch, slot, gap, random);
    return batch;
  }

  private spectraOf({ values, frames, points }: Trajectory, spectra: Float32Array): Float32Array {
    const spectrum = this.factors, fft = realFft(points);
    for (let frame = 0; frame < frames; frame++) {
      fft.forward(values.subarray(frame * points, (frame + 1) * points), spectrum);
      spectra.set(spectrum, frame * this.size);
    }
    return spectra;
  }

  private drawIndex(random: Random): number {
    const { chances } = this, drawn = random.uniform(0, chances[chances.length - 1]);
    let low = 0, high = chances.length - 1;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (chances[middle] > drawn) high = middle;
      else low = middle + 1;
    }
    return low;
  }

  private drawStart(available: number, span: number, random: Random): number {
    const { history, bundle } = this.network, last = available - span;
    if (this.source.symmetries.some((symmetry) => symmetry.kind !== "mixing" && symmetry.shiftsTime)) {
      return random.integer(last + 1);
    }
    const first = Math.min(this.source.firstTarget - history, last);
    return first + bundle * random.integer(Math.floor((last - first) / bundle) + 1);
  }

  private drawWindow([inputs, targets, grid]: Batch, slot: number, gap: number, random: Random): void {
    const { trajectories, symmetries, interpolation } = this.source;
    const { history, bundle, dataPoints, scales } = this.network;
    const index = this.drawIndex(random), trajectory = trajectories[index];
    const span = history + gap + bundle, start = this.drawStart(trajectory.frames, span, random);

    let spectra = this.spectra[index].subarray(start * this.size);
    let mixture: Trajectory | undefined;
    for (const symmetry of symmetries) {
      if (symmetry.kind !== "mixing" || random.uniform() >= MIXED_SHARE) continue;
      const partner = trajectories[random.integer(trajectories.length)], weight = symmetry.sample(random);
      if (weight !== 0) {
        mixture = symmetry.mix(trajectory, partner, weight, { start, frames: span }, this.mixed);
      }
    }
    if (mixture) spectra = this.spectraOf(mixture, this.mixedSpectra);

    const map = sampleMap(symmetries, random, trajectory);
    const stretch = Math.abs(map.spaceScale), length = stretch * trajectory.length;
    grid[2 * slot] = length;
    grid[2 * slot + 1] = Math.abs(map.timeScale) * trajectory.dt;
    for (let i = 0; i < span; i++) {
      if (i >= history && i < history + gap) continue;
      const frame = map.timeScale > 0 ? i : span - 1 - i;
      const time = trajectory.startTime + (start + frame) * trajectory.dt;
      const shift = map.shift(time) + (map.spaceScale - stretch) * trajectory.origin;
      shiftFactors(interpolation, shift / length * dataPoints, dataPoints, this.factors);
      this.moveFrame(spectra, frame * this.size, map.gain(time) / scales.u.spread, Math.sign(map.spaceScale));
      this.factors[0] += map.offset(time) / scales.u.spread;
      if (i < history && this.source.inputNoise > 0) this.addNoise(random);
      if (i < history) this.store(inputs, slot * history + i);
      else this.store(targets, slot * bundle + i - history - gap);
    }
  }

  /** Multiplies `factors` by a frame's spectrum, which a reflection conjugates. */
  private moveFrame(spectra: Float32Array, offset: number, gain: number, direction: number): void {
    const factors = this.factors, signedGain = gain * direction;
    for (let k = 0; k < factors.length; k += 2) {
      const re = gain * spectra[offset + k], im = signedGain * spectra[offset + k + 1];
      const cosine = factors[k], sine = factors[k + 1];
      factors[k] = re * cosine - im * sine;
      factors[k + 1] = re * sine + im * cosine;
    }
  }

  private addNoise(random: Random): void {
    const { factors, noise } = this, offset = random.integer(NOISE_OFFSETS);
    for (let k = 0; k < factors.length; k++) factors[k] += noise[offset + k];
  }

  private store(rows: Float32Array, row: number): void {
    const { points, dataPoints } = this.network;
    if (points <= MOST_SPECTRAL_POINTS) return rows.set(this.factors, row * this.size);
    // A coarser grid's Nyquist mode stands for both signs of that wave number.
    if (points % 2 === 0 && points < dataPoints) this.factors[points] *= 2;
    realFft(points).inverse(this.factors, this.field);
    rows.set(this.field, row * points);
  }
}

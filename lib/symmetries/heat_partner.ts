import { frameOf, type Trajectory } from "../grids/trajectory.ts";
import { resampleFrames } from "../interpolators/resample.ts";
import { realFft, spectrumSize, toSpectra } from "../numerics/fft.ts";
import type { BurgersForm } from "../equations/burgers.ts";
import { exponentiate, type HeatField } from "./heat_field.ts";

/** φ, and the flux φ·(u − mean), which obeys the same heat equation. */
export interface HeatFrame {
  readonly phi: Float64Array;
  readonly flux: Float64Array;
}

/** Values of φ below this many times the error of its Fourier series are summed directly. */
const MARGIN = 1e7;
/** The heat kernel is negligible past this many standard deviations. */
const REACH = 8;

/**
 * The first frame of a Burgers solution, ready to be scaled (g4) to any length, boosted (g3) to any mean and
 * evolved exactly to any time, all on a grid of `points`.
 */
export class HeatPartner {
  readonly #form: BurgersForm;
  readonly #length: number;
  readonly #amplitude: number;
  readonly #wave: Float64Array;
  readonly #spectrum: Float64Array;
  /** The size of the highest modes of φ, which the grid does not get right. */
  readonly #tail: number;
  readonly #samples = new Map<number, HeatFrame>();
  readonly #modes: HeatFrame;
  readonly #frame: HeatFrame;

  constructor(form: BurgersForm, trajectory: Trajectory, field: HeatField, readonly points: number) {
    this.#form = form;
    this.#length = trajectory.axes[0].length;
    this.#amplitude = field.amplitude;
    this.#wave = frameOf(trajectory, 0).map((u) => u - field.mean);
    this.#spectrum = toSpectra(this.#sampled(1).phi, points);
    this.#tail = Math.hypot(...this.#spectrum.subarray(-8));
    const pair = (size: number): HeatFrame => ({ phi: new Float64Array(size), flux: new Float64Array(size) });
    this.#modes = pair(spectrumSize(points));
    this.#frame = pair(points);
  }

  /** The first frame, on a grid that is `refinement` times finer. */
  #sampled(refinement: number): HeatFrame {
    let frame = this.#samples.get(refinement);
    if (frame) return frame;
    const size = refinement * this.points, wave = resampleFrames(this.#wave, this.#wave.length, size);
    const phi = new Float64Array(size);
    exponentiate(this.#form, toSpectra(wave, size), this.#length, phi);
    this.#samples.set(refinement, frame = { phi, flux: wave.map((u, j) => u * phi[j]) });
    return frame;
  }

  /**
   * The frame after `time`, on a domain of `length` and about the mean `mean`; valid until the next call.
   * It is to be added to `ratio` times `beside`, and is accurate relative to that sum however small both are.
   */
  at(time: number, length: number, mean: number, beside: Float64Array, ratio: number): HeatFrame {
    const { steepening, drift, viscosity } = this.#form, { phi, flux } = this.#frame;
    // The work is done in the partner's own units, and only the flux is scaled at the end.
    const shrink = this.#length / length, ownTime = time * shrink ** 2;
    const travel = (steepening * mean + drift) * time * shrink % this.#length;
    if (time === 0) {
      phi.set(this.#sampled(1).phi);
      flux.set(this.#sampled(1).flux);
    } else {
      const floor = MARGIN * this.#evolveSeries(ownTime, travel), faint: number[] = [];
      for (let j = 0; j < phi.length; j++) if (phi[j] + ratio * beside[j] < floor) faint.push(j);
      if (faint.length > 0) this.#convolve(Math.sqrt(2 * viscosity * ownTime), ownTime, travel, faint);
    }
    for (let j = 0; j < flux.length; j++) flux[j] *= shrink;
    return this.#frame;
  }

  /** Evolves the Fourier series, and returns its absolute error. */
  #evolveSeries(time: number, travel: number): number {
    const { steepening, viscosity } = this.#form, { phi, flux } = this.#modes, spectrum = this.#spectrum;
    const base = 2 * Math.PI / this.#length, slope = viscosity / steepening * base;
    const decay = Math.exp(-viscosity * base ** 2 * time), cosine = Math.cos(base * travel);
    const sine = -Math.sin(base * travel);
    // Mode k is multiplied by decay^(k²) e^(−ik·base·travel); both follow from those of mode k − 1.
    let size = 0, re = 1, im = 0;
    for (
      let step = decay;
      size < spectrum.length && re * re + im * im > 1e-36;
      size += 2, step *= decay * decay
    ) {
      phi[size] = spectrum[size] * re - spectrum[size + 1] * im;
      phi[size + 1] = spectrum[size] * im + spectrum[size + 1] * re;
      flux[size] = slope * size * phi[size + 1];
      flux[size + 1] = -slope * size * phi[size];
      const next = step * (re * cosine - im * sine);
      im = step * (re * sine + im * cosine);
      re = next;
    }
    realFft(this.points).inverse(phi.subarray(0, size), this.#frame.phi);
    realFft(this.points).inverse(flux.subarray(0, size), this.#frame.flux);
    return 1e-15 + this.#tail * Math.sqrt(re * re + im * im);
  }

  /** Sums the heat kernel at the given points. All its terms are positive, so tiny values keep their digits. */
  #convolve(width: number, time: number, travel: number, places: readonly number[]): void {
    const cell = this.#length / this.points;
    const refinement = 2 ** Math.min(10, Math.max(0, Math.ceil(Math.log2(cell / width))));
    const { phi, flux } = this.#sampled(refinement), step = cell / refinement, size = phi.length;
    // The sum peaks at the foot of the characteristic, which lies no further off than u can carry it.
    const carried = Math.min(Math.abs(this.#form.steepening) * this.#amplitude * time, this.#length / 2);
    const half = Math.ceil((carried + REACH * width) / step), centre = Math.round(travel / step);
    const kernel = new Float64Array(2 * half + 1);
    let total = 0;
    for (let n = 0; n < kernel.length; n++) {
      total += kernel[n] = Math.exp(-0.5 * (((centre + half - n) * step - travel) / width) ** 2);
    }
    for (const j of places) {
      let sum = 0, fluxSum = 0, from = ((j * refinement - centre - half) % size + size) % size;
      for (let n = 0; n < kernel.length; n++) {
        sum += kernel[n] * phi[from];
        fluxSum += kernel[n] * flux[from];
        if (++from === size) from = 0;
      }
      this.#frame.phi[j] = sum / total;
      this.#frame.flux[j] = fluxSum / total;
    }
  }
}

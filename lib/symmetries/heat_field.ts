// The Cole-Hopf transform, from u to the positive field φ that obeys the heat equation.
import { frameOf, type Trajectory } from "../grids/trajectory.ts";
import { realFft, spectrumSize } from "../numerics/fft.ts";
import type { BurgersForm } from "../equations/burgers.ts";

/** φ in u = mean − (2 viscosity / steepening) φ_x / φ. */
export interface HeatField {
  /** φ on the trajectory's grid. The heat equation keeps its mean, so each frame is scaled to mean 1. */
  readonly values: Float64Array;
  /** The spatial mean of u, which is conserved too. */
  readonly mean: number;
  /** The largest |u − mean| of the first frame. */
  readonly amplitude: number;
}

/** Why a trajectory has no φ that can be trusted, and what to do about it. */
export interface NoHeatField {
  readonly reason: string;
  readonly remedy: string;
}

/** u counts as resolved while the top quarter of its modes holds less than this share of its norm. */
const LARGEST_TAIL = 3e-3;
/** The widest span of log φ that leaves room for products in float64. */
const WIDEST_SPAN = 600;

/**
 * Fills `phi`, which may have more points than the spectrum of u does, and overwrites the spectrum. Returns the span
 * of log φ.
 */
export function exponentiate(
  form: BurgersForm,
  spectrum: Float64Array,
  length: number,
  phi: Float64Array,
): number {
  const factor = -form.steepening / (2 * form.viscosity) * length / Math.PI;
  spectrum[0] = 0;
  for (let i = 2; i < spectrum.length; i += 2) {
    const re = spectrum[i];
    spectrum[i] = factor / i * spectrum[i + 1];
    spectrum[i + 1] = -factor / i * re;
  }
  realFft(phi.length).inverse(spectrum, phi);
  let highest = -Infinity, lowest = Infinity, sum = 0;
  for (const value of phi) {
    if (value > highest) highest = value;
    if (value < lowest) lowest = value;
  }
  for (let j = 0; j < phi.length; j++) sum += phi[j] = Math.exp(phi[j] - highest);
  for (let j = 0, scale = phi.length / sum; j < phi.length; j++) phi[j] *= scale;
  return highest - lowest;
}

function checkResolution(spectrum: Float64Array, frame: number, points: number): NoHeatField | undefined {
  let all = 0, tail = 0;
  for (let i = 2; i < spectrum.length; i++) {
    all += spectrum[i] ** 2;
    if (i >= 0.75 * points) tail += spectrum[i] ** 2;
  }
  // Rounding noise on a flat frame is no sign of a coarse grid.
  if (tail <= LARGEST_TAIL ** 2 * all || all <= 1e-12 * spectrum[0] ** 2 + 1e-24) return undefined;
  const share = (100 * Math.sqrt(tail / all)).toPrecision(3);
  return {
    reason:
      `galpha needs u to be resolved, but in frame ${frame} the top quarter of the modes holds ${share}% ` +
      `of the norm (the limit is ${(100 * LARGEST_TAIL).toFixed(1)}%)`,
    remedy: `Use more than ${points} points, or leave galpha out of the symmetries.`,
  };
}

/** φ from u alone: integrate, exponentiate, and scale each frame to mean 1. */
export function findHeatField(form: BurgersForm, trajectory: Trajectory): HeatField | NoHeatField {
  const { frames, axes: [{ points, length }] } = trajectory;
  const values = new Float64Array(frames * points), spectrum = new Float64Array(spectrumSize(points));
  let mean = 0;
  for (let frame = 0; frame < frames; frame++) {
    realFft(points).forward(frameOf(trajectory, frame), spectrum);
    const unresolved = checkResolution(spectrum, frame, points);
    if (unresolved) return unresolved;
    // The last frame is the smoothest, so its mean suffers least from aliasing.
    mean = spectrum[0];
    const span = exponentiate(form, spectrum, length, values.subarray(frame * points, (frame + 1) * points));
    if (span > WIDEST_SPAN) {
      return {
        reason: `galpha cannot mix this data: log φ spans ${
          Math.round(span)
        }, past the limit of ${WIDEST_SPAN}`,
        remedy: "Take a larger viscosity, or leave galpha out of the symmetries, as in g1,g2,g3.",
      };
    }
  }
  const amplitude = frameOf(trajectory, 0).reduce((largest, u) => Math.max(largest, Math.abs(u - mean)), 0);
  return { values, mean, amplitude };
}

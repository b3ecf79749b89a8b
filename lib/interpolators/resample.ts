import type { Trajectory } from "../equations/trajectory.ts";
import { realFft, spectrumSize } from "../numerics/fft.ts";
import { requireInteger } from "../support/checks.ts";

/** Stacked frames of `from` points on `to` points. Modes that the coarser grid cannot hold are dropped. */
export function resampleFrames(values: Float64Array, from: number, to: number): Float64Array {
  if (from === to) return values.slice();
  const frames = values.length / from, coarse = Math.min(from, to);
  const resampled = new Float64Array(frames * to), spectrum = new Float64Array(spectrumSize(coarse));
  for (let i = 0; i < frames; i++) {
    realFft(from).forward(values.subarray(i * from, (i + 1) * from), spectrum);
    // The coarse grid's Nyquist mode stands for both +k and −k of the fine one.
    if (coarse % 2 === 0) spectrum[coarse] *= to > from ? 0.5 : 2;
    realFft(to).inverse(spectrum, resampled.subarray(i * to, (i + 1) * to));
  }
  return resampled;
}

/**
 * The same trajectory on a finer or coarser grid, through its Fourier series.
 *
 * ```ts
 * import { resample, solve } from "@lpsda/lpsda";
 * const trajectory = solve("u_t = u_xx", { initial: [0, 1, 0, -1], length: 6, dt: 0.1, frames: 3 });
 * resample(trajectory, 17).points; // 17
 * ```
 */
export function resample(trajectory: Trajectory, points: number): Trajectory {
  requireInteger("points", points, 1, 2 ** 20);
  return { ...trajectory, points, values: resampleFrames(trajectory.values, trajectory.points, points) };
}

import type { Trajectory } from "../equations/trajectory.ts";
import { realFft, spectrumSize } from "../numerics/fft.ts";

/** The share of a frame's variance, on average, that a coarser grid may lose. */
const LOSS_ALLOWED = 1e-5;
const GRID_STEP = 32, LEAST_POINTS = 64;
const FRAMES_SAMPLED = 8, TRAJECTORIES_SAMPLED = 64;

/** The coarsest grid that holds the trajectories: a multiple of 32 of at least `least` points, or their own. */
export function coarsestGrid(trajectories: readonly Trajectory[], least: number): number {
  const [{ points, frames }] = trajectories;
  const spectrum = new Float64Array(spectrumSize(points)), shares = new Float64Array(spectrum.length / 2);
  let count = 0;
  for (const { values } of trajectories.slice(0, TRAJECTORIES_SAMPLED)) {
    for (let frame = frames - 1; frame >= 0; frame -= Math.ceil(frames / FRAMES_SAMPLED), count++) {
      realFft(points).forward(values.subarray(frame * points, (frame + 1) * points), spectrum);
      const energies = shares.map((_, k) => k === 0 ? 0 : spectrum[2 * k] ** 2 + spectrum[2 * k + 1] ** 2);
      const total = energies.reduce((sum, energy) => sum + energy);
      if (total > 0) energies.forEach((energy, k) => shares[k] += energy / total);
    }
  }
  for (
    let grid = Math.max(LEAST_POINTS, Math.ceil(least / GRID_STEP) * GRID_STEP);
    grid < points;
    grid += GRID_STEP
  ) {
    if (shares.subarray(grid / 2).reduce((sum, share) => sum + share) <= LOSS_ALLOWED * count) return grid;
  }
  return points;
}

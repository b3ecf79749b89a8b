import { shapeOf } from "../grids/axis.ts";
import { fieldOf, type Trajectory } from "../grids/trajectory.ts";
import { gridFft, type GridShape, gridSpectrumSize, modeOfRow, rowCount } from "../numerics/grid_fft.ts";

/** By dimension: the share of a field's variance that a coarser grid may lose, and the grids that are tried. */
const COARSENING = [
  { loss: 1e-5, step: 32, least: 64 },
  { loss: 3e-3, step: 8, least: 32 },
];
const FRAMES_SAMPLED = 8;
const TRAJECTORIES_SAMPLED = 64;

/** For each entry of a spectrum, the mode in x that is as fine for its grid as the entry's finest direction. */
function finenessOf(shape: GridShape): number[] {
  const rows = rowCount(shape);
  const width = gridSpectrumSize(shape) / rows / 2;
  return Array.from(
    { length: rows * width },
    (_, i) =>
      Math.max(
        Math.abs(modeOfRow(Math.floor(i / width), rows)),
        Math.floor(i % width * shape[0] / shape.at(-1)!),
      ),
  );
}

/** The mean share of a field's variance at each fineness. */
function varianceShares(trajectories: readonly Trajectory[]): Float64Array {
  const shape = shapeOf(trajectories[0].axes);
  const fineness = finenessOf(shape);
  const spectrum = new Float64Array(gridSpectrumSize(shape));
  const shares = new Float64Array(Math.floor(shape[0] / 2) + 1);
  let count = 0;
  for (const trajectory of trajectories.slice(0, TRAJECTORIES_SAMPLED)) {
    for (
      let frame = trajectory.frames - 1;
      frame >= 0;
      frame -= Math.ceil(trajectory.frames / FRAMES_SAMPLED)
    ) {
      for (const component of trajectory.components.keys()) {
        gridFft(shape).forward(fieldOf(trajectory, frame, component), spectrum);
        const energies = fineness.map((_, k) =>
          k === 0 ? 0 : spectrum[2 * k] ** 2 + spectrum[2 * k + 1] ** 2
        );
        const total = energies.reduce((sum, energy) => sum + energy);
        if (total > 0) energies.forEach((energy, k) => shares[fineness[k]] += energy / total);
        count++;
      }
    }
  }
  return shares.map((share) => share / count);
}

/**
 * The points in x of the coarsest grid that holds the trajectories, but for `noise`: a round number of at least
 * `least`, or their own.
 */
export function coarsestGrid(trajectories: readonly Trajectory[], least: number, noise = 0): number {
  const { points } = trajectories[0].axes[0];
  const { loss, step, least: smallest } = COARSENING[trajectories[0].axes.length - 1];
  const shares = varianceShares(trajectories);
  for (let grid = Math.max(smallest, Math.ceil(least / step) * step); grid < points; grid += step) {
    if (shares.subarray(grid / 2).reduce((sum, share) => sum + share) <= loss + 2 * noise ** 2) return grid;
  }
  return points;
}

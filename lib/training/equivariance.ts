import type { Trajectory } from "../grids/trajectory.ts";
import { mean } from "../numerics/statistics.ts";
import type { PointMap } from "../symmetries/symmetry.ts";
import { transform } from "../symmetries/transform.ts";
import { nmseByFrame } from "./metrics.ts";

/** Two ways to compare f(g u) for a solver f and a transformation g. Each is a mean over frames and trajectories. */
export interface Equivariance {
  /** ‖f(g u) − g f(u)‖² / ‖f(g u)‖²: zero for a solver that respects the symmetry. */
  equivarianceError: number;
  /** ‖f(g u) − f(u)‖² / ‖f(u)‖²: near zero for a solver that ignores the transformation. */
  autocorrelativeError: number;
}

/** Measures how a solver responds to a transformation of its input. */
export async function measureEquivariance(
  solver: (trajectories: readonly Trajectory[]) => Trajectory[] | Promise<Trajectory[]>,
  trajectories: readonly Trajectory[],
  map: PointMap,
): Promise<Equivariance> {
  const plain = await solver(trajectories);
  const moved = await solver(trajectories.map((trajectory) => transform(trajectory, map)));
  return {
    equivarianceError: mean(moved.map((result, i) => mean(nmseByFrame(transform(plain[i], map), result)))),
    autocorrelativeError: mean(moved.map((result, i) => mean(nmseByFrame(result, plain[i])))),
  };
}

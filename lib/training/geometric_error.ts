// The score of APEBench (Koehler et al., 2024).
import { frameOf, type Trajectory } from "../grids/trajectory.ts";
import { bootstrapTwoSigma, mean } from "../numerics/statistics.ts";

/** ‖prediction − truth‖ / ‖truth‖, averaged over trajectories, and then its geometric mean over frames. */
export interface GeometricError {
  /** The geometric mean. Infinity if a rollout is not finite. */
  error: number;
  /** Two bootstrap standard deviations of it, to first order. */
  twoSigma: number;
  /** The mean over trajectories at each predicted frame. */
  byFrame: number[];
}

/** Each frame's ‖prediction − truth‖ / ‖truth‖, over all its components together. */
export function relativeDistances(prediction: Trajectory, truth: Trajectory): number[] {
  return Array.from({ length: truth.frames }, (_, frame) => {
    const predicted = frameOf(prediction, frame);
    const values = frameOf(truth, frame);
    let error = 0;
    let norm = 0;
    for (let i = 0; i < values.length; i++) {
      const difference = predicted[i] - values[i];
      error += difference * difference;
      norm += values[i] * values[i];
    }
    return Number.isNaN(error) ? Infinity : Math.sqrt(error / norm);
  });
}

/** Sums up each trajectory's relative distances by frame. */
export function summarizeDistances(distances: readonly number[][]): GeometricError {
  const byFrame = distances[0].map((_, frame) => mean(distances.map((row) => row[frame])));
  const error = Math.exp(mean(byFrame.map(Math.log)));
  if (error === 0 || error === Infinity) return { error, twoSigma: error, byFrame };
  // The logarithm of the score moves as the mean of these does.
  const shares = distances.map((row) => mean(row.map((distance, frame) => distance / byFrame[frame])));
  return { error, twoSigma: error * bootstrapTwoSigma(shares), byFrame };
}

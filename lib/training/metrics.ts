import { describeFrame, fieldOf, sameFrameShape, type Trajectory } from "../grids/trajectory.ts";
import { bootstrapTwoSigma, mean, median } from "../numerics/statistics.ts";
import { InputError } from "../support/errors.ts";

/** A mean over trajectories for each predicted frame. From a blow-up on, both lists hold Infinity. */
export interface Curve {
  /** The means. */
  mean: number[];
  /** Two bootstrap standard deviations of each. */
  twoSigma: number[];
}

/** How well rollouts match the truth. NMSE is squared error over the truth's squared norm, frame by frame. */
export interface Score {
  /** The mean over frames, then over trajectories. Infinity if a rollout blew up. */
  nmse: number;
  /** Two bootstrap standard deviations of `nmse`. */
  twoSigma: number;
  /** The median over trajectories. */
  median: number;
  /** The mean time for which a frame's NMSE stays under 0.1; at most the length of the rollout. */
  survivalTime: number;
  /** How many rollouts blew up: a frame's NMSE passed a million. */
  blownUp: number;
  /** Each trajectory's mean over frames. */
  byTrajectory: number[];
  /** NMSE by frame. */
  byFrame: Curve;
  /** NMSE summed up to each frame, over the number of frames so far. Its last value is `nmse`. */
  cumulative: Curve;
}

const SURVIVAL_THRESHOLD = 0.1;
const BLOW_UP_THRESHOLD = 1e6;

/** Squared error over squared norm for some components of a frame; undefined where the truth is zero. */
function relativeError(
  prediction: Trajectory,
  truth: Trajectory,
  frame: number,
  places: number[],
): number | undefined {
  let error = 0;
  let norm = 0;
  for (const place of places) {
    const predicted = fieldOf(prediction, frame, place);
    const values = fieldOf(truth, frame, place);
    for (let i = 0; i < values.length; i++) {
      const difference = predicted[i] - values[i];
      error += difference * difference;
      norm += values[i] * values[i];
    }
  }
  return norm === 0 ? undefined : error / norm;
}

/** Each frame's NMSE, averaged over the unknowns. From a blow-up on it is Infinity. */
export function nmseByFrame(prediction: Trajectory, truth: Trajectory): number[] {
  if (prediction.frames !== truth.frames || !sameFrameShape(prediction, truth)) {
    throw new InputError(
      `A prediction of ${prediction.frames} frames × ${
        describeFrame(prediction)
      } cannot be compared with a truth of ` +
        `${truth.frames} × ${describeFrame(truth)}. Cut one with windowOf, or resample it.`,
    );
  }
  const names = truth.components;
  const unknowns = [...Map.groupBy(names.keys(), (place) => names[place].replace(/_(re|im)$/, "")).values()];
  const errors = new Array<number>(truth.frames).fill(Infinity);
  for (let frame = 0; frame < truth.frames; frame++) {
    const ratios = unknowns.flatMap((places) => relativeError(prediction, truth, frame, places) ?? []);
    if (ratios.length === 0) {
      throw new InputError(`NMSE is undefined: frame ${frame} of the truth is zero. Leave such frames out.`);
    }
    if (!(mean(ratios) <= BLOW_UP_THRESHOLD)) break;
    errors[frame] = mean(ratios);
  }
  return errors;
}

function curveOf(rows: readonly number[][]): Curve {
  const means = rows[0].map((_, frame) => mean(rows.map((row) => row[frame])));
  // The bootstrap deviation of a mean, in the limit of many resamples.
  const twoSigma = means.map((center, frame) =>
    center === Infinity
      ? Infinity
      : 2 * Math.sqrt(mean(rows.map((row) => (row[frame] - center) ** 2)) / rows.length)
  );
  return { mean: means, twoSigma };
}

function runningMean(errors: readonly number[]): number[] {
  let sum = 0;
  return errors.map((error, frame) => (sum += error) / (frame + 1));
}

/** Sums up each trajectory's NMSE by frame. `dts` holds each one's time step. */
export function summarizeErrors(errors: readonly number[][], dts: readonly number[]): Score {
  const byTrajectory = errors.map((row) => mean(row));
  const blownUp = byTrajectory.filter((error) => error === Infinity).length;
  const survived = errors.map((row) => [...row, Infinity].findIndex((error) => error > SURVIVAL_THRESHOLD));
  return {
    nmse: mean(byTrajectory),
    twoSigma: blownUp > 0 ? Infinity : bootstrapTwoSigma(byTrajectory),
    median: median(byTrajectory),
    survivalTime: mean(survived.map((frames, i) => frames * dts[i])),
    blownUp,
    byTrajectory,
    byFrame: curveOf(errors),
    cumulative: curveOf(errors.map(runningMean)),
  };
}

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
  /** NMSE by frame, over the trajectories that reach it. */
  byFrame: Curve;
  /**
   * NMSE summed up to each frame, over the number of frames so far.
   * A trajectory that has ended keeps its mean, so the last value is `nmse`.
   */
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

/** The mean at each of `frames` frames, over the rows that reach it. */
function averageRows(rows: readonly number[][], frames: number): Curve {
  const curve: Curve = { mean: [], twoSigma: [] };
  for (let frame = 0; frame < frames; frame++) {
    const values = rows.filter((row) => frame < row.length).map((row) => row[frame]);
    const center = mean(values);
    // The bootstrap deviation of a mean, in the limit of many resamples.
    const deviation = Math.sqrt(mean(values.map((value) => (value - center) ** 2)) / values.length);
    curve.mean.push(center);
    curve.twoSigma.push(center === Infinity ? Infinity : 2 * deviation);
  }
  return curve;
}

/** The mean so far, at each of `frames` frames. Past the end of the errors it stays as it is. */
function runningMean(errors: readonly number[], frames: number): number[] {
  let sum = 0;
  const means = errors.map((error, frame) => (sum += error) / (frame + 1));
  return Array.from({ length: frames }, (_, frame) => means[Math.min(frame, means.length - 1)]);
}

/** Sums up each trajectory's NMSE by frame. `dts` holds each one's time step. */
export function summarizeErrors(errors: readonly number[][], dts: readonly number[]): Score {
  const frames = errors.reduce((most, row) => Math.max(most, row.length), 0);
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
    byFrame: averageRows(errors, frames),
    cumulative: averageRows(errors.map((row) => runningMean(row, frames)), frames),
  };
}

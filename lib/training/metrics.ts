import {
  describeFrame,
  fieldOf,
  fieldSize,
  frameOf,
  sameFrameShape,
  type Trajectory,
} from "../grids/trajectory.ts";
import { bootstrapTwoSigma, mean, median } from "../numerics/statistics.ts";
import { InputError } from "../support/errors.ts";
import type { Scale } from "./network.ts";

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
/**
 * The Well adds 1e-7 to each frame's variance, in the data's units. Here it is that share of the field's variance
 * over all the scored frames, which is the same for a field of order one and needs no unit.
 */
const VARIANCE_FLOOR = 1e-7;
/** A field that varies by less than this share of its mean is constant but for rounding. */
const CONSTANT_FIELD = 1e-11;

/**
 * The training loss divides by a frame's mean square distance from the data's mean, in units of the variance, plus this
 * floor. A frame within 1% of a standard deviation of that mean holds no more than the noise added to the inputs.
 * Without the floor, its relative error would outweigh those of all other frames.
 */
export const FLAT_FRAME = 1e-4;

/** Sums over the points of one field in one frame. */
interface FieldSums {
  /** Of the squared error. */
  error: number;
  /** The truth's mean. */
  level: number;
  /** Of the truth's squared distance from that mean. */
  variation: number;
}

/** All that the measures need of a forecast and its truth. */
export interface SquareSums {
  /** For each frame, and then each component. */
  frames: FieldSums[][];
  /** The points of a field. */
  points: number;
  /** The components of each unknown: the two parts of a complex one count as one. */
  unknowns: number[][];
}

/** Compares the truth with a forecast, which is given a frame at a time. */
export function sumSquares(predicted: (frame: number) => Float64Array, truth: Trajectory): SquareSums {
  const names = truth.components;
  const points = fieldSize(truth);
  function sumField(frame: number, place: number): FieldSums {
    const values = fieldOf(truth, frame, place);
    const forecast = predicted(frame).subarray(place * points);
    const level = mean(values);
    let error = 0;
    let variation = 0;
    for (let i = 0; i < points; i++) {
      error += (forecast[i] - values[i]) * (forecast[i] - values[i]);
      variation += (values[i] - level) * (values[i] - level);
    }
    return { error: Number.isNaN(error) ? Infinity : error, level, variation };
  }
  return {
    frames: Array.from(
      { length: truth.frames },
      (_, frame) => names.map((_, place) => sumField(frame, place)),
    ),
    points,
    unknowns: [...Map.groupBy(names.keys(), (place) => names[place].replace(/_(re|im)$/, "")).values()],
  };
}

/** Each unknown's squared error over its squared norm, in some frames. One that is zero is left out. */
function listRelativeSquaredErrors({ frames, points, unknowns }: SquareSums): number[] {
  return unknowns.flatMap((places) => {
    let error = 0;
    let norm = 0;
    for (const fields of frames) {
      for (const place of places) {
        error += fields[place].error;
        norm += fields[place].variation + points * fields[place].level ** 2;
      }
    }
    return norm === 0 ? [] : error / norm;
  });
}

/** Each frame's NMSE, averaged over the unknowns. From a blow-up on it is Infinity. */
export function computeNmse(sums: SquareSums): number[] {
  const errors = new Array<number>(sums.frames.length).fill(Infinity);
  for (const [frame, fields] of sums.frames.entries()) {
    const ratios = listRelativeSquaredErrors({ ...sums, frames: [fields] });
    if (ratios.length === 0) {
      throw new InputError(`NMSE is undefined: frame ${frame} of the truth is zero. Leave such frames out.`);
    }
    if (!(mean(ratios) <= BLOW_UP_THRESHOLD)) break;
    errors[frame] = mean(ratios);
  }
  return errors;
}

/** What training minimises: the mean over frames of the NMSE of standardised fields. No unit or offset changes it. */
export function computeCentredNmse({ frames, points }: SquareSums, scales: readonly Scale[]): number {
  const byFrame = frames.map((fields) => {
    const errors = fields.map(({ error }, place) => error / points / scales[place].spread ** 2);
    const distances = fields.map(({ level, variation }, place) =>
      (variation / points + (level - scales[place].center) ** 2) / scales[place].spread ** 2
    );
    return mean(errors) / (mean(distances) + FLAT_FRAME);
  });
  return mean(byFrame);
}

/** The error's norm over the truth's, with all frames as one block, averaged over the unknowns (Li et al., 2021). */
export function computeRelativeL2(sums: SquareSums): number {
  return mean(listRelativeSquaredErrors(sums).map(Math.sqrt));
}

/** The VRMSE of The Well, averaged over frames and components. Constant components have none, and are left out. */
export function computeVrmse({ frames, points }: SquareSums): number {
  const byComponent = [...frames[0].keys()].flatMap((place) => {
    const fields = frames.map((frame) => frame[place]);
    const center = mean(fields.map(({ level }) => level));
    const overall = mean(fields.map(({ level, variation }) => variation / points + (level - center) ** 2));
    if (Math.sqrt(overall) <= CONSTANT_FIELD * Math.abs(center)) return [];
    return mean(
      fields.map(({ error, variation }) =>
        Math.sqrt(error / points / (variation / (points - 1) + VARIANCE_FLOOR * overall))
      ),
    );
  });
  return mean(byComponent);
}

/** Each frame's NMSE, after refusing a prediction of another shape than the truth. */
export function nmseByFrame(prediction: Trajectory, truth: Trajectory): number[] {
  if (prediction.frames !== truth.frames || !sameFrameShape(prediction, truth)) {
    throw new InputError(
      `A prediction of ${prediction.frames} frames × ${
        describeFrame(prediction)
      } cannot be compared with a truth of ` +
        `${truth.frames} × ${describeFrame(truth)}. Cut one with windowOf, or resample it.`,
    );
  }
  return computeNmse(sumSquares((frame) => frameOf(prediction, frame), truth));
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

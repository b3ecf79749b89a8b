// A model's errors by three measures, beside those of persistence: the forecast that repeats the last frame read.
import { frameOf, type Trajectory } from "../grids/trajectory.ts";
import { mean } from "../numerics/statistics.ts";
import {
  computeNmse,
  computeRelativeL2,
  computeVrmse,
  type Score,
  summarizeErrors,
  sumSquares,
} from "./metrics.ts";

/** The error of a forecast by three measures. Each is a mean over trajectories and fields. */
export interface Errors {
  /** A frame's squared error over the truth's squared norm, averaged over frames. An offset changes it. */
  nmse: number;
  /**
   * A frame's root mean squared error over the truth's standard deviation in space, averaged over frames.
   * No unit or offset changes it. NaN if all the truth is constant.
   */
  vrmse: number;
  /** The norm of the error over all predicted frames together, over that of the truth. An offset changes it. */
  relativeL2: number;
}

/** A score, with what is needed to judge it. */
export interface Evaluation extends Score, Omit<Errors, "nmse"> {
  /** The errors of repeating the last frame that the model read. */
  persistence: Errors;
  /** Whether the model's VRMSE is below that of persistence, by at least 1%. */
  beatsPersistence: boolean;
  /** Each trajectory's VRMSE. */
  vrmseByTrajectory: number[];
}

/** The errors of one trajectory's forecast. */
interface ForecastErrors extends Errors {
  nmseByFrame: number[];
}

/** What is kept of one rollout. */
export interface RolloutErrors {
  model: ForecastErrors;
  persistence: ForecastErrors;
  dt: number;
}

/**
 * To beat persistence, a model's VRMSE must be below this share of persistence's. The margin is needed because an
 * untrained model that predicts the change of a frame predicts almost none, and so could win by chance.
 */
const NO_BETTER = 0.99;
/** From this share on, the user is warned. */
const HARDLY_BETTER = 0.9;

function measureForecast(predicted: (frame: number) => Float64Array, truth: Trajectory): ForecastErrors {
  const sums = sumSquares(predicted, truth);
  const nmseByFrame = computeNmse(sums);
  return {
    nmseByFrame,
    nmse: mean(nmseByFrame),
    vrmse: computeVrmse(sums),
    relativeL2: computeRelativeL2(sums),
  };
}

/** Measures a prediction, and the repetition of `lastRead`, against the truth. */
export function measureRollout(
  prediction: Trajectory,
  truth: Trajectory,
  lastRead: Float64Array,
): RolloutErrors {
  return {
    model: measureForecast((frame) => frameOf(prediction, frame), truth),
    persistence: measureForecast(() => lastRead, truth),
    dt: truth.dt,
  };
}

function averageErrors(errors: readonly Errors[]): Errors {
  // A constant trajectory has a VRMSE of NaN, which must not spoil the mean of the others.
  const average = (key: keyof Errors): number =>
    mean(errors.map((one) => one[key]).filter((error) => !Number.isNaN(error)));
  return { nmse: average("nmse"), vrmse: average("vrmse"), relativeL2: average("relativeL2") };
}

/** Sums up the rollouts of a test. */
export function summarizeRollouts(rollouts: readonly RolloutErrors[]): Evaluation {
  const own = rollouts.map(({ model }) => model);
  const errors = averageErrors(own);
  const persistence = averageErrors(rollouts.map((rollout) => rollout.persistence));
  return {
    ...summarizeErrors(own.map(({ nmseByFrame }) => nmseByFrame), rollouts.map(({ dt }) => dt)),
    ...errors,
    persistence,
    beatsPersistence: errors.vrmse < NO_BETTER * persistence.vrmse,
    vrmseByTrajectory: own.map(({ vrmse }) => vrmse),
  };
}

/** A warning, if a model does not do clearly better than persistence. */
export function warnOfNoSkill(
  { vrmse, persistence, beatsPersistence }: Evaluation,
  name = "The model",
): string | undefined {
  if (vrmse < HARDLY_BETTER * persistence.vrmse) return undefined;
  if (Number.isNaN(vrmse)) return "The scored frames are constant, so they say nothing of the model.";
  return `${name} is ${
    beatsPersistence ? "hardly" : "no"
  } better than persistence, which repeats the last frame: ` +
    `its VRMSE is ${vrmse.toPrecision(3)}, against ${persistence.vrmse.toPrecision(3)}.`;
}

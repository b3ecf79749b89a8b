import { periodicityWarning } from "../inspection/periodicity.ts";
import { type Engine, releaseAll, type Resident } from "../engine/engine.ts";
import { type EngineOptions, startEngine } from "../engine/select.ts";
import { shapeOf } from "../grids/axis.ts";
import { describeFrame, frameSize, sameFrameShape, type Trajectory, windowOf } from "../grids/trajectory.ts";
import { requireInteger, requireKnownKeys } from "../support/checks.ts";
import { DivergenceError, InputError } from "../support/errors.ts";
import type { WorkOptions } from "../support/progress.ts";
import { unfoldedGrid } from "../grids/unfold.ts";
import { betweenOwnWalls, requireSuited, warnOfUnfamiliarGrid } from "./familiarity.ts";
import { workingGrid } from "./forecast.ts";
import { nmseByFrame, type Score, summarizeErrors } from "./metrics.ts";
import type { Network, TrainedModel } from "./network.ts";
import { assembleModel } from "./network_model.ts";
import { Rollout, type Span } from "./rollout.ts";

/** What to predict, and how. */
export interface PredictOptions extends WorkOptions, EngineOptions {
  /** The first frame that the model reads. Default: 0. */
  start?: number;
  /** How many frames to predict after those read. Default: up to the trajectories' end, or else one bundle. */
  frames?: number;
  /** The grid that an FNO runs on, finer or coarser than its own. Results are always on the data's grid. */
  points?: number | readonly number[];
}

const OPTIONS = ["start", "frames", "points", "engine", "threads", "onProgress", "onNotice", "signal"];
const MOST_PREDICTED_VALUES = 2 ** 28;

/** Refuses an empty list, and trajectories whose sizes differ. */
export function requireOneSize(what: string, trajectories: readonly Trajectory[]): void {
  if (!Array.isArray(trajectories) || trajectories.length === 0) {
    throw new InputError(`${what} must be a list of at least one trajectory.`);
  }
  const [first] = trajectories;
  const odd = trajectories.findIndex((other) =>
    other.frames !== first.frames || !sameFrameShape(other, first)
  );
  if (odd < 0) return;
  throw new InputError(
    `${what} must all have one size, but number ${odd} is not ${first.frames} frames × ${
      describeFrame(first)
    } like the first. ` +
      "Use windowOf and resample to match them.",
  );
}

/** The frames that a prediction covers, after refusing what the network cannot continue. */
export function spanOf(
  network: Network,
  trajectories: readonly Trajectory[],
  options: PredictOptions,
): Span {
  requireKnownKeys("A prediction", options, OPTIONS);
  requireOneSize("The trajectories", trajectories);
  requireSuited(network, trajectories[0]);
  const { history, bundle } = network;
  const available = trajectories[0].frames;
  const start = requireInteger("start", options.start ?? 0, 0);
  const first = start + history;
  if (first > available) {
    throw new InputError(
      `The model reads ${history} frames from start = ${start} on, but the data has only ${available}. ` +
        "Lower start, or give longer trajectories.",
    );
  }
  return { first, frames: requireInteger("frames", options.frames ?? (available - first || bundle), 1) };
}

/** Lends `use` the model, compiled and uploaded. */
async function withRollout<T>(
  engine: Engine,
  { network, weights }: TrainedModel,
  trajectories: readonly Trajectory[],
  options: PredictOptions,
  use: (rollout: Rollout, residents: Resident[]) => Promise<T>,
): Promise<T> {
  const shape = workingGrid(network, shapeOf(unfoldedGrid(trajectories[0].axes)), options.points);
  warnOfUnfamiliarGrid(network, trajectories, options);
  const rollout = await Rollout.compile(engine, network, trajectories, shape);
  const residents = await Promise.all(
    assembleModel(network).parameters.map(({ name, shape }) => engine.upload(weights[name], shape)),
  );
  try {
    return await use(rollout, residents);
  } finally {
    releaseAll(residents);
    await rollout.dispose();
  }
}

/** Is shown each prediction beside its truth, in order. */
export type Observer = (prediction: Trajectory, truth: Trajectory) => void;

/** Each trajectory's NMSE by frame. Predictions are dropped as they are scored. */
export async function rolloutErrors(
  rollout: Rollout,
  weights: readonly Resident[],
  trajectories: readonly Trajectory[],
  span: Span,
  work: WorkOptions,
  observe?: Observer,
): Promise<number[][]> {
  const errors: number[][] = [];
  for await (const [i, prediction] of rollout.run(weights, trajectories, span, work)) {
    const truth = windowOf(trajectories[i], span.first, span.frames);
    errors.push(nmseByFrame(prediction, truth));
    observe?.(prediction, truth);
  }
  return errors;
}

/** The frames that a model predicts after reading its history from each trajectory. */
export async function predict(
  model: TrainedModel,
  trajectories: readonly Trajectory[],
  options: PredictOptions = {},
): Promise<Trajectory[]> {
  const span = spanOf(model.network, trajectories, options);
  if (trajectories.length * span.frames * frameSize(trajectories[0]) > MOST_PREDICTED_VALUES) {
    throw new InputError(
      `That is more than ${MOST_PREDICTED_VALUES} values. Predict fewer frames or trajectories at once.`,
    );
  }
  const sources = betweenOwnWalls(model.network, trajectories, options);
  const warning = periodicityWarning(sources, "predicted");
  if (warning) options.onNotice?.(warning);
  return await withRollout(
    await startEngine(options),
    model,
    sources,
    options,
    async (rollout, weights) => {
      const predictions: Trajectory[] = [];
      for await (const [i, prediction] of rollout.run(weights, sources, span, options)) {
        const broken = prediction.values.findIndex((value) => !Number.isFinite(value));
        if (broken >= 0) {
          throw new DivergenceError(
            `The rollout of trajectory ${i} blew up at predicted frame ${
              Math.floor(broken / frameSize(prediction))
            }. ` +
              "Predict fewer frames, or train with a longer bundle, the pushforward trick or more data.",
          );
        }
        predictions.push(prediction);
      }
      return predictions;
    },
  );
}

/** Scores a model's rollouts against the trajectories' own later frames. */
export async function evaluate(
  model: TrainedModel,
  trajectories: readonly Trajectory[],
  options: PredictOptions = {},
): Promise<Score> {
  return await scoreRollouts(model, trajectories, options);
}

/** As `evaluate`, with an observer that may take another measure of the same rollouts. */
export async function scoreRollouts(
  model: TrainedModel,
  trajectories: readonly Trajectory[],
  options: PredictOptions,
  observe?: Observer,
): Promise<Score> {
  const span = spanOf(model.network, trajectories, options);
  if (span.first + span.frames > trajectories[0].frames) {
    throw new InputError(
      `Scoring needs ${span.first + span.frames} frames, but the data has ${
        trajectories[0].frames
      }. Lower start or frames.`,
    );
  }
  const sources = betweenOwnWalls(model.network, trajectories, options);
  const errors = await withRollout(
    await startEngine(options),
    model,
    sources,
    options,
    (rollout, weights) => rolloutErrors(rollout, weights, sources, span, options, observe),
  );
  return summarizeErrors(errors, trajectories.map(({ dt }) => dt));
}

// Predicting and scoring with a trained model. Data is read a batch of trajectories at a time.
import { type Dataset, listHeaders, type Part } from "../datasets/dataset.ts";
import { takeSample } from "../datasets/sample.ts";
import { releaseAll } from "../engine/engine.ts";
import { type EngineOptions, startEngine } from "../engine/select.ts";
import { frameSize, type Trajectory } from "../grids/trajectory.ts";
import { periodicityWarning } from "../inspection/periodicity.ts";
import { requireInteger, requireKnownKeys } from "../support/checks.ts";
import { DivergenceError, InputError } from "../support/errors.ts";
import type { WorkOptions } from "../support/progress.ts";
import { matchBoundaries } from "./boundaries.ts";
import { type Evaluation, measureRollout, type RolloutErrors, summarizeRollouts } from "./evaluation.ts";
import { findUnfamiliarParameter, requireSuited, warnOfUnfamiliarGrid } from "./familiarity.ts";
import { workingGrid } from "./forecast.ts";
import type { Network, TrainedModel } from "./network.ts";
import { assembleModel } from "./network_model.ts";
import { mostFrames, type Predicted, Rollout, type Targets } from "./rollout.ts";

/** What to predict, and how. */
export interface PredictOptions extends WorkOptions, EngineOptions {
  /** The first frame that the model reads. Default: 0. */
  start?: number;
  /** How many frames to predict after those read. Default: up to each trajectory's end, or else one bundle. */
  frames?: number;
  /** The grid that an FNO runs on, finer or coarser than its own. Results are always on the data's grid. */
  points?: number | readonly number[];
}

const OPTIONS = ["start", "frames", "points", "engine", "threads", "onProgress", "onNotice", "signal"];
/** In one prediction, and in all that are returned as a list. */
const MOST_PREDICTED_VALUES = 2 ** 28;

/** Each trajectory's frames from `first` on, up to its end or the horizon. One that has none is refused. */
export function listScoredParts(dataset: Dataset, first: number, horizon = Infinity): Part[] {
  return listHeaders(dataset).map(({ frames }, index) => {
    if (frames > first) return { index, start: first, frames: Math.min(horizon, frames - first) };
    throw new InputError(
      `Scoring needs at least ${first + 1} frames, but trajectory ${index} has ${frames}. ` +
        "Lower start, or leave that trajectory out.",
    );
  });
}

/** The first frame to predict, after refusing bad options, and data that the network cannot continue. */
function findFirstTarget(network: Network, dataset: Dataset, options: PredictOptions): number {
  requireKnownKeys("A prediction", options, OPTIONS);
  const start = requireInteger("start", options.start ?? 0, 0);
  requireInteger("frames", options.frames ?? 1, 1);
  const headers = listHeaders(dataset);
  requireSuited(network, headers);
  const short = headers.findIndex(({ frames }) => frames < start + network.history);
  if (short < 0) return start + network.history;
  throw new InputError(
    `The model reads ${network.history} frames from start = ${start} on, but trajectory ${short} has only ` +
      `${headers[short].frames}. Lower start, or give longer trajectories.`,
  );
}

function requireRoom(frames: number, dataset: Dataset, remedy: string): void {
  if (frames * frameSize(dataset.header(0)) <= MOST_PREDICTED_VALUES) return;
  throw new InputError(`That is more than ${MOST_PREDICTED_VALUES} values. ${remedy}`);
}

/** Yields each part with its prediction. The engine's memory is freed however the caller stops. */
export async function* rollOut(
  { network, weights }: TrainedModel,
  targets: Targets,
  options: PredictOptions,
): AsyncGenerator<Predicted> {
  const engine = await startEngine(options);
  const rollout = await Rollout.compile(engine, network, targets, options.points);
  warnOfUnfamiliarGrid(network, listHeaders(targets.dataset), options);
  const residents = await Promise.all(
    assembleModel(network).parameters.map(({ name, shape }) => engine.upload(weights[name], shape)),
  );
  try {
    let warning: string | undefined;
    for await (const [part, prediction, lastRead] of rollout.run(residents, targets, options)) {
      // Parameters are known only once a run has been read.
      if (!warning) {
        warning = findUnfamiliarParameter(network, prediction);
        if (warning) options.onNotice?.(warning);
      }
      yield [part, prediction, lastRead];
    }
  } finally {
    releaseAll(residents);
    await rollout.dispose();
  }
}

function requireFinite(prediction: Trajectory, index: number): Trajectory {
  const broken = prediction.values.findIndex((value) => !Number.isFinite(value));
  if (broken < 0) return prediction;
  const frame = Math.floor(broken / frameSize(prediction));
  throw new DivergenceError(
    `The rollout of trajectory ${index} blew up at predicted frame ${frame}. ` +
      "Predict fewer frames, or train with a longer bundle, the pushforward trick or more data.",
  );
}

/** What a model predicts after reading its history from each trajectory. Each is made when it is asked for. */
export function streamPredictions(
  model: TrainedModel,
  data: Dataset,
  options: PredictOptions = {},
): { frames: number[]; trajectories: AsyncIterable<Trajectory> } {
  const { network } = model;
  const first = findFirstTarget(network, data, options);
  const parts = listHeaders(data).map(({ frames }, index): Part => (
    { index, start: first, frames: options.frames ?? (frames - first || network.bundle) }
  ));
  requireRoom(mostFrames(parts), data, "Predict fewer frames.");
  async function* predictEach(): AsyncGenerator<Trajectory> {
    const dataset = matchBoundaries(network, data, options);
    const warning = periodicityWarning(takeSample(dataset).trajectories, "predicted");
    if (warning) options.onNotice?.(warning);
    for await (const [{ index }, prediction] of rollOut(model, { dataset, parts }, options)) {
      yield requireFinite(prediction, index);
    }
  }
  return { frames: parts.map(({ frames }) => frames), trajectories: predictEach() };
}

/** The same predictions as a list. */
export async function predict(
  model: TrainedModel,
  data: Dataset,
  options: PredictOptions = {},
): Promise<Trajectory[]> {
  const { frames, trajectories } = streamPredictions(model, data, options);
  requireRoom(
    frames.reduce((sum, count) => sum + count),
    data,
    "Predict fewer frames or trajectories at once, or use lpsda predict, which writes as it goes.",
  );
  return await Array.fromAsync(trajectories);
}

/** The frames to score, in the data with the network's boundaries. Whatever the network cannot be scored on is refused. */
export function planScoring(network: Network, data: Dataset, options: PredictOptions = {}): Targets {
  const first = findFirstTarget(network, data, options);
  const parts = listScoredParts(data, first, options.frames);
  if (options.frames && options.frames > mostFrames(parts)) {
    throw new InputError(
      `Scoring needs ${first + options.frames} frames, but the data has ${first + mostFrames(parts)}. ` +
        "Lower start or frames.",
    );
  }
  requireRoom(mostFrames(parts), data, "Score fewer frames.");
  const dataset = matchBoundaries(network, data, options);
  workingGrid(network, dataset.header(0), options.points);
  return { dataset, parts };
}

/** Scores a model's rollouts against the data's own later frames. `observe` may take another measure of each. */
export async function evaluate(
  model: TrainedModel,
  data: Dataset,
  options: PredictOptions = {},
  observe?: (prediction: Trajectory, truth: Trajectory) => void,
): Promise<Evaluation> {
  const { dataset, parts } = planScoring(model.network, data, options);
  const errors: RolloutErrors[] = [];
  for await (const [part, prediction, lastRead] of rollOut(model, { dataset, parts }, options)) {
    const truth = dataset.read(part.index, part);
    errors.push(measureRollout(prediction, truth, lastRead));
    observe?.(prediction, truth);
  }
  return summarizeRollouts(errors);
}

import { type Engine, releaseAll, type Resident } from "../engine/engine.ts";
import { type EngineOptions, startEngine } from "../engine/select.ts";
import { type Trajectory, windowOf } from "../equations/trajectory.ts";
import { requireInteger, requireKnownKeys } from "../support/checks.ts";
import { DivergenceError, InputError } from "../support/errors.ts";
import type { WorkOptions } from "../support/progress.ts";
import { workingGrid } from "./forecast.ts";
import { nmseByFrame, type Score, scoreOf } from "./metrics.ts";
import { modelOf, type Network, type TrainedModel } from "./network.ts";
import { Rollout, type Span } from "./rollout.ts";

/** What to predict, and how. */
export interface PredictOptions extends WorkOptions, EngineOptions {
  /** The first frame that the model reads. Default: 0. */
  start?: number;
  /** How many frames to predict after those read. Default: up to the trajectories' end, or else one bundle. */
  frames?: number;
  /** The grid that an FNO runs on, finer or coarser than its own. Results are always on the data's grid. */
  points?: number;
}

const OPTIONS = ["start", "frames", "points", "engine", "threads", "onProgress", "onNotice", "signal"];
const MOST_PREDICTED_VALUES = 2 ** 28;
const FAMILIAR_SPREADS = 6;

/** Refuses an empty list, and trajectories whose sizes differ. */
export function requireOneSize(what: string, trajectories: readonly Trajectory[]): void {
  if (!Array.isArray(trajectories) || trajectories.length === 0) {
    throw new InputError(`${what} must be a list of at least one trajectory.`);
  }
  const [{ frames, points }] = trajectories;
  const odd = trajectories.findIndex((other) => other.frames !== frames || other.points !== points);
  if (odd < 0) return;
  throw new InputError(
    `${what} must all have one size, but number ${odd} is not ${frames} frames × ${points} points like the first. ` +
      "Use windowOf and resample to match them.",
  );
}

function spanOf(
  { history, bundle }: Network,
  trajectories: readonly Trajectory[],
  options: PredictOptions,
): Span {
  requireKnownKeys("A prediction", options, OPTIONS);
  requireOneSize("The trajectories", trajectories);
  const [{ frames: available }] = trajectories, start = requireInteger("start", options.start ?? 0, 0);
  const first = start + history;
  if (first > available) {
    throw new InputError(
      `The model reads ${history} frames from start = ${start} on, but the data has only ${available}. ` +
        "Lower start, or give longer trajectories.",
    );
  }
  return { first, frames: requireInteger("frames", options.frames ?? (available - first || bundle), 1) };
}

function warnOfUnfamiliarGrid(
  { scales }: Network,
  trajectories: readonly Trajectory[],
  work: WorkOptions,
): void {
  for (const name of ["length", "dt"] as const) {
    const { center, spread } = scales[name];
    const odd = trajectories.find((trajectory) =>
      Math.abs(trajectory[name] - center) > FAMILIAR_SPREADS * spread
    );
    if (!odd) continue;
    work.onNotice?.(
      `The data has ${name} = ${odd[name].toPrecision(3)}, but the model was trained near ${
        center.toPrecision(3)
      }. ` +
        "Expect poor predictions.",
    );
  }
}

/** Lends `use` the model, compiled and uploaded. */
async function withRollout<T>(
  engine: Engine,
  { network, weights }: TrainedModel,
  trajectories: readonly Trajectory[],
  options: PredictOptions,
  use: (rollout: Rollout, residents: Resident[]) => Promise<T>,
): Promise<T> {
  const points = workingGrid(network, trajectories[0].points, options.points);
  warnOfUnfamiliarGrid(network, trajectories, options);
  const rollout = await Rollout.compile(engine, network, trajectories, points);
  const residents = await Promise.all(
    modelOf(network).parameters.map(({ name, shape }) => engine.upload(weights[name], shape)),
  );
  try {
    return await use(rollout, residents);
  } finally {
    releaseAll(residents);
    await rollout.dispose();
  }
}

/** Each trajectory's NMSE by frame. Predictions are dropped as they are scored. */
export async function rolloutErrors(
  rollout: Rollout,
  weights: readonly Resident[],
  trajectories: readonly Trajectory[],
  span: Span,
  work: WorkOptions,
): Promise<number[][]> {
  const errors: number[][] = [];
  for await (const [i, prediction] of rollout.run(weights, trajectories, span, work)) {
    errors.push(nmseByFrame(prediction, windowOf(trajectories[i], span.first, span.frames)));
  }
  return errors;
}

/**
 * Reads a model's history from each trajectory, and returns only the frames that it predicts after them.
 *
 * ```ts ignore
 * const [rollout] = await predict(await loadModel("out/kdv"), trajectories, { start: 20, frames: 100 });
 * ```
 */
export async function predict(
  model: TrainedModel,
  trajectories: readonly Trajectory[],
  options: PredictOptions = {},
): Promise<Trajectory[]> {
  const span = spanOf(model.network, trajectories, options);
  if (trajectories.length * span.frames * trajectories[0].points > MOST_PREDICTED_VALUES) {
    throw new InputError(
      `That is more than ${MOST_PREDICTED_VALUES} values. Predict fewer frames or trajectories at once.`,
    );
  }
  return await withRollout(
    await startEngine(options),
    model,
    trajectories,
    options,
    async (rollout, weights) => {
      const predictions: Trajectory[] = [];
      for await (const [i, prediction] of rollout.run(weights, trajectories, span, options)) {
        const broken = prediction.values.findIndex((value) => !Number.isFinite(value));
        if (broken >= 0) {
          throw new DivergenceError(
            `The rollout of trajectory ${i} blew up at predicted frame ${
              Math.floor(broken / prediction.points)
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

/**
 * Scores a model's rollouts against the trajectories' own later frames. Blow-ups are counted, not thrown.
 *
 * ```ts ignore
 * const { nmse, twoSigma } = await evaluate(model, trajectories, { start: 20 });
 * ```
 */
export async function evaluate(
  model: TrainedModel,
  trajectories: readonly Trajectory[],
  options: PredictOptions = {},
): Promise<Score> {
  const span = spanOf(model.network, trajectories, options);
  if (span.first + span.frames > trajectories[0].frames) {
    throw new InputError(
      `Scoring needs ${span.first + span.frames} frames, but the data has ${
        trajectories[0].frames
      }. Lower start or frames.`,
    );
  }
  const errors = await withRollout(
    await startEngine(options),
    model,
    trajectories,
    options,
    (rollout, weights) => rolloutErrors(rollout, weights, trajectories, span, options),
  );
  return scoreOf(errors, trajectories.map(({ dt }) => dt));
}

// What holds a finished run back, where its validation data shows that: the network's grid, or the steps.
import type { Dataset } from "../datasets/dataset.ts";
import { shapeOf } from "../grids/axis.ts";
import { frameOf, type Trajectory } from "../grids/trajectory.ts";
import { unfold } from "../grids/unfold.ts";
import { spread } from "../inspection/measures.ts";
import { measureNoiseLevels } from "../inspection/noise.ts";
import { pointCount } from "../numerics/grid_fft.ts";
import { mean } from "../numerics/statistics.ts";
import type { Validation } from "../training/checkpoint.ts";
import { type PredictOptions, rollOut } from "../training/inference.ts";
import { computeCentredNmse, sumSquares } from "../training/metrics.ts";
import { type Network, ownShape, type TrainedModel } from "../training/network.ts";
import { resampleBetween } from "../training/regrid.ts";
import { chooseValidated } from "../training/validator.ts";
import type { RunDescription } from "./run.ts";

/** What limits a run, with the measures that say so. Errors here are NMSE about the training data's mean. */
export interface Limits {
  /** The network's grid; or the steps or the network's size; or null, if validation shows neither. */
  limitedBy: "grid" | "steps" | null;
  /** The share of the validation error that the truth has too, once it is put on the network's grid. */
  gridShare: number;
  /** The typical error on training trajectories, over that on validation ones. */
  trainingShare: number;
  /** The best validation error, over the best in the first half of the run. */
  lateShare: number;
}

/** A quarter of the squared error is half of the error, and a rollout feeds what the grid loses back in. */
const LIMITING_GRID_SHARE = 0.25;
/** A model that lacks data does far better on what it was trained on. Within this factor it does not. */
const EQUAL_TRAINING_SHARE = 0.5;
/** An error that noise or chaos sets levels off. One that fell to this share in the second half has not. */
const STILL_FALLING = 0.8;
const MOST_RUNS = 16;

/** The error of the truth itself after a round trip through the network's grid, but for the noise that this removes. */
function measureGridError(network: Network, folded: Trajectory): number {
  const truth = unfold(folded);
  const [own, data] = [ownShape(network), shapeOf(truth.axes)];
  const lostShare = 1 - pointCount(own) / pointCount(data);
  if (lostShare <= 0) return 0;
  const coarse = resampleBetween(network, truth.values, data, own);
  const projected = { ...truth, values: resampleBetween(network, coarse, own, data) };
  const sums = sumSquares((frame) => frameOf(projected, frame), truth);
  // No finer grid could predict noise.
  const noise = measureNoiseLevels(truth, Infinity).map((level) => lostShare * sums.points * level ** 2);
  const frames = sums.frames.map((fields) =>
    fields.map((field, place) => ({ ...field, error: field.error - noise[place] }))
  );
  return Math.max(0, computeCentredNmse({ ...sums, frames }, network.scales.components));
}

/** Yields a model's error on each of a few trajectories, with the truth, on the frames that validation scores. */
async function* measureErrors(
  { firstTarget: first, horizon }: RunDescription,
  model: TrainedModel,
  dataset: Dataset,
  work: PredictOptions,
): AsyncGenerator<{ error: number; truth: Trajectory }> {
  const { network } = model;
  const all = chooseValidated(network, { dataset, first, horizon });
  const parts = spread(all.length, MOST_RUNS).map((place) => all[place]);
  for await (
    const [part, prediction] of rollOut(model, { dataset, parts }, { ...work, points: ownShape(network) })
  ) {
    const truth = dataset.read(part.index, part);
    const sums = sumSquares((frame) => frameOf(prediction, frame), truth);
    yield { error: computeCentredNmse(sums, network.scales.components), truth };
  }
}

function findBest(validations: readonly Validation[]): number {
  return Math.min(...validations.map(({ centredNmse, nmse }) => centredNmse ?? nmse ?? Infinity));
}

/** Measures what limits a finished run. It needs validation data, and never sees the test data. */
export async function measureLimits(
  run: RunDescription,
  model: TrainedModel,
  validations: readonly Validation[],
  sets: { train: Dataset; valid: Dataset },
  work: PredictOptions,
): Promise<Limits> {
  const valid = await Array.fromAsync(
    measureErrors(run, model, sets.valid, work),
    ({ error, truth }) => ({ error, gridError: measureGridError(model.network, truth) }),
  );
  const validErrors = valid.map(({ error }) => error);
  const trainErrors = await Array.fromAsync(
    measureErrors(run, model, sets.train, work),
    ({ error }) => error,
  );
  const gridShare = mean(valid.map(({ gridError }) => gridError)) / mean(validErrors);
  // Geometric means, since errors differ by orders of magnitude between trajectories.
  const trainingShare = Math.exp(mean(trainErrors.map(Math.log)) - mean(validErrors.map(Math.log)));
  const { steps, warmupSteps } = run.recipe;
  const early = validations.filter(({ step }) => step <= steps / 2);
  const lateShare = early.length > 0 ? findBest(validations) / findBest(early) : 1;
  // Within its warm-up a run has not reached the rate at which its error would fall.
  const isFalling = lateShare <= STILL_FALLING || steps <= warmupSteps;
  const lacksSteps = isFalling && trainingShare >= EQUAL_TRAINING_SHARE;
  const limitedBy = gridShare >= LIMITING_GRID_SHARE ? "grid" : lacksSteps ? "steps" : null;
  return { limitedBy, gridShare, trainingShare, lateShare };
}

/** What to tell the user of a run's limits, if anything. */
export function describeLimits(
  limits: Limits,
  { recipe, profile }: RunDescription,
  { axes: [x] }: Network,
): string | undefined {
  const { limitedBy, gridShare, trainingShare, lateShare } = limits;
  if (limitedBy === "grid") {
    return `This run is limited by its grid: the network works on ${x.points} of the data's ${x.dataPoints} points in x, ` +
      `which alone causes ${Math.round(100 * Math.min(1, gridShare))}% of the validation error. ` +
      `Try --model-points ${Math.min(2 * x.points, x.dataPoints)}.`;
  }
  if (limitedBy === null) return undefined;
  const trend = lateShare <= STILL_FALLING
    ? `the validation error still fell by ${Math.round(100 * (1 - lateShare))}% in its second half`
    : "it ended within its warm-up";
  return `This run is limited by its steps, more than by its data: ${trend}, and the error on training trajectories is ` +
    `${trainingShare.toPrecision(2)} times that on validation ones. Try --steps ${
      Math.max(4 * recipe.steps, 10 * recipe.warmupSteps)
    }` +
    `${["quick", "standard"].includes(profile) ? ", --profile thorough" : ""} or a larger --width.`;
}

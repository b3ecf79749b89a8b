import type { Dataset } from "../datasets/dataset.ts";
import { InputError } from "../support/errors.ts";
import { type GeometricError, relativeDistances, summarizeDistances } from "../training/geometric_error.ts";
import { evaluate, listScoredParts, planScoring, type PredictOptions } from "../training/inference.ts";
import type { Evaluation } from "../training/evaluation.ts";
import type { Network, TrainedModel } from "../training/network.ts";
import { mostFrames } from "../training/rollout.ts";
import type { RunDescription } from "./run.ts";

/** A score by the measure of APEBench, and the size of the network that reached it. */
export interface BenchmarkScore extends GeometricError {
  /** The network's parameters. A complex one counts as two. */
  parameters: number;
}

/** The frames that a run is scored on: up to a horizon, which is the run's own unless given, or the data's end. */
export function chooseScoredFrames(
  run: RunDescription,
  data: Dataset,
  horizon = run.horizon,
): Pick<PredictOptions, "start" | "frames"> {
  return {
    start: run.firstTarget - run.history,
    frames: mostFrames(listScoredParts(data, run.firstTarget, horizon)),
  };
}

/** Data that was given apart, with the network's boundaries. What does not fit is refused by name, before training. */
export function fitGivenSet(
  name: string,
  run: RunDescription,
  network: Network,
  data: Dataset,
  horizon?: number,
): Dataset {
  try {
    return planScoring(network, data, chooseScoredFrames(run, data, horizon)).dataset;
  } catch (error) {
    throw error instanceof InputError
      ? new InputError(`The ${name} data does not fit this run. ${error.message}`)
      : error;
  }
}

/** Scores a run's model on its test data. A scenario is also scored as its benchmark does it. */
export async function scoreRun(
  run: RunDescription,
  model: TrainedModel,
  test: Dataset,
  work: PredictOptions,
): Promise<{ score: Evaluation; benchmark?: BenchmarkScore }> {
  const options = { ...work, ...chooseScoredFrames(run, test, work.frames) };
  if (!("scenario" in run.data)) return { score: await evaluate(model, test, options) };
  const distances: number[][] = [];
  const score = await evaluate(model, test, options, (prediction, truth) => {
    distances.push(relativeDistances(prediction, truth));
  });
  const parameters = Object.values(model.weights).reduce((count, { length }) => count + length, 0);
  return { score, benchmark: { ...summarizeDistances(distances), parameters } };
}

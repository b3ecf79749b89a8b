import type { Dataset } from "../datasets/dataset.ts";
import { type GeometricError, relativeDistances, summarizeDistances } from "../training/geometric_error.ts";
import { evaluate, listScoredParts, type PredictOptions } from "../training/inference.ts";
import type { Evaluation } from "../training/evaluation.ts";
import type { TrainedModel } from "../training/network.ts";
import { mostFrames } from "../training/rollout.ts";
import type { RunDescription } from "./run.ts";

/** A score by the measure of APEBench, and the size of the network that reached it. */
export interface BenchmarkScore extends GeometricError {
  /** The network's parameters. A complex one counts as two. */
  parameters: number;
}

/** Scores a run's model on its test data. A scenario is also scored as its benchmark does it. */
export async function scoreRun(
  run: RunDescription,
  model: TrainedModel,
  test: Dataset,
  work: PredictOptions,
): Promise<{ score: Evaluation; benchmark?: BenchmarkScore }> {
  const frames = mostFrames(listScoredParts(test, run.firstTarget, run.horizon));
  const options = { ...work, start: run.firstTarget - run.history, frames };
  if (!("scenario" in run.data)) return { score: await evaluate(model, test, options) };
  const distances: number[][] = [];
  const score = await evaluate(model, test, options, (prediction, truth) => {
    distances.push(relativeDistances(prediction, truth));
  });
  const parameters = Object.values(model.weights).reduce((count, { length }) => count + length, 0);
  return { score, benchmark: { ...summarizeDistances(distances), parameters } };
}

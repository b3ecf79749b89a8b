// Whether one of two models is better, judged on the same frames of the same trajectories.
import type { Dataset } from "../datasets/dataset.ts";
import { comparePairs, LEAST_PAIRS } from "../numerics/paired_test.ts";
import { requireInteger } from "../support/checks.ts";
import type { Evaluation } from "./evaluation.ts";
import { evaluate, type PredictOptions } from "./inference.ts";
import type { TrainedModel } from "./network.ts";

/** Two models' scores, and what Wilcoxon's signed-rank test says of their VRMSE, trajectory by trajectory. */
export interface ModelComparison {
  /** Each model's score. */
  scores: Evaluation[];
  /** The model that is better at the 5% level, or null if the test cannot tell. */
  better: "first" | "second" | null;
  /** Whether there are so few trajectories that no outcome could have decided it. */
  tooFew: boolean;
  /** The two-sided p-value. */
  pValue: number;
  /** The geometric mean of the second's VRMSE over the first's. */
  ratio: number;
  /** On how many trajectories each model has the lower error. */
  wins: number[];
  /** If undecided: about how many trajectories would show a difference like this one. Infinity if there is none. */
  needed?: number;
}

/** A model, and the test data, read with that model's fields and boundaries. */
export interface ModelWithData {
  model: TrainedModel;
  data: Dataset;
}

/** Scores some models on the same frames. `start` is the first frame that the one with the longest history reads. */
export async function evaluateOnSameFrames(
  contenders: readonly ModelWithData[],
  options: PredictOptions = {},
): Promise<Evaluation[]> {
  const longest = Math.max(...contenders.map(({ model }) => model.network.history));
  const first = requireInteger("start", options.start ?? 0, 0) + longest;
  const scores: Evaluation[] = [];
  for (const { model, data } of contenders) {
    scores.push(await evaluate(model, data, { ...options, start: first - model.network.history }));
  }
  return scores;
}

/** Compares two scores that were taken on the same frames. */
export function compareScores(scores: Evaluation[]): ModelComparison {
  const [first, second] = scores.map(({ vrmseByTrajectory }) => vrmseByTrajectory);
  const { verdict, pairs, lower, higher, ...test } = comparePairs(first, second);
  const better = ({ lower: "second", higher: "first", undecided: null } as const)[verdict];
  return { scores, better, tooFew: pairs < LEAST_PAIRS, wins: [higher, lower], ...test };
}

/** The verdict in words. `names` are the models'. */
export function describeComparison(comparison: ModelComparison, names: readonly string[]): string {
  const { scores, better, tooFew, pValue, ratio, wins, needed } = comparison;
  const count = scores[0].byTrajectory.length;
  if (wins[0] + wins[1] === 0) return `${names.join(" and ")} have the same error on every trajectory.`;
  // The index of the model that is ahead, even if not significantly.
  const lead = better ? Number(better === "second") : Number(ratio < 1);
  const factor = lead === 1 ? ratio : 1 / ratio;
  const evidence = `has the lower VRMSE on ${wins[lead]} of ${count}` +
    (Number.isNaN(factor) ? "" : `, and typically ${factor.toPrecision(2)} times the other's`);
  const test = `paired signed-rank test, p = ${pValue.toPrecision(2)}`;
  if (better) return `${names[lead]} is better (${test}).\nIt ${evidence}.`;
  const verdict = tooFew
    ? `There are too few test trajectories to tell which is better: a paired test needs at least ${LEAST_PAIRS}.`
    : `These test trajectories are too few to tell which is better, if either is (${test}).`;
  const remedy = needed === Infinity
    ? ""
    : ` A difference like this one would take about ${needed} trajectories to show.`;
  return `${verdict}\n${names[lead]} ${evidence}.${remedy}`;
}

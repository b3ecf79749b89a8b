import { generate } from "../generation/generate.ts";
import { inMemory } from "../datasets/dataset.ts";
import { disobedienceWarning } from "../inspection/disobedience.ts";
import { scenarioData } from "../generation/scenario_data.ts";
import { requireUnfolding } from "../inspection/unfolding.ts";
import type { Equation } from "../equations/equation.ts";
import type { Trajectory } from "../grids/trajectory.ts";
import type { TrainRequest } from "./options.ts";
import type { RunDescription } from "./run.ts";
import { splitData, type Splits } from "./split.ts";

/** Gives each of a run's sets when asked, so that test data takes no memory during training. */
export function dataOf(
  run: RunDescription,
  equation: Equation | undefined,
  options: TrainRequest,
): (split: keyof Splits) => Promise<readonly Trajectory[]> {
  const { data, walls, wallPoints, threads: workers, onProgress, onNotice, signal } = options;
  const counts = { train: run.samples, valid: run.validationSamples, test: run.testSamples };
  if (data === undefined) {
    return (split) => {
      const seed = split === "train" ? run.seed : 0;
      const set = { split, seed, samples: counts[split], workers, onProgress, onNotice, signal };
      if (options.scenario) return scenarioData(options.scenario, set);
      const settled = "protocol" in run.data ? run.data.protocol : undefined;
      return generate({ equation: equation!, settled, walls, wallPoints, ...set });
    };
  }
  requireUnfolding(data, equation, { solution: true });
  const splits = splitData(data, run.history);
  const warning = equation && disobedienceWarning(inMemory(data), equation);
  if (warning) onNotice?.(warning);
  onNotice?.(
    data.length === 1
      ? `There is one trajectory, so it is split by time: ${splits.train[0].frames} frames train, ` +
        `the next ${splits.valid[0].frames - run.history} validate, and as many after them test.`
      : `Split by trajectory, in order: ${counts.train} for training, ${counts.valid} for validation, ${counts.test} for the test.`,
  );
  return (split) => Promise.resolve(splits[split].slice(0, counts[split]));
}

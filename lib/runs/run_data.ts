import { type Dataset, inMemory } from "../datasets/dataset.ts";
import { describeSampling, takeSample } from "../datasets/sample.ts";
import { generate } from "../generation/generate.ts";
import { scenarioData } from "../generation/scenario_data.ts";
import { vetData } from "../inspection/disobedience.ts";
import type { TrainRequest } from "./options.ts";
import type { RunDescription } from "./run.ts";
import type { Source } from "./run_source.ts";
import { splitData, type Splits } from "./split.ts";

/** Gives each of a run's sets when asked, so that test data takes no memory during training. */
export type SetLoader = (split: keyof Splits) => Promise<Dataset>;

function generateSets(run: RunDescription, { equation }: Source, options: TrainRequest): SetLoader {
  const { scenario, walls, wallPoints, threads: workers, onProgress, onNotice, signal } = options;
  const counts = { train: run.samples, valid: run.validationSamples, test: run.testSamples };
  const settled = "protocol" in run.data ? run.data.protocol : undefined;
  return async (split) => {
    const seed = split === "train" ? run.seed : 0;
    const set = { split, seed, samples: counts[split], workers, onProgress, onNotice, signal };
    if (scenario) return inMemory(await scenarioData(scenario, set));
    return inMemory(await generate({ equation: equation!, settled, walls, wallPoints, ...set }));
  };
}

/** The sets of a run. A user's own data is first checked against its equation, and notices say how it is split. */
export function openSets(run: RunDescription, source: Source, options: TrainRequest): SetLoader {
  const { data, onNotice } = options;
  const { usable, equation } = source;
  if (!data || !usable) return generateSets(run, source, options);
  const sample = takeSample(data);
  if (!sample.whole) onNotice?.(describeSampling(sample, data));
  const warning = vetData(data, equation, sample, options);
  if (warning) onNotice?.(warning);
  if (usable.count < data.count) {
    onNotice?.(
      `Left out ${
        data.count - usable.count
      } of ${data.count} trajectories, which are too short for history ` +
        `${run.history} and bundle ${run.bundle}. Lower those to use them.`,
    );
  }
  const splits = splitData(usable, run.history, run.samples);
  onNotice?.(
    usable.count === 1
      ? `There is one trajectory, so it is split by time: ${splits.train.header(0).frames} frames train, ` +
        `the next ${splits.valid.header(0).frames - run.history} validate, and as many after them test.`
      : `Split by trajectory, in order: ${run.samples} for training, ${run.validationSamples} for validation, ` +
        `${run.testSamples} for the test.`,
  );
  return (split) => Promise.resolve(splits[split]);
}

import { type Dataset, inMemory } from "../datasets/dataset.ts";
import { describeSampling, takeSample } from "../datasets/sample.ts";
import { chooseReferenceSolver } from "../solvers/problem.ts";
import { generate } from "../generation/generate.ts";
import { scenarioData } from "../generation/scenario_data.ts";
import { vetData } from "../discovery/vetting.ts";
import type { TrainRequest } from "./options.ts";
import type { RunDescription } from "./run.ts";
import type { Source } from "./run_source.ts";
import { type HeldOut, planHeldOut, splitData, type Splits } from "./split.ts";

/** Gives each of a run's sets when asked, so that test data takes no memory during training. */
export type SetLoader = (split: keyof Splits) => Promise<Dataset>;

function generateSets(run: RunDescription, { equation }: Source, options: TrainRequest): SetLoader {
  const { scenario, walls, wallPoints, threads: workers, onProgress, onNotice, signal } = options;
  const counts = { train: run.samples, valid: run.validationSamples, test: run.testSamples };
  const settled = "protocol" in run.data ? run.data.protocol : undefined;
  return async (split) => {
    if (counts[split] === 0) return inMemory([]);
    const seed = split === "train" ? run.seed : 0;
    const set = { split, seed, samples: counts[split], workers, onProgress, onNotice, signal };
    if (scenario) return inMemory(await scenarioData(scenario, set));
    const solver = run.solver ?? chooseReferenceSolver(equation!);
    return inMemory(await generate({ equation: equation!, settled, solver, walls, wallPoints, ...set }));
  };
}

/** What a run holds out of a user's own data. */
function findHeldOut(run: RunDescription, data: Dataset): HeldOut {
  if (data.count === 1) return run.heldFrames ?? planHeldOut(data);
  return { valid: run.validationData ? 0 : run.validationSamples, test: run.testData ? 0 : run.testSamples };
}

function describeSplit(run: RunDescription, data: Dataset, { valid, test }: HeldOut): string {
  const apart = (given: unknown, count: number): string => given ? `${count} given apart` : `${count}`;
  if (data.count > 1) {
    return `Split by trajectory, in order: ${run.samples} for training, ` +
      `${apart(run.validationData, run.validationSamples)} for validation, ${
        apart(run.testData, run.testSamples)
      } for the test.`;
  }
  return `There is one trajectory, so it is split by time: ${
    data.header(0).frames - valid - test
  } frames train, ` +
    `the next ${valid} validate, and ${valid === test ? "as many" : test} after them test.`;
}

/** A user's own data is first checked against its equation, and notices say how it is split. */
function openOwnSets(run: RunDescription, source: Source, options: TrainRequest): SetLoader {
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
  const held = findHeldOut(run, usable);
  const splits = splitData(usable, run.history, run.samples, held);
  onNotice?.(describeSplit(run, usable, held));
  return (split) => Promise.resolve(splits[split]);
}

/** The sets of a run: those that are given apart, and else those that are held out or generated. */
export function openSets(run: RunDescription, source: Source, options: TrainRequest): SetLoader {
  const load = openOwnSets(run, source, options);
  const apart: Partial<Splits> = { valid: options.validation, test: options.test };
  return async (split) => apart[split] ?? await load(split);
}

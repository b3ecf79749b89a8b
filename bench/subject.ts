import { inMemory } from "../lib/datasets/dataset.ts";
import { makePeriodic } from "../lib/datasets/periodic.ts";
import type { Engine } from "../lib/engine/engine.ts";
import { generate } from "../lib/generation/generate.ts";
import type { RunRequest } from "../lib/runs/options.ts";
import { measureTraits } from "../lib/runs/data_traits.ts";
import { makeBatches, prepare } from "../lib/runs/prepare.ts";
import { describeRun, profileOf } from "../lib/runs/run.ts";
import { sourceOf } from "../lib/runs/run_source.ts";
import type { Batches } from "../lib/training/batches.ts";
import type { Network } from "../lib/training/network.ts";
import type { Recipe } from "../lib/training/recipe.ts";
import { Trainer } from "../lib/training/trainer.ts";

/** SOAP renews its bases once in so many steps, and before that after every program. */
export const SOAP_PERIOD = 20;

/** A training run, taken apart so that its pieces can be timed. */
export interface Subject {
  network: Network;
  recipe: Recipe;
  batches: Batches;
  trainer: Trainer;
  /** Takes `trainer.stepsAtOnce` steps on batches that are drawn already. */
  advance(): Promise<unknown>;
}

/** Sets a run up as `train` does. */
export async function subjectOf(engine: Engine, options: RunRequest): Promise<Subject> {
  const profile = profileOf(options);
  const source = sourceOf(options, profile);
  const trajectories = await generate({ equation: source.equation!, samples: source.samples });
  const run = describeRun(options, source, measureTraits(trajectories));
  const { recipe } = run;
  const data = makePeriodic(inMemory(trajectories));
  const { network, plan } = prepare(run, source.equation, data, options);
  const batches = makeBatches(run, data, { network, plan });
  const trainer = new Trainer(engine, network, recipe);
  const stepInputs = Array.from(
    { length: trainer.stepsAtOnce },
    (_, i) => ({ batch: batches.draw(i, 0), unroll: false }),
  );
  await trainer.initialize(0);
  let calls = 0;
  return {
    network,
    recipe,
    batches,
    trainer,
    advance: () => trainer.steps(trainer.stepsAtOnce * calls++, stepInputs),
  };
}

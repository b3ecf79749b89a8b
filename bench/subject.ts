import type { Engine } from "../lib/engine/engine.ts";
import { describeRun } from "../lib/runs/run.ts";
import { networkOf } from "../lib/runs/network_of.ts";
import { generate, type Network, type Recipe, type RunOptions, symmetriesOf } from "../lib/mod.ts";
import { Batches } from "../lib/training/batches.ts";
import { Trainer } from "../lib/training/trainer.ts";

/** A training run on KdV, taken apart so that its pieces can be timed. */
export interface Subject {
  network: Network;
  recipe: Recipe;
  batches: Batches;
  trainer: Trainer;
  /** Takes `trainer.stepsAtOnce` steps on batches that are drawn already. */
  advance(): Promise<unknown>;
}

export async function prepare(engine: Engine, options: Partial<RunOptions>): Promise<Subject> {
  const run = describeRun({ equation: "kdv", samples: 16, ...options }), { recipe } = run;
  const trajectories = await generate({ equation: "kdv", samples: run.samples });
  const network = networkOf(run, trajectories), trainer = new Trainer(engine, network, recipe);
  const batches = new Batches({ ...run, ...recipe, trajectories, symmetries: symmetriesOf("kdv") }, network);
  const lessons = Array.from(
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
    advance: () => trainer.steps(trainer.stepsAtOnce * calls++, lessons),
  };
}

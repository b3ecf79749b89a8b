import type { Engine } from "../engine/engine.ts";
import type { Trajectory } from "../grids/trajectory.ts";
import { mean } from "../numerics/statistics.ts";
import { DivergenceError } from "../support/errors.ts";
import type { WorkOptions } from "../support/progress.ts";
import type { Batches } from "./batches.ts";
import type { Checkpoint, Journal } from "./checkpoint.ts";
import { rolloutErrors } from "./inference.ts";
import { type Network, ownShape, type TrainedModel } from "./network.ts";
import type { Recipe } from "./recipe.ts";
import { Rollout, type Span } from "./rollout.ts";
import { Trainer } from "./trainer.ts";

/** The part of a checkpoint that training changes. */
export type Snapshot = Pick<Checkpoint, "journal" | "model" | "state">;

/** A training run, ready to go. */
export interface Plan {
  engine: Engine;
  network: Network;
  recipe: Recipe;
  batches: Batches;
  pushforward: boolean;
  seed: number;
  /** Without trajectories, the last weights are selected. */
  validation: { trajectories: readonly Trajectory[]; span: Span };
  resume?: Snapshot;
  save(snapshot: Snapshot): Promise<void>;
}

const SECONDS_BETWEEN_SAVES = 5;
/** Large checkpoints are spaced out so that saving takes at most this share of the time. */
const SAVING_SHARE = 0.02;
const DIVERGED_LOSS = 1e9;
const SECONDS_TO_ESTIMATE = 3, SECONDS_WORTH_ANNOUNCING = 300;

function now(): number {
  return performance.now() / 1000;
}

/** Says once, for a long run, how long it will take. The first step compiles, so it is not counted. */
function durationAnnouncer(steps: number, work: WorkOptions): (done: number) => void {
  let first: { time: number; done: number } | undefined, announced = false;
  return (done) => {
    first ??= { time: now(), done };
    if (announced || now() - first.time < SECONDS_TO_ESTIMATE || done - first.done < 2) return;
    announced = true;
    const pace = (now() - first.time) / (done - first.done), seconds = pace * (steps - done);
    if (seconds < SECONDS_WORTH_ANNOUNCING) return;
    const duration = seconds < 5400
      ? `${Math.round(seconds / 60)} minutes`
      : `${(seconds / 3600).toFixed(1)} hours`;
    work.onNotice?.(
      `This run will take about ${duration} on this machine (${steps} steps at ${
        Math.round(1000 * pace)
      } ms). ` +
        "If you stop it, the same call resumes it.",
    );
  };
}

/** Trains to the last step, saving as it goes, and returns the weights that scored best on validation data. */
export async function fit(plan: Plan, work: WorkOptions): Promise<{ model: TrainedModel; journal: Journal }> {
  const { engine, network, recipe, validation, resume } = plan;
  const trainer = new Trainer(engine, network, recipe);
  const journal: Journal = structuredClone(resume?.journal) ??
    { step: 0, seconds: 0, lossSum: 0, validations: [], selectedStep: 0 };
  const began = now() - journal.seconds;
  let selected = resume?.model.weights,
    rollout: Rollout | undefined,
    nextSave = now() + SECONDS_BETWEEN_SAVES;

  async function currentWeights(): Promise<TrainedModel["weights"]> {
    const values = await Promise.all(trainer.weights().map((resident) => resident.read()));
    return Object.fromEntries(trainer.model.parameters.map(({ name }, i) => [name, values[i]]));
  }

  async function save(): Promise<void> {
    const start = now();
    journal.seconds = start - began;
    if (journal.validations.length === 0) selected = await currentWeights();
    await plan.save({ journal, model: { network, weights: selected! }, state: await trainer.save() });
    nextSave = now() + Math.max(SECONDS_BETWEEN_SAVES, (now() - start) / SAVING_SHARE);
  }

  async function validate(): Promise<void> {
    let nmse = Infinity;
    if (validation.trajectories.length > 0) {
      rollout ??= await Rollout.compile(engine, network, validation.trajectories, ownShape(network));
      const errors = await rolloutErrors(
        rollout,
        trainer.weights(),
        validation.trajectories,
        validation.span,
        {},
      );
      nmse = mean(errors.map((row) => mean(row)));
    }
    if (journal.validations.every((earlier) => nmse <= (earlier.nmse ?? Infinity))) {
      selected = await currentWeights();
      journal.selectedStep = journal.step;
    }
    const loss = journal.lossSum / (journal.step - (journal.validations.at(-1)?.step ?? 0));
    journal.validations.push({ step: journal.step, loss, nmse: nmse === Infinity ? null : nmse });
    journal.lossSum = 0;
  }

  try {
    const saved = resume && Object.entries(resume.state).map(([name, { values }]) => [name, values]);
    await (saved ? trainer.load(Object.fromEntries(saved)) : trainer.initialize(plan.seed));
    const announce = durationAnnouncer(recipe.steps, work);
    const period = (step: number): number => Math.floor(step * recipe.validations / recipe.steps);
    let recentLoss: number | undefined;
    while (journal.step < recipe.steps) {
      const { step } = journal;
      if (work.signal?.aborted || now() >= nextSave) await save();
      work.signal?.throwIfAborted();
      const stepInputs = Array.from(
        { length: Math.min(trainer.stepsAtOnce, recipe.steps - step) },
        (_, i) => {
          const unroll = plan.pushforward && (step + i) % 2 === 1;
          return { unroll, batch: plan.batches.draw(step + i, unroll ? network.bundle : 0) };
        },
      );
      for (const loss of await trainer.steps(step, stepInputs)) {
        journal.step++;
        if (!(loss < DIVERGED_LOSS)) {
          throw new DivergenceError(
            `Training diverged at step ${journal.step} of ${recipe.steps}: the loss is ${
              loss.toPrecision(3)
            }. ` +
              `Try a learningRate below ${recipe.learningRate}, and check that no frame of the data is nearly zero.`,
          );
        }
        journal.lossSum += loss;
        recentLoss = 0.95 * (recentLoss ?? loss) + 0.05 * loss;
      }
      if (period(journal.step) > period(step)) await validate();
      work.onProgress?.({ task: "training", done: journal.step, total: recipe.steps, loss: recentLoss });
      announce(journal.step);
    }
    await save();
    return { model: { network, weights: selected! }, journal };
  } finally {
    await trainer.dispose();
    await rollout?.dispose();
  }
}

import { setImmediate } from "node:timers/promises";
import type { Engine } from "../engine/engine.ts";
import { DivergenceError } from "../support/errors.ts";
import type { WorkOptions } from "../support/progress.ts";
import type { Batch } from "./batch_layout.ts";
import type { Checkpoint, Journal } from "./checkpoint.ts";
import type { Network, TrainedModel } from "./network.ts";
import type { Recipe } from "./recipe.ts";
import { type StepInput, Trainer } from "./trainer.ts";
import { type ValidationData, Validator } from "./validator.ts";

/** The part of a checkpoint that training changes. */
export type Snapshot = Pick<Checkpoint, "journal" | "model" | "state">;

/** A training run, ready to go. */
export interface TrainingJob {
  engine: Engine;
  network: Network;
  recipe: Recipe;
  /** `draw` gives the batch of a step, with `gap` frames between its inputs and its targets. */
  batches: { draw(step: number, gap: number): Batch };
  pushforward: boolean;
  /** Whether errors are relative to a frame's distance from zero, and not from the data's mean. */
  lossAboutZero?: boolean;
  seed: number;
  validation: ValidationData;
  resume?: Snapshot;
  save(snapshot: Snapshot): Promise<void>;
}

const SECONDS_BETWEEN_SAVES = 5;
/** Large checkpoints are spaced out so that saving takes at most this share of the time. */
const SAVING_SHARE = 0.02;
const DIVERGED_LOSS = 1e9;
/** The loss that progress shows is a running mean, with these weights on itself and on each new loss. */
const SHOWN_LOSS = { earlier: 0.95, latest: 0.05 };
/** A longer duration is announced in hours. */
const MOST_SECONDS_IN_MINUTES = 90 * 60;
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
    const duration = seconds < MOST_SECONDS_IN_MINUTES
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
export async function fit(
  job: TrainingJob,
  work: WorkOptions,
): Promise<{ model: TrainedModel; journal: Journal }> {
  const { engine, network, recipe, resume } = job;
  const validator = new Validator(engine, network, job.validation, work);
  const trainer = new Trainer(engine.background ?? engine, network, recipe, job.lossAboutZero);
  const journal: Journal = structuredClone(resume?.journal) ??
    { step: 0, seconds: 0, lossSum: 0, validations: [], selectedStep: 0 };
  const began = now() - journal.seconds;
  let selected = resume?.model.weights;
  let nextSave = now() + SECONDS_BETWEEN_SAVES;

  async function currentWeights(): Promise<TrainedModel["weights"]> {
    const values = await Promise.all(trainer.weights().map((resident) => resident.read()));
    return Object.fromEntries(trainer.model.parameters.map(({ name }, i) => [name, values[i]]));
  }

  async function save(): Promise<void> {
    const start = now();
    journal.seconds = start - began;
    if (journal.validations.length === 0) selected = await currentWeights();
    await job.save({ journal, model: { network, weights: selected! }, state: await trainer.save() });
    nextSave = now() + Math.max(SECONDS_BETWEEN_SAVES, (now() - start) / SAVING_SHARE);
  }

  /** Data is read as it is needed, and may turn out to be bad. The steps that were taken until then are kept. */
  async function savingOnFailure<T>(read: () => T | Promise<T>): Promise<T> {
    try {
      return await read();
    } catch (error) {
      await save();
      throw error;
    }
  }

  /** Draws the batches of the few steps from `first` on. */
  async function drawInputs(first: number): Promise<StepInput[]> {
    // Drawing blocks this thread, so first let the steps that were just submitted reach the engine.
    await setImmediate();
    const count = Math.min(trainer.stepsAtOnce, recipe.steps - first);
    return Array.from({ length: count }, (_, i) => {
      const step = first + i;
      const unroll = job.pushforward && step % 2 === 1;
      return { unroll, batch: job.batches.draw(step, unroll ? network.bundle : 0) };
    });
  }

  /** Validates once in each of the equal stretches of the run. One that failed is made up for on resuming. */
  async function validateIfDue(): Promise<void> {
    const stretch = (step: number): number => Math.floor(step * recipe.validations / recipe.steps);
    const validatedStep = journal.validations.at(-1)?.step ?? 0;
    if (stretch(journal.step) === stretch(validatedStep)) return;
    const errors = await savingOnFailure(() => validator.score(trainer.weights()));
    // A checkpoint of an earlier version has only the plain NMSE to compare with.
    const key = journal.validations.every((earlier) => "centredNmse" in earlier) ? "centredNmse" : "nmse";
    if (journal.validations.every((earlier) => errors[key] <= (earlier[key] ?? Infinity))) {
      selected = await currentWeights();
      journal.selectedStep = journal.step;
    }
    const loss = journal.lossSum / (journal.step - validatedStep);
    const [nmse, centredNmse] = [errors.nmse, errors.centredNmse].map((error) =>
      error < Infinity ? error : null
    );
    journal.validations.push({ step: journal.step, loss, nmse, centredNmse });
    journal.lossSum = 0;
  }

  try {
    const saved = resume && Object.entries(resume.state).map(([name, { values }]) => [name, values]);
    await (saved ? trainer.load(Object.fromEntries(saved)) : trainer.initialize(job.seed));
    const announce = durationAnnouncer(recipe.steps, work);
    let recentLoss: number | undefined;
    let upcoming: Promise<StepInput[]> | undefined;
    await validateIfDue();
    while (journal.step < recipe.steps) {
      if (work.signal?.aborted || now() >= nextSave) await save();
      work.signal?.throwIfAborted();
      const inputs = await savingOnFailure(() => upcoming ?? drawInputs(journal.step));
      // The next batches are drawn while the engine works. If that fails, these steps still count.
      const losses = trainer.steps(journal.step, inputs);
      upcoming = drawInputs(journal.step + inputs.length);
      await Promise.allSettled([losses, upcoming]);
      for (const loss of await losses) {
        journal.step++;
        if (!(loss < DIVERGED_LOSS)) {
          throw new DivergenceError(
            `Training diverged at step ${journal.step} of ${recipe.steps}: the loss is ${
              loss.toPrecision(3)
            }. ` +
              `Try a learningRate below ${recipe.learningRate}.`,
          );
        }
        journal.lossSum += loss;
        recentLoss = SHOWN_LOSS.earlier * (recentLoss ?? loss) + SHOWN_LOSS.latest * loss;
      }
      await validateIfDue();
      work.onProgress?.({ task: "training", done: journal.step, total: recipe.steps, loss: recentLoss });
      announce(journal.step);
    }
    await save();
    return { model: { network, weights: selected! }, journal };
  } finally {
    await trainer.dispose();
    await validator.dispose();
  }
}

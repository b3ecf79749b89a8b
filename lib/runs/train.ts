import { join } from "node:path";
import type { EngineName } from "../engine/names.ts";
import { startEngine } from "../engine/select.ts";
import type { Engine } from "../engine/engine.ts";
import type { Trajectory } from "../equations/trajectory.ts";
import { requireKnownKeys } from "../support/checks.ts";
import { canonicalJson, digest } from "../support/digest.ts";
import { InputError, messageOf } from "../support/errors.ts";
import { cacheFolder, requireWritablePath } from "../support/files.ts";
import { symmetriesOf } from "../symmetries/select.ts";
import { Batches } from "../training/batches.ts";
import {
  type Checkpoint,
  checkpointPath,
  readCheckpoint,
  type Validation,
  writeCheckpoint,
} from "../training/checkpoint.ts";
import { evaluate } from "../training/inference.ts";
import { fit } from "../training/loop.ts";
import type { Score } from "../training/metrics.ts";
import { type Network, scalesOf, type TrainedModel } from "../training/network.ts";
import { coarsestGrid } from "./grid.ts";
import { TRAIN_OPTIONS, type TrainOptions } from "./options.ts";
import { PROFILES } from "./profiles.ts";
import { describeRun, type RunDescription } from "./run.ts";
import { dataOf } from "./run_data.ts";

/** A finished run. */
export interface TrainResult {
  /** What was run, with every default filled in. */
  run: RunDescription;
  /** The weights that did best on validation data. */
  model: TrainedModel;
  /** Their score on the test data. */
  score: Score;
  /** The training loss and validation score over time. */
  validations: Validation[];
  /** The step after which the weights were taken. */
  selectedStep: number;
  /** Time spent training and scoring, over all resumptions, without that for making the data. */
  seconds: number;
  /** What ran it. */
  engine: EngineName;
}

/** Far into a long rollout every model has lost the trajectory, and the score no longer tells them apart. */
const MOST_VALIDATION_FRAMES = 100;

/** The untrained network of a run, fitted to its training data. */
export function networkOf(
  { model, recipe, history, bundle }: RunDescription,
  training: readonly Trajectory[],
): Network {
  const { width, hidden, layers, modes, timeModes, kernels } = recipe;
  return JSON.parse(JSON.stringify(
    {
      kind: model,
      sizes: { width, hidden, layers, modes, timeModes, kernels },
      history,
      bundle,
      points: recipe.points ?? coarsestGrid(training, Math.max(2 * (modes ?? 0), ...kernels ?? [])),
      dataPoints: training[0].points,
      scales: scalesOf(training),
    } satisfies Network,
  ));
}

/** The checkpoint to go on from, if any. One that the user named is never replaced unasked. */
async function earlierCheckpoint(
  path: string,
  run: RunDescription,
  options: TrainOptions,
): Promise<Checkpoint | undefined> {
  if (options.force) return undefined;
  const checkpoint = await readCheckpoint(path).catch((error) => {
    if (options.out !== undefined) throw error;
    options.onNotice?.(`${messageOf(error)} Starting afresh.`);
  });
  if (!checkpoint || canonicalJson(checkpoint.run) === canonicalJson(run)) return checkpoint ?? undefined;
  const stored = checkpoint.run as Record<string, unknown>;
  const changed = Object.entries(run).filter(([key, value]) =>
    canonicalJson(value) !== canonicalJson(stored[key])
  );
  throw anotherRun(path, changed.map(([key]) => key).join(", "));
}

function anotherRun(path: string, difference: string): InputError {
  return new InputError(
    `${path} holds another run (it differs in ${difference}). Choose another folder, or replace it with force (--force).`,
  );
}

/** Where a run's checkpoint goes. Without `out` it only serves to resume, so a run can do without. */
function checkpointFor(run: RunDescription, engine: Engine, options: TrainOptions): string | undefined {
  const { out, onNotice } = options;
  const path = out === undefined
    ? join(cacheFolder(), "unfinished", `${digest(canonicalJson(run), engine.name).slice(0, 24)}.safetensors`)
    : checkpointPath(out);
  try {
    requireWritablePath(path);
    return path;
  } catch (error) {
    if (out !== undefined) throw error;
    onNotice?.(
      `This run cannot be resumed, since ${cacheFolder()} cannot be written. Set LPSDA_CACHE, or give out.`,
    );
  }
}

async function trainModel(
  run: RunDescription,
  engine: Engine,
  path: string | undefined,
  load: ReturnType<typeof dataOf>,
  options: TrainOptions,
): ReturnType<typeof fit> {
  let resume = path ? await earlierCheckpoint(path, run, options) : undefined;
  const trajectories = await load("train"), network = networkOf(run, trajectories);
  const { interpolation, firstTarget, recipe, seed, pushforward } = run;
  const symmetries = symmetriesOf(options.equation, options.symmetries);
  const batches = new Batches({
    trajectories,
    symmetries,
    interpolation,
    firstTarget,
    seed,
    ...recipe,
  }, network);
  // A description holds only the name of a user's own symmetry, so what that does to a batch is compared too.
  const ownSymmetries = [options.symmetries].flat().some((item) => typeof item === "object");
  const identity = digest(canonicalJson(run), ...ownSymmetries ? batches.draw(0, 0) : []);
  if (resume && resume.identity !== identity) {
    if (options.out !== undefined) throw anotherRun(path!, "what its symmetries do");
    resume = undefined;
  }
  if (resume) {
    options.onNotice?.(
      resume.journal.step < recipe.steps
        ? `Resuming from step ${resume.journal.step} of ${recipe.steps}.`
        : "This run has finished already, so its weights are only scored again. force (--force) trains it afresh.",
    );
  }
  const span = {
    first: firstTarget,
    frames: Math.min(run.horizon, Math.max(run.bundle, MOST_VALIDATION_FRAMES)),
  };
  return await fit({
    engine,
    network,
    recipe,
    batches,
    pushforward,
    seed,
    resume,
    validation: { trajectories: await load("valid"), span },
    save: async (snapshot) => {
      if (path) await writeCheckpoint(path, { ...snapshot, run, identity, engine: engine.name });
    },
  }, options);
}

function summaryOf(result: TrainResult): string {
  const { nmse, twoSigma } = result.score;
  return `Test NMSE ${nmse.toPrecision(3)} ± ${twoSigma.toPrecision(2)} { ${
    Object.keys(result).join(", ")
  } }`;
}

/**
 * Trains a neural solver, with fresh augmentation for every batch, and scores it on test data.
 * A run that was stopped or killed resumes when called again, and ends as an unbroken one would.
 *
 * ```ts ignore
 * const { score, model } = await train({ equation: "kdv", samples: 16, symmetries: "all" });
 * ```
 */
export async function train(options: TrainOptions): Promise<TrainResult> {
  requireKnownKeys("train", options, TRAIN_OPTIONS);
  const run = describeRun(options), threads = options.threads ?? PROFILES[run.profile].threads;
  const engine = await startEngine({ engine: options.engine, threads });
  const path = checkpointFor(run, engine, options), load = dataOf(run, options);
  const { model, journal } = await trainModel(run, engine, path, load, options);

  const test = await load("test"), began = performance.now(), { signal, onNotice } = options;
  const name = engine.name as EngineName, start = run.firstTarget - run.history;
  const score = await evaluate(model, test, { start, frames: run.horizon, engine: name, threads, signal });
  if (score.blownUp > 0) {
    onNotice?.(
      `${score.blownUp} of ${test.length} test rollouts blew up, so the mean error is infinite. ` +
        "Try a longer bundle, the pushforward trick or more data.",
    );
  }
  if (path && options.out === undefined) await Deno.remove(path).catch(() => {});
  const { validations, selectedStep } = journal,
    seconds = journal.seconds + (performance.now() - began) / 1000;
  const result: TrainResult = { run, model, score, validations, selectedStep, seconds, engine: name };
  // As the last value of a notebook cell, a result would otherwise print pages of weights.
  return Object.defineProperty(result, Symbol.for("Deno.customInspect"), { value: () => summaryOf(result) });
}

import type { SymmetryUse } from "../augmentation/plan.ts";
import type { Engine } from "../engine/engine.ts";
import type { EngineName } from "../engine/names.ts";
import { startEngine } from "../engine/select.ts";
import { requireKnownKeys } from "../support/checks.ts";
import { canonicalJson, digest } from "../support/digest.ts";
import { Batches } from "../training/batches.ts";
import { type Checkpoint, type Validation, writeCheckpoint } from "../training/checkpoint.ts";
import { requireOneSize } from "../training/inference.ts";
import { fit } from "../training/loop.ts";
import type { Score } from "../training/metrics.ts";
import type { TrainedModel } from "../training/network.ts";
import { unknownSettings } from "../training/recipe.ts";
import { unfold } from "../grids/unfold.ts";
import { withWalls } from "../grids/with_walls.ts";
import { measureTraits } from "./data_traits.ts";
import { TRAIN_OPTIONS, type TrainRequest } from "./options.ts";
import { type Preparation, prepare } from "./prepare.ts";
import { PROFILES } from "./profiles.ts";
import { anotherRun, checkpointFor, storedCheckpoint } from "./resume.ts";
import { describeRun, profileOf, type RunDescription } from "./run.ts";
import { dataOf } from "./run_data.ts";
import { type BenchmarkScore, scoreRun } from "./run_score.ts";
import { type Source, sourceOf } from "./run_source.ts";
import { describeKeptSettings, findConflicts, migrateRequest } from "./stored_run.ts";

/** A finished run. */
export interface TrainResult {
  /** What was run, with every default filled in. */
  run: RunDescription;
  /** The weights that did best on validation data. */
  model: TrainedModel;
  /** Their score on the test data. */
  score: Score;
  /** For a scenario: the same rollouts by the measure of APEBench. */
  benchmark?: BenchmarkScore;
  /** How each symmetry was used: its strength and range, and why if it was weakened. */
  augmentation?: readonly SymmetryUse[];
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

/** A run that is ready to start, or to go on. */
interface Launch extends Preparation {
  run: RunDescription;
  engine: Engine;
  path?: string;
  stored?: Checkpoint;
  load: ReturnType<typeof dataOf>;
}

/** The options, with a user's data put between the walls that they choose. */
function withWalledData(options: TrainRequest): TrainRequest {
  if (options.data === undefined) return options;
  requireOneSize("data", options.data);
  return { ...options, data: withWalls(options.data, options) };
}

/** The request that goes on with a stored run. One that asks for another run is refused. */
function continuing(
  stored: RunDescription,
  path: string,
  options: TrainRequest,
  source: Source,
): TrainRequest {
  const request = migrateRequest(options, stored);
  const conflicts = findConflicts(request, describeRun(request, source), stored);
  if (conflicts.length > 0) throw anotherRun(path, conflicts.join(", "));
  return request;
}

/** Describes the run, makes its training data, and finds its checkpoint. What can be refused early is. */
async function launch(options: TrainRequest, threads?: number): Promise<Launch> {
  const source = sourceOf(options, profileOf(options));
  const provisional = describeRun(options, source);
  const engine = await startEngine({ engine: options.engine, threads });
  const path = checkpointFor(provisional, engine, options);
  const stored = await storedCheckpoint(path, options);
  const storedRun = stored?.run as RunDescription | undefined;
  const request = storedRun ? continuing(storedRun, path!, options, source) : options;
  const load = dataOf(storedRun ?? provisional, source.equation, request);
  const training = await load("train");
  const today = describeRun(options, source, measureTraits(training.map(unfold)));
  const kept = storedRun && describeKeptSettings(today, storedRun);
  if (kept) options.onNotice?.(kept);
  const run = storedRun ?? today;
  const preparation = prepare(run, source.equation, training, request, stored?.model.network);
  return { ...preparation, run, engine, path, stored, load };
}

/** The checkpoint to go on from. A description holds only the name of a user's own symmetry, and `identity` its effect. */
function resumable(
  { stored, path, run }: Launch,
  identity: string,
  options: TrainRequest,
): Checkpoint | undefined {
  if (!stored) return undefined;
  if (stored.identity !== identity) {
    if (options.out === undefined) return undefined;
    throw anotherRun(path!, "what its symmetries do");
  }
  options.onNotice?.(
    stored.journal.step < run.recipe.steps
      ? `Resuming from step ${stored.journal.step} of ${run.recipe.steps}.`
      : "This run has finished already, so its weights are only scored again. force (--force) trains it afresh.",
  );
  return stored;
}

async function trainModel(ready: Launch, options: TrainRequest): ReturnType<typeof fit> {
  const { run, engine, path, network, trajectories, augmentation } = ready;
  const { interpolation, firstTarget, recipe, seed, pushforward } = run;
  const batches = new Batches(
    { trajectories, ...augmentation, interpolation, firstTarget, seed, ...recipe },
    network,
  );
  const ownSymmetries = [options.symmetries].flat().some((item) => typeof item === "object");
  const identity = digest(canonicalJson(run), ...ownSymmetries ? batches.draw(0, 0) : []);
  const resume = resumable(ready, identity, options);
  const held = await ready.load("valid");
  // A scenario validates on trajectories that are shorter than those of its test.
  const available = held.length > 0 ? held[0].frames - firstTarget : Infinity;
  const frames = Math.min(run.horizon, available, Math.max(run.bundle, MOST_VALIDATION_FRAMES));
  return await fit({
    ...{ engine, network, recipe, batches, pushforward, seed },
    resume,
    validation: { trajectories: held, span: { first: firstTarget, frames } },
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
 */
export async function train(options: TrainRequest): Promise<TrainResult> {
  requireKnownKeys("train", options, TRAIN_OPTIONS);
  const { signal, onNotice } = options;
  const warning = unknownSettings(options.recipe ?? {});
  if (warning) onNotice?.(warning);
  const threads = options.threads ?? PROFILES[profileOf(options)].threads;
  const ready = await launch(withWalledData(options), threads);
  const { run, path, augmentation: { uses } } = ready;
  const { model, journal } = await trainModel(ready, options);
  // The training data can go before the test data comes.
  ready.trajectories = [];
  ready.augmentation = { symmetries: [], uses };

  const test = await ready.load("test");
  const began = performance.now();
  const engine = ready.engine.name as EngineName;
  const { score, benchmark } = await scoreRun(run, model, test, { engine, threads, signal });
  if (score.blownUp > 0) {
    onNotice?.(
      `${score.blownUp} of ${test.length} test rollouts blew up, so the mean error is infinite. ` +
        "Try a longer bundle, the pushforward trick or more data.",
    );
  }
  if (path && options.out === undefined) await Deno.remove(path).catch(() => {});
  const { validations, selectedStep } = journal;
  const seconds = journal.seconds + (performance.now() - began) / 1000;
  const result: TrainResult = {
    run,
    model,
    score,
    ...benchmark && { benchmark },
    augmentation: uses,
    validations,
    selectedStep,
    seconds,
    engine,
  };
  // As the last value of a notebook cell, a result would otherwise print pages of weights.
  return Object.defineProperty(result, Symbol.for("Deno.customInspect"), { value: () => summaryOf(result) });
}

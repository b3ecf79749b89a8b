import type { SymmetryUse } from "../augmentation/plan.ts";
import type { Dataset } from "../datasets/dataset.ts";
import { makePeriodic } from "../datasets/periodic.ts";
import type { Engine } from "../engine/engine.ts";
import type { EngineName } from "../engine/names.ts";
import { startEngine } from "../engine/select.ts";
import { requireKnownKeys } from "../support/checks.ts";
import { canonicalJson, digest } from "../support/digest.ts";
import { wrapLines } from "../support/wrap.ts";
import type { Batches } from "../training/batches.ts";
import { type Checkpoint, type Validation, writeCheckpoint } from "../training/checkpoint.ts";
import { findOverlap, listFingerprints, warnOfOverlap } from "../training/fingerprints.ts";
import { fit } from "../training/loop.ts";
import { type Evaluation, warnOfNoSkill } from "../training/evaluation.ts";
import type { Network, TrainedModel } from "../training/network.ts";
import { unknownSettings } from "../training/recipe.ts";
import { checksumSymmetries } from "./checksum.ts";
import { measureTraits } from "./data_traits.ts";
import { describeLimits, type Limits, measureLimits } from "./limits.ts";
import { TRAIN_OPTIONS, type TrainRequest } from "./options.ts";
import { makeBatches, prepare } from "./prepare.ts";
import { PROFILES } from "./profiles.ts";
import {
  anotherRun,
  checkpointFor,
  type FinishedRuns,
  retireCheckpoint,
  storedCheckpoint,
} from "./resume.ts";
import { describeRun, profileOf, type RunDescription } from "./run.ts";
import { openSets, type SetLoader } from "./run_data.ts";
import { type BenchmarkScore, fitGivenSet, scoreRun } from "./run_score.ts";
import { type Source, sourceOf } from "./run_source.ts";
import { recogniseData } from "./stored_data.ts";
import { describeKeptSettings, findConflicts, migrateRequest } from "./stored_run.ts";

/** All of a `TrainResult` but its model. */
export interface RunOutcome {
  /** What was run, with every default filled in. */
  run: RunDescription;
  /** Their score on the test data. */
  score: Evaluation;
  /** For a scenario: the same rollouts by the measure of APEBench. */
  benchmark?: BenchmarkScore;
  /** How each symmetry was used: its strength and range, and why if it was weakened. */
  augmentation?: readonly SymmetryUse[];
  /** The training loss and validation score over time. */
  validations: Validation[];
  /** What holds the run back. Absent without validation data. */
  limits?: Limits;
  /** The step after which the weights were taken. */
  selectedStep: number;
  /** Time spent training and scoring, over all resumptions, without that for making the data. */
  seconds: number;
  /** What ran it. */
  engine: EngineName;
}

/** A finished run. */
export interface TrainResult extends RunOutcome {
  /** The weights that did best on validation data. */
  model: TrainedModel;
}

/** A run that is ready to start, or to go on. */
interface Launch {
  run: RunDescription;
  engine: Engine;
  network: Network;
  uses: readonly SymmetryUse[];
  batches: Batches;
  /** What a checkpoint must hold to belong to this run. */
  identity: string;
  path?: string;
  stored?: Checkpoint;
  load: SetLoader;
  training: Dataset;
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
async function launch(options: TrainRequest, threads?: number, finished?: FinishedRuns): Promise<Launch> {
  let source = sourceOf(options, profileOf(options));
  const provisional = describeRun(options, source);
  const engine = await startEngine({ engine: options.engine, threads });
  const path = checkpointFor(provisional, engine, options);
  const stored = await storedCheckpoint(path, options, finished);
  const storedRun = stored?.run as RunDescription | undefined;
  if (stored) source = recogniseData(source, stored, options);
  const request = storedRun ? continuing(storedRun, path!, options, source) : options;
  const load = openSets(storedRun ?? provisional, source, request);
  const training = await load("train");
  const data = makePeriodic(training);
  const today = describeRun(options, source, measureTraits(data.sample.trajectories, source.equation));
  const kept = storedRun && describeKeptSettings(today, storedRun);
  if (kept) options.onNotice?.(kept);
  const newTest = today.testData && { testData: today.testData, testSamples: today.testSamples };
  const run = storedRun ? { ...storedRun, ...newTest } : today;
  const { network, plan } = prepare(run, source.equation, data, request, stored?.model.network);
  const batches = makeBatches(run, data, { network, plan });
  const ownNames = [options.symmetries].flat().flatMap((item) => typeof item === "object" ? item.name : []);
  const own = plan.symmetries.filter(({ name }) => ownNames.includes(name));
  const effects = own.length > 0 ? [checksumSymmetries(own, data.sample.trajectories)] : [];
  const identity = [
    digest(canonicalJson({ ...run, ...newTest && { testData: 0, testSamples: 0 } })),
    ...effects,
  ].join(" ");
  return { run, engine, network, uses: plan.uses, batches, identity, path, stored, load, training };
}

/** The checkpoint to go on from. A description holds only the name of a user's own symmetry, and `identity` its effect. */
function resumable({ stored, path, run, identity }: Launch, options: TrainRequest): Checkpoint | undefined {
  if (!stored) return undefined;
  // An identity of one word says nothing of effects that could be compared.
  if (stored.identity !== identity && stored.identity.includes(" ")) {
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

/** Trains a run. Its training data is not among what is returned, so that it can go before the test data comes. */
async function trainModel(
  options: TrainRequest,
  threads?: number,
  finished?: FinishedRuns,
): Promise<
  Awaited<ReturnType<typeof fit>> & Pick<Launch, "run" | "engine" | "uses" | "path" | "load"> & {
    limits?: Limits;
  }
> {
  const ready = await launch(options, threads, finished);
  const { run, engine, path, network, batches, identity, uses, load, training } = ready;
  const { firstTarget, recipe, seed, pushforward } = run;
  if (options.test) fitGivenSet("test", run, network, options.test, options.horizon ?? Infinity);
  const valid = options.validation
    ? fitGivenSet("validation", run, network, options.validation)
    : await load("valid");
  const fingerprints = { training: listFingerprints(training), validation: listFingerprints(valid) };
  const { model, journal } = await fit({
    ...{ engine, network, recipe, batches, pushforward, seed },
    // A run of an earlier release ends with the loss that it began with, whose size its optimiser has adapted to.
    lossAboutZero: run.training < 2,
    resume: resumable(ready, options),
    validation: { dataset: valid, first: firstTarget, horizon: run.horizon },
    save: async (snapshot) => {
      const model = { ...snapshot.model, fingerprints };
      if (path) await writeCheckpoint(path, { ...snapshot, model, run, identity, engine: engine.name });
    },
  }, options);
  const work = { engine: engine.name as EngineName, threads, signal: options.signal };
  const limits = valid.count > 0
    ? await measureLimits(run, model, journal.validations, { train: training, valid }, work)
    : undefined;
  return { model: { ...model, fingerprints }, journal, limits, run, engine, uses, path, load };
}

function summaryOf(result: TrainResult): string {
  const { nmse, twoSigma, vrmse, persistence } = result.score;
  const parts = [
    `Test NMSE ${nmse.toPrecision(3)} ± ${twoSigma.toPrecision(2)}, VRMSE ${vrmse.toPrecision(3)} ` +
    `(persistence: ${persistence.nmse.toPrecision(3)} and ${persistence.vrmse.toPrecision(3)})`,
    warnOfNoSkill(result.score) ?? [],
    `{ ${Object.keys(result).join(", ")} }`,
  ];
  return wrapLines(parts.flat().join("\n"));
}

/**
 * Trains a neural solver, with fresh augmentation for every batch, and scores it on test data.
 * A run that was stopped or killed resumes when called again, and ends as an unbroken one would.
 */
export async function train(options: TrainRequest, finished?: FinishedRuns): Promise<TrainResult> {
  requireKnownKeys("train", options, TRAIN_OPTIONS);
  const { signal, onNotice } = options;
  const warning = unknownSettings(options.recipe ?? {});
  if (warning) onNotice?.(warning);
  const threads = options.threads ?? PROFILES[profileOf(options)].threads;
  const { model, journal, run, path, uses, limits, ...ready } = await trainModel(options, threads, finished);
  const test = await ready.load("test");
  const began = performance.now();
  const engine = ready.engine.name as EngineName;
  // Data that is given apart may have other lengths and grids than the training data, of which notices then warn.
  const apart = options.test && { frames: options.horizon ?? Infinity, onNotice };
  const { score, benchmark } = await scoreRun(run, model, test, { engine, threads, signal, ...apart });
  const overlap = (options.data ?? options.test) && warnOfOverlap(findOverlap(model, test), test.count);
  if (overlap) onNotice?.(overlap);
  const limit = limits && describeLimits(limits, run, model.network);
  if (limit) onNotice?.(limit);
  if (score.blownUp > 0) {
    onNotice?.(
      `${score.blownUp} of ${test.count} test rollouts blew up, so the mean error is infinite. ` +
        "Try a longer bundle, the pushforward trick or more data.",
    );
  }
  if (path && options.out === undefined) await retireCheckpoint(path, finished);
  const { validations, selectedStep } = journal;
  const seconds = journal.seconds + (performance.now() - began) / 1000;
  const result: TrainResult = {
    run,
    model,
    score,
    ...benchmark && { benchmark },
    augmentation: uses,
    validations,
    ...limits && { limits },
    selectedStep,
    seconds,
    engine,
  };
  // As the last value of a notebook cell, a result would otherwise print pages of weights.
  return Object.defineProperty(result, Symbol.for("Deno.customInspect"), { value: () => summaryOf(result) });
}

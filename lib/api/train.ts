import type { Dataset } from "../datasets/dataset.ts";
import { AT_ONCE, watch } from "../display/watch.ts";
import type { EngineOptions } from "../engine/select.ts";
import { parseEquation } from "../equations/parse.ts";
import { findScenario } from "../generation/scenario_data.ts";
import { type ModelChoice, parseModelName } from "../models/names.ts";
import type * as general from "../runs/options.ts";
import type { FinishedRuns } from "../runs/resume.ts";
import * as runs from "../runs/train.ts";
import { inNotebook } from "../support/in_notebook.ts";
import type { WorkOptions } from "../support/progress.ts";
import type { Evaluation } from "../training/evaluation.ts";
import type { Score } from "../training/metrics.ts";
import { type Equation, fromPublicEquation } from "./equation.ts";
import { toWalledDataset } from "./files.ts";
import { toPublicModel, type TrainedModel } from "./network.ts";
import { SCALAR_LINE, type Shape, shapeOfLayout } from "./point_map.ts";
import { fromPublicSelection } from "./symmetries.ts";
import type { SymmetrySelection } from "./symmetry_types.ts";
import { type AnyTrajectory, toDataset, type Trajectory } from "./trajectory.ts";
import { showingAsScore } from "./views.ts";

/** A finished run. */
export interface TrainResult extends Omit<runs.RunOutcome, "score"> {
  /** The weights that did best on validation data. */
  model: TrainedModel;
  /** Their NMSE on the test data. */
  score: Score;
}

/** What `train` returns: a `TrainResult` whose score has every measure. */
export interface ScoredRun extends TrainResult {
  /** The test score, beside that of repeating the last frame. */
  score: Evaluation;
}

/** What to train. These settings decide the result. */
export interface RunRequest<Data = readonly Trajectory[]> extends general.RunSettings {
  /** A name such as "kdv", or a typed equation. With `data`, it may be left out. */
  equation?: Equation | string;
  /** Trajectories of your own, which are split into training, validation and test data. */
  data?: Data;
  /** Trajectories to select the weights by, in place of held-out or generated ones. */
  validation?: Data;
  /** Trajectories to score the model on, in place of held-out or generated ones. Without `horizon`, each to its end. */
  test?: Data;
  /**
   * What augments each batch: "full" (the default), "paper", "none", or names such as "g1,g3".
   * Without an equation the default is "none", and "shifts" may be chosen.
   */
  symmetries?: SymmetrySelection;
}

/** What to train, and how the work is carried out. */
export interface TrainRequest<Data = readonly Trajectory[]>
  extends RunRequest<Data>, EngineOptions, WorkOptions {
  /** The folder for the checkpoint. Without it, one is kept in the cache only until the run ends. */
  out?: string;
  /** Starts afresh, replacing any checkpoint that is there. */
  force?: boolean;
}

/** A `RunRequest` that has its equation. */
export interface RunOptions extends RunRequest {
  /** A name such as "kdv", or a typed equation. */
  equation: Equation | string;
}

/** A `TrainRequest` that has its equation. */
export interface TrainOptions extends TrainRequest {
  /** A name such as "kdv", or a typed equation. */
  equation: Equation | string;
}

/** Only a notebook remembers finished runs, so that a stopped cell does not retrain them when it is run again. */
const finishedRuns: FinishedRuns | undefined = inNotebook() ? new Map() : undefined;

/** What a caller's own symmetries will act on. */
function shapeOfRun({ data, equation, scenario }: general.RunRequest): Shape {
  if (data) return shapeOfLayout(data.header(0));
  const source = scenario === undefined ? equation : findScenario(scenario).equation;
  return source === undefined ? SCALAR_LINE : parseEquation(source).system;
}

export function fromPublicRequest(
  { equation, data, validation, test, symmetries, ...rest }: TrainRequest<readonly AnyTrajectory[] | Dataset>,
): general.TrainRequest {
  const request = {
    ...rest,
    ...equation !== undefined && { equation: fromPublicEquation(equation) },
    ...data !== undefined && { data: toWalledDataset(data, rest) },
    // These are given the same walls as the training data later, once the network is known.
    ...validation !== undefined && { validation: toDataset("validation", validation) },
    ...test !== undefined && { test: toDataset("test", test) },
  };
  if (symmetries === undefined) return request;
  return { ...request, symmetries: fromPublicSelection(symmetries, shapeOfRun(request)) };
}

/**
 * Trains a neural solver, with fresh augmentation for every batch, and scores it on test data.
 * A run that was stopped or killed resumes when called again, and ends as an unbroken one would.
 * A notebook also remembers its finished runs, until the kernel restarts.
 *
 * ```ts ignore
 * const { score, model } = await train({ equation: "kdv", samples: 16 });
 * ```
 */
export function train(
  options: Omit<TrainRequest<readonly AnyTrajectory[] | Dataset>, "model"> & {
    /** The network: "fno" (the default, but for a scenario's own), "resnet" or "fno-spacetime", also called "fno2d". */
    model?: ModelChoice;
  },
): Promise<ScoredRun> {
  return watch("train", options, async (watched) => {
    const model = watched.model === undefined ? undefined : parseModelName(watched.model);
    const result = await runs.train(fromPublicRequest({ ...watched, model }), finishedRuns);
    // Changed in place, since a copy would lose the short form in which a result prints.
    return Object.assign(result, { model: toPublicModel(result.model), score: showingAsScore(result.score) });
  }, AT_ONCE);
}

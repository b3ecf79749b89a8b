import type { ProtocolChoice } from "../generation/protocol.ts";
import type { ScenarioName } from "../generation/scenarios.ts";
import type { EngineOptions } from "../engine/select.ts";
import type { Equation } from "../equations/equation.ts";
import type { Dataset } from "../datasets/dataset.ts";
import type { Interpolation } from "../interpolators/interpolator.ts";
import type { ModelName } from "../models/architecture.ts";
import type { SolverName } from "../solvers/problem.ts";
import type { WorkOptions } from "../support/progress.ts";
import type { SymmetrySelection } from "../symmetries/select.ts";
import type { Recipe } from "../training/recipe.ts";
import type { WallOptions } from "../grids/wall_choice.ts";
import type { Profile } from "./profiles.ts";

/** Autoregressive (bundle by bundle, on its own output) or neural operator (all frames at once). */
export type Method = "ar" | "no";

/** All of a `RunRequest` but its equation, data and symmetries. */
export interface RunSettings extends WallOptions {
  /** How many training trajectories to generate. With `data`, the most of them to train on. */
  samples?: number;
  /** How data is generated: a protocol's name, or changes to one. */
  protocol?: ProtocolChoice;
  /** The solver that generates the data. Default: "auto". */
  solver?: SolverName | "auto";
  /** A scenario of APEBench. It fixes the equation, the data and the frames, and brings its own `standard` recipe. */
  scenario?: ScenarioName;
  /** Default: "fno", or a scenario's own. */
  model?: ModelName;
  /** Whether to predict bundle by bundle ("ar", the default), or all frames at once ("no"). */
  method?: Method;
  /** Factors on the ranges that follow from the data, by name, such as `{ g3: 0.5 }`. */
  strengths?: Readonly<Record<string, number>>;
  /** Whether the model works in a canonical frame, and so keeps the symmetries exactly. Default: false. */
  equivariant?: boolean;
  /** How augmentation shifts a frame. Default: "fourier". */
  interpolation?: Interpolation;
  /** The training budget. Default: "quick"; for a scenario, "standard". */
  profile?: Profile;
  /** Changes to the profile's recipe. */
  recipe?: Partial<Recipe>;
  /** Seeds the training data, the weights and the batches. Generated test data is the same for all seeds. Default: 0. */
  seed?: number;
  /** Frames that the model reads. Default: 20, or fewer for short data; 2 in two dimensions. */
  history?: number;
  /** Frames that an autoregressive model predicts at once. Default: 20, or fewer for short data; 1 in two dimensions. */
  bundle?: number;
  /** The first frame that the model reads in validation and test. Default: 40 less the history, or 0 for short data. */
  start?: number;
  /** Frames predicted in validation and test. Default: all after the first 40, or after the history for short data. */
  horizon?: number;
  /** Whether every second step starts from the model's own prediction (the pushforward trick). Default: false. */
  pushforward?: boolean;
  /** How many test trajectories to generate; default, the profile's. With `data`, the number or share to hold out. */
  testSamples?: number;
  /** The same for validation. With 0, the last weights are kept. */
  validationSamples?: number;
}

/** What to train. These settings decide the result. */
export interface RunRequest extends RunSettings {
  /** A name such as "kdv", or a typed equation. With `data`, it may be left out. */
  equation?: Equation | string;
  /** Trajectories of your own, which are split into training, validation and test data. */
  data?: Dataset;
  /** Trajectories to select the weights by, in place of held-out or generated ones. */
  validation?: Dataset;
  /** Trajectories to score the model on, in place of held-out or generated ones. Without `horizon`, each to its end. */
  test?: Dataset;
  /** What augments each batch. Default: "full"; without an equation, "none", and "shifts" may be chosen. */
  symmetries?: SymmetrySelection;
}

/** What to train, and how the work is carried out. */
export interface TrainRequest extends RunRequest, EngineOptions, WorkOptions {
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

/** Every key of `TrainRequest`. */
export const TRAIN_OPTIONS: readonly string[] = Object.keys(
  {
    equation: 0,
    samples: 0,
    data: 0,
    validation: 0,
    test: 0,
    protocol: 0,
    solver: 0,
    walls: 0,
    wallPoints: 0,
    scenario: 0,
    model: 0,
    method: 0,
    symmetries: 0,
    strengths: 0,
    equivariant: 0,
    interpolation: 0,
    profile: 0,
    recipe: 0,
    seed: 0,
    history: 0,
    bundle: 0,
    start: 0,
    horizon: 0,
    pushforward: 0,
    testSamples: 0,
    validationSamples: 0,
    engine: 0,
    threads: 0,
    onProgress: 0,
    onNotice: 0,
    signal: 0,
    out: 0,
    force: 0,
  } satisfies Record<keyof TrainRequest, 0>,
);

/**
 * Lie point symmetry data augmentation for neural PDE solvers: read or generate solutions of an equation, multiply
 * them by its symmetries, and train a network on them.
 *
 * ```ts
 * import { augment, deriveSymmetries, generate } from "@lpsda/lpsda";
 *
 * const equation = "u_t + u*u_x = 0.1*u_xx";
 * deriveSymmetries(equation).dimension; // 5
 * const data = await generate({ equation, samples: 2, cache: false });
 * const more = augment(data, { equation, copies: 8 });
 * ```
 *
 * Figures and tables are in `@lpsda/lpsda/plot`, and the recorded experiments in `@lpsda/lpsda/paper`.
 * @module
 */

// Help, errors and progress
export { help } from "./display/help.ts";
export { DivergenceError, InputError } from "./support/errors.ts";
export type { Progress, WorkOptions } from "./support/progress.ts";

// Equations
export { type Equation, parseEquation, type Term } from "./api/equation.ts";
export type {
  BalanceTerm,
  Factor,
  FunctionField,
  FunctionKind,
  Row,
  SystemIn as System,
  SystemTerm,
  Unknown,
  Wave,
} from "./equations/equation.ts";
export type { ParseOptions } from "./equations/parse.ts";

// Trajectories and files
export type { Axis as GridAxis, WallKind, WallPlacement, Walls } from "./grids/axis.ts";
export { type AnyTrajectory, layoutOf, type Trajectory, windowOf } from "./api/trajectory.ts";
export type { FrameRange, GivenField, Header, Layout, Trajectory as DataWindow } from "./grids/trajectory.ts";
export type { Dataset } from "./datasets/dataset.ts";
export type { ReadSettings } from "./datasets/read_options.ts";
export type { FormatOptions } from "./formats/format_options.ts";
export {
  openDataset,
  type ReadOptions,
  readTrajectories,
  unfold,
  withWalls,
  type WriteOptions,
  writeTrajectories,
} from "./api/files.ts";
export type { Profile } from "./runs/profiles.ts";
export type { WallChoice, WallOptions } from "./grids/wall_choice.ts";

// Solving and generating
export { resample, solve, solveAgain } from "./api/solve.ts";
export type { NamedProblem, Problem, ProblemGiven, ProblemWalls } from "./api/problem.ts";
export type { SolveOptions, SolverName } from "./solvers/problem.ts";
export { generate, type GenerateOptions, protocolFor } from "./api/generate.ts";
export type { GenerateSettings } from "./generation/generate.ts";
export type { InitialCondition, InitialFields, Split } from "./generation/draw.ts";
export type {
  ComponentStart,
  Protocol,
  ProtocolChanges,
  ProtocolChoice,
  SineSeries,
} from "./generation/protocol_types.ts";
export type { ScenarioName } from "./generation/scenarios.ts";
export type { Scheme } from "./solvers/fixed_steps.ts";
export type { Interpolation } from "./interpolators/interpolator.ts";

// Inspecting data, and discovering its equation
export { inspect, type Inspection } from "./api/inspect.ts";
export type { Findings } from "./inspection/inspect.ts";
export type { Jump } from "./inspection/jumps.ts";
export { discover } from "./api/discover.ts";
export type { DiscoveredTerm, Discovery, Verification } from "./discovery/result.ts";

// Symmetries and augmentation
export type {
  Carrier,
  FieldMap,
  FrameMap,
  MixingSymmetry,
  PointMap,
  PointSymmetry,
  Symmetry,
  SymmetrySelection,
} from "./api/symmetry_types.ts";
export {
  type CheckOptions,
  checkSymmetry,
  deriveSymmetries,
  type SignChange,
  type SymmetryAlgebra,
  type SymmetryGenerator,
} from "./api/algebra.ts";
export type { Formula } from "./symmetries/algebra.ts";
export { defineSymmetry, symmetriesOf, symmetryOf, transform } from "./api/symmetries.ts";
export type { FieldPoint, GraphPoint, SymmetryDefinition } from "./symmetries/define.ts";
export type { SymmetryCheck } from "./inspection/check_symmetry.ts";
export { augment, type AugmentOptions } from "./api/augment.ts";
export { planAugmentation, type PlanSettings } from "./api/plan.ts";
export {
  type AugmentationPlan,
  type GraphMatrix,
  type KeptSymmetry,
  type LeftOutSymmetry,
  type PlanAxis,
  type PlanChannel,
  type PlanElement,
  writePlan,
} from "./plans/plan_file.ts";
export type { SymmetryUse } from "./augmentation/plan.ts";

// Training and predicting
export type { EngineName } from "./engine/names.ts";
export type { EngineOptions } from "./engine/select.ts";
export type { Sizes } from "./models/architecture.ts";
export type { ModelChoice, ModelName } from "./models/names.ts";
export { compareModels, evaluate, exportModel, loadModel, predict } from "./api/models.ts";
export type { Validation } from "./training/checkpoint.ts";
export type { PredictOptions } from "./training/inference.ts";
export type { ModelComparison } from "./training/comparison.ts";
export type { Limits } from "./runs/limits.ts";
export type { Errors, Evaluation } from "./training/evaluation.ts";
export type { Curve, Score } from "./training/metrics.ts";
export type { CanonicalFrame, FrameRotation, FrameScaling, GridElement } from "./training/canonical_frame.ts";
export { type Network, networkLayout, type TrainedModel } from "./api/network.ts";
export type { GivenInput, GridWave, NetworkAxis, Scale } from "./training/network.ts";
export type { Recipe } from "./training/recipe.ts";
export type { GeometricError } from "./training/geometric_error.ts";
export type { FramePlan } from "./runs/frames.ts";
export {
  type RunOptions,
  type RunRequest,
  type ScoredRun,
  train,
  type TrainOptions,
  type TrainRequest,
  type TrainResult,
} from "./api/train.ts";
export type { Method, RunSettings } from "./runs/options.ts";
export type { RunOutcome } from "./runs/train.ts";
export type { BenchmarkScore } from "./runs/run_score.ts";
export type { RunDescription } from "./runs/run.ts";

export * from "./api/moved.ts";

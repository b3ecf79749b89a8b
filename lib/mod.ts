/**
 * Lie point symmetry data augmentation for neural PDE solvers.
 * @module
 */

export { DivergenceError, InputError } from "./support/errors.ts";
export type { Progress, WorkOptions } from "./support/progress.ts";
export { type Equation, parseEquation, type Term } from "./api/equation.ts";
export type { Factor, Row, System, SystemTerm, Unknown, Wave } from "./equations/equation.ts";
export type { Axis as GridAxis, WallKind, WallPlacement, Walls } from "./grids/axis.ts";
export {
  type AnyTrajectory,
  frameOf,
  layoutOf,
  selectComponents,
  type Trajectory,
  windowOf,
} from "./api/trajectory.ts";
export type { FrameRange, GivenField, Header, Layout, Trajectory as DataWindow } from "./grids/trajectory.ts";
export type { Dataset } from "./datasets/dataset.ts";
export { progressBar } from "./display/progress_bar.ts";
export { type Displayable, show } from "./display/displayable.ts";
export {
  animation,
  type AnimationOptions,
  difference,
  type Figure,
  type HeatMapPanel,
  heatMaps,
  type HeatMapsOptions,
  lineChart,
  openInteractive,
  saveFigure,
  snapshots,
  type SnapshotsOptions,
} from "./api/plot.ts";
export type {
  Axis,
  ColorOptions,
  FrameChoice,
  LineChartOptions,
  LinePanel,
  Series,
  SvgOptions,
} from "./display/figure_options.ts";
export { prose } from "./display/prose.ts";
export { table, type TableRow } from "./display/table.ts";
export type { ParseOptions } from "./equations/parse.ts";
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
export { compose, identityMap, invert } from "./api/point_map.ts";
export {
  algebraView,
  type CheckOptions,
  checkSymmetry,
  deriveSymmetries,
  type SignChange,
  type SymmetryAlgebra,
  type SymmetryGenerator,
} from "./api/algebra.ts";
export type { Formula } from "./symmetries/algebra.ts";
export { defineSymmetry, sampleMap, symmetriesOf, symmetryOf, transform } from "./api/symmetries.ts";
export type { FieldPoint, GraphPoint, SymmetryDefinition } from "./symmetries/define.ts";
export type { SymmetryCheck } from "./inspection/check_symmetry.ts";
export type { AlgebraView } from "./display/algebra.ts";
export { augment, type AugmentOptions } from "./api/augment.ts";
export type { SymmetryUse } from "./augmentation/plan.ts";
export {
  type ReadOptions,
  readTrajectories,
  unfold,
  withWalls,
  type WriteOptions,
  writeTrajectories,
} from "./api/files.ts";
export { inspect, type Inspection } from "./api/inspect.ts";
export type { Jump } from "./inspection/jumps.ts";
export { discover } from "./api/discover.ts";
export type { DiscoveredTerm, Discovery, Verification } from "./discovery/result.ts";
export type { EngineName } from "./engine/names.ts";
export type { EngineOptions } from "./engine/select.ts";
export type { ModelName, Sizes } from "./models/architecture.ts";
export { evaluate, exportModel, loadModel, measureEquivariance, nmseByFrame, predict } from "./api/models.ts";
export type { Validation } from "./training/checkpoint.ts";
export type { Equivariance } from "./training/equivariance.ts";
export type { PredictOptions } from "./training/inference.ts";
export type { Curve, Score } from "./training/metrics.ts";
export type { CanonicalFrame, FrameRotation, FrameScaling, GridElement } from "./training/canonical_frame.ts";
export type { GridWave, Network, Scale, TrainedModel } from "./training/network.ts";
export type { Recipe } from "./training/recipe.ts";
export type { GeometricError } from "./training/geometric_error.ts";
export type { FramePlan } from "./runs/frames.ts";
export {
  type RunOptions,
  type RunRequest,
  train,
  type TrainOptions,
  type TrainRequest,
  type TrainResult,
} from "./api/train.ts";
export type { Profile } from "./runs/profiles.ts";
export type { Method } from "./runs/rules.ts";
export type { BenchmarkScore } from "./runs/run_score.ts";
export type { RunDescription } from "./runs/run.ts";
export { heatSolution, resample, solve, solveAgain } from "./api/solve.ts";
export type { NamedProblem, Problem, ProblemWalls } from "./api/problem.ts";
export type { WallChoice, WallOptions } from "./grids/wall_choice.ts";
export type { SolveOptions, SolverName } from "./solvers/problem.ts";
export { generate, type GenerateOptions, protocolFor, scenarioData } from "./api/generate.ts";
export type { InitialCondition, InitialFields, Split } from "./generation/draw.ts";
export type {
  ComponentStart,
  Protocol,
  ProtocolChanges,
  ProtocolChoice,
  SineSeries,
} from "./generation/protocol_types.ts";
export type { ScenarioDataOptions } from "./generation/scenario_data.ts";
export type { Scenario, ScenarioName } from "./generation/scenarios.ts";
export type { Scheme } from "./solvers/fixed_steps.ts";
export type { Interpolation } from "./interpolators/interpolator.ts";
export { dataMultiplier, fitPowerLaw, mean, median, type PowerLaw } from "./numerics/statistics.ts";
export { Random } from "./numerics/random.ts";
export type { ExperimentName } from "./experiments/catalogue.ts";
export type { Contrast } from "./experiments/contrasts.ts";
export { type CumulativeError, longRollouts, type RolloutCell } from "./experiments/long_rollouts.ts";
export type { PlanOptions, TrialFilter } from "./experiments/plan.ts";
export { powerLaws, type SampleFit, type SeriesFit } from "./experiments/power_laws.ts";
export type { Provenance } from "./experiments/provenance.ts";
export type { RecordedScore, RunRecord } from "./experiments/record.ts";
export { type ExperimentOptions, experimentResults, type ExperimentRun } from "./experiments/results.ts";
export type { SweepOptions } from "./experiments/sweep.ts";
export type { Trial } from "./experiments/trial.ts";
export { benchmarkChart, errorChart, rolloutChart } from "./api/experiments.ts";
export type { ExperimentChartOptions } from "./reports/charts.ts";
export { comparisonTable, recordSummary, resultTable } from "./reports/tables.ts";

/**
 * Lie point symmetry data augmentation for neural PDE solvers.
 * @module
 */

export { DivergenceError, InputError } from "./support/errors.ts";
export type { Progress, WorkOptions } from "./support/progress.ts";
export type * from "./equations/equation.ts";
export type { Axis as GridAxis, WallKind, WallPlacement, Walls } from "./grids/axis.ts";
export { frameOf, selectComponents, type Trajectory, windowOf } from "./grids/trajectory.ts";
export { progressBar } from "./display/progress_bar.ts";
export { type Displayable, show } from "./display/displayable.ts";
export { type Figure, heatMaps, lineChart, saveFigure } from "./display/figure.ts";
export type * from "./display/figure_options.ts";
export { snapshots } from "./display/snapshots.ts";
export { animation } from "./display/animation.ts";
export { difference } from "./display/difference.ts";
export { openInteractive } from "./display/interactive.ts";
export { prose } from "./display/prose.ts";
export { table, type TableRow } from "./display/table.ts";

export { parseEquation, type ParseOptions } from "./equations/parse.ts";
export type * from "./symmetries/symmetry.ts";
export { compose, identityMap, invert } from "./symmetries/point_map.ts";
export {
  deriveSymmetries,
  type Formula,
  type SymmetryAlgebra,
  type SymmetryGenerator,
} from "./symmetries/algebra.ts";
export type { SignChange } from "./symmetries/discrete.ts";
export {
  defineSymmetry,
  type FieldPoint,
  type GraphPoint,
  type SymmetryDefinition,
} from "./symmetries/define.ts";
export { type CheckOptions, checkSymmetry, type SymmetryCheck } from "./inspection/check_symmetry.ts";
export { type AlgebraView, algebraView } from "./display/algebra.ts";
export { transform } from "./symmetries/transform.ts";
export { symmetriesOf, symmetryOf, type SymmetrySelection } from "./symmetries/select.ts";
export { augment, type AugmentOptions } from "./augmentation/augment.ts";
export type { SymmetryUse } from "./augmentation/plan.ts";
export { sampleMap } from "./augmentation/sample_map.ts";

export { readTrajectories } from "./formats/read.ts";
export type { ReadOptions } from "./formats/read_options.ts";
export { type WriteOptions, writeTrajectories } from "./formats/write.ts";
export { inspect, type Inspection } from "./inspection/inspect.ts";
export type { Jump } from "./inspection/jumps.ts";
export { discover } from "./discovery/discover.ts";
export type { DiscoveredTerm, Discovery, Verification } from "./discovery/result.ts";

export type { EngineName } from "./engine/names.ts";
export type { EngineOptions } from "./engine/select.ts";
export type { ModelName, Sizes } from "./models/architecture.ts";
export { loadModel, type Validation } from "./training/checkpoint.ts";
export { type Equivariance, measureEquivariance } from "./training/equivariance.ts";
export { exportModel } from "./training/export.ts";
export { evaluate, predict, type PredictOptions } from "./training/inference.ts";
export { type Curve, nmseByFrame, type Score } from "./training/metrics.ts";
export type { CanonicalFrame, FrameRotation, FrameScaling, GridElement } from "./training/canonical_frame.ts";
export type { GridWave, Network, Scale, TrainedModel } from "./training/network.ts";
export type { Recipe } from "./training/recipe.ts";
export type { GeometricError } from "./training/geometric_error.ts";
export type { FramePlan } from "./runs/frames.ts";
export type { RunOptions, RunRequest, TrainOptions, TrainRequest } from "./runs/options.ts";
export type { Profile } from "./runs/profiles.ts";
export type { Method } from "./runs/rules.ts";
export type { BenchmarkScore } from "./runs/run_score.ts";
export type { RunDescription } from "./runs/run.ts";
export { train, type TrainResult } from "./runs/train.ts";

export { heatSolution } from "./solvers/solve.ts";
export { type ProblemWalls, solve, solveAgain } from "./api/solve.ts";
export type { WallChoice, WallOptions } from "./grids/wall_choice.ts";
export { unfold } from "./grids/unfold.ts";
export { withWalls } from "./grids/with_walls.ts";
export type { NamedProblem } from "./solvers/initial.ts";
export type { Problem, SolveOptions, SolverName } from "./solvers/problem.ts";
export { generate, type GenerateOptions } from "./generation/generate.ts";
export type { InitialCondition, InitialFields, Split } from "./generation/draw.ts";
export { protocolFor } from "./generation/protocol.ts";
export type {
  ComponentStart,
  Protocol,
  ProtocolChanges,
  ProtocolChoice,
  SineSeries,
} from "./generation/protocol_types.ts";
export { scenarioData, type ScenarioDataOptions } from "./generation/scenario_data.ts";
export type { Scenario, ScenarioName } from "./generation/scenarios.ts";
export type { Scheme } from "./solvers/fixed_steps.ts";
export type { Interpolation } from "./interpolators/interpolator.ts";
export { resample } from "./interpolators/resample.ts";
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
export { benchmarkChart } from "./reports/apebench.ts";
export { errorChart, type ExperimentChartOptions, rolloutChart } from "./reports/charts.ts";
export { comparisonTable, recordSummary, resultTable } from "./reports/tables.ts";

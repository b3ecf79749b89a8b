// What lib/mod.ts exported in versions 0.1 and 0.2, and another entry point documents.
// Editors read `@deprecated`, and `deno doc` reads `@ignore`, only from the comment on each single name.

export {
  /** @ignore @deprecated Import it from `@lpsda/lpsda/plot`. */
  frameOf,
  /** @ignore @deprecated Import it from `@lpsda/lpsda/plot`. */
  selectComponents,
} from "./trajectory.ts";
export {
  /** @ignore @deprecated Import it from `@lpsda/lpsda/plot`. */
  progressBar,
} from "../display/progress_bar.ts";
export {
  /** @ignore @deprecated Import it from `@lpsda/lpsda/plot`. */
  type Displayable,
  /** @ignore @deprecated Import it from `@lpsda/lpsda/plot`. */
  show,
} from "../display/displayable.ts";
export {
  /** @ignore @deprecated Import it from `@lpsda/lpsda/plot`. */
  animation,
  /** @ignore @deprecated Import it from `@lpsda/lpsda/plot`. */
  type AnimationOptions,
  /** @ignore @deprecated Import it from `@lpsda/lpsda/plot`. */
  difference,
  /** @ignore @deprecated Import it from `@lpsda/lpsda/plot`. */
  type Figure,
  /** @ignore @deprecated Import it from `@lpsda/lpsda/plot`. */
  type HeatMapPanel,
  /** @ignore @deprecated Import it from `@lpsda/lpsda/plot`. */
  heatMaps,
  /** @ignore @deprecated Import it from `@lpsda/lpsda/plot`. */
  type HeatMapsOptions,
  /** @ignore @deprecated Import it from `@lpsda/lpsda/plot`. */
  lineChart,
  /** @ignore @deprecated Import it from `@lpsda/lpsda/plot`. */
  openInteractive,
  /** @ignore @deprecated Import it from `@lpsda/lpsda/plot`. */
  saveFigure,
  /** @ignore @deprecated Import it from `@lpsda/lpsda/plot`. */
  snapshots,
  /** @ignore @deprecated Import it from `@lpsda/lpsda/plot`. */
  type SnapshotsOptions,
} from "./plot.ts";
export {
  /** @ignore @deprecated Import it from `@lpsda/lpsda/plot`. */
  type Axis,
  /** @ignore @deprecated Import it from `@lpsda/lpsda/plot`. */
  type ColorOptions,
  /** @ignore @deprecated Import it from `@lpsda/lpsda/plot`. */
  type FrameChoice,
  /** @ignore @deprecated Import it from `@lpsda/lpsda/plot`. */
  type LineChartOptions,
  /** @ignore @deprecated Import it from `@lpsda/lpsda/plot`. */
  type LinePanel,
  /** @ignore @deprecated Import it from `@lpsda/lpsda/plot`. */
  type Series,
  /** @ignore @deprecated Import it from `@lpsda/lpsda/plot`. */
  type SvgOptions,
} from "../display/figure_options.ts";
export {
  /** @ignore @deprecated Import it from `@lpsda/lpsda/plot`. */
  prose,
} from "../display/prose.ts";
export {
  /** @ignore @deprecated Import it from `@lpsda/lpsda/plot`. */
  table,
  /** @ignore @deprecated Import it from `@lpsda/lpsda/plot`. */
  type TableRow,
} from "../display/table.ts";
export {
  /** @ignore @deprecated Import it from `@lpsda/lpsda/plot`. */
  algebraView,
} from "./algebra.ts";
export {
  /** @ignore @deprecated Import it from `@lpsda/lpsda/plot`. */
  type AlgebraView,
} from "../display/algebra.ts";

export {
  /** @ignore @deprecated Import it from `@lpsda/lpsda/paper`. */
  compose,
  /** @ignore @deprecated Import it from `@lpsda/lpsda/paper`. */
  identityMap,
  /** @ignore @deprecated Import it from `@lpsda/lpsda/paper`. */
  invert,
} from "./point_map.ts";
export {
  /** @ignore @deprecated Import it from `@lpsda/lpsda/paper`. */
  sampleMap,
} from "./symmetries.ts";
export {
  /** @ignore @deprecated Import it from `@lpsda/lpsda/paper`. */
  measureEquivariance,
  /** @ignore @deprecated Import it from `@lpsda/lpsda/paper`. */
  nmseByFrame,
} from "./models.ts";
export {
  /** @ignore @deprecated Import it from `@lpsda/lpsda/paper`. */
  type Equivariance,
} from "../training/equivariance.ts";
export {
  /** @ignore @deprecated Import it from `@lpsda/lpsda/paper`. */
  heatSolution,
} from "./solve.ts";
export {
  /** @ignore @deprecated Import it from `@lpsda/lpsda/paper`. */
  scenarioData,
} from "./generate.ts";
export {
  /** @ignore @deprecated Import it from `@lpsda/lpsda/paper`. */
  type ScenarioDataOptions,
} from "../generation/scenario_data.ts";
export {
  /** @ignore @deprecated Import it from `@lpsda/lpsda/paper`. */
  type Scenario,
} from "../generation/scenarios.ts";
export {
  /** @ignore @deprecated Import it from `@lpsda/lpsda/paper`. */
  dataMultiplier,
  /** @ignore @deprecated Import it from `@lpsda/lpsda/paper`. */
  fitPowerLaw,
  /** @ignore @deprecated Import it from `@lpsda/lpsda/paper`. */
  mean,
  /** @ignore @deprecated Import it from `@lpsda/lpsda/paper`. */
  median,
  /** @ignore @deprecated Import it from `@lpsda/lpsda/paper`. */
  type PowerLaw,
} from "../numerics/statistics.ts";
export {
  /** @ignore @deprecated Import it from `@lpsda/lpsda/paper`. */
  Random,
} from "../numerics/random.ts";
export {
  /** @ignore @deprecated Import it from `@lpsda/lpsda/paper`. */
  type ExperimentName,
} from "../experiments/catalogue.ts";
export {
  /** @ignore @deprecated Import it from `@lpsda/lpsda/paper`. */
  type Contrast,
} from "../experiments/contrasts.ts";
export {
  /** @ignore @deprecated Import it from `@lpsda/lpsda/paper`. */
  type CumulativeError,
  /** @ignore @deprecated Import it from `@lpsda/lpsda/paper`. */
  longRollouts,
  /** @ignore @deprecated Import it from `@lpsda/lpsda/paper`. */
  type RolloutCell,
} from "../experiments/long_rollouts.ts";
export {
  /** @ignore @deprecated Import it from `@lpsda/lpsda/paper`. */
  type PlanOptions,
  /** @ignore @deprecated Import it from `@lpsda/lpsda/paper`. */
  type TrialFilter,
} from "../experiments/plan.ts";
export {
  /** @ignore @deprecated Import it from `@lpsda/lpsda/paper`. */
  powerLaws,
  /** @ignore @deprecated Import it from `@lpsda/lpsda/paper`. */
  type SampleFit,
  /** @ignore @deprecated Import it from `@lpsda/lpsda/paper`. */
  type SeriesFit,
} from "../experiments/power_laws.ts";
export {
  /** @ignore @deprecated Import it from `@lpsda/lpsda/paper`. */
  type Provenance,
} from "../experiments/provenance.ts";
export {
  /** @ignore @deprecated Import it from `@lpsda/lpsda/paper`. */
  type RecordedScore,
  /** @ignore @deprecated Import it from `@lpsda/lpsda/paper`. */
  type RunRecord,
} from "../experiments/record.ts";
export {
  /** @ignore @deprecated Import it from `@lpsda/lpsda/paper`. */
  type ExperimentOptions,
  /** @ignore @deprecated Import it from `@lpsda/lpsda/paper`. */
  type ExperimentRun,
} from "../experiments/results.ts";
export {
  /** @ignore @deprecated Import it from `@lpsda/lpsda/paper`. */
  experimentResults,
} from "./experiments.ts";
export {
  /** @ignore @deprecated Import it from `@lpsda/lpsda/paper`. */
  type SweepOptions,
} from "../experiments/sweep.ts";
export {
  /** @ignore @deprecated Import it from `@lpsda/lpsda/paper`. */
  type Trial,
} from "../experiments/trial.ts";
export {
  /** @ignore @deprecated Import it from `@lpsda/lpsda/paper`. */
  benchmarkChart,
  /** @ignore @deprecated Import it from `@lpsda/lpsda/paper`. */
  errorChart,
  /** @ignore @deprecated Import it from `@lpsda/lpsda/paper`. */
  rolloutChart,
} from "./experiments.ts";
export {
  /** @ignore @deprecated Import it from `@lpsda/lpsda/paper`. */
  type ExperimentChartOptions,
} from "../reports/charts.ts";
export {
  /** @ignore @deprecated Import it from `@lpsda/lpsda/paper`. */
  comparisonTable,
  /** @ignore @deprecated Import it from `@lpsda/lpsda/paper`. */
  recordSummary,
  /** @ignore @deprecated Import it from `@lpsda/lpsda/paper`. */
  resultTable,
} from "../reports/tables.ts";

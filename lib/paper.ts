/**
 * The experiments of Brandstetter, Welling and Worrall (2022), of APEBench and of the FNO paper: their records, the tables and charts
 * that set these beside the published numbers, and the measures and maps that the experiments use.
 *
 * ```ts
 * import { comparisonTable, experimentResults } from "@lpsda/lpsda/paper";
 *
 * const runs = await experimentResults("ablation", { only: { equation: ["ks"] } });
 * console.log(comparisonTable(runs, "symmetry")); // what each symmetry adds
 * ```
 * @module
 */

// Experiments and their records
export type { ExperimentChoice, ExperimentName } from "./experiments/catalogue.ts";
export type { Contrast } from "./experiments/contrasts.ts";
export { type CumulativeError, longRollouts, type RolloutCell } from "./experiments/long_rollouts.ts";
export type { PlanChoice, PlanOptions, TrialChoice, TrialFilter } from "./experiments/plan.ts";
export { powerLaws, type SampleFit, type SeriesFit } from "./experiments/power_laws.ts";
export type { Provenance } from "./experiments/provenance.ts";
export type { RecordedScore, RunRecord } from "./experiments/record.ts";
export { experimentResults } from "./api/experiments.ts";
export type { ExperimentOptions, ExperimentRun } from "./experiments/results.ts";
export type { SweepOptions } from "./experiments/sweep.ts";
export type { Trial } from "./experiments/trial.ts";

// Tables and charts
export { benchmarkChart, errorChart, rolloutChart } from "./api/experiments.ts";
export type { ExperimentChartOptions } from "./reports/charts.ts";
export { comparisonTable, recordSummary, resultTable } from "./reports/tables.ts";

// The data of the benchmarks
export { heatSolution } from "./api/solve.ts";
export { scenarioData } from "./api/generate.ts";
export type { ScenarioDataOptions } from "./generation/scenario_data.ts";
export type { Scenario } from "./generation/scenarios.ts";

// Drawing and combining maps, as the paper does
export { compose, identityMap, invert } from "./api/point_map.ts";
export { sampleMap } from "./api/symmetries.ts";
export { Random } from "./numerics/random.ts";

// Measures
export { measureEquivariance, nmseByFrame } from "./api/models.ts";
export type { Equivariance } from "./training/equivariance.ts";
export { dataMultiplier, fitPowerLaw, mean, median, type PowerLaw } from "./numerics/statistics.ts";

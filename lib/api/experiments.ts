// The experiments' results, and their charts as the figures that callers get.
import { AT_ONCE, watch } from "../display/watch.ts";
import type { ExperimentChoice } from "../experiments/catalogue.ts";
import type { PlanChoice } from "../experiments/plan.ts";
import * as results from "../experiments/results.ts";
import type { ExperimentOptions, ExperimentRun } from "../experiments/results.ts";
import * as apebench from "../reports/apebench.ts";
import * as charts from "../reports/charts.ts";
import { type Figure, toPublicFigure } from "./plot.ts";

/**
 * The runs of an experiment, each with its record and the paper's number where there are such. Unless `compute`
 * says otherwise it only reads; training is a sweep, as by `lpsda sweep`, which writes records as it goes.
 *
 * ```ts
 * import { experimentResults } from "@lpsda/lpsda/paper";
 * const runs = await experimentResults("models", { only: { model: ["resnet"], samples: [64] } });
 * runs.map(({ record, published }) => [record?.score.nmse, published?.nmse]);
 * ```
 */
export function experimentResults(
  name: ExperimentChoice,
  options: Omit<ExperimentOptions, "only"> & PlanChoice = {},
): Promise<ExperimentRun[]> {
  return watch("experimentResults", options, (watched) => results.experimentResults(name, watched), AT_ONCE);
}

/**
 * Test NMSE against training trajectories: a panel for each data set, model and method, and a colour for each
 * set of symmetries. Records are solid and the paper's numbers dotted. With `fits`, power laws join the records
 * that share an architecture. Where a size has several seeds, it shows their median and range.
 *
 * ```ts
 * import { errorChart, experimentResults } from "@lpsda/lpsda/paper";
 * errorChart(await experimentResults("interpolation"), { title: "KdV", fits: true });
 * ```
 */
export function errorChart(
  runs: readonly ExperimentRun[],
  options: charts.ExperimentChartOptions & { fits?: boolean },
): Figure {
  return toPublicFigure(charts.errorChart(runs, options));
}

/**
 * The cumulative error of long rollouts, as {@link longRollouts} defines it, with the records and the paper in
 * panels side by side. An arrow marks the first blow-up.
 *
 * ```ts
 * import { experimentResults, rolloutChart } from "@lpsda/lpsda/paper";
 * rolloutChart(await experimentResults("long-rollouts"), { title: "Long rollouts" });
 * ```
 */
export function rolloutChart(runs: readonly ExperimentRun[], options: charts.ExperimentChartOptions): Figure {
  return toPublicFigure(charts.rolloutChart(runs, options));
}

/**
 * The recorded scores of the experiment "apebench" beside those of the benchmark's five networks, with a panel for
 * each scenario; or those of "forced-flow" beside the errors that others report.
 *
 * ```ts
 * import { benchmarkChart, experimentResults } from "@lpsda/lpsda/paper";
 * benchmarkChart(await experimentResults("apebench"), { title: "APEBench" });
 * ```
 */
export function benchmarkChart(
  runs: readonly ExperimentRun[],
  options: { title: string; columns?: number },
): Figure {
  return toPublicFigure(apebench.benchmarkChart(runs, options));
}

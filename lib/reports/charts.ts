import { armLabel, armsByBlock, equationLabel, listSizes } from "../experiments/blocks.ts";
import { cumulativeCurve, publishedCurve } from "../experiments/long_rollouts.ts";
import { fitArm } from "../experiments/power_laws.ts";
import { type ExperimentRun, isRecorded, requireRuns } from "../experiments/results.ts";
import { overSeeds } from "../experiments/seeds.ts";
import { requireChoice, requireKnownKeys } from "../support/checks.ts";
import { InputError } from "../support/errors.ts";
import { type Figure, lineChart } from "../display/figure.ts";
import type { Series } from "../display/figure_options.ts";

/** How to draw the runs of an experiment. */
export interface ExperimentChartOptions {
  /** Written above the figure. */
  title: string;
  /** Whose numbers to draw. Default: "both". */
  source?: "ours" | "published" | "both";
  /** Panels in a row. Default: up to three. */
  columns?: number;
}

function chooseSources({ source = "both" }: ExperimentChartOptions): { ours: boolean; published: boolean } {
  requireChoice("source", source, ["ours", "published", "both"]);
  return { ours: source !== "published", published: source !== "ours" };
}

/** The records of an arm. A bar is the range over seeds, or the test set's error bar where there is one seed. */
export function ourSeries(arm: readonly ExperimentRun[], label: string, fitted = false): Series[] {
  const spreads = overSeeds(arm);
  const points: Series = {
    label,
    x: spreads.map(({ samples }) => samples),
    y: spreads.map(({ median }) => median),
  };
  if (spreads.every(({ seeds }) => seeds === 1)) {
    points.error = spreads.map(({ twoSigma }) => twoSigma);
  } else {
    points.low = spreads.map(({ seeds, least, twoSigma }) => seeds > 1 ? least : least - twoSigma);
    points.high = spreads.map(({ seeds, most, twoSigma }) => seeds > 1 ? most : most + twoSigma);
  }
  const fit = fitted ? fitArm(arm, "ours") : undefined;
  if (!fit) return [points];
  const y = fit.sizes.map((samples) => fit.coefficient * samples ** fit.exponent);
  return [{ ...points, line: "none" }, { group: label, x: fit.sizes, y }];
}

export function publishedSeries(arm: readonly ExperimentRun[], label: string): Series[] {
  const cells = arm.filter(({ published }) => published);
  const x = cells.map(({ samples }) => samples), y = cells.map(({ published }) => published!.nmse);
  return cells.length
    ? [{ label: `${label} (paper)`, group: label, x, y, line: "dotted", markers: "hollow" }]
    : [];
}

/** Test NMSE against training trajectories, with a panel for each data set, model and method. */
export function errorChart(
  runs: readonly ExperimentRun[],
  options: ExperimentChartOptions & { fits?: boolean },
): Figure {
  requireRuns(runs);
  requireKnownKeys("errorChart", options ?? {}, ["title", "source", "columns", "fits"]);
  const { title, columns, fits = false } = options ?? {}, { ours, published } = chooseSources(options ?? {});
  const blocks = armsByBlock(runs), ablation = runs.some(({ augmentation }) => augmentation === "some");
  if (blocks.length === 0) {
    throw new InputError("errorChart needs at least one run that is not a long rollout or of APEBench.");
  }
  const labelOf = (run: ExperimentRun): string => {
    if (run.augmentation === "none") return "no symmetries";
    if (ablation || run.augmentation === "full") return armLabel(run);
    // Where the paper's whole sets are all that is drawn, they share one colour.
    return `the paper's symmetries${run.interpolation === "linear" ? ", linear" : ""}`;
  };
  const ticks = listSizes(blocks.flatMap(([, arms]) => arms.flat()));
  return lineChart({
    title,
    columns,
    x: { label: "training trajectories", log: true, ticks },
    y: { label: "test NMSE", log: true },
    panels: blocks.map(([block, arms]) => ({
      title: block,
      series: arms.flatMap((arm) => [
        ...ours ? ourSeries(arm, labelOf(arm[0]), fits) : [],
        ...published ? publishedSeries(arm, labelOf(arm[0])) : [],
      ]),
    })),
  });
}

function rolloutSeries(run: ExperimentRun, source: "ours" | "published"): Series {
  const curve = source === "published" ? publishedCurve(run) : isRecorded(run) ? cumulativeCurve(run) : [];
  const { record, seconds, training: label } = run, blowUp = source === "ours" && record?.score.blowUpFrame;
  return {
    label,
    x: curve.map((point) => point.seconds),
    y: curve.map((point) => point.cumulativeError),
    error: curve.map((point) => point.twoSigma),
    band: true,
    ...(blowUp && { blowUpAt: blowUp * seconds / record!.run.horizon }),
  };
}

/** The cumulative error of long rollouts, beside the paper's. */
export function rolloutChart(runs: readonly ExperimentRun[], options: ExperimentChartOptions): Figure {
  requireRuns(runs);
  requireKnownKeys("rolloutChart", options ?? {}, ["title", "source", "columns"]);
  const shown = chooseSources(options ?? {}), long = runs.filter(({ training }) => training);
  if (long.length === 0) throw new InputError('rolloutChart needs runs of the experiment "long-rollouts".');
  const sources = (["ours", "published"] as const).filter((source) => shown[source]);
  const panels = [...Map.groupBy(long, equationLabel)].flatMap(([equation, members]) =>
    sources.map((source) => ({
      title: `${equation}, ${source === "ours" ? "our records" : "the paper"}`,
      x: { range: [0, members[0].seconds] as const },
      series: members.map((run) => rolloutSeries(run, source)),
    }))
  );
  return lineChart({
    title: options?.title,
    columns: options?.columns ?? 2,
    x: { label: "time predicted" },
    y: { label: "cumulative error", log: true },
    shared: true,
    panels,
  });
}

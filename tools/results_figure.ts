// The figure of docs/results.md: the autoregressive FNO without symmetries, with the paper's set, and with "full".
import { type Figure, lineChart } from "../lib/display/figure.ts";
import type { LinePanel, Series } from "../lib/display/figure_options.ts";
import { equationLabel } from "../lib/experiments/blocks.ts";
import type { ExperimentRun } from "../lib/experiments/results.ts";
import { ourSeries, publishedSeries } from "../lib/reports/charts.ts";

const EQUATIONS = ["kdv", "ks", "burgers", "navier-stokes"];
const LABELS = { none: "no symmetries", all: "the paper's set", full: "full" };

function lightly(series: Series): Series {
  return { ...series, label: `${series.group}, as published`, markers: false };
}

function makePanel(runs: readonly ExperimentRun[]): LinePanel[] {
  const curves = runs.filter(({ profile }) => profile !== "thorough");
  const arms = Object.entries(LABELS).map(([kind, label]) => ({
    label,
    arm: curves.filter(({ augmentation }) => augmentation === kind).sort((a, b) => a.samples - b.samples),
  }));
  const thorough = runs.filter(({ profile, augmentation }) =>
    profile === "thorough" && augmentation === "full"
  );
  const series: Series[] = [
    ...arms.flatMap(({ arm, label }) => ourSeries(arm, label)),
    ...ourSeries(thorough, "full, trained longer (thorough)").map((one): Series => ({
      ...one,
      line: "none",
    })),
    ...arms.flatMap(({ arm, label }) => publishedSeries(arm, label)).map(lightly),
  ].filter(({ x }) => x.length > 0);
  if (series.length === 0) return [];
  const ticks = [...new Set(curves.map(({ samples }) => samples))].sort((a, b) => a - b);
  return [{
    title: `${equationLabel(curves[0])}, ${curves[0].profile ?? "standard"} profile`,
    x: { ticks },
    series,
  }];
}

export function overviewFigure(runs: readonly ExperimentRun[]): Figure {
  const chosen = runs.filter(({ protocol, model, method }) =>
    protocol === "default" && model === "fno" && method === "ar"
  );
  const panels = EQUATIONS.flatMap((name) => makePanel(chosen.filter(({ equation }) => equation === name)));
  return lineChart({
    title: "Test error of an autoregressive FNO against its training data",
    columns: panels.length > 3 ? 2 : 3,
    x: { label: "training trajectories", log: true },
    y: { label: "test NMSE", log: true },
    panels,
  });
}

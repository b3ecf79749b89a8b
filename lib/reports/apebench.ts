// The table and the chart of the experiment "apebench".
import { type Figure, lineChart } from "../display/figure.ts";
import type { LinePanel, Series } from "../display/figure_options.ts";
import { formatNumber } from "../display/format.ts";
import type { TableRow } from "../display/table.ts";
import { equationLabel, inTableOrder, modelLabel } from "../experiments/blocks.ts";
import { type ExperimentRun, isRecorded, type RecordedRun, requireRuns } from "../experiments/results.ts";
import { requireKnownKeys } from "../support/checks.ts";
import { InputError } from "../support/errors.ts";

/** How well the benchmark's scores could be read. */
const READING_ERROR = 0.005;

export const APEBENCH_NOTE = "APEBench: the geometric mean of the relative error over 100 steps, ± 2σ. " +
  `The data is our own draw, and their scores are read off a chart to ±${READING_ERROR}.`;

/** The recorded runs of each scenario, without symmetries first. */
function byScenario(runs: readonly ExperimentRun[]): RecordedRun[][] {
  const recorded = runs.filter(isRecorded).filter(({ record }) => record.benchmark);
  return [...Map.groupBy(inTableOrder(recorded), ({ scenario }) => scenario).values()];
}

function bestCharted({ charted }: ExperimentRun): [network: string, error: number] {
  return Object.entries(charted!).reduce((best, other) => other[1] < best[1] ? other : best);
}

function scoreText(run?: RecordedRun): string | undefined {
  if (!run) return undefined;
  const { error, twoSigma } = run.record.benchmark!;
  return error === Infinity
    ? "∞"
    : `${formatNumber(error)} ± ${formatNumber(Number(twoSigma.toPrecision(2)))}`;
}

/** A row for each scenario that has a record. Its two runs share the network and the schedule. */
export function apebenchRows(runs: readonly ExperimentRun[]): TableRow[] {
  return byScenario(runs).map((arms) => {
    const [first] = arms;
    const [network, error] = bestCharted(first);
    const { run: { recipe }, benchmark } = first.record;
    return {
      scenario: equationLabel(first),
      "their best": `${error} (${network})`,
      none: scoreText(arms.find(({ augmentation }) => augmentation === "none")),
      full: scoreText(arms.find(({ augmentation }) => augmentation === "full")),
      parameters: benchmark!.parameters.toLocaleString("en"),
      network: modelLabel(first),
      "points an axis": recipe.points,
      "steps × batch": `${recipe.steps} × ${recipe.batchSize}`,
    };
  });
}

/** Whether a run's score is under another by more than their error bars, combined as if independent. */
function beats({ record }: RecordedRun, error: number, bar: number): boolean {
  const own = record.benchmark!;
  return own.error + Math.hypot(own.twoSigma, Number.isFinite(bar) ? bar : 0) < error;
}

/** How often each arm clearly beats the benchmark's best network, and the other arm. */
export function apebenchVerdict(runs: readonly ExperimentRun[]): string {
  const pairs = byScenario(runs).filter((arms) => arms.length === 2);
  const [none, full] = [0, 1].map((arm) => ({
    overTheirs: pairs.filter((arms) => beats(arms[arm], bestCharted(arms[arm])[1], READING_ERROR)).length,
    overOther: pairs.filter((arms) => {
      const { error, twoSigma } = arms[1 - arm].record.benchmark!;
      return beats(arms[arm], error, twoSigma);
    }).length,
  }));
  return `Beyond error bars, their best loses to \`full\` in ${full.overTheirs} of ${pairs.length}, ` +
    `and to \`none\` in ${none.overTheirs}. Symmetries help in ${full.overOther} and harm in ${none.overOther} (one seed).`;
}

function makePanel(arms: readonly RecordedRun[]): LinePanel {
  const [{ charted }] = arms;
  const theirs = Object.values(charted!);
  const ours = arms.map(({ augmentation, record }, i): Series => ({
    label: augmentation === "none" ? "ours, no symmetries" : "ours, full",
    x: [theirs.length + i],
    y: [record.benchmark!.error],
    error: [record.benchmark!.twoSigma],
    line: "none",
  }));
  const tickLabels = [...Object.keys(charted!), ...arms.map(({ augmentation }) => augmentation)];
  return {
    title: equationLabel(arms[0]),
    x: { ticks: [...tickLabels.keys()], tickLabels, range: [-0.5, tickLabels.length - 0.5] },
    series: [
      ...ours,
      {
        label: "APEBench, read off its chart",
        x: [...theirs.keys()],
        y: theirs,
        line: "none",
        markers: "hollow",
      },
    ],
  };
}

/** The recorded scores of each scenario, beside those of the benchmark's networks. */
export function benchmarkChart(
  runs: readonly ExperimentRun[],
  options: { title: string; columns?: number },
): Figure {
  requireRuns(runs);
  requireKnownKeys("benchmarkChart", options ?? {}, ["title", "columns"]);
  const panels = byScenario(runs).map(makePanel);
  if (panels.length === 0) {
    throw new InputError('benchmarkChart needs records of the experiment "apebench". A sweep makes them.');
  }
  return lineChart({
    title: options?.title,
    columns: options?.columns ?? 2,
    x: { label: "network" },
    y: { label: "relative error", log: true },
    panels,
  });
}

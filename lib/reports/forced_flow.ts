// The table and the chart of the experiment "forced-flow".
import { type Figure, lineChart } from "../display/figure.ts";
import type { LinePanel } from "../display/figure_options.ts";
import { formatDuration } from "../display/format.ts";
import type { TableRow } from "../display/table.ts";
import { equationLabel, inTableOrder } from "../experiments/blocks.ts";
import { FLOWS } from "../experiments/forced_flow.ts";
import { type ExperimentRun, isRecorded, type RecordedRun } from "../experiments/results.ts";
import { comparePairs } from "../numerics/paired_test.ts";

const REPORTED_SAMPLES = 1000;

export const FLOW_NOTE =
  "The relative L2 error on 64², over all predicted frames of a test run, and its mean " +
  "over the runs; one seed of the profile thorough. The draw of the data is ours. The reported errors are from " +
  "1,000 training runs, and are quoted at second hand.";

/** The recorded runs of each flow. */
export function groupByFlow(runs: readonly ExperimentRun[]): RecordedRun[][] {
  const recorded = runs.filter(isRecorded).filter(({ equation }) => equation in FLOWS);
  return [...Map.groupBy(inTableOrder(recorded), ({ equation }) => equation).values()];
}

/** On how many test runs "full" has the lower error. */
function describeWins(none?: RecordedRun, full?: RecordedRun): string | undefined {
  if (!none || !full) return undefined;
  const { lower, pairs } = comparePairs(none.record.score.byTrajectory!, full.record.score.byTrajectory!);
  return `${lower} of ${pairs}`;
}

/** A row for each flow and number of training runs that has a record. */
export function flowRows(runs: readonly ExperimentRun[]): TableRow[] {
  return groupByFlow(runs).flatMap((flow) =>
    [...Map.groupBy(flow, ({ samples }) => samples)].sort(([a], [b]) => a - b).map(([samples, pair]) => {
      const [none, full] = ["none", "full"].map((arm) => pair.find((run) => run.augmentation === arm));
      const [{ equation, record }] = pair;
      return {
        flow: equationLabel(pair[0]),
        runs: samples,
        none: none?.record.score.relativeL2,
        full: full?.record.score.relativeL2,
        "full is better on": describeWins(none, full),
        "repeating the last frame": record.score.persistence?.relativeL2,
        reported: FLOWS[equation].reported.map(({ model, relativeL2 }) => `${relativeL2} (${model})`).join(
          ", ",
        ),
        "core time": formatDuration(Math.max(...pair.map(({ record }) => record.seconds * record.threads))),
      };
    })
  );
}

function makePanel(flow: readonly RecordedRun[]): LinePanel {
  const ours = [...Map.groupBy(flow, ({ augmentation }) => augmentation)].map(([arm, members]) => ({
    label: arm === "none" ? "ours, no symmetries" : "ours, full",
    x: members.map(({ samples }) => samples),
    y: members.map(({ record }) => record.score.relativeL2!),
    markers: true,
  }));
  const theirs = FLOWS[flow[0].equation].reported.map(({ model, relativeL2 }) => ({
    label: `${model}, as reported`,
    x: [REPORTED_SAMPLES],
    y: [relativeL2],
    line: "none" as const,
    markers: "hollow" as const,
  }));
  return { title: equationLabel(flow[0]), series: [...ours, ...theirs] };
}

/** The recorded errors against the number of training runs, beside the reported ones. */
export function flowChart(
  runs: readonly ExperimentRun[],
  options: { title: string; columns?: number },
): Figure {
  return lineChart({
    title: options.title,
    columns: options.columns ?? 2,
    x: { label: "training runs", log: true },
    y: { label: "relative L2 error", log: true },
    panels: groupByFlow(runs).map(makePanel),
  });
}

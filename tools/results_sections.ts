// The generated parts of the page of results, as Markdown.
import {
  cellRows,
  COMPARISON_NOTE,
  comparisonRows,
  coreSeconds,
  FIT_NOTE,
  fitRows,
  rolloutGrids,
  rolloutRows,
  summaryText,
  tallyRows,
} from "../lib/reports/rows.ts";
import { formatDuration, formatNumber } from "../lib/display/format.ts";
import { armsByBlock, blockOf, inTableOrder } from "../lib/experiments/blocks.ts";
import type { Contrast } from "../lib/experiments/contrasts.ts";
import { longRollouts } from "../lib/experiments/long_rollouts.ts";
import { type ExperimentRun, isRecorded, type RecordedRun, tally } from "../lib/experiments/results.ts";
import { markdownTable } from "./sections.ts";

function headline(runs: readonly ExperimentRun[]): string {
  const { cells, missed } = tally(runs), total = runs.filter(({ published }) => published).length;
  const waiting = cells.length < total ? ` (${total - cells.length} have no record yet)` : "";
  return `**${
    cells.length - missed.length
  } of the paper's ${total} cells** are at or under its NMSE${waiting}, ` +
    `for ${formatDuration(coreSeconds(cells) / (cells.length || 1))} of one core a cell on average.`;
}

function missedSection(runs: readonly ExperimentRun[]): string {
  const { missed } = tally(runs);
  const near = missed.filter(({ record: { score }, published }) =>
    score.blownUp === 0 && score.nmse - published!.nmse <= Math.hypot(score.twoSigma, published!.twoSigma)
  );
  return `${missed.length} cells are above the published NMSE, ${near.length} of them by less than the error bars.\n\n` +
    markdownTable(cellRows(missed));
}

/** The sizes and schedules that were used, and what they cost. */
function computeSection(recorded: readonly RecordedRun[]): string {
  const groups = Map.groupBy(
    inTableOrder(recorded),
    (run) => blockOf(run) + JSON.stringify(run.record.run.recipe),
  );
  return markdownTable([...groups.values()].map((group) => {
    const { width, layers, kernels, modes, steps, batchSize, optimizer } = group[0].record.run.recipe;
    return {
      block: blockOf(group[0]),
      samples: [...new Set(group.map(({ samples }) => samples))].sort((a, b) => a - b).join(", "),
      ...{ width, layers: layers ?? kernels?.length, modes, steps, batch: batchSize, optimizer },
      runs: group.length,
      "core time a run": formatDuration(coreSeconds(group) / group.length),
    };
  }));
}

/** One grid a block: a row for each set of symmetries and a column for each size. */
function cellsSection(runs: readonly ExperimentRun[]): string {
  const textOf = ({ record, published }: ExperimentRun): string => {
    const ours = record ? formatNumber(record.score.nmse) : "–";
    return `${record && record.score.nmse <= published!.nmse ? `**${ours}**` : ours} (${published!.nmse})`;
  };
  return [
    "Test NMSE by training trajectories, with the published value in brackets. Bold is at or under it.",
    ...armsByBlock(runs.filter(({ published }) => published)).flatMap(([block, arms]) => [
      `**${block}**`,
      markdownTable(arms.map((arm) => ({
        symmetries: arm[0].symmetries.join(" ") || "none",
        ...Object.fromEntries(arm.map((run) => [`n = ${run.samples}`, textOf(run)])),
      }))),
    ]),
  ].join("\n\n");
}

function rolloutsSection(runs: readonly ExperimentRun[]): string {
  const cells = longRollouts(runs).filter(({ published }) => published);
  const finite = cells.filter(({ published }) => published!.cumulativeError < Infinity);
  const under = finite.filter(({ cumulativeError, published }) =>
    cumulativeError <= published!.cumulativeError
  );
  return [
    "The cumulative error is NMSE summed over the frames so far, divided by the time so far. ∞ is a blow-up. " +
    `${under.length} of the ${finite.length} finite published values that have a record are matched or beaten.`,
    markdownTable(rolloutRows(runs)),
    ...rolloutGrids(runs).flatMap(([equation, rows]) => [
      `**${equation}**, by time, with the published value in brackets`,
      markdownTable(rows),
    ]),
  ].join("\n\n");
}

/** Each generated part by name. */
export function sectionsOf(runs: readonly ExperimentRun[]): Record<string, string> {
  const claim = (contrast: Contrast): string => markdownTable(comparisonRows(runs, contrast));
  return {
    headline: headline(runs),
    summary: `${summaryText(runs)}\n\n${markdownTable(tallyRows(runs))}`,
    missed: missedSection(runs),
    compute: computeSection(runs.filter(isRecorded)),
    augmentation: `${COMPARISON_NOTE}\n\n${claim("augmentation")}`,
    fits: `${FIT_NOTE}\n\n${
      markdownTable(fitRows(runs.filter(({ augmentation }) => augmentation !== "some")))
    }`,
    symmetry: claim("symmetry"),
    model: claim("model"),
    method: claim("method"),
    interpolation: claim("interpolation"),
    rollouts: rolloutsSection(runs),
    extras: markdownTable(
      cellRows(runs.filter(({ published }) => !published))
        .map(({ block, symmetries, samples, NMSE, median }) => ({
          block,
          symmetries,
          samples,
          NMSE,
          median,
        })),
    ),
    cells: cellsSection(runs),
  };
}

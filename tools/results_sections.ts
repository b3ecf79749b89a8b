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
import { APEBENCH_NOTE, apebenchRows, apebenchVerdict } from "../lib/reports/apebench.ts";
import { claimRows } from "../lib/reports/claims.ts";
import { FLOW_NOTE, flowRows } from "../lib/reports/forced_flow.ts";
import {
  compareOverSeeds,
  seededRows,
  seedRows,
  SEEDS_NOTE,
  STRENGTH_NOTE,
  strengthRows,
  worthEvidenceText,
  worthText,
} from "../lib/reports/full_strength.ts";
import { estimateWorthOverSeeds } from "../lib/experiments/seeds.ts";
import type { TableRow } from "../lib/display/table.ts";
import { formatDuration, formatNumber } from "../lib/display/format.ts";
import {
  armsByBlock,
  blockLabel,
  equationLabel,
  inTableOrder,
  listSizes,
} from "../lib/experiments/blocks.ts";
import type { Contrast } from "../lib/experiments/contrasts.ts";
import { rolloutTally } from "../lib/experiments/long_rollouts.ts";
import { type ExperimentRun, isRecorded, type RecordedRun, tally } from "../lib/experiments/results.ts";
import { markdownTable } from "./sections.ts";

/** What "full" is worth, wherever larger unaugmented sets were recorded to read it against. */
function worthSentence(runs: readonly ExperimentRun[]): string {
  const readings = compareOverSeeds(runs, "thorough").flatMap(({ trial, none, full: [full] }) => {
    const worth = full && none.some(({ samples }) => samples > full.samples) &&
      estimateWorthOverSeeds(full, none);
    return worth
      ? [{ full, text: `${worthText(worth)} on ${equationLabel(trial)}** (${worthEvidenceText(worth)})` }]
      : [];
  });
  if (readings.length === 0) return "";
  const list = readings.map(({ text }) => `**${text}`).join(" and ");
  return `With \`full\` symmetries, ${readings[0].full.samples} trajectories do the work of ${list}. ` +
    "The baselines are unaugmented runs of the same recipe.\n\n";
}

/** The counts that the README gave until recipes were enlarged, which today's records cannot show. */
const NOT_BLIND =
  "Neither count is blind: they were 230 and 36 until we saw the test scores and enlarged some recipes.";

function headline(runs: readonly ExperimentRun[]): string {
  const { cells, missed } = tally(runs);
  const total = runs.filter(({ published }) => published).length;
  const waiting = cells.length < total ? ` (${total - cells.length} have no record yet)` : "";
  const { met, values } = rolloutTally(runs);
  return worthSentence(runs) +
    `With the paper's own symmetries, **${cells.length - missed.length} of the paper's ${total} cells** ` +
    `are at or under its NMSE${waiting}, and **${met} of its ${values} finite long-rollout values**. ${NOT_BLIND} ` +
    `A cell takes ${formatDuration(coreSeconds(cells) / (cells.length || 1))} of one core on average, ` +
    "without data and tuning. We infer that its Burgers table holds sums over 100 frames, and compare means.";
}

function orWaiting(note: string, rows: readonly TableRow[], experiment: string): string {
  if (rows.length === 0) return `There is no record yet. \`lpsda sweep ${experiment}\` makes them.`;
  return `${note}\n\n${markdownTable(rows)}`;
}

/** Where the paper's numbers are not met, in a sentence. */
function missesSection(runs: readonly ExperimentRun[]): string {
  const blocks = [...Map.groupBy(inTableOrder(tally(runs).missed), blockLabel)].map(([block, missed]) => {
    const worst = Math.max(...missed.map(({ record, published }) => record.score.nmse / published!.nmse));
    return `${missed.length} of ${block} (up to ${formatNumber(worst)} times its error)`;
  });
  const rollouts = [...Map.groupBy(runs.filter(({ training }) => training), equationLabel)]
    .map(([equation, members]) => {
      const { met, values } = rolloutTally(members);
      return `${met} of ${values} on ${equation}`;
    });
  return `Cells missed: ${blocks.join("; ") || "none"}. Long-rollout values met: ${rollouts.join(", ")}.`;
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
    (run) => blockLabel(run) + JSON.stringify(run.record.run.recipe),
  );
  return markdownTable([...groups.values()].map((group) => {
    const { width, layers, kernels, modes, points, inputNoise, steps, batchSize, optimizer } =
      group[0].record.run.recipe;
    return {
      block: blockLabel(group[0]),
      samples: listSizes(group).join(", "),
      ...{
        width,
        layers: layers ?? kernels?.length,
        modes,
        points,
        noise: inputNoise,
        steps,
        batch: batchSize,
        optimizer,
      },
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
  const { met, values } = rolloutTally(runs);
  return [
    "The cumulative error is NMSE summed over the frames so far, divided by the time so far. ∞ is a blow-up. " +
    `${met} of the ${values} finite published values that have a record are matched or beaten.`,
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
    strength: orWaiting(STRENGTH_NOTE, strengthRows(runs), "full-strength"),
    beyond: orWaiting("Test NMSE with the profile quick.", seededRows(runs, "quick"), "beyond"),
    thorough: orWaiting(
      "Test NMSE with the profile thorough.",
      seededRows(runs, "thorough"),
      "full-strength",
    ),
    seeds: orWaiting(SEEDS_NOTE, seedRows(runs), "seeds"),
    apebench: orWaiting(`${apebenchVerdict(runs)}\n\n${APEBENCH_NOTE}`, apebenchRows(runs), "apebench"),
    flow: orWaiting(FLOW_NOTE, flowRows(runs), "forced-flow"),
    claims: markdownTable(claimRows(runs)),
    misses: missesSection(runs),
    summary: `${summaryText(runs)}\n\n${markdownTable(tallyRows(runs))}`,
    missed: missedSection(runs),
    compute: computeSection(runs.filter(isRecorded)),
    augmentation: `${COMPARISON_NOTE}\n\n${claim("augmentation")}`,
    fits: `${FIT_NOTE}\n\n${
      markdownTable(fitRows(runs.filter(({ augmentation }) => augmentation !== "some")))
    }`,
    symmetry: claim("symmetry"),
    full: claim("full"),
    remedies: claim("rollout"),
    model: claim("model"),
    method: claim("method"),
    interpolation: claim("interpolation"),
    rollouts: rolloutsSection(runs),
    extras: markdownTable(
      cellRows(runs.filter(({ published }) => !published))
        .map(({ published: _, "ours / published": __, ...row }) => row),
    ),
    cells: cellsSection(runs),
  };
}

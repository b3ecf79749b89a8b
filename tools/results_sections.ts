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
import { FLOWS } from "../lib/experiments/forced_flow.ts";
import { rolloutTally } from "../lib/experiments/long_rollouts.ts";
import { type ExperimentRun, isRecorded, type RecordedRun, tally } from "../lib/experiments/results.ts";
import { markdownTable } from "./sections.ts";

/** What "full" is worth, wherever larger unaugmented sets were recorded to read it against. */
function describeWorth(runs: readonly ExperimentRun[]): string | undefined {
  const readings = compareOverSeeds(runs, "thorough").flatMap(({ trial, none, full: [full] }) => {
    const worth = full && none.some(({ samples }) => samples > full.samples) &&
      estimateWorthOverSeeds(full, none);
    return worth
      ? [{ full, text: `**${worthText(worth)} on ${equationLabel(trial)}** (${worthEvidenceText(worth)})` }]
      : [];
  });
  if (readings.length === 0) return undefined;
  return `**What symmetries are worth.** We trained a network with them on ${
    readings[0].full.samples
  } simulations. ` +
    "To be as accurate without them, the same network needs " +
    `${readings.map(({ text }) => text).join(" and ")}. ` +
    "A seed is one repetition of the experiment, and a baseline is a run without symmetries.";
}

/** The turbulent forced flow, from the fewest runs that have a record both without symmetries and with them. */
function describeFlow(runs: readonly ExperimentRun[]): string | undefined {
  const { sizes, reported } = FLOWS["forced-flow"];
  const percent = (error: number): string => `${formatNumber(100 * error)}%`;
  for (const samples of sizes) {
    const [none, full] = ["none", "full"].map((arm) =>
      runs.find((run) =>
        run.equation === "forced-flow" && run.samples === samples && run.augmentation === arm
      )
        ?.record?.score.relativeL2
    );
    if (none === undefined || full === undefined) continue;
    const theirs = reported.map(({ relativeL2 }) => relativeL2);
    return "**Two-dimensional turbulence.** On the benchmark flow of the Fourier neural operator, " +
      `our network learns from ${samples} simulations. Its error is ${
        percent(none)
      } without symmetries, and ` +
      `**${percent(full)} with them** (one seed). Other networks are reported at ` +
      `${percent(Math.min(...theirs))} to ${percent(Math.max(...theirs))}, from 1,000 simulations.`;
  }
  return undefined;
}

/** The counts from before recipes were enlarged, which the records cannot show. */
const NOT_BLIND =
  "Neither count is blind: they were 230 and 36 until we saw the test scores and enlarged some recipes.";

/** How many of the paper's numbers are matched. */
function describePaperCells(runs: readonly ExperimentRun[]): string {
  const { cells, missed } = tally(runs);
  const total = runs.filter(({ published }) => published).length;
  const waiting = cells.length < total ? ` (${total - cells.length} have no record yet)` : "";
  const { met, values } = rolloutTally(runs);
  return `**Reproducing the paper.** It reports ${total} test errors. With its own symmetries, ` +
    `**we match or beat ${cells.length - missed.length}**${waiting}. ` +
    `Of its ${values} finite errors on long predictions, we match or beat ${met}. ${NOT_BLIND} ` +
    `One training takes us ${
      formatDuration(coreSeconds(cells) / (cells.length || 1))
    } of one core on average, ` +
    "and took the paper 12 to 24 GPU hours. We infer that its Burgers errors are sums over 100 frames, and compare means.";
}

/** The README's results. The paper's cells stand in until the forced flow has records. */
function headline(runs: readonly ExperimentRun[]): string {
  return [describeWorth(runs), describeFlow(runs) ?? describePaperCells(runs)].filter(Boolean).join("\n\n");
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
  return `The cells that we miss: ${blocks.join("; ") || "none"}. On long rollouts we match or beat ${
    rollouts.join(", and ")
  }.`;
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
    paper: describePaperCells(runs),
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

// The rows of the tables of results, for notebooks, the terminal and the manual alike.
import { armLabel, armsByBlock, blockLabel, equationLabel, inTableOrder } from "../experiments/blocks.ts";
import { compareRuns, type Contrast } from "../experiments/contrasts.ts";
import { type Effect, isInTail } from "../experiments/effects.ts";
import { longRollouts, rolloutTally } from "../experiments/long_rollouts.ts";
import { powerLaws, REFERENCE_SAMPLES, type SampleFit } from "../experiments/power_laws.ts";
import { SUMMED_FRAMES } from "../experiments/published.ts";
import { type ExperimentRun, isRecorded, type RecordedRun, tally } from "../experiments/results.ts";
import { isOnCurve } from "../experiments/trial.ts";
import { formatDuration, formatNumber } from "../display/format.ts";
import type { TableRow } from "../display/table.ts";

function withError(value: number, twoSigma: number): string {
  if (value === Infinity) return "∞";
  return `${formatNumber(value)} ± ${twoSigma < 1e-3 ? twoSigma.toExponential(1) : twoSigma.toPrecision(2)}`;
}

export function coreSeconds(runs: readonly RecordedRun[]): number {
  return runs.reduce((sum, { record }) => sum + record.seconds * record.threads, 0);
}

/** One row for each recorded run that is neither a long rollout nor a scenario. */
export function cellRows(runs: readonly ExperimentRun[]): TableRow[] {
  const recorded = runs.filter(isRecorded).filter(isOnCurve);
  const seeded = recorded.some(({ seed }) => seed !== undefined);
  return inTableOrder(recorded).map((run) => {
    const { published, record: { score } } = run;
    return {
      block: blockLabel(run),
      symmetries: armLabel(run),
      samples: run.samples,
      ...seeded && { seed: run.record.seed },
      NMSE: withError(score.nmse, score.twoSigma),
      median: score.median,
      published: published && `${published.nmse} ± ${published.twoSigma}`,
      "ours / published": published && score.nmse / published.nmse,
    };
  });
}

/** How each block of the paper's cells has fared. */
export function tallyRows(runs: readonly ExperimentRun[]): TableRow[] {
  return armsByBlock(runs.filter(({ published }) => published)).map(([block, arms]) => {
    const { cells, missed } = tally(arms.flat());
    return {
      block,
      cells: arms.flat().length,
      recorded: cells.length,
      "at or under": cells.length - missed.length,
      "core time": formatDuration(coreSeconds(cells)),
    };
  });
}

export function multiplierText(fit?: SampleFit): string | undefined {
  if (fit?.multiplier === undefined) return undefined;
  return `${formatNumber(fit.multiplier)}×${fit.extrapolated ? " †" : ""}`;
}

export const FIT_NOTE = "Ours use only sizes whose recipes differ in nothing but steps. " +
  `The multiplier is read at ${REFERENCE_SAMPLES} trajectories; † extends a line past its sizes.`;

export function fitRows(runs: readonly ExperimentRun[]): TableRow[] {
  const recorded = new Set(runs.filter(isRecorded).map((run) => blockLabel(run) + armLabel(run)));
  return powerLaws(runs)
    .filter(({ block, arm, published }) => published || recorded.has(block + arm))
    .map(({ block, arm, ours, published }) => ({
      block,
      symmetries: arm,
      exponent: ours?.exponent,
      multiplier: multiplierText(ours),
      "fitted to": ours ? `${ours.sizes![0]} to ${ours.sizes!.at(-1)}` : "too few sizes",
      "paper's exponent": published?.exponent,
      "paper's multiplier": multiplierText(published),
    }));
}

const VERDICTS = { lower: "lower error", level: "no clear change", higher: "higher error", mixed: "mixed" };

function verdictText(effect?: Effect): string | undefined {
  if (!effect) return undefined;
  const { verdict, test, fell, sizes, counts } = effect;
  const evidence = test === "sign test"
    ? `fell at ${fell} of ${sizes} sizes`
    : Object.values(counts).join("/");
  return `${VERDICTS[verdict]}${isInTail(effect) ? ", in the tail" : ""} (${test}: ${evidence})`;
}

export const COMPARISON_NOTE =
  "Ratios are of errors, after over before, as a geometric mean over pairs of runs. " +
  "Three counts are the pairs with clearly lower / level / higher error. " +
  "Tail only: pairs in which the mean fell and the median did not.";

export function comparisonRows(runs: readonly ExperimentRun[], contrast: Contrast): TableRow[] {
  const comparisons = compareRuns(runs, contrast).filter(({ ours, published }) => ours || published);
  const inPaper = comparisons.some(({ published }) => published);
  return comparisons.map(({ setting, change, ours, published }) => ({
    setting,
    change,
    ratio: ours?.ratio,
    "of medians": ours?.medianRatio,
    "tail only": ours && `${ours.tailOnly} of ${ours.pairs}`,
    verdict: verdictText(ours),
    ...inPaper && { "paper's ratio": published?.ratio, "paper's verdict": verdictText(published) },
  }));
}

/** One row for each long rollout, at its end. */
export function rolloutRows(runs: readonly ExperimentRun[]): TableRow[] {
  return runs.filter(isRecorded).filter(({ training }) => training).map((run) => {
    const { cumulativeError, twoSigma, published } = longRollouts([run]).at(-1)!, { score } = run.record;
    return {
      equation: equationLabel(run),
      training: run.training,
      "cumulative error": withError(cumulativeError, twoSigma),
      published: published && withError(published.cumulativeError, published.twoSigma),
      "median NMSE": score.median,
      "survival time": score.survivalTime,
      "blown up": `${score.blownUp} of ${run.record.run.testSamples}`,
    };
  });
}

/** For each equation, the long rollouts at each time of the paper's tables, as "ours (published)". */
export function rolloutGrids(runs: readonly ExperimentRun[]): [equation: string, rows: TableRow[]][] {
  return [...Map.groupBy(runs.filter((run) => run.training && run.record), equationLabel)].map((
    [equation, members],
  ) => [
    equation,
    [...Map.groupBy(longRollouts(members), ({ seconds }) => seconds)].map(([time, cells]) => ({
      time,
      ...Object.fromEntries(cells.map(({ training, cumulativeError, published }) => {
        const theirs = published?.cumulativeError === Infinity ? "∞" : published?.cumulativeError.toFixed(4);
        return [training, formatNumber(cumulativeError) + (theirs ? ` (${theirs})` : "")];
      })),
    })),
  ]);
}

function listBriefly(values: readonly (string | number)[]): string {
  const distinct = [...new Set(values)];
  return distinct.slice(0, 3).join(", ") + (distinct.length > 3 ? ` and ${distinct.length - 3} more` : "");
}

/** What the records are, where they came from, and how many reach the paper's numbers. */
export function summaryText(runs: readonly ExperimentRun[]): string {
  const recorded = runs.filter(isRecorded);
  const { cells, missed } = tally(runs);
  const rollouts = rolloutTally(runs);
  const all = (value: (record: RecordedRun["record"]) => string | number): string =>
    listBriefly(recorded.map(({ record }) => value(record)));
  const code = all(({ commit, dirty, packageVersion }) =>
    commit ? `commit ${commit.slice(0, 7)}${dirty ? " with changes" : ""}` : `version ${packageVersion}`
  );
  return [
    `${recorded.length} of ${runs.length} runs have a record.`,
    recorded.length > 0 &&
    `They took ${formatDuration(coreSeconds(recorded))} of core time, without data and tuning (profile ${
        all(({ run }) => run.profile)
      }; ` +
      `${all(({ run }) => run.testSamples)} test trajectories; engine ${
        all(({ engine }) => engine)
      }; ${code}).`,
    cells.length > 0 &&
    `${cells.length - missed.length} of the ${cells.length} that the paper lists are at or under its NMSE.`,
    cells.some(({ equation }) => equation in SUMMED_FRAMES) &&
    "Its Burgers table is read as sums over frames, which is our inference, and is shown as means.",
    rollouts.values > 0 &&
    `${rollouts.met} of the paper's ${rollouts.values} finite long-rollout values are met.`,
    recorded.length < runs.length && "A sweep (lpsda sweep NAME) records the rest.",
  ].filter(Boolean).join(" ");
}

// The rows of the tables of results, for notebooks, the terminal and the manual alike.
import { armOf, armsByBlock, blockOf, equationLabel, inTableOrder } from "../experiments/blocks.ts";
import { compareRuns, type Contrast, type Effect } from "../experiments/contrasts.ts";
import { longRollouts } from "../experiments/long_rollouts.ts";
import { powerLaws, REFERENCE_SAMPLES, type SampleFit } from "../experiments/power_laws.ts";
import { type ExperimentRun, isRecorded, type RecordedRun, tally } from "../experiments/results.ts";
import { formatDuration, formatNumber } from "../display/format.ts";
import type { TableRow } from "../display/table.ts";

function withError(value: number, twoSigma: number): string {
  if (value === Infinity) return "∞";
  return `${formatNumber(value)} ± ${twoSigma < 1e-3 ? twoSigma.toExponential(1) : twoSigma.toPrecision(2)}`;
}

export function coreSeconds(runs: readonly RecordedRun[]): number {
  return runs.reduce((sum, { record }) => sum + record.seconds * record.threads, 0);
}

/** One row for each recorded run that is not a long rollout. */
export function cellRows(runs: readonly ExperimentRun[]): TableRow[] {
  return inTableOrder(runs.filter(isRecorded).filter(({ training }) => !training)).map((run) => {
    const { published, record: { score } } = run;
    return {
      block: blockOf(run),
      symmetries: armOf(run),
      samples: run.samples,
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

/** The paper's largest training set. */
const MOST_SAMPLES = 512;

function multiplierText(fit?: SampleFit): string | undefined {
  if (fit?.multiplier === undefined) return undefined;
  return `${formatNumber(fit.multiplier)}×${fit.multiplier * REFERENCE_SAMPLES > MOST_SAMPLES ? " †" : ""}`;
}

export const FIT_NOTE =
  `The multiplier is read at ${REFERENCE_SAMPLES} trajectories; † extends the fit past ${MOST_SAMPLES}.`;

export function fitRows(runs: readonly ExperimentRun[]): TableRow[] {
  return powerLaws(runs).filter(({ ours, published }) => ours || published).map((
    { block, arm, ours, published },
  ) => ({
    block,
    symmetries: arm,
    exponent: ours?.exponent,
    multiplier: multiplierText(ours),
    "paper's exponent": published?.exponent,
    "paper's multiplier": multiplierText(published),
  }));
}

const VERDICTS = { lower: "lower error", level: "no clear change", higher: "higher error", mixed: "mixed" };

function verdictText(effect?: Effect): string | undefined {
  return effect && `${VERDICTS[effect.verdict]} (${Object.values(effect.counts).join("/")})`;
}

export const COMPARISON_NOTE = "The ratio is of errors, after over before, as a geometric mean. " +
  "In brackets: pairs with lower / level / higher error, judged by their error bars.";

export function comparisonRows(runs: readonly ExperimentRun[], contrast: Contrast): TableRow[] {
  return compareRuns(runs, contrast).map(({ setting, change, ours, published }) => ({
    setting,
    change,
    ratio: ours?.ratio,
    verdict: verdictText(ours),
    "paper's ratio": published?.ratio,
    "paper's verdict": verdictText(published),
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

function listOf(values: readonly (string | number)[]): string {
  const distinct = [...new Set(values)];
  return distinct.slice(0, 3).join(", ") + (distinct.length > 3 ? ` and ${distinct.length - 3} more` : "");
}

/** What the records are, where they came from, and how many reach the paper's numbers. */
export function summaryText(runs: readonly ExperimentRun[]): string {
  const recorded = runs.filter(isRecorded), { cells, missed } = tally(runs);
  const all = (value: (record: RecordedRun["record"]) => string | number): string =>
    listOf(recorded.map(({ record }) => value(record)));
  const code = all(({ commit, dirty, packageVersion }) =>
    commit ? `commit ${commit.slice(0, 7)}${dirty ? " with changes" : ""}` : `version ${packageVersion}`
  );
  return [
    `${recorded.length} of ${runs.length} runs have a record.`,
    recorded.length > 0 &&
    `They took ${formatDuration(coreSeconds(recorded))} of core time (profile ${
        all(({ run }) => run.profile)
      }; ` +
      `${all(({ run }) => run.testSamples)} test trajectories; engine ${
        all(({ engine }) => engine)
      }; ${code}).`,
    cells.length > 0 &&
    `${cells.length - missed.length} of the ${cells.length} that the paper lists are at or under its NMSE.`,
    recorded.length < runs.length && "A sweep (lpsda sweep NAME) records the rest.",
  ].filter(Boolean).join(" ");
}

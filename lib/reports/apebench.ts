// The table and the chart of the experiment "apebench".
import { type Figure, lineChart } from "../display/figure.ts";
import type { LinePanel, Series } from "../display/figure_options.ts";
import { formatNumber } from "../display/format.ts";
import type { TableRow } from "../display/table.ts";
import { parseEquation } from "../equations/parse.ts";
import { equationLabel, inTableOrder, modelLabel } from "../experiments/blocks.ts";
import { type ExperimentRun, isRecorded, type RecordedRun, requireRuns } from "../experiments/results.ts";
import { SCENARIOS } from "../generation/scenarios.ts";
import { comparePairs, type PairedTest } from "../numerics/paired_test.ts";
import { median } from "../numerics/statistics.ts";
import { requireKnownKeys } from "../support/checks.ts";
import { InputError } from "../support/errors.ts";
import { flowChart, groupByFlow } from "./forced_flow.ts";

/** How well the benchmark's scores could be read. */
const READING_ERROR = 0.005;
const ARMS = ["none", "full"] as const;
const PAIRED_VERDICTS = { lower: "helps", undecided: "undecided", higher: "harms" };
/** In the chart, the seeds of an arm stand side by side, this far apart. */
const SEED_GAP = 0.25;

export const APEBENCH_NOTE = "APEBench: the geometric mean of the relative error over 100 steps, " +
  "± 2σ for one seed, else the median over seeds and their range. " +
  `The data is our own draw, and their scores are read off a chart to ±${READING_ERROR}. ` +
  "Their score may be a sum over components, so on 2D Burgers we halve it. " +
  "The paired test (Wilcoxon's, at 5%) compares the NMSE of none and full on each test trajectory.";

/** The recorded runs of one scenario, one for each seed. They share the network and the schedule. */
interface ScenarioRuns {
  first: RecordedRun;
  none: RecordedRun[];
  full: RecordedRun[];
}

function groupByScenario(runs: readonly ExperimentRun[]): ScenarioRuns[] {
  const recorded = runs.filter(isRecorded).filter(({ record }) => record.benchmark);
  return [...Map.groupBy(inTableOrder(recorded), ({ scenario }) => scenario).values()].map((members) => {
    const [none, full] = ARMS.map((arm) => members.filter(({ augmentation }) => augmentation === arm));
    return { first: members[0], none, full };
  });
}

/**
 * The scores of the benchmark's networks, under the reading that is stricter for us. Its code sums the errors of
 * the components where we pool them, which makes its score about as many times ours as there are components.
 */
function readCharted({ charted, scenario }: ExperimentRun): [network: string, error: number][] {
  const components = parseEquation(SCENARIOS[scenario!].equation).system.components.length;
  return Object.entries(charted!).map(([network, error]) => [network, error / components]);
}

function findBestCharted(run: ExperimentRun): [network: string, error: number] {
  return readCharted(run).reduce((best, other) => other[1] < best[1] ? other : best);
}

function listScores(arm: readonly RecordedRun[]): number[] {
  return arm.map(({ record }) => record.benchmark!.error);
}

function scoreText(arm: readonly RecordedRun[]): string | undefined {
  if (arm.length === 0) return undefined;
  if (arm.length > 1) {
    const scores = listScores(arm);
    const [middle, least, most] = [median(scores), Math.min(...scores), Math.max(...scores)].map((score) =>
      formatNumber(score)
    );
    return `${middle} (${least} to ${most})`;
  }
  const { error, twoSigma } = arm[0].record.benchmark!;
  return error === Infinity
    ? "∞"
    : `${formatNumber(error)} ± ${formatNumber(Number(twoSigma.toPrecision(2)))}`;
}

/** For each seed that has both arms, "full" against none on each test trajectory. */
function compareArms({ none, full }: ScenarioRuns): PairedTest[] {
  return none.flatMap(({ record: { seed, score: { byTrajectory: before } } }) => {
    const after = full.find(({ record }) => record.seed === seed)?.record.score.byTrajectory;
    return before && after ? comparePairs(before, after) : [];
  });
}

function countVerdicts(tests: readonly PairedTest[], wanted: string): number {
  return tests.filter(({ verdict }) => verdict === wanted).length;
}

/** Such as "helps in 2, undecided in 1 of 3 seeds". */
function verdictsText(tests: readonly PairedTest[]): string {
  if (tests.length === 1) return `${PAIRED_VERDICTS[tests[0].verdict]} (1 seed)`;
  const parts = Object.entries(PAIRED_VERDICTS).flatMap(([verdict, words]) => {
    const count = countVerdicts(tests, verdict);
    return count > 0 ? `${words} in ${count}` : [];
  });
  return `${parts.join(", ")} of ${tests.length} seeds`;
}

/** On how many test trajectories, over all seeds, "full" has the lower error. */
function winsText(tests: readonly PairedTest[]): string {
  const total = (key: "lower" | "pairs"): number => tests.reduce((sum, test) => sum + test[key], 0);
  return `${total("lower")} of ${total("pairs")}`;
}

/** A row for each scenario that has a record. */
export function apebenchRows(runs: readonly ExperimentRun[]): TableRow[] {
  return groupByScenario(runs).map((scenario) => {
    const { first, none, full } = scenario;
    const [network, error] = findBestCharted(first);
    const asCharted = first.charted![network];
    const { run: { recipe }, benchmark } = first.record;
    const tests = compareArms(scenario);
    return {
      scenario: equationLabel(first),
      "their best": `${error} (${network}${error === asCharted ? "" : `, charted as ${asCharted}`})`,
      none: scoreText(none),
      full: scoreText(full),
      "full is better on": tests.length > 0 ? winsText(tests) : undefined,
      "paired test": tests.length > 0 ? verdictsText(tests) : undefined,
      parameters: benchmark!.parameters.toLocaleString("en"),
      network: modelLabel(first),
      "points an axis": recipe.points,
      "steps × batch": `${recipe.steps} × ${recipe.batchSize}`,
    };
  });
}

/** Whether a run's score is under the benchmark's best by more than both error bars, combined as independent. */
function beatsCharted(run: RecordedRun): boolean {
  const { error, twoSigma } = run.record.benchmark!;
  return error + Math.hypot(twoSigma, READING_ERROR) < findBestCharted(run)[1];
}

/** How often each arm clearly beats the benchmark's best network, and what symmetries do in most seeds. */
export function apebenchVerdict(runs: readonly ExperimentRun[]): string {
  const scenarios = groupByScenario(runs).filter((scenario) => compareArms(scenario).length > 0);
  const [none, full] = ARMS.map((arm) => scenarios.filter((one) => one[arm].every(beatsCharted)).length);
  const [helps, harms] = ["lower", "higher"].map((verdict) =>
    scenarios.map(compareArms).filter((tests) => countVerdicts(tests, verdict) > tests.length / 2).length
  );
  return `Their best network is beaten beyond error bars, in every seed, by \`full\` in ${full} of ${scenarios.length} ` +
    `scenarios, and by \`none\` in ${none}. By what the paired test shows in most of a scenario's seeds, symmetries ` +
    `help in ${helps}, harm in ${harms}, and are undecided in ${scenarios.length - helps - harms}.`;
}

function makePanel(scenario: ScenarioRuns): LinePanel {
  const theirs = readCharted(scenario.first);
  const arms = ARMS.filter((arm) => scenario[arm].length > 0);
  const ours = arms.map((arm, i): Series => ({
    label: arm === "none" ? "ours, no symmetries" : "ours, full",
    x: scenario[arm].map((_, place, { length }) => theirs.length + i + SEED_GAP * (place - (length - 1) / 2)),
    y: listScores(scenario[arm]),
    error: scenario[arm].map(({ record }) => record.benchmark!.twoSigma),
    line: "none",
  }));
  const tickLabels = [...theirs.map(([network]) => network), ...arms];
  return {
    title: equationLabel(scenario.first),
    x: { ticks: [...tickLabels.keys()], tickLabels, range: [-0.5, tickLabels.length - 0.5] },
    series: [
      ...ours,
      {
        label: "APEBench, read off its chart",
        x: [...theirs.keys()],
        y: theirs.map(([, error]) => error),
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
  const panels = groupByScenario(runs).map(makePanel);
  if (panels.length === 0) {
    if (groupByFlow(runs).length > 0) return flowChart(runs, options);
    throw new InputError(
      'benchmarkChart needs records of the experiment "apebench" or "forced-flow". A sweep makes them.',
    );
  }
  return lineChart({
    title: options?.title,
    columns: options?.columns ?? 2,
    x: { label: "network" },
    y: { label: "relative error", log: true },
    panels,
  });
}

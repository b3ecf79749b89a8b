// The tables of the experiments that have seeds of their own: "full-strength", "beyond" and "seeds".
import { formatNumber } from "../display/format.ts";
import type { TableRow } from "../display/table.ts";
import { armsByBlock, blockLabel, equationLabel, listSizes } from "../experiments/blocks.ts";
import { listTrials } from "../experiments/catalogue.ts";
import type { ExperimentRun } from "../experiments/results.ts";
import {
  estimateWorthOverSeeds,
  overSeeds,
  type Spread,
  type Worth,
  type WorthOverSeeds,
} from "../experiments/seeds.ts";
import type { Trial } from "../experiments/trial.ts";

/** One equation's runs without symmetries, with all of the paper's and with "full", under one profile. */
export interface SeededComparison {
  trial: Trial;
  none: Spread[];
  all: Spread[];
  full: Spread[];
}

const PAPER_MOST_SAMPLES = 512;

/** Those of a profile that have a record. */
export function compareOverSeeds(
  runs: readonly ExperimentRun[],
  profile: Trial["profile"],
): SeededComparison[] {
  return armsByBlock(runs.filter((run) => run.profile === profile && run.record)).map(([, arms]) => {
    const spreads = (kind: Trial["augmentation"]): Spread[] =>
      overSeeds(arms.flat().filter(({ augmentation }) => augmentation === kind));
    return { trial: arms[0][0], none: spreads("none"), all: spreads("all"), full: spreads("full") };
  });
}

export function seedsText({ seeds }: Pick<Spread, "seeds">): string {
  return seeds === 1 ? "1 seed" : `${seeds} seeds`;
}

function spreadText(spread?: Spread): string | undefined {
  if (!spread) return undefined;
  const range = spread.seeds > 1 ? `${formatNumber(spread.least)} to ${formatNumber(spread.most)}, ` : "";
  return `${formatNumber(spread.median)} (${range}${seedsText(spread)})`;
}

/** Such as "230" or "over 512". */
function countText({ relation, samples }: Worth): string {
  return relation === "about" ? `${Number(samples.toPrecision(2))}` : `${relation} ${samples}`;
}

/** Such as "about 230". */
export function worthText({ median }: WorthOverSeeds): string {
  return `${median.relation === "about" ? "about " : ""}${countText(median)}`;
}

/** What a worth rests on, such as "130 to 480 across 3 seeds; baselines of 1 to 3 seeds". */
export function worthEvidenceText(worth: WorthOverSeeds): string {
  const ends = new Set([worth.least ? countText(worth.least) : "a blow-up", countText(worth.most)]);
  const range = worth.seeds === 1 ? "" : ends.size === 1 ? "in all " : `${[...ends].join(" to ")} across `;
  const counts = worth.baselines.map(({ seeds }) => seeds);
  const [fewest, most] = [Math.min(...counts), Math.max(...counts)];
  const baselineSeeds = `${fewest < most ? `${fewest} to ` : ""}${seedsText({ seeds: most })}`;
  return `${range}${seedsText(worth)}; baselines of ${baselineSeeds}`;
}

/** The paper's cell with all its symmetries at this size, and its least error on this data at any size. */
function papersBeside(trial: Trial, size: number): { same?: number; best: number } {
  const cells = listTrials("ablation")
    .filter(({ equation, protocol }) => equation === trial.equation && protocol === trial.protocol);
  const same = cells.find(({ model, method, augmentation, samples }) =>
    model === trial.model && method === trial.method && augmentation === "all" && samples === size
  );
  const largest = cells.filter(({ samples }) => samples === PAPER_MOST_SAMPLES);
  return { same: same?.published?.nmse, best: Math.min(...largest.map(({ published }) => published!.nmse)) };
}

export const STRENGTH_NOTE =
  "Test NMSE by training trajectories, with the profile thorough: the median over seeds, and their range. " +
  "The paper's first number is with all its symmetries. " +
  "Worth is the number of unaugmented trajectories whose median error is that of full, " +
  "interpolated on log-log axes; “over” means that it is under the error of the largest set recorded.";

/** A row for each equation that has a record with "full" and the profile "thorough". */
export function strengthRows(runs: readonly ExperimentRun[]): TableRow[] {
  return compareOverSeeds(runs, "thorough").flatMap(({ trial, none, full }) =>
    full.map((spread) => {
      const { samples } = spread;
      const { same, best } = papersBeside(trial, samples);
      const worth = estimateWorthOverSeeds(spread, none);
      return {
        equation: equationLabel(trial),
        [`full, ${samples}`]: spreadText(spread),
        [`none, ${samples}`]: spreadText(none.find((other) => other.samples === samples)),
        worth: worth && `${worthText(worth)} (${worthEvidenceText(worth)})`,
        [`the paper, ${samples}`]: same,
        [`its best, ${PAPER_MOST_SAMPLES}`]: best,
      };
    })
  );
}

/** A row for each equation and size that has a record with this profile of its own, or with none. */
export function seededRows(runs: readonly ExperimentRun[], profile?: Trial["profile"]): TableRow[] {
  return compareOverSeeds(runs, profile).flatMap(({ trial, none, all, full }) => {
    return listSizes([...none, ...all, ...full]).map((size) => {
      const [before, papers, after] = [none, all, full].map((arm) =>
        arm.find(({ samples }) => samples === size)
      );
      return {
        equation: equationLabel(trial),
        trajectories: size,
        none: spreadText(before),
        ...all.length > 0 && { "the paper's set": spreadText(papers) },
        full: spreadText(after),
        "full / none": before && after && after.median / before.median,
      };
    });
  });
}

export const SEEDS_NOTE = "Test NMSE of the autoregressive FNO: the median over seeds, and their range.";

/** A row for each equation and size at which a cell was trained again with other seeds. */
export function seedRows(runs: readonly ExperimentRun[]): TableRow[] {
  const placeOf = (run: Trial): string => `${blockLabel(run)} ${run.samples}`;
  const repeated = new Set(runs.filter(({ seed, record }) => seed && record).map(placeOf));
  return seededRows(runs.filter((run) => repeated.has(placeOf(run))));
}

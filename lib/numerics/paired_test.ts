// Whether one of two models has the lower error, judged on the same trajectories.
import { mean } from "./statistics.ts";

/** What pairs of errors say of a second model beside a first. */
export interface PairedTest {
  /** Whether the second's error is lower or higher at the 5% level, or the pairs cannot tell. */
  verdict: "lower" | "higher" | "undecided";
  /** The two-sided p-value of Wilcoxon's signed-rank test on the logarithms of the errors' ratios. */
  pValue: number;
  /** The geometric mean of the second's error over the first's, where both are finite and positive. */
  ratio: number;
  /** How many pairs there are. */
  pairs: number;
  /** In how many the second's error is lower. */
  lower: number;
  /** In how many it is higher. */
  higher: number;
  /** If undecided: about how many pairs would show a difference like this one, 4 times in 5. Infinity if there is none. */
  needed?: number;
}

export const SIGNIFICANCE = 0.05;
/** With fewer pairs, even if all agree, chance does as well too often: 2 / 2ⁿ is above the significance. */
export const LEAST_PAIRS = Math.ceil(Math.log2(2 / SIGNIFICANCE));
/** The z-score that a difference needs to be found 4 times in 5: 1.96 for the significance, plus 0.84 for that power. */
const DETECTABLE_SCORE = 2.8;
/** The exact distribution takes n³ operations. Past this, the normal one is as good. */
const MOST_EXACT_PAIRS = 100;

/** Twice the rank of each value's magnitude. Ties share their mean rank, which doubling keeps whole. */
function rankMagnitudes(values: readonly number[]): number[] {
  const sorted = values.map(Math.abs).sort((a, b) => a - b);
  return values.map((value) => sorted.indexOf(Math.abs(value)) + sorted.lastIndexOf(Math.abs(value)) + 2);
}

/** The chance that a sum of ranks is at most `limit`, if each rank is included with probability ½. */
function sumExactTail(ranks: readonly number[], limit: number): number {
  const chances = new Float64Array(limit + 1).with(0, 1);
  for (const rank of ranks) {
    for (let sum = limit; sum >= 0; sum--) {
      chances[sum] = (chances[sum] + (sum >= rank ? chances[sum - rank] : 0)) / 2;
    }
  }
  return chances.reduce((total, chance) => total + chance);
}

/** The chance that a standard normal number exceeds `score`, by the midpoint rule. */
function integrateNormalTail(score: number): number {
  // The points span 10 standard deviations, beyond which nothing is left.
  const step = 0.005;
  const points = 2000;
  const densities = Array.from(
    { length: points },
    (_, i) => Math.exp(-((score + (i + 0.5) * step) ** 2) / 2),
  );
  return densities.reduce((sum, density) => sum + density) * step / Math.sqrt(2 * Math.PI);
}

/**
 * Compares the errors of two models, trajectory by trajectory. Ratios keep a few hard trajectories from deciding
 * alone, and ranks let a blow-up count as the largest loss. The test is exact for small counts, where a bootstrap
 * finds differences that are not there.
 */
export function comparePairs(first: readonly number[], second: readonly number[]): PairedTest {
  const logRatios = first.map((error, i) => Math.log(second[i] / error));
  // Equal errors, which include two blow-ups, favour neither model.
  const untied = logRatios.filter((logRatio) => logRatio < 0 || logRatio > 0);
  const ranks = rankMagnitudes(untied);
  const sumRanks = (sign: number): number =>
    ranks.reduce((sum, rank, i) => Math.sign(untied[i]) === sign ? sum + rank : sum, 0);
  const [fell, rose] = [sumRanks(-1), sumRanks(1)];
  const score = Math.abs(fell - rose) / Math.sqrt(ranks.reduce((sum, rank) => sum + rank ** 2, 0));
  const tail = ranks.length <= MOST_EXACT_PAIRS
    ? sumExactTail(ranks, Math.min(fell, rose))
    : integrateNormalTail(score);
  const summary = {
    pValue: Math.min(1, 2 * tail),
    ratio: Math.exp(mean(logRatios.filter(Number.isFinite))),
    pairs: first.length,
    lower: untied.filter((logRatio) => logRatio < 0).length,
    higher: untied.filter((logRatio) => logRatio > 0).length,
  };
  if (summary.pValue < SIGNIFICANCE) return { verdict: fell > rose ? "lower" : "higher", ...summary };
  // The score of a given difference grows as the root of the count.
  const needed = score > 0 ? Math.ceil(first.length * (DETECTABLE_SCORE / score) ** 2) : Infinity;
  return { verdict: "undecided", ...summary, needed };
}

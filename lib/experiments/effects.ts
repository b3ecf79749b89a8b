// What a change does to the error, judged on pairs of scores from one test set.
import { bootstrapTwoSigma, mean } from "../numerics/statistics.ts";

/** A score. The paper's have no median, and neither they nor records of version 1 have a list by trajectory. */
export interface Estimate {
  nmse: number;
  twoSigma: number;
  median?: number;
  byTrajectory?: readonly number[];
}

export type Pair = readonly [before: Estimate, after: Estimate];
type Direction = "lower" | "level" | "higher";

/** What a change does to the error, over pairs of runs. */
export interface Effect {
  /** The geometric mean of the error after over the error before, over the pairs in which neither blew up. */
  ratio: number;
  /** The same for the median over trajectories; NaN without medians. */
  medianRatio: number;
  pairs: number;
  /** How many sizes of training set the pairs have, and at how many of them the mean fell, by however little. */
  sizes: number;
  fell: number;
  /** In how many pairs the mean fell and the median did not. */
  tailOnly: number;
  /** How many pairs differ clearly on their own, each way, and how many do not. */
  counts: Record<Direction, number>;
  verdict: Direction | "mixed";
  /** What the verdict rests on. */
  test: "paired bootstrap" | "sign test" | "error bars";
}

const SIGNIFICANCE = 0.05;

/** The chance that fair coins split at least this unevenly, either way. */
export function signTest(fell: number, rose: number): number {
  const count = fell + rose;
  let term = 0.5 ** count;
  let tail = 0;
  for (let k = 0; k <= Math.min(fell, rose); k++) {
    tail += term;
    term *= (count - k) / (k + 1);
  }
  return Math.min(1, 2 * tail);
}

function subtractErrors([{ byTrajectory: before }, { byTrajectory: after }]: Pair): number[] | undefined {
  if (!before || before.length !== after?.length) return undefined;
  return after.map((error, i) => error - before[i]);
}

function judgePair(pair: Pair): Direction {
  const [before, after] = pair;
  const differences = Number.isFinite(before.nmse + after.nmse) ? subtractErrors(pair) : undefined;
  const step = differences ? mean(differences) : after.nmse - before.nmse;
  // Two models find the same trajectories hard, so error bars that are taken as independent err on the wide side.
  const bar = differences ? bootstrapTwoSigma(differences) : Math.hypot(before.twoSigma, after.twoSigma);
  if (!(Math.abs(step) === Infinity || Math.abs(step) > bar)) return "level";
  return step < 0 ? "lower" : "higher";
}

function geometricMean(ratios: readonly number[]): number {
  return Math.exp(mean(ratios.map(Math.log).filter(Number.isFinite)));
}

/**
 * Where every pair has its errors by trajectory, the verdict is what a paired bootstrap shows in more than half of
 * them. Otherwise it is that of a sign test over the sizes, since the pairs of one size share
 * their training data; and failing that, what more than half show by their
 * error bars.
 */
export function measureEffect(bySize: readonly (readonly Pair[])[]): Effect | undefined {
  const pairs = bySize.flat();
  if (pairs.length === 0) return undefined;
  const counts = { lower: 0, level: 0, higher: 0 };
  for (const pair of pairs) counts[judgePair(pair)]++;
  const fallen = pairs.filter(([before, after]) => after.nmse < before.nmse);
  const steps = bySize.filter(({ length }) => length > 0)
    .map((group) => mean(group.map(([before, after]) => Math.log(after.nmse / before.nmse))));
  const fell = steps.filter((step) => step < 0).length;
  const rose = steps.filter((step) => step > 0).length;
  const summary = {
    ratio: geometricMean(pairs.map(([before, after]) => after.nmse / before.nmse)),
    medianRatio: geometricMean(pairs.map(([before, after]) => after.median! / before.median!)),
    pairs: pairs.length,
    sizes: steps.length,
    fell,
    tailOnly: fallen.filter(([before, after]) => after.median! >= before.median!).length,
    counts,
  };
  const paired = pairs.every(subtractErrors);
  if (!paired && signTest(fell, rose) < SIGNIFICANCE) {
    return { ...summary, verdict: fell > rose ? "lower" : "higher", test: "sign test" };
  }
  const majority = (["lower", "level", "higher"] as const).find((key) => counts[key] > pairs.length / 2);
  return { ...summary, verdict: majority ?? "mixed", test: paired ? "paired bootstrap" : "error bars" };
}

/** Whether the mean is lower, though in half the pairs or more the typical trajectory gains nothing. */
export function isInTail({ verdict, tailOnly, pairs }: Effect): boolean {
  return verdict === "lower" && tailOnly >= pairs / 2;
}

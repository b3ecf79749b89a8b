// Runs that differ in their seed, summed up, and what an error is worth in data.
import { median } from "../numerics/statistics.ts";
import { type ExperimentRun, isRecorded } from "./results.ts";

/** The test NMSE at one size, over the seeds that have a record. */
export interface Spread {
  samples: number;
  median: number;
  least: number;
  most: number;
  seeds: number;
  /** The error bar of the first seed, which stands in for a spread where there is no other. */
  twoSigma: number;
}

/** A number of trajectories, or a bound on it where the recorded sizes end. */
export interface Worth {
  samples: number;
  relation: "about" | "over" | "under";
}

/** The recorded sizes of an arm, ascending. */
export function overSeeds(arm: readonly ExperimentRun[]): Spread[] {
  const sizes = Map.groupBy(arm.filter(isRecorded), ({ samples }) => samples);
  return [...sizes].sort(([a], [b]) => a - b).map(([samples, runs]) => {
    const errors = runs.map(({ record }) => record.score.nmse);
    return {
      samples,
      median: median(errors),
      least: Math.min(...errors),
      most: Math.max(...errors),
      seeds: errors.length,
      twoSigma: runs[0].record.score.twoSigma,
    };
  });
}

/** The size at which a baseline first gets under an error, interpolated on log-log axes and never extrapolated. */
export function estimateWorth(error: number, baseline: readonly Spread[]): Worth | undefined {
  if (baseline.length === 0 || !Number.isFinite(error)) return undefined;
  const crossing = baseline.findIndex(({ median }) => median <= error);
  if (crossing < 0) return { samples: baseline.at(-1)!.samples, relation: "over" };
  const after = baseline[crossing];
  if (crossing === 0) return { samples: after.samples, relation: after.median < error ? "under" : "about" };
  const before = baseline[crossing - 1];
  if (before.median === Infinity) return { samples: before.samples, relation: "over" };
  const share = Math.log(error / before.median) / Math.log(after.median / before.median);
  return { samples: before.samples * (after.samples / before.samples) ** share, relation: "about" };
}

/** What the seeds of an arm are worth, each read against the median errors of a baseline. */
export interface WorthOverSeeds {
  median: Worth;
  /** That of the worst seed. Absent if it blew up. */
  least?: Worth;
  most: Worth;
  seeds: number;
  /** The sizes of the baseline that these readings lie between. */
  baselines: Spread[];
}

export function estimateWorthOverSeeds(arm: Spread, baseline: readonly Spread[]): WorthOverSeeds | undefined {
  const [median, least, most] = [arm.median, arm.most, arm.least].map((error) =>
    estimateWorth(error, baseline)
  );
  if (!median || !most) return undefined;
  const first = baseline.findLastIndex(({ samples }) => samples <= (least ?? median).samples);
  const last = baseline.findIndex(({ samples }) => samples >= most.samples);
  const baselines = baseline.slice(first, last < 0 ? undefined : last + 1);
  return { median, least, most, seeds: arm.seeds, baselines };
}

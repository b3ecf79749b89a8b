import { dataMultiplier, fitPowerLaw, type PowerLaw } from "../numerics/statistics.ts";
import { armOf, armsByBlock } from "./blocks.ts";
import { type ExperimentRun, requireRuns } from "./results.ts";

/** Test NMSE as a power of the number of training trajectories. */
export interface SampleFit extends PowerLaw {
  /**
   * How many times 64 trajectories the fit without symmetries needs to reach this fit's error at 64. Absent for
   * that fit itself, and where it is missing or does not fall.
   */
  multiplier?: number;
}

/** The fits to runs that differ only in the number of training trajectories. */
export interface SeriesFit {
  /** The data, model and method, such as "KdV 40 s, FNO, AR". */
  block: string;
  /** The symmetries, such as "none" or "g1 g2". */
  arm: string;
  /** The fit to the records. Absent with fewer than three finite errors. */
  ours?: SampleFit;
  /** The same fit to the paper's table. */
  published?: SampleFit;
}

/** The size at which multipliers are read: the fits then stay inside the tables' range up to a multiplier of 8. */
export const REFERENCE_SAMPLES = 64;
const LEAST_POINTS = 3;

type ErrorOf = (run: ExperimentRun) => number | undefined;

export function fitOf(arm: readonly ExperimentRun[], errorOf: ErrorOf): PowerLaw | undefined {
  const usable = arm.filter((run) => Number.isFinite(Math.log(errorOf(run) ?? NaN)));
  if (usable.length < LEAST_POINTS) return undefined;
  return fitPowerLaw(usable.map(({ samples }) => samples), usable.map((run) => errorOf(run)!));
}

function sampleFit(arm: ExperimentRun[], baseline: ExperimentRun[], errorOf: ErrorOf): SampleFit | undefined {
  const fit = fitOf(arm, errorOf), baselineFit = arm === baseline ? undefined : fitOf(baseline, errorOf);
  const multiplier = fit && baselineFit ? dataMultiplier(baselineFit, fit, REFERENCE_SAMPLES) : NaN;
  return Number.isNaN(multiplier) ? fit : { ...fit!, multiplier };
}

/**
 * Fits a power law to each series of runs, ours and the paper's alike, and finds the data that its symmetries
 * are worth.
 *
 * ```ts
 * import { experimentResults, powerLaws } from "@lpsda/lpsda";
 * const [, augmented] = powerLaws(await experimentResults("interpolation"));
 * augmented.published?.multiplier;
 * ```
 */
export function powerLaws(runs: readonly ExperimentRun[]): SeriesFit[] {
  requireRuns(runs);
  return armsByBlock(runs).flatMap(([block, arms]) => {
    const baseline = arms.find(([{ augmentation }]) => augmentation === "none") ?? [];
    return arms.map((arm) => ({
      block,
      arm: armOf(arm[0]),
      ours: sampleFit(arm, baseline, ({ record }) => record?.score.nmse),
      published: sampleFit(arm, baseline, ({ published }) => published?.nmse),
    }));
  });
}

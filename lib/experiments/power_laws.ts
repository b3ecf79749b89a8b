import { dataMultiplier, fitPowerLaw, type PowerLaw } from "../numerics/statistics.ts";
import { canonicalJson } from "../support/digest.ts";
import { armLabel, armsByBlock, listSizes } from "./blocks.ts";
import { type ExperimentRun, requireRuns } from "./results.ts";

/** Test NMSE as a power of the number of training trajectories. */
export interface SampleFit extends PowerLaw {
  /**
   * How many times 64 trajectories the fit without symmetries needs to reach this fit's error at 64. Absent for
   * that fit itself, and where it is missing or does not fall.
   */
  multiplier?: number;
  /** Whether the multiplier is read past the sizes that either line was fitted to. */
  extrapolated?: boolean;
  /** The numbers of trajectories that it was fitted to, ascending. */
  sizes?: number[];
}

/** The fits to runs that differ only in the number of training trajectories. */
export interface SeriesFit {
  /** The data, model and method, such as "KdV 40 s, FNO, AR". */
  block: string;
  /** The symmetries, such as "none" or "g1 g2". */
  arm: string;
  /** The fit to the most records whose recipes differ only in steps. Absent if those have fewer than three sizes. */
  ours?: SampleFit;
  /** The fit to the paper's table, which has one architecture throughout. */
  published?: SampleFit;
}

/** The size at which multipliers are read. */
export const REFERENCE_SAMPLES = 64;
const LEAST_SIZES = 3;

type Source = "ours" | "published";
type Fit = PowerLaw & { sizes: number[] };

function lookUpError({ record, published }: ExperimentRun, source: Source): number {
  return (source === "ours" ? record?.score : published)?.nmse ?? NaN;
}

/** A deeper network, a finer grid or less noise would lower the error too, and pass for an effect of the data. */
function ofOneArchitecture(runs: readonly ExperimentRun[]): ExperimentRun[] {
  const groups = Map.groupBy(runs, ({ record }) => canonicalJson({ ...record!.run.recipe, steps: 0 }));
  return [...groups.values()].sort((a, b) => listSizes(b).length - listSizes(a).length)[0] ?? [];
}

export function fitArm(arm: readonly ExperimentRun[], source: Source): Fit | undefined {
  const finite = arm.filter((run) => Number.isFinite(Math.log(lookUpError(run, source))));
  const usable = source === "ours" ? ofOneArchitecture(finite) : finite;
  const sizes = listSizes(usable);
  if (sizes.length < LEAST_SIZES) return undefined;
  return {
    ...fitPowerLaw(usable.map(({ samples }) => samples), usable.map((run) => lookUpError(run, source))),
    sizes,
  };
}

function covers({ sizes }: Fit, samples: number): boolean {
  return sizes[0] <= samples && samples <= sizes.at(-1)!;
}

function sampleFit(arm: ExperimentRun[], baseline: ExperimentRun[], source: Source): SampleFit | undefined {
  const fit = fitArm(arm, source);
  const baselineFit = arm === baseline ? undefined : fitArm(baseline, source);
  if (!fit || !baselineFit) return fit;
  const multiplier = dataMultiplier(baselineFit, fit, REFERENCE_SAMPLES);
  if (Number.isNaN(multiplier)) return fit;
  const extrapolated = !covers(fit, REFERENCE_SAMPLES) ||
    !covers(baselineFit, multiplier * REFERENCE_SAMPLES);
  return { ...fit, multiplier, extrapolated };
}

/**
 * Fits a power law to each series of runs, ours and the paper's alike, and finds the data that its symmetries
 * are worth. Ours are fitted within one architecture, with only the steps growing.
 *
 * ```ts
 * import { experimentResults, powerLaws } from "@lpsda/lpsda/paper";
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
      arm: armLabel(arm[0]),
      ours: sampleFit(arm, baseline, "ours"),
      published: sampleFit(arm, baseline, "published"),
    }));
  });
}

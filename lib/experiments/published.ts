import tables from "../../data/published.json" with { type: "json" };
import type { ModelName } from "../models/architecture.ts";
import type { Method } from "../runs/options.ts";

/** One cell of the paper's sample-complexity tables. */
export interface PublishedCell {
  equation: string;
  /** The time that a test rollout spans. */
  seconds: number;
  model: ModelName;
  method: Method;
  symmetries: string[];
  samples: number;
  nmse: number;
  twoSigma: number;
}

/** One cell of the paper's long-rollout tables. Null is a blow-up. */
export interface PublishedRollout {
  equation: string;
  training: string;
  seconds: number;
  cumulativeError: number | null;
  twoSigma: number | null;
}

/** By equation: over how many frames its table seems to sum the NMSE, where the others take the mean. */
export const SUMMED_FRAMES: Record<string, number> = tables.summedFrames;

function asMean(cell: PublishedCell): PublishedCell {
  // Rounded, so that division adds no digits to those that were printed.
  const divided = (value: number): number =>
    Number((value / (SUMMED_FRAMES[cell.equation] ?? 1)).toPrecision(12));
  return { ...cell, nmse: divided(cell.nmse), twoSigma: divided(cell.twoSigma) };
}

/** Tables 3 and 4 of Brandstetter, Welling and Worrall (2022), both as means over frames. */
export const PUBLISHED_CELLS: readonly PublishedCell[] = (tables.sampleComplexity as PublishedCell[]).map(
  asMean,
);

/** Their tables 5 and 6. */
export const PUBLISHED_ROLLOUTS: readonly PublishedRollout[] = tables.longRollouts;

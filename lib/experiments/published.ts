import tables from "../../data/published.json" with { type: "json" };
import type { ModelName } from "../models/architecture.ts";
import type { Method } from "../runs/rules.ts";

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

/** Tables 3 and 4 of Brandstetter, Welling and Worrall (2022). */
export const PUBLISHED_CELLS = tables.sampleComplexity as readonly PublishedCell[];

/** Their tables 5 and 6. */
export const PUBLISHED_ROLLOUTS: readonly PublishedRollout[] = tables.longRollouts;

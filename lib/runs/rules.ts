import type { ModelName } from "../models/architecture.ts";
import type { Recipe } from "../training/recipe.ts";

/** Autoregressive (bundle by bundle, on its own output) or neural operator (all frames at once). */
export type Method = "ar" | "no";

/** The editions of the recipes, latest first. Earlier ones stay, so that their checkpoints and records still open. */
export const EDITIONS = [2, 1] as const;

/** What a recipe may depend on. The symmetries are not among it, so that ablations are fair. */
export interface Setting {
  equation: string;
  protocol: string;
  model: ModelName;
  method: Method;
  samples: number;
  history: number;
  dimensions: number;
  edition: number;
}

/** Changes to the recipe of every setting that has one of the listed values for each key of `when`. */
export interface Rule {
  when: { [Key in keyof Setting]?: readonly Setting[Key][] } & { samplesFrom?: number };
  use: Partial<Recipe>;
  /** The first edition that has it. A released rule is never edited: a new one overrides it. */
  since?: number;
}

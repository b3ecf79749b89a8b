import table from "../../data/recipes.json" with { type: "json" };
import type { Profile } from "../runs/profiles.ts";
import type { Recipe } from "../training/recipe.ts";
import type { Trial } from "./trial.ts";

/**
 * The whole recipe that a trial was tuned to in a profile, if it was. The symmetries play no part, so that ablations
 * are fair. docs/results.md says how the recipes were chosen.
 */
function findTunedRecipe(trial: Trial, profile: Profile): Recipe | undefined {
  const row = table.tuned.find((row) =>
    row.equation === trial.equation && row.profile === profile && row.model === trial.model &&
    row.method === trial.method && row.protocols.includes(trial.protocol) &&
    row.samples.includes(trial.samples)
  );
  return row && { ...table.shared, ...row.recipe } as Recipe;
}

/** What a trial passes to `train` as its recipe: the tuned one, if there is one, with the user's changes. */
export function recipeForTrial(trial: Trial, profile: Profile, changes: Partial<Recipe>): Partial<Recipe> {
  const tuned = findTunedRecipe(trial, profile);
  if (!tuned) return changes;
  // As in the default recipe, a single input frame gets no noise, and the modes shrink to fit a small grid.
  if (trial.training === "1-step") tuned.inputNoise = 0;
  if (tuned.modes && changes.points) tuned.modes = Math.min(tuned.modes, Math.floor(changes.points / 2) + 1);
  return { ...tuned, ...changes };
}

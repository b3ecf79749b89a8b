import { shapeLike } from "../interpolators/resample.ts";
import { buildModel, type ModelName, MODELS } from "../models/architecture.ts";
import type { Frames } from "../models/model.ts";
import { SHOWN_MODEL_NAMES } from "../models/names.ts";
import { type GridShape, pointCount } from "../numerics/grid_fft.ts";
import { requireInteger, requireKnownKeys } from "../support/checks.ts";
import { InputError } from "../support/errors.ts";
import { checkRecipe, type Recipe } from "../training/recipe.ts";

const MOST_ACTIVATIONS = 2 ** 29;
/** The most points along an axis of a network's grid in two or three dimensions. */
const MOST_PLANE_POINTS = 256;

/** The profile's recipe, shrunk to fit a small grid or bundle, with the user's changes, which are never shrunk. */
export function settleRecipe(
  base: Recipe,
  changes: Partial<Recipe>,
  model: ModelName,
  frames: Frames,
  data: GridShape,
): Recipe {
  const given = Object.fromEntries(Object.entries(changes).filter(([, value]) => value !== undefined));
  const recipe: Recipe = { ...base, ...given };
  const shape = shapeLike(data, requireInteger("points", recipe.points!, 2, data[0]));
  if (shape.length > 1 && Math.max(...shape) > MOST_PLANE_POINTS) {
    throw new InputError(
      `A network on ${
        shape.join(" × ")
      } points is past the limit of ${MOST_PLANE_POINTS} an axis. Lower points (--model-points).`,
    );
  }
  recipe.modes = changes.modes ?? Math.min(base.modes!, Math.floor(Math.min(...shape) / 2) + 1);
  recipe.timeModes = changes.timeModes ?? Math.min(base.timeModes!, Math.ceil(frames.bundle / 2));
  for (const size of ["layers", "modes", "gated", "timeModes", "kernels"] as const) {
    if (!MODELS[model].sizes.includes(size)) delete recipe[size];
  }
  if (recipe.modes === undefined) delete recipe.smoothing;
  // A switch that is off is left out, as in the recipes from before it existed. It may be off for any model.
  for (const name of ["increment", "gated"] as const) {
    if ((changes[name] ?? base[name]) === false) recipe[name] = undefined;
  }
  requireKnownKeys(`The recipe of the model ${SHOWN_MODEL_NAMES[model]}`, given, Object.keys(recipe));
  checkRecipe(recipe);
  buildModel(model, recipe, frames, shape);
  const depth = recipe.layers ?? recipe.kernels!.length;
  const times = recipe.timeModes ? frames.bundle : 1;
  if (
    recipe.batchSize * pointCount(shape) * times * (depth * recipe.width + recipe.hidden) > MOST_ACTIVATIONS
  ) {
    throw new InputError(
      `A batch would hold more than ${MOST_ACTIVATIONS} activations. Lower batchSize, points or width.`,
    );
  }
  return recipe;
}

// The recipe of an equation that has no tuned table follows from what its data is like.
import { dataScalesOf } from "../augmentation/data_scales.ts";
import { noiseOf } from "../inspection/noise.ts";
import { shapeOf } from "../grids/axis.ts";
import type { Trajectory } from "../grids/trajectory.ts";
import { shapeLike } from "../interpolators/resample.ts";
import { type GridShape, pointCount } from "../numerics/grid_fft.ts";
import { rounded } from "../numerics/rounding.ts";
import type { Recipe } from "../training/recipe.ts";
import { coarsestGrid } from "./grid.ts";

/** What a recipe needs to know of the training data. */
export interface Traits {
  /** The coarsest grid that holds it. */
  shape: GridShape;
  /** The change from one frame to the next, as a share of the spread. */
  change: number;
}

/** By dimension: the grid that a profile's steps are meant for, and the finest that is chosen unasked. */
const GRIDS = [{ usual: 128, finest: 512 }, { usual: 32 * 32, finest: 96 * 96 }];
/** With fewer steps than this a network has barely left its warm-up. */
const LEAST_STEPS = 800;
/** Noise on the inputs must stay well under what happens between two frames. */
const NOISE_PER_CHANGE = 0.06;
/** Where a bundle changes less than this, predicting the change is the easier task. */
const SLOW_CHANGE = 1;

/** Measures some training data. The numbers are rounded, so that its units do not show in a recipe. */
export function traitsOf(trajectories: readonly Trajectory[]): Traits {
  const shape = shapeOf(trajectories[0].axes);
  const finest = shape[0] * (GRIDS[shape.length - 1].finest / pointCount(shape)) ** (1 / shape.length);
  const points = Math.min(coarsestGrid(trajectories, 0, noiseOf(trajectories)), Math.round(finest));
  return { shape: shapeLike(shape, points), change: rounded(dataScalesOf(trajectories).change) };
}

/** A recipe on the grid that the data needs, with fewer steps if that is a fine one, so that it takes as long. */
export function fitRecipe(recipe: Recipe, { shape, change }: Traits, bundle: number): Recipe {
  const cost = Math.max(1, pointCount(shape) / GRIDS[shape.length - 1].usual);
  return {
    ...recipe,
    points: shape[0],
    steps: Math.max(rounded(recipe.steps / cost), Math.min(recipe.steps, LEAST_STEPS)),
    inputNoise: Math.min(recipe.inputNoise, rounded(NOISE_PER_CHANGE * change)),
    increment: change * bundle < SLOW_CHANGE,
  };
}

import type { ScenarioName } from "../generation/scenarios.ts";
import type { ModelName } from "../models/architecture.ts";
import type { Recipe } from "../training/recipe.ts";

const SHARED: Recipe = {
  width: 32,
  hidden: 32,
  layers: 4,
  modes: 16,
  timeModes: 1,
  kernels: [5, 5, 5, 5, 5],
  steps: 4000,
  batchSize: 8,
  optimizer: "soap",
  learningRate: 0.01,
  schedule: "cosine",
  warmupSteps: 100,
  weightDecay: 0.01,
  smoothing: 0,
  inputNoise: 0,
  increment: true,
  emphasis: 0,
  loss: "root-nmse",
  validations: 4,
};

/** A linear equation never leaves the five modes that it starts with. */
const LINEAR = { width: 8, hidden: 8, layers: 1, modes: 6 };

function tuned(model: ModelName, changes: Partial<Recipe>): { model: ModelName; recipe: Recipe } {
  return { model, recipe: { ...SHARED, ...changes } };
}

/** The `standard` profile of each scenario, with or without symmetries. Chosen on validation data. */
export const SCENARIO_RECIPES: Record<ScenarioName, ReturnType<typeof tuned>> = {
  "dispersion-1d": tuned("fno", { ...LINEAR, points: 16 }),
  "burgers-1d": tuned("resnet", { points: 128, steps: 6000 }),
  "kdv-1d": tuned("resnet", { points: 80, steps: 6000 }),
  // The mean that KS loses is that of the whole domain, which a short kernel cannot see.
  "ks-1d": tuned("fno", { points: 80, width: 12, modes: 28, smoothing: 2, steps: 6000 }),
  "diffusion-2d": tuned("fno", { ...LINEAR, points: 12, batchSize: 4, weightDecay: 0 }),
  "burgers-2d": tuned("resnet", {
    points: 64,
    width: 12,
    hidden: 16,
    kernels: [3, 3, 3, 3],
    batchSize: 2,
    steps: 4000,
  }),
  "ks-2d": tuned("fno", { points: 20, width: 16, layers: 3, modes: 8, batchSize: 4 }),
  "kolmogorov-2d": tuned("fno", {
    points: 32,
    width: 16,
    layers: 5,
    modes: 14,
    batchSize: 4,
    weightDecay: 0.1,
    steps: 3500,
  }),
};

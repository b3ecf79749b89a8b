// The recipe that a run gets unasked. A profile sets the budget, and the data the rest. It never depends on
// names, nor on the symmetries, so that ablations are fair. Its numbers were chosen on validation data.
import { shapeLike } from "../interpolators/resample.ts";
import type { ModelName } from "../models/architecture.ts";
import { type GridShape, pointCount } from "../numerics/grid_fft.ts";
import { rounded } from "../numerics/rounding.ts";
import type { Recipe } from "../training/recipe.ts";
import type { DataTraits } from "./data_traits.ts";
import type { ByDimension, Profile } from "./profiles.ts";

/** What a recipe is for. */
export interface Task {
  profile: Profile;
  model: ModelName;
  /** Training trajectories. */
  samples: number;
  history: number;
  bundle: number;
  /** The real fields of a frame. */
  components: number;
  /** The points along each axis of the data, unfolded. */
  shape: GridShape;
  /** Absent until the data has been measured. The recipe is provisional until then. */
  traits?: DataTraits;
}

const LINE: Recipe = {
  width: 32,
  hidden: 64,
  layers: 4,
  modes: 32,
  gated: true,
  timeModes: 4,
  kernels: [3, 5, 5, 7, 7, 9, 9, 15],
  steps: 2000,
  batchSize: 16,
  optimizer: "soap",
  learningRate: 0.01,
  schedule: "cosine",
  warmupSteps: 100,
  weightDecay: 0.03,
  smoothing: 2,
  inputNoise: 0.02,
  emphasis: 1,
  loss: "root-nmse",
  validations: 8,
};

const PLANE: Recipe = {
  ...LINE,
  width: 16,
  hidden: 32,
  modes: 12,
  kernels: [3, 5, 5, 5],
  steps: 2400,
  batchSize: 4,
  // A stream function reaches across the whole domain, so kernels must not be kept short.
  smoothing: 0,
  inputNoise: 0.01,
  emphasis: 0,
};

const VOLUME: Recipe = {
  ...PLANE,
  width: 12,
  hidden: 24,
  layers: 3,
  modes: 5,
  kernels: [3, 3, 3],
  steps: 1200,
  batchSize: 2,
};

/** What each profile can afford on the usual grid. Its `inputNoise` is the most that any data gets. */
const BUDGETS: Record<Exclude<Profile, "paper">, ByDimension<Recipe>> = {
  quick: [LINE, PLANE, VOLUME],
  standard: [{ ...LINE, steps: 4000 }, { ...PLANE, steps: 6000 }, { ...VOLUME, steps: 3600 }],
  thorough: [
    { ...LINE, layers: 6, steps: 30000, inputNoise: 0.007 },
    { ...PLANE, width: 24, hidden: 48, layers: 6, steps: 20000, inputNoise: 0.003 },
    { ...VOLUME, width: 16, hidden: 32, layers: 4, modes: 6, steps: 12000 },
  ],
};

/** The coarsest grid that is chosen unasked, in x; the one that budgets are meant for, and the finest, in all. */
const GRIDS: ByDimension<{ coarsest: number; usual: number; finest: number }> = [
  { coarsest: 64, usual: 128, finest: 512 },
  { coarsest: 32, usual: 32 * 32, finest: 96 * 96 },
  { coarsest: 16, usual: 16 ** 3, finest: 32 ** 3 },
];

/** What the other models need to train steadily, and the steps that they fit into minutes. */
const FOR_MODEL: Record<ModelName, Partial<Recipe> & { mostSteps: number }> = {
  fno: { mostSteps: Infinity },
  resnet: { learningRate: 0.006, mostSteps: 16000 },
  fno2d: { width: 16, hidden: 32, batchSize: 4, mostSteps: 12000 },
};

/** With fewer steps than this a network has barely left its warm-up. */
const LEAST_STEPS = 800;
/** The budgets are meant for this many trajectories. */
const USUAL_SAMPLES = 16;
/** The most by which more trajectories multiply the steps, so that a profile keeps its order of time. */
const MOST_GROWTH: Record<Exclude<Profile, "paper">, number> = { quick: 3, standard: 4, thorough: 2 };
/** The most by which more fields multiply the width, and the multiple that it is rounded to. */
const MOST_WIDENING = 1.5;
const WIDTH_STEP = 8;
/** Noise must stay well under the change between two frames, so data that changes less than this gets less of it. */
const CHANGE_FOR_FULL_NOISE = 0.1;
/** Where a bundle changes by less than this share of the spread, predicting the change is the easier task. */
const SLOW_CHANGE = 0.5;

const PAPER_EPOCHS = 20;
const PAPER_PASSES = 280;

/** The paper's own sizes and schedule, on the data's own grid. */
function paperRecipe({ model, samples, shape }: Task): Recipe {
  return {
    ...LINE,
    // The paper gives no sizes for its space-time FNO. These make it about as large as the other.
    width: { fno: 256, resnet: 128, fno2d: 64 }[model],
    hidden: 128,
    layers: 5,
    gated: false,
    timeModes: 8,
    points: shape[0],
    steps: PAPER_EPOCHS * PAPER_PASSES * Math.ceil(samples / LINE.batchSize),
    optimizer: "adamw",
    learningRate: 1e-4,
    schedule: "quarters",
    warmupSteps: 0,
    weightDecay: 1e-8,
    smoothing: 0,
    inputNoise: 0,
    emphasis: 0,
    loss: "nmse",
    validations: PAPER_EPOCHS,
  };
}

/** The points in x of the network's grid: what the data needs, within limits, and room for the sizes asked for. */
function choosePoints({ shape, traits }: Task, { modes = 0, kernels }: Partial<Recipe>): number {
  const { coarsest, finest } = GRIDS[shape.length - 1];
  const affordable = Math.round(shape[0] * (finest / pointCount(shape)) ** (1 / shape.length));
  // Shocks stay sharpest on a grid of every so many of the stored points.
  const most = traits?.shocks ? Math.ceil(shape[0] / Math.ceil(shape[0] / affordable)) : affordable;
  const needed = Math.min(Math.max(coarsest, traits?.points ?? 0), most);
  const room = Math.max(2 * modes - 2, ...[kernels ?? []].flat()) * shape[0] / Math.min(...shape);
  // Sizes that are no numbers are refused later, by name.
  return Math.min(shape[0], Math.max(needed, Math.ceil(room) || 0));
}

/** More data lowers the error only if there are steps to learn it in. Otherwise the error levels off. */
function findStepGrowth(profile: Exclude<Profile, "paper">, samples: number): number {
  return Math.min(Math.sqrt(Math.max(1, samples / USUAL_SAMPLES)), MOST_GROWTH[profile]);
}

/** Every field needs channels of its own. A layer's weights go as its width squared, so they grow with the fields. */
function widen(width: number, components: number): number {
  if (components === 1) return width;
  return WIDTH_STEP * Math.round(width * Math.min(Math.sqrt(components), MOST_WIDENING) / WIDTH_STEP);
}

/** The default recipe of a task. `changes` are the user's, which it leaves room for, but does not apply. */
export function defaultRecipe(task: Task, changes: Partial<Recipe>): Recipe {
  const { profile, model, samples, history, bundle, components, shape } = task;
  const { change } = task.traits ?? { change: Infinity };
  if (profile === "paper") return paperRecipe(task);
  const { mostSteps, ...budget } = {
    ...BUDGETS[profile][shape.length - 1],
    ...FOR_MODEL[model],
  };
  const points = choosePoints(task, changes);
  const steps = Math.min(budget.steps * findStepGrowth(profile, samples), mostSteps);
  // A finer grid gets fewer steps, so that a profile takes about as long on any data.
  const cost = Math.max(1, pointCount(shapeLike(shape, points)) / GRIDS[shape.length - 1].usual);
  const noise = rounded(budget.inputNoise * Math.min(1, change / CHANGE_FOR_FULL_NOISE));
  return {
    ...budget,
    width: widen(budget.width, components),
    points,
    steps: Math.max(rounded(steps / cost), LEAST_STEPS),
    // Noise on a single frame cannot be averaged away, so the model would learn to damp the signal with it.
    inputNoise: history === 1 ? 0 : noise,
    increment: change > 0 && change * bundle < SLOW_CHANGE,
  };
}

import type { Recipe } from "../training/recipe.ts";
import type { Rule, Setting } from "./rules.ts";
import { PLANE_RULE } from "./plane_rule.ts";
import { STANDARD_RULES } from "./standard_rules.ts";
import { THOROUGH_RULES } from "./thorough_rules.ts";

/** How much work a run gets: seconds, mostly a minute on one core, several minutes, or the paper's own schedule. */
export type Profile = "quick" | "standard" | "thorough" | "paper";

const PAPER_KERNELS = [3, 5, 5, 7, 7, 9, 9, 15];
const PAPER_EPOCHS = 20, PAPER_PASSES = 280, BATCH_SIZE = 16;

function paperRecipe({ model, samples }: Setting, dataPoints: number): Recipe {
  return {
    // The paper gives no sizes for its space-time FNO. These make it about as large as the other.
    width: { fno: 256, resnet: 128, fno2d: 64 }[model],
    hidden: 128,
    layers: 5,
    modes: 32,
    timeModes: 8,
    kernels: PAPER_KERNELS,
    points: dataPoints,
    steps: PAPER_EPOCHS * PAPER_PASSES * Math.ceil(samples / BATCH_SIZE),
    batchSize: BATCH_SIZE,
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

const SMALL: Recipe = {
  width: 32,
  hidden: 64,
  layers: 4,
  modes: 32,
  timeModes: 4,
  kernels: PAPER_KERNELS,
  steps: 2000,
  batchSize: BATCH_SIZE,
  optimizer: "adamw",
  learningRate: 5e-3,
  schedule: "cosine",
  warmupSteps: 100,
  weightDecay: 1e-8,
  smoothing: 2,
  inputNoise: 0.02,
  emphasis: 0,
  loss: "root-nmse",
  validations: 8,
};

const QUICK_RULES: Rule[] = [
  PLANE_RULE,
  {
    when: { equation: ["kdv"], model: ["fno"], method: ["ar"] },
    use: { steps: 4000, smoothing: 3, emphasis: 1 },
  },
  { when: { model: ["fno2d"] }, use: { width: 16, hidden: 32, batchSize: 4 } },
];

// Noise on a single frame cannot be averaged away, so the model would learn to damp the signal with it.
const LAST_RULE: Rule = { when: { history: [1] }, use: { inputNoise: 0 } };

function applyRules(rules: readonly Rule[], setting: Setting): Recipe {
  return [...rules, LAST_RULE].filter(({ when: { samplesFrom = 0, ...lists }, since = 1 }) =>
    setting.samples >= samplesFrom && setting.edition >= since &&
    Object.entries<readonly unknown[]>(lists).every(([key, list]) =>
      list.includes(setting[key as keyof Setting])
    )
  ).reduce((recipe, { use }) => ({ ...recipe, ...use }), SMALL);
}

interface ProfileSettings {
  recipe(setting: Setting, dataPoints: number): Recipe;
  /** How many generated trajectories validate and test a run, in one dimension and in two. */
  heldOut: readonly { validation: number; test: number }[];
  /** The engine's threads, unless a run names its own. */
  threads?: number;
}

const PLANE_HELD_OUT = { validation: 16, test: 32 };

/** For each profile, its recipe and its held-out data. */
export const PROFILES: Record<Profile, ProfileSettings> = {
  quick: {
    recipe: (setting) => applyRules(QUICK_RULES, setting),
    heldOut: [{ validation: 32, test: 128 }, { validation: 8, test: 16 }],
  },
  standard: {
    recipe: (setting) => applyRules(STANDARD_RULES, setting),
    heldOut: [{ validation: 64, test: 512 }, PLANE_HELD_OUT],
    // As in its records. Threads change the order of sums, and training amplifies the rounding.
    threads: 1,
  },
  thorough: {
    recipe: (setting) => applyRules(THOROUGH_RULES, setting),
    heldOut: [{ validation: 128, test: 512 }, PLANE_HELD_OUT],
    threads: 1,
  },
  paper: { recipe: paperRecipe, heldOut: [{ validation: 512, test: 512 }, PLANE_HELD_OUT] },
};

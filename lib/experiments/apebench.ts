import { SCENARIO_NAMES, SCENARIO_SETS, type ScenarioName, SCENARIOS } from "../generation/scenarios.ts";
import { SCENARIO_RECIPES } from "../runs/scenario_recipes.ts";
import type { Trial } from "./trial.ts";

const NETWORKS = ["Conv", "Res", "UNet", "Dil", "FNO"];

/** The scores of those networks, read off the bar chart of Koehler et al. (NeurIPS 2024) to about ±0.005. */
const CHARTED: Record<ScenarioName, number[]> = {
  "dispersion-1d": [0.032, 0.042, 0.084, 0.070, 0.039],
  "burgers-1d": [0.026, 0.013, 0.065, 0.057, 0.070],
  "kdv-1d": [0.122, 0.873, 0.096, 0.076, 0.209],
  "ks-1d": [0.268, 0.260, 0.193, 0.156, 0.537],
  "diffusion-2d": [0.016, 0.022, 0.044, 0.040, 0.077],
  "burgers-2d": [0.147, 0.053, 0.161, 0.139, 0.329],
  "ks-2d": [0.478, 0.450, 0.332, 0.292, 0.302],
  "kolmogorov-2d": [0.879, 0.912, 0.824, 0.873, 0.687],
};

/** Each scenario, without symmetries and with "full". */
const FIRST_SEED: Trial[] = SCENARIO_NAMES.flatMap((scenario) =>
  (["none", "full"] as const).map((augmentation): Trial => ({
    equation: scenario,
    protocol: "apebench",
    scenario,
    seconds: (SCENARIO_SETS.test.frames - 1) * SCENARIOS[scenario].dt,
    model: SCENARIO_RECIPES[scenario].model,
    method: "ar",
    symmetries: augmentation === "full" ? ["full"] : [],
    augmentation,
    samples: SCENARIO_SETS.train.samples,
    interpolation: "fourier",
    profile: "standard",
    charted: Object.fromEntries(NETWORKS.map((network, i) => [network, CHARTED[scenario][i]])),
  }))
);

/** Scenarios in one dimension take seconds, so they are trained with two more seeds. */
const REPEATED = FIRST_SEED.filter(({ equation }) => equation.endsWith("-1d"));

/** The runs of the experiment "apebench". */
export const APEBENCH_TRIALS: Trial[] = [
  ...FIRST_SEED,
  ...[1, 2].flatMap((seed) => REPEATED.map((trial) => ({ ...trial, seed }))),
];

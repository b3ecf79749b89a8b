import { PLANE_RULE } from "./plane_rule.ts";
import type { Rule } from "./rules.ts";

const FNO_AR = { model: ["fno"], method: ["ar"], dimensions: [1] } as const;

/**
 * The `thorough` profile, as changes to the small recipe. Later rules win. Those of the autoregressive FNO were
 * chosen on validation data; the other models get the steps that fit the profile's time.
 */
export const THOROUGH_RULES: Rule[] = [
  {
    when: {},
    use: {
      optimizer: "soap",
      learningRate: 0.01,
      weightDecay: 0.03,
      steps: 30000,
      layers: 5,
      inputNoise: 0.007,
    },
  },
  {
    when: { equation: ["kdv"] },
    use: { points: 128, smoothing: 3, emphasis: 3, inputNoise: 0.005, weightDecay: 0.01 },
  },
  { when: { equation: ["kdv"], ...FNO_AR }, use: { steps: 40000 } },
  {
    when: { equation: ["ks"] },
    use: { points: 64, modes: 28, smoothing: 3, inputNoise: 0.005, steps: 24000 },
  },
  { when: { equation: ["burgers"] }, use: { points: 128, steps: 10000, inputNoise: 0.001, increment: true } },

  PLANE_RULE,
  { when: { dimensions: [2] }, use: { width: 24, hidden: 48, modes: 14, batchSize: 8, steps: 24000 } },

  { when: { model: ["resnet"] }, use: { learningRate: 0.006, steps: 16000 } },
  { when: { model: ["fno2d"] }, use: { width: 16, hidden: 32, batchSize: 4, steps: 12000 } },
];

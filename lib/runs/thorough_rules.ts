import type { Rule } from "./rules.ts";

/** The `thorough` profile, as changes to the `quick` one. Later rules win. All were chosen on validation data. */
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
  { when: { equation: ["kdv"] }, use: { points: 128, smoothing: 3, emphasis: 1 } },
  { when: { equation: ["ks"] }, use: { points: 64, modes: 28, inputNoise: 0.01 } },
  { when: { equation: ["burgers"] }, use: { points: 128, inputNoise: 0.003 } },
];

import { PLANE_RULE } from "./plane_rule.ts";
import type { Rule } from "./rules.ts";

const KDV_FNO = { equation: ["kdv"], model: ["fno"] } as const;
const KDV_AR = { ...KDV_FNO, method: ["ar"] } as const;
const KDV_NO = { ...KDV_FNO, method: ["no"] } as const;
const KDV_RESNET = { equation: ["kdv"], model: ["resnet"] } as const;
const KS = { equation: ["ks"] } as const;
const KS_AR = { ...KS, model: ["fno"], method: ["ar"], protocol: ["default"] } as const;
const BURGERS = { equation: ["burgers"], model: ["fno"] } as const;
const LONG = { protocol: ["long"], model: ["fno"], method: ["ar"], samplesFrom: 512 } as const;

/** With fewer steps or smaller networks, the budget and not the data set the error. */
const SECOND_EDITION: Rule[] = [
  { when: { ...KDV_AR, protocol: ["default"], samplesFrom: 512 }, use: { steps: 18000 } },
  { when: KS_AR, use: { steps: 4000 } },
  { when: { ...KS_AR, samplesFrom: 64 }, use: { steps: 8000 } },
  { when: { ...KS_AR, samplesFrom: 128 }, use: { steps: 16000 } },
  { when: BURGERS, use: { steps: 3000 } },
  { when: { ...BURGERS, samplesFrom: 64 }, use: { steps: 6000 } },
  { when: { ...BURGERS, method: ["no"], samplesFrom: 512 }, use: { steps: 12000 } },
  { when: { ...LONG, equation: ["kdv"] }, use: { layers: 8, inputNoise: 0.015 } },
  {
    when: { ...LONG, ...KS },
    use: { width: 64, hidden: 128, batchSize: 64, steps: 36000, inputNoise: 0.001, weightDecay: 0.01 },
  },
];

/**
 * The `standard` profile, as changes to the `quick` one. Later rules win. docs/results.md says how
 * they were chosen.
 */
export const STANDARD_RULES: Rule[] = [
  { when: {}, use: { optimizer: "soap", learningRate: 0.01, weightDecay: 0.03, steps: 4000 } },
  { when: { samplesFrom: 256 }, use: { steps: 8000, inputNoise: 0.01 } },

  { when: { equation: ["kdv"] }, use: { points: 96, steps: 1500, smoothing: 3, emphasis: 1 } },
  { when: { ...KDV_AR, samplesFrom: 128 }, use: { steps: 3000, smoothing: 2.5, emphasis: 2 } },
  { when: { ...KDV_AR, samplesFrom: 256 }, use: { steps: 6000, layers: 5, inputNoise: 0.007, emphasis: 3 } },
  {
    when: { ...KDV_AR, samplesFrom: 512 },
    use: { steps: 12000, points: 128, smoothing: 2, inputNoise: 0.005 },
  },
  { when: KDV_NO, use: { width: 24, layers: 6, smoothing: 2 } },
  { when: { ...KDV_NO, samplesFrom: 128 }, use: { steps: 2500 } },
  { when: { ...KDV_NO, samplesFrom: 256 }, use: { steps: 4000 } },
  { when: { ...KDV_NO, samplesFrom: 512 }, use: { steps: 7000, width: 32 } },

  { when: { model: ["resnet"] }, use: { learningRate: 0.006 } },
  { when: KDV_RESNET, use: { width: 24, kernels: [3, 5, 5, 7, 7, 9] } },
  { when: { ...KDV_RESNET, method: ["no"] }, use: { kernels: [3, 5, 5, 7, 7, 9, 9, 15] } },
  { when: { ...KDV_RESNET, samplesFrom: 128 }, use: { steps: 2000, emphasis: 2 } },

  { when: KS, use: { points: 64, modes: 28, steps: 1500, inputNoise: 0.01 } },
  { when: { ...KS, method: ["ar"], samplesFrom: 256 }, use: { steps: 3000, inputNoise: 0.006 } },
  { when: { ...KS, method: ["ar"], samplesFrom: 512 }, use: { steps: 8000 } },

  { when: { equation: ["burgers"] }, use: { points: 128, steps: 800, inputNoise: 0.003 } },

  { when: LONG, use: { steps: 24000, width: 48, inputNoise: 0.01 } },
  { when: { ...LONG, ...KS }, use: { steps: 40000, layers: 7, inputNoise: 0.004 } },

  { when: { model: ["fno2d"] }, use: { width: 16, hidden: 32, batchSize: 4 } },
  { when: { model: ["fno2d"], samplesFrom: 512 }, use: { steps: 8000 } },

  ...SECOND_EDITION.map((rule) => ({ ...rule, since: 2 })),

  PLANE_RULE,
  { when: { dimensions: [2] }, use: { steps: 6000 } },
];

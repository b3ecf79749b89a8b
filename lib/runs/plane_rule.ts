import type { Rule } from "./rules.ts";

/** The `quick` recipe in two dimensions, which the larger profiles build on. Chosen on validation data. */
export const PLANE_RULE: Rule = {
  when: { dimensions: [2] },
  use: {
    points: 32,
    width: 16,
    hidden: 32,
    layers: 4,
    modes: 12,
    kernels: [3, 5, 5, 5],
    batchSize: 4,
    steps: 2400,
    optimizer: "soap",
    learningRate: 0.01,
    weightDecay: 0.03,
    // A stream function reaches across the whole domain, so kernels must not be kept short.
    smoothing: 0,
    inputNoise: 0.01,
  },
};

import type { Recipe } from "../../training/recipe.ts";
import { type Flags, given, type Values } from "../verb.ts";

const section = "The recipe (each option changes one setting of the profile)";

export const recipeFlags = {
  steps: { type: "integer", least: 1, section, help: "optimiser steps" },
  batchSize: { type: "integer", least: 1, section, help: "windows in a batch" },
  learningRate: { type: "number", section, help: "the peak learning rate" },
  weightDecay: { type: "number", section, help: "decoupled weight decay" },
  inputNoise: { type: "number", section, help: "noise on the inputs, as a share of the data's deviation" },
  smoothing: {
    type: "number",
    section,
    help: "modes over which spectral weights stay smooth; 0 is off (FNOs)",
  },
  emphasis: { type: "number", section, help: "draw a trajectory in proportion to its peak to this power" },
  mixedShare: { type: "number", section, help: "the share of windows that gα or superposition mixes" },
  predicts: {
    type: "text",
    value: "WHAT",
    choices: ["frames", "change"],
    section,
    help: "the frames themselves, or their change since the last one read",
  },
  optimizer: { type: "text", value: "NAME", choices: ["adamw", "soap"], section, help: "the optimiser" },
  loss: { type: "text", value: "NAME", choices: ["nmse", "root-nmse"], section, help: "the loss" },
  width: { type: "integer", least: 1, section, help: "channels in each layer" },
  hidden: { type: "integer", least: 1, section, help: "channels in the layer before the output" },
  layers: { type: "integer", least: 1, section, help: "Fourier layers (FNOs)" },
  modes: { type: "integer", least: 1, section, help: "Fourier modes in space (FNOs)" },
  layerKind: {
    type: "text",
    value: "KIND",
    choices: ["gated", "plain"],
    section,
    help: "layers that add a gated product to their input, or the FNO paper's (fno)",
  },
  timeModes: { type: "integer", least: 1, section, help: "Fourier modes in time (fno-spacetime)" },
  kernels: { type: "text", value: "LIST", section, help: "taps in each layer, such as 3,5,7 (resnet)" },
  modelPoints: {
    type: "integer",
    least: 2,
    section,
    help: "the points in x of the grid that the network works on",
  },
} as const satisfies Flags;

/** The changes to a recipe that the flags ask for. */
export function recipeFrom(values: Values<typeof recipeFlags>): Partial<Recipe> {
  const keys = Object.keys(recipeFlags) as (keyof typeof recipeFlags)[];
  const { kernels, modelPoints, predicts, layerKind, ...same } = Object.fromEntries(
    keys.map((key) => [key, values[key]]),
  ) as typeof values;
  const increment = predicts === undefined ? undefined : predicts === "change";
  const gated = layerKind === undefined ? undefined : layerKind === "gated";
  return given({ ...same, increment, gated, kernels: kernels?.split(",").map(Number), points: modelPoints });
}

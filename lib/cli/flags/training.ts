import type { Flags } from "../verb.ts";
import { augmentationFlags } from "./augmentation.ts";
import { autoEquationFlags } from "./auto_equation.ts";
import { engineFlags } from "./engine.ts";
import { protocolFlags } from "./protocol.ts";
import { readingFlags } from "./reading.ts";
import { recipeFlags } from "./recipe.ts";
import { solverFlags } from "./solver.ts";

/** Every flag of the verb train. */
export const trainingFlags = {
  ...autoEquationFlags,
  samples: {
    type: "integer",
    least: 1,
    help: "training trajectories to generate; with --data, how many of its training set to use",
  },
  data: {
    type: "inputs",
    value: "FILE",
    help: "trajectories of your own, in files or a folder, split for training, validation and test",
  },
  test: {
    type: "inputs",
    value: "FILE",
    help: "trajectories to score the model on, in place of held-out ones",
  },
  validation: {
    type: "inputs",
    value: "FILE",
    help: "trajectories to select its weights by, in place of held-out ones",
  },
  testSamples: {
    type: "number",
    value: "N",
    help:
      "the split: trajectories of --data to test on, as a count or a share; default 0.1. Or how many to generate",
  },
  validationSamples: {
    type: "number",
    value: "N",
    help: "the same for validation; 0 keeps the last weights",
  },
  model: {
    type: "text",
    value: "NAME",
    default: "fno",
    help: "the network: fno, resnet, fno-spacetime",
  },
  method: {
    type: "text",
    value: "NAME",
    choices: ["ar", "no"],
    default: "ar",
    help: "autoregressive or neural operator",
  },
  ...augmentationFlags,
  symmetries: {
    ...augmentationFlags.symmetries,
    help: `${augmentationFlags.symmetries.help}; without an equation, none or shifts`,
  },
  equivariant: {
    type: "switch",
    help: "train and predict in a canonical frame, which keeps the symmetries exactly",
  },
  profile: {
    type: "text",
    value: "P",
    choices: ["quick", "standard", "thorough", "paper"],
    default: "quick",
    help: "the recipe",
  },
  seed: { type: "integer", default: 0, help: "seeds the training data, the weights and the batches" },
  out: {
    type: "path",
    value: "DIR",
    help: "the folder for the checkpoint and result.json; a stopped run resumes from it",
  },
  force: { type: "switch", help: "start afresh, replacing the folder's checkpoint" },
  history: {
    type: "integer",
    least: 1,
    help: "frames that the model reads; default 20, or 2 in two dimensions",
  },
  bundle: {
    type: "integer",
    least: 1,
    help: "frames that it predicts at once (ar); default 20, or 1 in two dimensions",
  },
  start: { type: "integer", help: "the first frame that the model reads in validation and test" },
  horizon: {
    type: "integer",
    least: 1,
    help: "frames predicted in the test; default all after the first 40",
  },
  pushforward: { type: "switch", help: "start every second step from the model's own prediction" },
  ...engineFlags,
  threads: {
    ...engineFlags.threads,
    help: `${engineFlags.threads.help}; 1 in the standard and thorough profiles`,
  },
  ...recipeFlags,
  ...protocolFlags,
  solver: solverFlags.solver,
  ...readingFlags,
  length: protocolFlags.length,
} as const satisfies Flags;

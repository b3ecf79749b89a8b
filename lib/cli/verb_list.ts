import type { Verb } from "./verb.ts";

interface Entry {
  readonly summary: string;
  /** Verbs load on demand, so that none waits for the libraries of another. */
  load(): Promise<{ default: Pick<Verb, "description" | "examples" | "flags"> }>;
}

export const VERBS: Readonly<Record<string, Entry>> = {
  generate: {
    summary: "solve an equation from random initial conditions",
    load: () => import("./verbs/generate.ts"),
  },
  solve: { summary: "solve again from each first frame of a file", load: () => import("./verbs/solve.ts") },
  inspect: {
    summary: "show what is in a file, and how well it obeys an equation",
    load: () => import("./verbs/inspect.ts"),
  },
  discover: {
    summary: "find the equation that a file obeys, and its symmetries",
    load: () => import("./verbs/discover.ts"),
  },
  symmetries: {
    summary: "derive the Lie point symmetries of an equation",
    load: () => import("./verbs/symmetries.ts"),
  },
  augment: {
    summary: "write transformed copies of each trajectory of a file",
    load: () => import("./verbs/augment.ts"),
  },
  plan: {
    summary: "write the moves that a file bears, for your own PyTorch or JAX loop",
    load: () => import("./verbs/plan.ts"),
  },
  train: { summary: "train a neural solver, score it and save it", load: () => import("./verbs/train.ts") },
  predict: {
    summary: "continue trajectories with a trained model",
    load: () => import("./verbs/predict.ts"),
  },
  evaluate: {
    summary: "score a model on test data, or say which of two is better",
    load: () => import("./verbs/evaluate.ts"),
  },
  export: { summary: "write a trained model as ONNX", load: () => import("./verbs/export.ts") },
  sweep: {
    summary: "run the parts of an experiment that have no record yet",
    load: () => import("./verbs/sweep.ts"),
  },
  results: {
    summary: "show the recorded results beside the published ones",
    load: () => import("./verbs/results.ts"),
  },
};

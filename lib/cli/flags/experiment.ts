import { FILTER_KEYS, type PlanOptions, type TrialFilter } from "../../experiments/plan.ts";
import type { Flags, Values } from "../verb.ts";
import { recipeFlags, recipeFrom } from "./recipe.ts";

const section = "Filters (each takes a list with commas)";

/** The flags that say which runs and which records are meant. */
export const experimentFlags = {
  profile: {
    type: "text",
    value: "P",
    choices: ["quick", "standard", "thorough", "paper"],
    help: "the recipe; default standard, or a run's own. Runs that fix another are left out",
  },
  seed: { type: "integer", help: "default 0, or a run's own. Runs that fix another are left out" },
  testSamples: { type: "integer", least: 1, help: "test trajectories; default the profile's" },
  results: {
    type: "path",
    value: "DIR",
    help: "the only folder of records to use; default LPSDA_RESULTS, else the project's own",
  },
  equation: {
    type: "text",
    value: "LIST",
    section,
    help: "kdv, ks, burgers, navier-stokes, nls, forced-flow; or a scenario, such as kdv-1d",
  },
  protocol: { type: "text", value: "LIST", section, help: "default, 20s, text, long, apebench" },
  model: { type: "text", value: "LIST", section, help: "fno, resnet, fno-spacetime" },
  method: { type: "text", value: "LIST", section, help: "ar, no" },
  augmentation: {
    type: "text",
    value: "LIST",
    section,
    help: "none, some (of the paper's symmetries), paper (all of them), full",
  },
  samples: { type: "text", value: "LIST", section, help: "training trajectories, such as 16,64" },
  ...recipeFlags,
} as const satisfies Flags;

export function planFrom(values: Values<typeof experimentFlags>): PlanOptions {
  const lists = FILTER_KEYS.map((key) => [
    key,
    values[key]?.split(",").map((word) => word.trim()).map((word) =>
      /^\d+$/.test(word) ? Number(word) : word
    ),
  ]);
  const { profile, seed, testSamples } = values;
  return {
    profile,
    seed,
    testSamples,
    recipe: recipeFrom(values),
    only: Object.fromEntries(lists) as TrialFilter,
  };
}

import { chooseSymmetries, requireStrengths } from "../augmentation/selection.ts";
import type { Protocol } from "../generation/protocol.ts";
import type { Scenario } from "../generation/scenarios.ts";
import { shapeOf, type Walls } from "../grids/axis.ts";
import { type Interpolation, INTERPOLATIONS } from "../interpolators/interpolator.ts";
import { type ModelName, MODELS } from "../models/architecture.ts";
import { chooseReferenceSolver, settleOptions, type SolverName } from "../solvers/problem.ts";
import { requireChoice, requireInteger } from "../support/checks.ts";
import { InputError } from "../support/errors.ts";
import type { SymmetrySelection } from "../symmetries/select.ts";
import type { Recipe } from "../training/recipe.ts";
import { unfoldedGrid, wallsOf } from "../grids/unfold.ts";
import type { DataTraits } from "./data_traits.ts";
import { defaultRecipe } from "./default_recipe.ts";
import { type FramePlan, planFrames } from "./frames.ts";
import type { Method, RunRequest } from "./options.ts";
import { type Profile, PROFILES } from "./profiles.ts";
import { settleRecipe } from "./run_recipe.ts";
import { type Source, sourceOf } from "./run_source.ts";
import { SCENARIO_RECIPES } from "./scenario_recipes.ts";

/** Raised whenever the same description would train to another result. No record or checkpoint expires by it. */
export const TRAINING_VERSION = 2;

/** A run with every default filled in. Plain data: equal descriptions give equal results on one engine. */
export interface RunDescription extends FramePlan {
  /** A name such as "kdv", or the equation's canonical text. Empty if there is none. */
  equation: string;
  /** How the data is generated; or, for a user's own, its checksum. */
  data: { protocol: Protocol; generator: number } | { scenario: Scenario; generator: number } | {
    sha256: string;
  };
  /** The solver of a protocol's data. If absent, "etdrk4"; or "cole-hopf" or "finite-volume" where "auto" is that. */
  solver?: SolverName | "auto";
  /** Training trajectories. */
  samples: number;
  /** Validation trajectories. */
  validationSamples: number;
  /** Test trajectories. */
  testSamples: number;
  /** Present if a single trajectory is split by time, and not in the usual way: the frames that are held out. */
  heldFrames?: { valid: number; test: number };
  /** Present if the validation data was given apart: its checksum. */
  validationData?: { sha256: string };
  /** The same for the test data. */
  testData?: { sha256: string };
  /** The kind of network. */
  model: ModelName;
  /** Autoregressive or neural operator. */
  method: Method;
  /** Whether the pushforward trick is used. */
  pushforward: boolean;
  /** The names of the symmetries that augment each batch. */
  symmetries: string[];
  /** Present if they were chosen as "full", which resamples in time. */
  full?: true;
  /** Present if their ranges follow from the data: the strengths that were set. Else the ranges are the paper's. */
  strengths?: Record<string, number>;
  /** Present if the model works in a canonical frame. */
  equivariant?: true;
  /** Present if the data is between walls: those of each axis, or null. A protocol is then the unfolded data's. */
  walls?: readonly (Walls | null)[];
  /** How augmentation shifts a frame. */
  interpolation: Interpolation;
  /** The profile that the recipe began as. */
  profile: Profile;
  /** The network's size and the schedule. */
  recipe: Recipe;
  /** Seeds the training data, the weights and the batches. */
  seed: number;
  /** The version of the training procedure. */
  training: number;
}

/** The symmetries that a run's options choose. */
export function selectionOf({ symmetries, equation, scenario }: RunRequest): SymmetrySelection {
  return symmetries ?? ((equation ?? scenario) === undefined ? "none" : "full");
}

function describeSymmetries(
  options: RunRequest,
  { equation, layout, inPaperUnits }: Source,
): Pick<RunDescription, "symmetries" | "full" | "strengths" | "equivariant"> {
  const { strengths = {}, equivariant } = options;
  const choice = chooseSymmetries(equation, selectionOf(options), layout);
  requireStrengths(strengths, choice);
  if (equivariant && !equation) {
    throw new InputError("equivariant needs the equation, whose symmetries it keeps.");
  }
  // Symmetries that are named on the paper's own data have the paper's ranges.
  const asInPaper = inPaperUnits && !choice.full && Object.keys(strengths).length === 0;
  return {
    symmetries: choice.symmetries.map(({ name }) => name),
    ...choice.full && { full: true },
    ...!asInPaper && choice.symmetries.length > 0 && { strengths },
    ...equivariant && { equivariant: true },
  };
}

function describeSolver({ solver }: RunRequest, { equation, data }: Source): RunDescription["solver"] {
  if (equation && "protocol" in data) {
    const settled = settleOptions(equation, { solver }).solver;
    return settled === chooseReferenceSolver(equation) ? undefined : settled;
  }
  if (solver === undefined) return undefined;
  throw new InputError("solver is for data that a protocol generates. Leave it out with data or a scenario.");
}

/** The profile that a run's options choose. */
export function profileOf(options: RunRequest): Profile {
  const usual = options.scenario === undefined ? "quick" : "standard";
  return requireChoice("profile", options.profile ?? usual, Object.keys(PROFILES) as Profile[]);
}

/**
 * Fills in a run's defaults, and refuses impossible settings by name. It generates and trains nothing, so the recipe
 * is provisional until the `traits` of the training data are given.
 */
export function describeRun(
  options: RunRequest,
  source = sourceOf(options, profileOf(options)),
  traits?: DataTraits,
): RunDescription {
  const profile = profileOf(options);
  const tuned = options.scenario && profile === "standard" ? SCENARIO_RECIPES[options.scenario] : undefined;
  const model = requireChoice(
    "model",
    options.model ?? tuned?.model ?? "fno",
    Object.keys(MODELS) as ModelName[],
  );
  const method = requireChoice("method", options.method ?? "ar", ["ar", "no"]);
  const { equation, layout, data, samples, validationSamples, testSamples } = source;
  const shape = shapeOf(unfoldedGrid(layout.axes));
  const plan = planFrames(options, source.frames, source.heldFrames, shape.length);
  const changes = options.recipe ?? {};
  const frames = { ...plan, components: layout.components.length };
  const base = tuned?.recipe ?? defaultRecipe({ profile, model, samples, ...frames, shape, traits }, changes);
  return JSON.parse(JSON.stringify(
    {
      equation: equation?.name ?? "",
      ...{ data, samples, validationSamples, testSamples, model, method },
      ...source.split,
      solver: describeSolver(options, source),
      ...plan,
      pushforward: Boolean(options.pushforward),
      ...describeSymmetries(options, source),
      walls: wallsOf(layout),
      interpolation: requireChoice("interpolation", options.interpolation ?? "fourier", INTERPOLATIONS),
      profile,
      recipe: settleRecipe(base, changes, model, frames, shape),
      seed: requireInteger("seed", options.seed ?? 0, 0),
      training: TRAINING_VERSION,
    } satisfies RunDescription,
  ));
}

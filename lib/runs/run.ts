import { type Choice, choose, requireStrengths } from "../augmentation/selection.ts";
import type { System } from "../equations/equation.ts";
import type { Protocol } from "../generation/protocol.ts";
import type { Scenario } from "../generation/scenarios.ts";
import { shapeOf, type Walls } from "../grids/axis.ts";
import { type Interpolation, INTERPOLATIONS } from "../interpolators/interpolator.ts";
import { type ModelName, MODELS } from "../models/architecture.ts";
import { requireChoice, requireInteger } from "../support/checks.ts";
import { InputError } from "../support/errors.ts";
import { symmetriesOf, type SymmetrySelection } from "../symmetries/select.ts";
import type { Recipe } from "../training/recipe.ts";
import { unfoldedGrid, wallsOf } from "../grids/unfold.ts";
import { fitRecipe, type Traits } from "./fitted_recipe.ts";
import { type FramePlan, planFrames } from "./frames.ts";
import type { RunRequest } from "./options.ts";
import { type Profile, PROFILES } from "./profiles.ts";
import { EDITIONS, type Method, type Setting } from "./rules.ts";
import { recipeOf } from "./run_recipe.ts";
import { type Source, sourceOf } from "./run_source.ts";
import { SCENARIO_RECIPES } from "./scenario_recipes.ts";

/** Raised whenever the same description would train to another result, which retires records and checkpoints. */
const TRAINING_VERSION = 1;

/** A run with every default filled in. Plain data: equal descriptions give equal results on one engine. */
export interface RunDescription extends FramePlan {
  /** A name such as "kdv", or the equation's canonical text. Empty if there is none. */
  equation: string;
  /** How the data is generated; or, for a user's own, its checksum. */
  data: { protocol: Protocol; generator: number } | { scenario: Scenario; generator: number } | {
    sha256: string;
  };
  /** Training trajectories. */
  samples: number;
  /** Validation trajectories. */
  validationSamples: number;
  /** Test trajectories. */
  testSamples: number;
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

/** A scheme that holds the mean fails the test of the data against its equation, yet keeps its mirrors exactly. */
function vouchedFor(data: Source["data"], { full, symmetries }: Choice): Record<string, number> {
  if (!(full && "scenario" in data && data.scenario.scheme.keepsMean)) return {};
  return Object.fromEntries(
    symmetries.filter(({ kind }) => kind === "discrete").map(({ name }) => [name, 1]),
  );
}

function symmetryPartOf(
  options: RunRequest,
  { equation, data, layout, inPaperUnits }: Source,
): Pick<RunDescription, "symmetries" | "full" | "strengths" | "equivariant"> {
  const { strengths = {}, equivariant } = options;
  const choice = choose(equation, selectionOf(options), layout);
  requireStrengths(strengths, choice);
  if (equivariant && !equation) {
    throw new InputError("equivariant needs the equation, whose symmetries it keeps.");
  }
  const asInPaper = inPaperUnits && !choice.full && Object.keys(strengths).length === 0;
  return {
    symmetries: choice.symmetries.map(({ name }) => name),
    ...choice.full && { full: true },
    ...!asInPaper && choice.symmetries.length > 0 &&
      { strengths: { ...vouchedFor(data, choice), ...strengths } },
    ...equivariant && { equivariant: true },
  };
}

function isPlainScalar({ components, auxiliaries, evolution: [{ left, right }] }: System): boolean {
  const isPlainRate = left.length === 1 && left[0].factors[0].orders[0] === 0;
  return components.join() === "u" && auxiliaries.length === 0 && isPlainRate &&
    right.every(({ wave }) => !wave);
}

/** Whether a run's recipe follows from its data. The small profiles keep theirs for one real u on a line. */
export function followsData(profile: Profile, { equation, data, layout, inPaperUnits }: Source): boolean {
  if (profile === "standard" && "scenario" in data) return false;
  if (profile === "thorough") return !inPaperUnits;
  const scalarLine = layout.axes.length === 1 && !wallsOf(layout) && layout.components.join() === "u";
  return profile !== "paper" && !(scalarLine && (!equation || isPlainScalar(equation.system)));
}

/** The profile that a run's options choose. */
export function profileOf(options: RunRequest): Profile {
  const usual = options.scenario === undefined ? "quick" : "standard";
  return requireChoice("profile", options.profile ?? usual, Object.keys(PROFILES) as Profile[]);
}

/**
 * Fills in a run's defaults, and refuses impossible settings by name. It generates and trains nothing, so a recipe
 * that follows from the data is provisional until its `traits` are given.
 */
export function describeRun(
  options: RunRequest,
  source = sourceOf(options, profileOf(options)),
  traits?: Traits,
  edition: number = EDITIONS[0],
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
  const plan = planFrames(options, source.frames, options.data?.length === 1, shape.length);
  const protocol = typeof options.protocol === "object" ? options.protocol.base : options.protocol;
  const setting: Setting = {
    // What was tuned on an equation's own data says nothing about a user's.
    equation: options.data || options.scenario || followsData(profile, source) ? "" : equation!.name,
    protocol: protocol ?? "default",
    model,
    method,
    samples,
    history: plan.history,
    dimensions: shape.length,
    edition,
  };
  const base = tuned?.recipe ?? PROFILES[profile].recipe(setting, shape[0]);
  const frames = { ...plan, components: layout.components.length };
  return JSON.parse(JSON.stringify(
    {
      equation: equation?.name ?? "",
      ...{ data, samples, validationSamples, testSamples, model, method },
      ...plan,
      pushforward: Boolean(options.pushforward),
      ...symmetryPartOf(options, source),
      walls: wallsOf(layout),
      interpolation: requireChoice("interpolation", options.interpolation ?? "fourier", INTERPOLATIONS),
      profile,
      recipe: recipeOf(
        traits ? fitRecipe(base, traits, plan.bundle) : base,
        options.recipe ?? {},
        model,
        frames,
        shape,
      ),
      seed: requireInteger("seed", options.seed ?? 0, 0),
      training: TRAINING_VERSION,
    } satisfies RunDescription,
  ));
}

/** What a run's options meant under each earlier edition of the recipes that allowed them. */
export function formerRuns(options: RunRequest, source?: Source, traits?: Traits): RunDescription[] {
  return EDITIONS.slice(1).flatMap((edition) => {
    try {
      return [describeRun(options, source, traits, edition)];
    } catch (error) {
      if (error instanceof InputError) return [];
      throw error;
    }
  });
}

/** What a run's options meant in version 0.1, where ranges were fixed and the default was "all". */
export function withFixedRanges(
  run: RunDescription,
  { equation, symmetries, strengths = {} }: RunRequest,
): RunDescription {
  if (equation === undefined || Object.keys(strengths).length > 0 || run.full && symmetries !== undefined) {
    return run;
  }
  const { full, strengths: _, ...rest } = run;
  return full ? { ...rest, symmetries: symmetriesOf(equation, "all").map(({ name }) => name) } : rest;
}

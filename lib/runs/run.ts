import { GENERATOR_VERSION } from "../datasets/generate.ts";
import { type Protocol, protocolFor } from "../datasets/protocol.ts";
import { parseEquation } from "../equations/parse.ts";
import type { Trajectory } from "../equations/trajectory.ts";
import { type Interpolation, INTERPOLATIONS } from "../interpolators/interpolator.ts";
import { buildModel, type ModelName, MODELS } from "../models/architecture.ts";
import { requireChoice, requireInteger, requireKnownKeys } from "../support/checks.ts";
import { digest } from "../support/digest.ts";
import { InputError } from "../support/errors.ts";
import { symmetriesOf } from "../symmetries/select.ts";
import { requireOneSize } from "../training/inference.ts";
import { checkRecipe, type Recipe } from "../training/recipe.ts";
import { type FramePlan, planFrames } from "./frames.ts";
import type { RunOptions } from "./options.ts";
import { type Profile, PROFILES } from "./profiles.ts";
import type { Method } from "./rules.ts";
import { splitCounts } from "./split.ts";

/** Raised whenever the same description would train to another result, which retires records and checkpoints. */
const TRAINING_VERSION = 1;
const MOST_ACTIVATIONS = 2 ** 29;

/** A run with every default filled in. Plain data: equal descriptions give equal results on one engine. */
export interface RunDescription extends FramePlan {
  /** A name such as "kdv", or the equation's canonical text. */
  equation: string;
  /** How the data is generated; or, for a user's own, its checksum. */
  data: { protocol: Protocol; generator: number } | { sha256: string };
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

function checksumOf(data: readonly Trajectory[]): string {
  return digest(
    ...data.flatMap((
      { values, length, origin, dt, startTime },
    ) => [`${[length, origin, dt, startTime]}`, values]),
  );
}

function requireTrajectories(data: readonly Trajectory[]): void {
  requireOneSize("data", data);
  const broken = data.findIndex(({ values, frames, points, length, dt }) =>
    values?.length !== frames * points || !(length > 0 && dt > 0) || !values.every(Number.isFinite)
  );
  if (broken < 0) return;
  throw new InputError(
    `Trajectory ${broken} of data needs frames × points finite values, and a positive length and dt.`,
  );
}

type Source = Pick<RunDescription, "data" | "samples" | "validationSamples" | "testSamples">;

function sourceOf(options: RunOptions, profile: Profile): Source & { frames: number; points: number } {
  const { data, samples } = options;
  if (data === undefined) {
    if (samples === undefined) {
      throw new InputError("Give samples, the number of trajectories to generate, or data.");
    }
    const protocol = protocolFor(options.equation, options.protocol);
    return {
      data: { protocol, generator: GENERATOR_VERSION },
      samples: requireInteger("samples", samples, 1),
      validationSamples: PROFILES[profile].validationSamples,
      testSamples: requireInteger("testSamples", options.testSamples ?? PROFILES[profile].testSamples, 1),
      frames: protocol.frames,
      points: protocol.points,
    };
  }
  for (const name of ["protocol", "testSamples"] as const) {
    if (options[name] !== undefined) {
      throw new InputError(`${name} is for generated data. Leave it out when giving data.`);
    }
  }
  requireTrajectories(data);
  const { train, valid, test } = splitCounts(data.length);
  return {
    data: { sha256: checksumOf(data) },
    samples: requireInteger(
      `samples, after ${data.length - train} of the data's trajectories are held out,`,
      samples ?? train,
      1,
      train,
    ),
    validationSamples: valid,
    testSamples: test,
    frames: data[0].frames,
    points: data[0].points,
  };
}

/** The profile's recipe, shrunk to fit a small grid or bundle, with the user's changes, which are never shrunk. */
function recipeOf(
  base: Recipe,
  changes: Partial<Recipe>,
  model: ModelName,
  plan: FramePlan,
  dataPoints: number,
): Recipe {
  const given = Object.fromEntries(Object.entries(changes).filter(([, value]) => value !== undefined));
  const recipe: Recipe = { ...base, points: base.points && Math.min(base.points, dataPoints), ...given };
  const points = requireInteger("points", recipe.points ?? dataPoints, 2, dataPoints);
  recipe.modes = changes.modes ?? Math.min(base.modes!, Math.floor(points / 2) + 1);
  recipe.timeModes = changes.timeModes ?? Math.min(base.timeModes!, Math.ceil(plan.bundle / 2));
  for (const size of ["layers", "modes", "timeModes", "kernels"] as const) {
    if (!MODELS[model].sizes.includes(size)) delete recipe[size];
  }
  if (recipe.modes === undefined) delete recipe.smoothing;
  requireKnownKeys(`The recipe of the model ${model}`, given, Object.keys(recipe));
  checkRecipe(recipe);
  buildModel(model, recipe, plan, points);
  const depth = recipe.layers ?? recipe.kernels!.length, times = recipe.timeModes ? plan.bundle : 1;
  if (recipe.batchSize * points * times * (depth * recipe.width + recipe.hidden) > MOST_ACTIVATIONS) {
    throw new InputError(
      `A batch would hold more than ${MOST_ACTIVATIONS} activations. Lower batchSize, points or width.`,
    );
  }
  return recipe;
}

/** Fills in a run's defaults, and refuses impossible settings by name. It generates and trains nothing. */
export function describeRun(options: RunOptions): RunDescription {
  const equation = parseEquation(options.equation);
  const model = requireChoice("model", options.model ?? "fno", Object.keys(MODELS) as ModelName[]);
  const method = requireChoice("method", options.method ?? "ar", ["ar", "no"]);
  const profile = requireChoice("profile", options.profile ?? "quick", Object.keys(PROFILES) as Profile[]);
  const { frames, points, ...source } = sourceOf(options, profile);
  const plan = planFrames(options, frames, options.data?.length === 1);
  const protocol = typeof options.protocol === "object" ? options.protocol.base : options.protocol;
  const base = PROFILES[profile].recipe({
    // What was tuned on an equation's own data says nothing about a user's.
    equation: options.data ? "" : equation.name,
    protocol: protocol ?? "default",
    model,
    method,
    samples: source.samples,
    history: plan.history,
  }, points);
  return JSON.parse(JSON.stringify(
    {
      equation: equation.name,
      ...source,
      model,
      method,
      ...plan,
      pushforward: Boolean(options.pushforward),
      symmetries: symmetriesOf(equation, options.symmetries).map(({ name }) => name),
      interpolation: requireChoice("interpolation", options.interpolation ?? "fourier", INTERPOLATIONS),
      profile,
      recipe: recipeOf(base, options.recipe ?? {}, model, plan, points),
      seed: requireInteger("seed", options.seed ?? 0, 0),
      training: TRAINING_VERSION,
    } satisfies RunDescription,
  ));
}

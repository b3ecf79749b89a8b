import { parseModelName } from "../../models/names.ts";
import { rmSync } from "node:fs";
import { join } from "node:path";
import type { ReadOptions } from "../../datasets/read_options.ts";
import { takeSample } from "../../datasets/sample.ts";
import type { Header } from "../../grids/trajectory.ts";
import type { WallOptions } from "../../grids/wall_choice.ts";
import type { RunRequest } from "../../runs/options.ts";
import { planHeldOut, splitData } from "../../runs/split.ts";
import { train, type TrainResult } from "../../runs/train.ts";
import { InputError } from "../../support/errors.ts";
import { requireWritablePath, writeAtomically } from "../../support/files.ts";
import { checkpointPath, readCheckpoint } from "../../training/checkpoint.ts";
import { augmentationFlags, strengthsFrom, usesAsText } from "../flags/augmentation.ts";
import {
  autoEquationFlags,
  equationBeforeReading,
  isAuto,
  type ResolvedEquation,
  resolveEquation,
  unsharedStrengths,
} from "../flags/auto_equation.ts";
import { engineFlags } from "../flags/engine.ts";
import { equationFrom } from "../flags/equation.ts";
import { protocolFlags, protocolFrom } from "../flags/protocol.ts";
import { openDatasetFrom, readingFlags } from "../flags/reading.ts";
import { recipeFlags, recipeFrom } from "../flags/recipe.ts";
import { solverFlags } from "../flags/solver.ts";
import { wallsFrom } from "../flags/walls.ts";
import { scoreAsJson, scoresAsText } from "../score_text.ts";
import { type Context, defineVerb, type Flags, spellFlag, type Values } from "../verb.ts";

const flags = {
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

/** What result.json is at. Version 2 added the symmetries' strengths, and version 3 the scores beside NMSE. */
const RESULT_VERSION = 3;

/** The data of a run that comes from files. */
type Sets = Pick<RunRequest, "data" | "validation" | "test">;

/** A flag that both lists have means the protocol's without --data, and the file's with it. */
function requireOneSource(values: Values<typeof flags>): void {
  if (values.data.length === 0 && values.test.length + values.validation.length > 0) return;
  const [unused, used, reason] = values.data.length > 0
    ? [protocolFlags, readingFlags, "is for generated data, not --data"]
    : [readingFlags, protocolFlags, "needs --data"];
  const stray = Object.keys(unused).find((key) =>
    !(key in used) && values[key as keyof typeof flags] !== undefined
  );
  if (stray) throw new InputError(`${spellFlag(stray)} ${reason}.`);
}

/** The equation, and what is needed to generate data if there is none. */
function findSource(
  values: Values<typeof flags>,
  { data, validation, test }: Sets,
  context: Context,
): ResolvedEquation & Pick<RunRequest, "protocol"> & WallOptions {
  if (data && !isAuto(values)) return { equation: equationFrom(values, data.header(0)) };
  // An equation that is discovered must not have seen what the model is scored on.
  if (data) {
    const held = planHeldOut(data, { ...values, validation, test });
    return resolveEquation(
      values,
      takeSample(splitData(data, 1, values.samples, held).train).trajectories,
      context,
    );
  }
  const equation = isAuto(values) ? undefined : equationFrom(values);
  if (isAuto(values)) throw new InputError("--equation auto needs --data FILE to discover it from.");
  if (values.samples === undefined) {
    throw new InputError("Give --samples N to generate data, or --data FILE.");
  }
  if (!equation) throw new InputError("--equation is required to generate data.");
  return { equation, protocol: protocolFrom(values, equation), ...wallsFrom(values) };
}

/** What result.json holds. */
function resultAsJson(
  { score, run, seconds, engine, selectedStep, validations, augmentation, limits }: TrainResult,
): object {
  return {
    version: RESULT_VERSION,
    ...scoreAsJson(score),
    limitedBy: limits?.limitedBy ?? null,
    ...{ limits, seconds, engine, selectedStep, validations, run },
    ...run.strengths && { augmentation },
  };
}

function resultAsText({ score: { nmse, twoSigma, median }, run, seconds, engine }: TrainResult): string {
  const spread = run.testSamples === 1
    ? "on 1 trajectory, which gives no error bar"
    : `± ${twoSigma.toPrecision(2)} (median ${median.toPrecision(3)}) on ${run.testSamples} trajectories`;
  return `Test NMSE ${nmse.toPrecision(3)} ${spread}, after ${seconds.toFixed(1)} s on the engine ${engine}.`;
}

async function trainAndReport(
  values: Values<typeof flags>,
  { strengths, recipe, resultPath }: Pick<RunRequest, "strengths" | "recipe"> & { resultPath?: string },
  sets: Sets,
  context: Context,
): Promise<{ json: Record<string, unknown>; text: string }> {
  const model = parseModelName(values.model);
  const { samples, method, symmetries, equivariant, interpolation, profile, seed } = values;
  const { history, bundle, start, horizon, pushforward, testSamples, validationSamples } = values;
  const { engine, threads, out, force } = values;
  const { discovery, layout, ...source } = findSource(values, sets, context);
  if (equivariant && discovery?.doubts?.length) {
    throw new InputError(
      "--equivariant needs one equation, but several fit or the one found is in doubt. Choose with --equation.",
    );
  }
  const result = await train({
    strengths: {
      ...unsharedStrengths({ ...source, discovery, layout }, symmetries, context),
      ...strengths,
    },
    recipe,
    solver: values.solver,
    ...sets,
    ...source,
    ...{ samples, model, method, symmetries, equivariant, interpolation, profile, seed },
    ...{
      history,
      bundle,
      start,
      horizon,
      pushforward,
      testSamples,
      validationSamples,
      engine,
      threads,
      out,
      force,
    },
    ...context.work,
    onProgress(progress) {
      // Once training is under way, an earlier result would describe a checkpoint that is being replaced.
      if (resultPath && progress.task === "training") rmSync(resultPath, { force: true });
      context.work.onProgress?.(progress);
    },
  });
  const json = { ...resultAsJson(result), discovery };
  if (resultPath) await writeAtomically(resultPath, JSON.stringify(json, null, 2) + "\n");
  const keeping = out ? `Saved to ${out}.` : "The model was not kept: give --out DIR to save it.";
  return {
    json: { ...json, out },
    text: `${resultAsText(result)}\n${scoresAsText(["model"], [result.score])}\n${keeping}${
      usesAsText(result.augmentation)
    }`,
  };
}

/** A run that is resumed reads its data with the periodic axes that it began with. */
async function expectAsBefore({ out, force }: Values<typeof flags>): Promise<ReadOptions["expected"]> {
  const checkpoint = out && !force ? await readCheckpoint(checkpointPath(out)) : undefined;
  return checkpoint && { periodic: checkpoint.model.network.axes.map(({ bounded }) => !bounded) };
}

/** How to read further files as the training data was read, whatever boundaries their few runs seem to show. */
function expectLike({ axes, components, given = [] }: Header): ReadOptions["expected"] {
  const periodic = axes.map(({ bounded }) => !bounded);
  return { components, dimensions: axes.length, given: given.map(({ name }) => name), periodic };
}

/** Opens the files of a run into `sets`, which so holds whatever must be closed if one of them is refused. */
async function openFiles(
  sets: Sets,
  values: Values<typeof flags>,
  equation: ReadOptions["equation"],
  { work }: Context,
): Promise<void> {
  if (values.data.length > 0) {
    sets.data = await openDatasetFrom(values.data, values, {
      equation,
      expected: await expectAsBefore(values),
      ...work,
    });
  }
  // --skip and --take choose among the training data.
  const reading = sets.data ? { ...values, skip: undefined, take: undefined } : values;
  const expected = sets.data && expectLike(sets.data.header(0));
  for (const name of ["validation", "test"] as const) {
    if (values[name].length > 0) {
      sets[name] = await openDatasetFrom(values[name], reading, { equation, expected, ...work });
    }
  }
}

export default defineVerb({
  examples: [
    "train --equation kdv --samples 16 --out kdv-model",
    "train --equation navier-stokes --samples 8 --equivariant --out flow-model",
    'train --equation "u_t + u*u_x = 0.1*u_xx" --data burgers.mat --test test.mat --out burgers-model',
  ],
  flags,
  async run(values, context) {
    const equation = equationBeforeReading(values);
    requireOneSource(values);
    const resultPath = values.out && join(values.out, "result.json");
    if (resultPath) requireWritablePath(resultPath);
    const settings = { strengths: strengthsFrom(values), recipe: recipeFrom(values), resultPath };
    const sets: Sets = {};
    try {
      await openFiles(sets, values, equation, context);
      return await trainAndReport(values, settings, sets, context);
    } finally {
      for (const data of Object.values(sets)) data.close();
    }
  },
});

import { rmSync } from "node:fs";
import { join } from "node:path";
import type { Dataset } from "../../datasets/dataset.ts";
import type { ReadOptions } from "../../datasets/read_options.ts";
import { takeSample } from "../../datasets/sample.ts";
import type { WallOptions } from "../../grids/wall_choice.ts";
import type { RunRequest } from "../../runs/options.ts";
import { splitData } from "../../runs/split.ts";
import { train, type TrainResult } from "../../runs/train.ts";
import { InputError } from "../../support/errors.ts";
import { requireWritablePath, writeAtomically } from "../../support/files.ts";
import { checkpointPath, readCheckpoint } from "../../training/checkpoint.ts";
import { networkVersion } from "../../training/stored_network.ts";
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
import { wallsFrom } from "../flags/walls.ts";
import { type Context, defineVerb, type Flags, spellingOf, type Values } from "../verb.ts";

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
  model: {
    type: "text",
    value: "NAME",
    choices: ["fno", "resnet", "fno2d"],
    default: "fno",
    help: "the network",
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
  horizon: {
    type: "integer",
    least: 1,
    help: "frames predicted in the test; default all after the first 40",
  },
  pushforward: { type: "switch", help: "start every second step from the model's own prediction" },
  testSamples: { type: "integer", least: 1, help: "test trajectories to generate; default the profile's" },
  ...engineFlags,
  threads: {
    ...engineFlags.threads,
    help: `${engineFlags.threads.help}; 1 in the standard and thorough profiles`,
  },
  ...recipeFlags,
  ...protocolFlags,
  ...readingFlags,
  length: protocolFlags.length,
} as const satisfies Flags;

/** A flag that both lists have means the protocol's without --data, and the file's with it. */
function requireOneSource(values: Values<typeof flags>): void {
  const [unused, used, reason] = values.data.length > 0
    ? [
      { ...protocolFlags, testSamples: flags.testSamples },
      readingFlags,
      "is for generated data, not --data",
    ]
    : [readingFlags, protocolFlags, "needs --data"];
  const stray = Object.keys(unused).find((key) =>
    !(key in used) && values[key as keyof typeof flags] !== undefined
  );
  if (stray) throw new InputError(`${spellingOf(stray)} ${reason}.`);
}

/** The equation, and what is needed to generate data if there is none. */
function findSource(
  values: Values<typeof flags>,
  data: Dataset | undefined,
  context: Context,
): ResolvedEquation & Pick<RunRequest, "protocol"> & WallOptions {
  if (data && !isAuto(values)) return { equation: equationFrom(values, data.header(0)) };
  // An equation that is discovered must not have seen what the model is scored on.
  if (data) {
    return resolveEquation(
      values,
      takeSample(splitData(data, 1, values.samples).train).trajectories,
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

/** What result.json holds. Version 2 adds what follows from the data: strengths, and the networks of that version. */
function resultAsJson(
  { score, run, model, seconds, engine, selectedStep, validations, augmentation }: TrainResult,
): object {
  const { nmse, twoSigma, median, survivalTime, blownUp } = score;
  return {
    version: Math.max(run.strengths ? 2 : 1, networkVersion(model.network)),
    ...{ nmse, twoSigma, median, survivalTime, blownUp },
    ...{ seconds, engine, selectedStep, validations, run },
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
  { strengths, recipe, data, resultPath }: Pick<RunRequest, "strengths" | "recipe" | "data"> & {
    resultPath?: string;
  },
  context: Context,
): Promise<{ json: Record<string, unknown>; text: string }> {
  const { samples, model, method, symmetries, equivariant, interpolation, profile, seed } = values;
  const { history, bundle, horizon, pushforward, testSamples, engine, threads, out, force } = values;
  const { discovery, layout, ...source } = findSource(values, data, context);
  if (equivariant && discovery?.alternatives.length) {
    throw new InputError("--equivariant needs one equation, but several fit. Choose one with --equation.");
  }
  const result = await train({
    strengths: {
      ...unsharedStrengths({ ...source, discovery, layout }, symmetries, context),
      ...strengths,
    },
    recipe,
    data,
    ...source,
    ...{ samples, model, method, symmetries, equivariant, interpolation, profile, seed },
    ...{ history, bundle, horizon, pushforward, testSamples, engine, threads, out, force },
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
    text: `${resultAsText(result)}\n${keeping}${usesAsText(result.augmentation)}`,
  };
}

/** A run that is resumed reads its data with the periodic axes that it began with. */
async function expectAsBefore({ out, force }: Values<typeof flags>): Promise<ReadOptions["expected"]> {
  const checkpoint = out && !force ? await readCheckpoint(checkpointPath(out)) : undefined;
  return checkpoint && { periodic: checkpoint.model.network.axes.map(({ bounded }) => !bounded) };
}

export default defineVerb({
  examples: [
    "train --equation kdv --samples 16 --out kdv-model",
    "train --equation navier-stokes --samples 8 --equivariant --out flow-model",
    'train --equation "u_t + u*u_x = 0.1*u_xx" --data burgers.mat --out burgers-model',
  ],
  flags,
  async run(values, context) {
    const equation = equationBeforeReading(values);
    requireOneSource(values);
    const resultPath = values.out && join(values.out, "result.json");
    if (resultPath) requireWritablePath(resultPath);
    const settings = { strengths: strengthsFrom(values), recipe: recipeFrom(values), resultPath };
    const data = values.data.length > 0
      ? await openDatasetFrom(values.data, values, {
        equation,
        expected: await expectAsBefore(values),
        ...context.work,
      })
      : undefined;
    try {
      return await trainAndReport(values, { ...settings, data }, context);
    } finally {
      data?.close();
    }
  },
});

import { rmSync } from "node:fs";
import { join } from "node:path";
import type { ReadOptions } from "../../datasets/read_options.ts";
import { takeSample } from "../../datasets/sample.ts";
import type { Header } from "../../grids/trajectory.ts";
import type { WallOptions } from "../../grids/wall_choice.ts";
import { parseModelName } from "../../models/names.ts";
import type { RunRequest } from "../../runs/options.ts";
import { planHeldOut, splitData } from "../../runs/split.ts";
import { train, type TrainResult } from "../../runs/train.ts";
import { InputError } from "../../support/errors.ts";
import { requireWritablePath, writeAtomically } from "../../support/files.ts";
import { checkpointPath, readCheckpoint } from "../../training/checkpoint.ts";
import { strengthsFrom, usesAsText } from "../flags/augmentation.ts";
import {
  equationBeforeReading,
  isAuto,
  type ResolvedEquation,
  resolveEquation,
  unsharedStrengths,
} from "../flags/auto_equation.ts";
import { equationFrom } from "../flags/equation.ts";
import { protocolFlags, protocolFrom } from "../flags/protocol.ts";
import { openDatasetFrom, readingFlags } from "../flags/reading.ts";
import { recipeFrom } from "../flags/recipe.ts";
import { trainingFlags } from "../flags/training.ts";
import { wallsFrom } from "../flags/walls.ts";
import { scoreAsJson, scoresAsText } from "../score_text.ts";
import { type Context, defineVerb, spellFlag, type Values } from "../verb.ts";

type TrainingValues = Values<typeof trainingFlags>;

/** The format of result.json. Version 2 added the symmetries' strengths, and version 3 the scores beside NMSE. */
const RESULT_VERSION = 3;

/** The data of a run that comes from files. */
type Sets = Pick<RunRequest, "data" | "validation" | "test">;

/**
 * Refuses flags for generating data beside --data, and flags for reading files where there are none. A flag of both
 * kinds, such as --length, is always allowed.
 */
function requireOneSource(values: TrainingValues): void {
  if (values.data.length === 0 && values.test.length + values.validation.length > 0) return;
  const [unused, used, reason] = values.data.length > 0
    ? [protocolFlags, readingFlags, "is for generated data, not --data"]
    : [readingFlags, protocolFlags, "needs --data"];
  const stray = Object.keys(unused).find((key) =>
    !(key in used) && values[key as keyof TrainingValues] !== undefined
  );
  if (stray) throw new InputError(`${spellFlag(stray)} ${reason}.`);
}

/** The equation, and what is needed to generate data if there is none. */
function findSource(
  values: TrainingValues,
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
  values: TrainingValues,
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
    ...{ history, bundle, start, horizon, pushforward, testSamples, validationSamples },
    ...{ engine, threads, out, force },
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
async function expectAsBefore({ out, force }: TrainingValues): Promise<ReadOptions["expected"]> {
  const checkpoint = out && !force ? await readCheckpoint(checkpointPath(out)) : undefined;
  return checkpoint && { periodic: checkpoint.model.network.axes.map(({ bounded }) => !bounded) };
}

/** How to read further files as the training data was read, whatever boundaries their few runs seem to show. */
function expectLike({ axes, components, given = [] }: Header): ReadOptions["expected"] {
  const periodic = axes.map(({ bounded }) => !bounded);
  return { components, dimensions: axes.length, given: given.map(({ name }) => name), periodic };
}

/** Opens the files of a run. Each goes into `sets` at once, so that the caller can close it if a later one fails. */
async function openFiles(
  sets: Sets,
  values: TrainingValues,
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
  flags: trainingFlags,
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

import { rmSync } from "node:fs";
import { join } from "node:path";
import { readTrajectories } from "../../formats/read.ts";
import type { Equation } from "../../equations/equation.ts";
import type { RunOptions } from "../../runs/options.ts";
import { train } from "../../runs/train.ts";
import { INTERPOLATIONS } from "../../interpolators/interpolator.ts";
import { InputError } from "../../support/errors.ts";
import { requireWritablePath, writeAtomically } from "../../support/files.ts";
import { engineFlags } from "../flags/engine.ts";
import { equationFlags, equationFrom } from "../flags/equation.ts";
import { protocolFlags, protocolFrom } from "../flags/protocol.ts";
import { readingFlags, readOptionsFrom } from "../flags/reading.ts";
import { recipeFlags, recipeFrom } from "../flags/recipe.ts";
import { type Context, defineVerb, type Flags, spellingOf, type Values } from "../verb.ts";

const RESULT_VERSION = 1;

const flags = {
  ...equationFlags,
  samples: {
    type: "integer",
    least: 1,
    help: "training trajectories to generate; with --data, how many of its training set to use",
  },
  data: {
    type: "input",
    value: "FILE",
    help: "trajectories of your own, split for training, validation and test",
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
  symmetries: { type: "text", value: "LIST", default: "all", help: "all, none, or names such as g1,g3" },
  profile: {
    type: "text",
    value: "P",
    choices: ["quick", "standard", "paper"],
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
  history: { type: "integer", least: 1, help: "frames that the model reads; default 20" },
  bundle: { type: "integer", least: 1, help: "frames that it predicts at once (ar); default 20" },
  horizon: {
    type: "integer",
    least: 1,
    help: "frames predicted in the test; default all after the first 40",
  },
  pushforward: { type: "switch", help: "start every second step from the model's own prediction" },
  interpolation: {
    type: "text",
    value: "KIND",
    choices: INTERPOLATIONS,
    default: "fourier",
    help: "how to shift by part of a cell",
  },
  testSamples: { type: "integer", least: 1, help: "test trajectories to generate; default the profile's" },
  ...engineFlags,
  threads: { ...engineFlags.threads, help: `${engineFlags.threads.help}; 1 in the standard profile` },
  ...recipeFlags,
  ...protocolFlags,
  ...readingFlags,
  length: protocolFlags.length,
} as const satisfies Flags;

async function sourceFrom(
  values: Values<typeof flags>,
  equation: Equation,
  context: Context,
): Promise<Pick<RunOptions, "data" | "protocol">> {
  const [unused, reason] = values.data
    ? [{ ...protocolFlags, testSamples: flags.testSamples }, "is for generated data, not --data"]
    : [readingFlags, "needs --data"];
  const stray = Object.keys(unused).find((key) =>
    key !== "length" && values[key as keyof typeof flags] !== undefined
  );
  if (stray) throw new InputError(`${spellingOf(stray)} ${reason}.`);
  if (values.data) {
    return {
      data: await readTrajectories(values.data, { ...readOptionsFrom(values), equation, ...context.work }),
    };
  }
  if (values.samples === undefined) {
    throw new InputError("Give --samples N to generate data, or --data FILE.");
  }
  return { protocol: protocolFrom(values, equation) };
}

export default defineVerb({
  examples: [
    "train --equation kdv --samples 16 --symmetries all --out kdv-model",
    'train --equation "u_t + u*u_x = 0.1*u_xx" --data burgers.mat --out burgers-model',
  ],
  flags,
  async run(values, context) {
    const { samples, model, method, symmetries, profile, seed, out, force, history, bundle, horizon } =
      values;
    const { pushforward, interpolation, testSamples, engine, threads } = values,
      equation = equationFrom(values);
    const resultPath = out && join(out, "result.json");
    if (resultPath) requireWritablePath(resultPath);
    const result = await train({
      equation,
      ...await sourceFrom(values, equation, context),
      ...{
        samples,
        model,
        method,
        symmetries,
        profile,
        seed,
        history,
        bundle,
        horizon,
        pushforward,
        interpolation,
      },
      ...{ testSamples, recipe: recipeFrom(values), engine, threads, out, force },
      ...context.work,
      onProgress(progress) {
        // Once training is under way, an earlier result would describe a checkpoint that is being replaced.
        if (resultPath && progress.task === "training") rmSync(resultPath, { force: true });
        context.work.onProgress?.(progress);
      },
    });
    const { nmse, twoSigma, median, survivalTime, blownUp } = result.score,
      { run, selectedStep, validations } = result;
    const json = {
      version: RESULT_VERSION,
      ...{ nmse, twoSigma, median, survivalTime, blownUp },
      ...{ seconds: result.seconds, engine: result.engine, selectedStep, validations, run },
    };
    if (resultPath) await writeAtomically(resultPath, JSON.stringify(json, null, 2) + "\n");
    const spread = run.testSamples === 1
      ? "on 1 trajectory, which gives no error bar"
      : `± ${twoSigma.toPrecision(2)} (median ${median.toPrecision(3)}) on ${run.testSamples} trajectories`;
    return {
      json: { ...json, out },
      text: `Test NMSE ${nmse.toPrecision(3)} ${spread}, ` +
        `after ${result.seconds.toFixed(1)} s on the engine ${result.engine}.\n` +
        (out ? `Saved to ${out}.` : "The model was not kept: give --out DIR to save it."),
    };
  },
});

import { relative } from "node:path";
import { type Dataset, listHeaders } from "../../datasets/dataset.ts";
import { engineName } from "../../engine/names.ts";
import type { RunDescription } from "../../runs/run.ts";
import { findStoredOverlap } from "../../runs/stored_data.ts";
import { canonicalJson } from "../../support/digest.ts";
import { InputError } from "../../support/errors.ts";
import { userFolder } from "../../support/paths.ts";
import { readingOptions } from "../../training/boundaries.ts";
import { type Checkpoint, loadCheckpoint } from "../../training/checkpoint.ts";
import { compareScores, describeComparison, evaluateOnSameFrames } from "../../training/comparison.ts";
import { warnOfOverlap } from "../../training/fingerprints.ts";
import { engineFlags } from "../flags/engine.ts";
import { modelPointsFlag } from "../flags/model.ts";
import { openDatasetFrom, readingFlags } from "../flags/reading.ts";
import { scoreAsJson, scoresAsText } from "../score_text.ts";
import { type Context, defineVerb, type Flags, type Outcome, type Values } from "../verb.ts";

const flags = {
  model: {
    type: "inputs",
    value: "DIR",
    required: true,
    help: "the folder that train wrote; or two of them, to say which model is better",
  },
  against: { type: "input", value: "DIR", help: "another way to give the second model" },
  data: { type: "inputs", value: "FILE", required: true, help: "the test trajectories: files, or a folder" },
  start: { type: "integer", help: "the first frame that the model reads; default as in its training" },
  horizon: {
    type: "integer",
    least: 1,
    help: "frames to predict and score; default up to each trajectory's last",
  },
  frames: { type: "integer", least: 1, help: "the same as --horizon" },
  ...modelPointsFlag,
  ...engineFlags,
  ...readingFlags,
} as const satisfies Flags;

/** A model to score, and the test data, read with that model's fields and boundaries. */
interface Entry {
  name: string;
  checkpoint: Checkpoint;
  data: Dataset;
}

/** A path as the user would type it. */
function shorten(path: string): string {
  const near = relative(userFolder(), path);
  return near === "" || near.startsWith("..") ? path : near;
}

/**
 * The first frame to predict, and the longest history of the models. Without --start it is the frame at which the test
 * after training began, so that the scores agree; or the earliest possible one, if a trajectory is too short for that.
 */
function chooseFirstTarget(entries: readonly Entry[], start?: number): { first: number; history: number } {
  const history = Math.max(...entries.map(({ checkpoint }) => checkpoint.model.network.history));
  if (start !== undefined) return { first: start + history, history };
  const usual = Math.max(...entries.map(({ checkpoint }) => (checkpoint.run as RunDescription).firstTarget));
  const fits = listHeaders(entries[0].data).every(({ frames }) => frames > usual);
  return { first: fits ? usual : history, history };
}

async function scoreAndReport(
  entries: readonly Entry[],
  values: Values<typeof flags>,
  { work }: Context,
): Promise<Outcome> {
  const { first, history } = chooseFirstTarget(entries, values.start);
  const start = first - history;
  const engine = engineName(values.engine);
  const scores = await evaluateOnSameFrames(
    entries.map(({ checkpoint: { model }, data }) => ({ model, data })),
    {
      start,
      frames: values.horizon ?? values.frames,
      points: values.modelPoints,
      engine,
      threads: values.threads,
      ...work,
    },
  );
  const trajectories = entries[0].data.count;
  const models = entries.map(({ name, checkpoint, data }, i) => {
    const overlap = findStoredOverlap(checkpoint, data);
    const warning = warnOfOverlap(overlap, trajectories, entries.length > 1 ? name : undefined);
    if (warning) work.onNotice(warning);
    const seen = { training: overlap.training.length, validation: overlap.validation.length };
    return { model: name, ...scoreAsJson(scores[i]), vrmseByTrajectory: scores[i].vrmseByTrajectory, seen };
  });
  const frames = scores[0].byFrame.mean.length;
  const names = entries.map(({ name }) => name);
  const json = { ...models[0], trajectories, start, firstTarget: first, frames, engine };
  const text = `Forecasts of frames ${first} to ${first + frames - 1}, on ${trajectories} ` +
    `${trajectories === 1 ? "trajectory" : "trajectories"}:\n${scoresAsText(names, scores)}`;
  if (entries.length === 1) return { json, text };
  const comparison = compareScores(scores);
  const verdict = describeComparison(comparison, names);
  return {
    json: { ...json, models, comparison: { ...comparison, scores: undefined, verdict } },
    text: `${text}\n${verdict}`,
  };
}

export default defineVerb({
  description:
    "Persistence repeats the last frame that the model read. VRMSE is the error over the truth's standard deviation\n" +
    "in space, so no unit or offset changes it. Two models are compared by a paired test over the trajectories.",
  examples: [
    "evaluate --model kdv-model --data test.h5",
    "evaluate --model baseline --model augmented --data test.h5 --start 0 --horizon 50",
  ],
  flags,
  async run(values, context) {
    const paths = [...values.model, ...values.against ? [values.against] : []];
    if (paths.length > 2) throw new InputError(`evaluate takes one model or two, but got ${paths.length}.`);
    if (values.horizon && values.frames) {
      throw new InputError("--frames is the same as --horizon. Give only one.");
    }
    // Models that were trained with other boundaries or fields read the same files differently.
    const datasets = new Map<string, Dataset>();
    try {
      const entries: Entry[] = [];
      for (const path of paths) {
        const checkpoint = await loadCheckpoint(path, context.work);
        const reading = readingOptions(checkpoint.model.network);
        const key = canonicalJson(reading);
        const data = datasets.get(key) ??
          await openDatasetFrom(values.data, values, { ...reading, ...context.work });
        datasets.set(key, data);
        entries.push({ name: shorten(path), checkpoint, data });
      }
      return await scoreAndReport(entries, values, context);
    } finally {
      for (const data of datasets.values()) data.close();
    }
  },
});

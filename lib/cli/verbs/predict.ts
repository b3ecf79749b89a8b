import { engineName } from "../../engine/names.ts";
import { streamPredictions } from "../../training/inference.ts";
import { readingOptions } from "../../training/boundaries.ts";
import { engineFlags } from "../flags/engine.ts";
import { loadModel } from "../../training/checkpoint.ts";
import { modelFlags, modelPointsFlag } from "../flags/model.ts";
import { openDatasetFrom, readingFlags } from "../flags/reading.ts";
import { checkOutput, save, writingFlags } from "../flags/writing.ts";
import { defineVerb } from "../verb.ts";

export default defineVerb({
  description:
    "The model reads its history (20 frames by default) from --start on. Only predicted frames are written.",
  examples: ["predict --model kdv-model --from kdv.h5 --start 20 --frames 100 --out predicted.h5"],
  flags: {
    ...modelFlags,
    from: {
      type: "inputs",
      value: "FILE",
      required: true,
      help: "the trajectories to continue: files, or a folder",
    },
    start: { type: "integer", default: 0, help: "the first frame that the model reads" },
    frames: {
      type: "integer",
      least: 1,
      help: "frames to predict; default up to each trajectory's last, or else one bundle",
    },
    ...modelPointsFlag,
    ...engineFlags,
    ...writingFlags,
    ...readingFlags,
  },
  async run(values, context) {
    const { start, frames, modelPoints: points, threads } = values;
    const engine = engineName(values.engine);
    checkOutput(values);
    const model = await loadModel(values.model, context.work);
    const dataset = await openDatasetFrom(values.from, values, {
      ...readingOptions(model.network),
      ...context.work,
    });
    try {
      // Each trajectory is written as soon as it is predicted, so the writer's progress stands for both.
      const { onNotice, signal } = context.work;
      const options = { start, frames, points, engine, threads, onNotice, signal };
      const { json, text } = await save(values, streamPredictions(model, dataset, options), context);
      return { json: { ...json, engine }, text: `${text} Engine: ${engine}.` };
    } finally {
      dataset.close();
    }
  },
});

import { readTrajectories } from "../../formats/read.ts";
import { engineName } from "../../engine/names.ts";
import { predict, spanOf } from "../../training/inference.ts";
import { ownShape } from "../../training/network.ts";
import { frameSize } from "../../grids/trajectory.ts";
import { wallsText } from "../../grids/wall_choice.ts";
import { engineFlags } from "../flags/engine.ts";
import { loadModel } from "../../training/checkpoint.ts";
import { modelFlags } from "../flags/model.ts";
import { readingFlags, readOptionsFrom } from "../flags/reading.ts";
import { checkOutput, save, writingFlags } from "../flags/writing.ts";
import { defineVerb } from "../verb.ts";

export default defineVerb({
  description:
    "The model reads its history (20 frames by default) from --start on. Only predicted frames are written.",
  examples: ["predict --model kdv-model --from kdv.h5 --start 20 --frames 100 --out predicted.h5"],
  flags: {
    ...modelFlags,
    from: { type: "input", value: "FILE", required: true, help: "the trajectories to continue" },
    start: { type: "integer", default: 0, help: "the first frame that the model reads" },
    frames: {
      type: "integer",
      least: 1,
      help: "frames to predict; default up to the file's last, or else one bundle",
    },
    modelPoints: {
      type: "integer",
      least: 2,
      help: "run an FNO on this grid, finer or coarser than its own",
    },
    ...engineFlags,
    ...writingFlags,
    ...readingFlags,
  },
  async run(values, context) {
    const { start, frames, modelPoints: points, threads } = values, engine = engineName(values.engine);
    checkOutput(values);
    const model = await loadModel(values.model, context.work);
    const { network } = model;
    const expected = { components: network.components, dimensions: ownShape(network).length };
    const walls = network.axes.map((axis) => axis.walls ?? null);
    const sources = await readTrajectories(values.from, {
      walls: walls.some(Boolean) ? wallsText(walls) : undefined,
      ...readOptionsFrom(values),
      expected,
      ...context.work,
    });
    checkOutput(
      values,
      sources.length * spanOf(network, sources, { start, frames }).frames * frameSize(sources[0]),
    );
    const predicted = await predict(model, sources, {
      start,
      frames,
      points,
      engine,
      threads,
      ...context.work,
    });
    const { json, text } = await save(values, predicted, context);
    return { json: { ...json, engine }, text: `${text} Engine: ${engine}.` };
  },
});

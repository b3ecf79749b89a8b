import { planCopies, requireCopyOptions } from "../../augmentation/augment.ts";
import { RESAMPLING } from "../../augmentation/selection.ts";
import { describeSampling, takeSample } from "../../datasets/sample.ts";
import { vetData } from "../../discovery/vetting.ts";
import { InputError } from "../../support/errors.ts";
import { augmentationFlags, strengthsFrom, usesAsText } from "../flags/augmentation.ts";
import {
  equationBeforeReading,
  requiredAutoEquationFlags,
  resolveEquation,
  unsharedStrengths,
} from "../flags/auto_equation.ts";
import { openDatasetFrom, readingFlags } from "../flags/reading.ts";
import { checkOutput, save, templateFrom, writingFlags } from "../flags/writing.ts";
import { defineVerb } from "../verb.ts";

export default defineVerb({
  description:
    "The output holds the copies of the first trajectory, then those of the second, and not the originals.",
  examples: [
    "augment kdv.h5 --equation kdv --copies 8 --seed 1 --out more.h5",
    "augment kdv.h5 --equation kdv --copies 64 --frames 40 --strength g3=0.5 --out windows.npz",
  ],
  flags: {
    file: {
      type: "inputs",
      positional: true,
      required: true,
      help: "the trajectories to transform: files, or a folder",
    },
    ...requiredAutoEquationFlags,
    copies: { type: "integer", least: 1, default: 1, help: "copies of each trajectory" },
    frames: {
      type: "integer",
      least: 1,
      help: "make each copy a window of N frames, resampled to a dt like the file's; default all frames",
    },
    seed: { type: "integer", default: 0, help: "the same seed gives the same copies" },
    sameGrid: {
      type: "switch",
      help: "use only moves that keep dx and dt, for a model that is not told them",
    },
    likeInput: {
      type: "switch",
      help:
        "write the input's names, order of axes and number type; implies --same-grid where it has one grid",
    },
    ...augmentationFlags,
    ...writingFlags,
    ...readingFlags,
  },
  async run(values, context) {
    const { symmetries, copies, frames, seed, interpolation } = values;
    const { work, blocking } = context;
    const given = strengthsFrom(values);
    checkOutput(values);
    const data = await openDatasetFrom(values.file, values, {
      equation: equationBeforeReading(values),
      ...work,
    });
    try {
      requireCopyOptions(data, { copies, frames, seed, interpolation });
      const like = values.likeInput ? templateFrom(data, work) : undefined;
      const sameGrid = values.sameGrid || Boolean(like?.hasOneGrid);
      const sample = takeSample(data);
      if (!sample.whole) work.onNotice(describeSampling(sample, data));
      const resolved = resolveEquation(values, sample.trajectories, context);
      const { equation, discovery } = resolved;
      if (!equation) {
        throw new InputError("There is no equation to take symmetries from. Give one with --equation.");
      }
      const strengths = { ...unsharedStrengths(resolved, symmetries, context), ...given };
      const warning = blocking(() => vetData(data, equation, sample, work));
      if (warning) work.onNotice(warning);
      // The writer reports progress, since it takes each copy as it is made.
      const options = {
        equation,
        symmetries,
        strengths,
        copies,
        frames,
        seed,
        interpolation,
        sameGrid,
        onNotice: work.onNotice,
      };
      const { uses, changedSteps, ...stream } = blocking(() => planCopies(data, options, sample));
      if (changedSteps.length > 0) {
        work.onNotice(
          `Scalings give the copies their own ${
            changedSteps.join(" and ")
          }, which a model must read as inputs, or it ` +
            "will misread them. --same-grid keeps those of the file.",
        );
      }
      const { json, text } = await save(values, { ...stream, like }, context);
      const used = uses.filter(({ name, strength }) => strength > 0 && name !== RESAMPLING).map(({ name }) =>
        name
      );
      return {
        json: {
          ...json,
          equation: equation.name,
          symmetries: used,
          augmentation: uses,
          seed,
          warning,
          discovery,
        },
        text: text + usesAsText(uses),
      };
    } finally {
      data.close();
    }
  },
});

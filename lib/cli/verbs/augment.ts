import { augment } from "../../augmentation/augment.ts";
import type { SymmetryUse } from "../../augmentation/plan.ts";
import { RESAMPLING } from "../../augmentation/selection.ts";
import { inMemory } from "../../datasets/dataset.ts";
import { disobedienceWarning } from "../../inspection/disobedience.ts";
import { frameSize } from "../../grids/trajectory.ts";
import { readTrajectories } from "../../formats/read.ts";
import { InputError } from "../../support/errors.ts";
import { augmentationFlags, strengthsFrom, usesAsText } from "../flags/augmentation.ts";
import {
  equationBeforeReading,
  requiredAutoEquationFlags,
  resolveEquation,
  unsharedStrengths,
} from "../flags/auto_equation.ts";
import { readingFlags, readOptionsFrom } from "../flags/reading.ts";
import { checkOutput, save, writingFlags } from "../flags/writing.ts";
import { defineVerb } from "../verb.ts";

export default defineVerb({
  description:
    "The output holds the copies of the first trajectory, then those of the second, and not the originals.",
  examples: [
    "augment kdv.h5 --equation kdv --copies 8 --seed 1 --out more.h5",
    "augment kdv.h5 --equation kdv --copies 64 --frames 40 --strength g3=0.5 --out windows.npz",
  ],
  flags: {
    file: { type: "input", positional: true, required: true, help: "the trajectories to transform" },
    ...requiredAutoEquationFlags,
    copies: { type: "integer", least: 1, default: 1, help: "copies of each trajectory" },
    frames: {
      type: "integer",
      least: 1,
      help: "make each copy a window of N frames, resampled to a dt like the file's; default all frames",
    },
    seed: { type: "integer", default: 0, help: "the same seed gives the same copies" },
    ...augmentationFlags,
    ...writingFlags,
    ...readingFlags,
  },
  async run(values, context) {
    const { symmetries, copies, frames, seed, interpolation } = values;
    const { work, blocking } = context;
    const given = strengthsFrom(values);
    const reading = { ...readOptionsFrom(values), equation: equationBeforeReading(values), ...work };
    checkOutput(values);
    const originals = await readTrajectories(values.file, reading);
    const [first] = originals;
    checkOutput(
      values,
      copies * originals.length * Math.min(frames ?? Infinity, first.frames) * frameSize(first),
    );
    const resolved = resolveEquation(values, originals, context);
    const { equation, discovery } = resolved;
    if (!equation) {
      throw new InputError("There is no equation to take symmetries from. Give one with --equation.");
    }
    const strengths = { ...unsharedStrengths(resolved, symmetries, context), ...given };
    const warning = blocking(() => disobedienceWarning(inMemory(originals), equation));
    if (warning) work.onNotice(warning);

    let uses: readonly SymmetryUse[] = [];
    const onPlan = (planned: readonly SymmetryUse[]): void => void (uses = planned);
    const options = { equation, symmetries, strengths, copies, frames, seed, interpolation, onPlan };
    const { json, text } = await save(
      values,
      blocking(() => augment(originals, { ...options, ...work })),
      context,
    );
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
  },
});

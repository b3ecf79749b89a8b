import { readTrajectories } from "../../formats/read.ts";
import { disobedience } from "../../datasets/inspect.ts";
import { INTERPOLATIONS } from "../../interpolators/interpolator.ts";
import { augment } from "../../augmentation/augment.ts";
import { symmetriesOf } from "../../symmetries/select.ts";
import { equationFlags, equationFrom } from "../flags/equation.ts";
import { readingFlags, readOptionsFrom } from "../flags/reading.ts";
import { checkOutput, save, writingFlags } from "../flags/writing.ts";
import { defineVerb } from "../verb.ts";

export default defineVerb({
  description:
    "The output holds the copies of the first trajectory, then those of the second, and not the originals.",
  examples: [
    "augment kdv.h5 --equation kdv --copies 8 --seed 1 --out more.h5",
    "augment ks.mat --equation ks --symmetries g2,g3 --out more.npz",
  ],
  flags: {
    file: { type: "input", positional: true, required: true, help: "the trajectories to transform" },
    ...equationFlags,
    copies: { type: "integer", least: 1, default: 1, help: "copies of each trajectory" },
    seed: { type: "integer", default: 0, help: "the same seed gives the same copies" },
    symmetries: { type: "text", value: "LIST", default: "all", help: "all, none, or names such as g1,g3" },
    interpolation: {
      type: "text",
      value: "KIND",
      choices: INTERPOLATIONS,
      default: "fourier",
      help: "how to shift by part of a cell",
    },
    ...writingFlags,
    ...readingFlags,
  },
  async run(values, context) {
    const { copies, seed, interpolation } = values, { work, blocking } = context;
    const equation = equationFrom(values), symmetries = symmetriesOf(equation, values.symmetries);
    checkOutput(values);
    const originals = await readTrajectories(values.file, { ...readOptionsFrom(values), equation, ...work });
    checkOutput(values, copies * originals.length * originals[0].values.length);
    const warning = blocking(() => disobedience(originals, equation));
    if (warning) work.onNotice(warning);
    const augmented = blocking(() =>
      augment(originals, { equation, symmetries, copies, seed, interpolation, ...work })
    );
    const { json, text } = await save(values, augmented, context);
    return {
      json: {
        ...json,
        equation: equation.name,
        symmetries: symmetries.map(({ name }) => name),
        seed,
        warning,
      },
      text,
    };
  },
});

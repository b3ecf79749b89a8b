import { InputError } from "../../support/errors.ts";
import { writeAtomically } from "../../support/files.ts";
import { exportModel } from "../../training/export.ts";
import { loadModel } from "../../training/checkpoint.ts";
import { modelFlags } from "../flags/model.ts";
import { defineVerb } from "../verb.ts";

export default defineVerb({
  description:
    "The file uses standard operators only, takes any batch size, and works in the data's own units.",
  examples: ["export --model kdv-model --out kdv.onnx"],
  flags: {
    ...modelFlags,
    out: { type: "output", value: "FILE", required: true, help: "the .onnx file to write" },
    points: {
      type: "integer",
      least: 2,
      help: "grid points of its input and output; default those of the training data",
    },
  },
  async run(values, context) {
    const { out, points: chosen } = values;
    if (!/\.onnx$/i.test(out)) throw new InputError(`--out must end in .onnx, but is ${out}.`);
    const model = await loadModel(values.model, context.work);
    const { history, bundle, dataPoints } = model.network, points = chosen ?? dataPoints;
    await writeAtomically(out, await exportModel(model, { points }));
    return {
      json: {
        out,
        inputs: { u: ["batch", history, points], dx: ["batch"], dt: ["batch"] },
        outputs: { prediction: ["batch", bundle, points] },
      },
      text: `Wrote ${out}. It maps u [batch, ${history}, ${points}], dx [batch] and dt [batch] to ` +
        `prediction [batch, ${bundle}, ${points}].`,
    };
  },
});

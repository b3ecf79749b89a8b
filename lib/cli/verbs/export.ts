import { InputError } from "../../support/errors.ts";
import { writeAtomically } from "../../support/files.ts";
import { exportModel, exportShapes } from "../../training/export.ts";
import { loadModel } from "../../training/checkpoint.ts";
import { toStoredNetwork } from "../../training/stored_network.ts";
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
      help: "grid points in x of its input and output; default those of the training data",
    },
  },
  async run(values, context) {
    const { out, points } = values;
    if (!/\.onnx$/i.test(out)) throw new InputError(`--out must end in .onnx, but is ${out}.`);
    const model = await loadModel(values.model, context.work);
    await writeAtomically(out, await exportModel(model, { points }));
    const shapes = exportShapes(model.network, points);
    const inputs = Object.entries(shapes.inputs).map(([name, shape]) => [name, ["batch", ...shape]] as const);
    const prediction = ["batch", ...shapes.prediction];
    const listed = inputs.map(([name, shape]) => `${name} [${shape.join(", ")}]`);
    const { components } = toStoredNetwork(model.network);
    return {
      json: { out, inputs: Object.fromEntries(inputs), outputs: { prediction }, components },
      text: `Wrote ${out}. It maps ${listed.slice(0, -1).join(", ")} and ${listed.at(-1)} to ` +
        `prediction [${prediction.join(", ")}].${
          components ? ` Its components are ${components.join(", ")}.` : ""
        }`,
    };
  },
});

import { loadModel } from "../../training/checkpoint.ts";
import type { TrainedModel } from "../../training/network.ts";
import { InputError } from "../../support/errors.ts";
import type { Context, Flags, Values } from "../verb.ts";

export const modelFlags = {
  model: { type: "input", value: "DIR", required: true, help: "the folder that train wrote" },
} as const satisfies Flags;

/** A data file given by mistake must not be called a damaged checkpoint, whose remedy is to delete it. */
export function modelFrom({ model }: Values<typeof modelFlags>, context: Context): Promise<TrainedModel> {
  if (Deno.statSync(model).isFile && !/\.safetensors$/i.test(model)) {
    throw new InputError(
      `--model must be the folder that train wrote, or its .safetensors file, but is ${model}.`,
    );
  }
  return loadModel(model, context.work);
}

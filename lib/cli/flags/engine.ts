import { ENGINE_NAMES } from "../../engine/names.ts";
import type { Flags } from "../verb.ts";

export const engineFlags = {
  engine: {
    type: "text",
    value: "NAME",
    choices: ENGINE_NAMES,
    help: "what runs the model; default LPSDA_ENGINE, else onnx",
  },
  threads: { type: "integer", least: 1, help: "CPU threads; default LPSDA_THREADS, else the cores" },
} as const satisfies Flags;

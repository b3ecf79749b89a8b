import type { Flags } from "../verb.ts";

export const modelFlags = {
  model: { type: "input", value: "DIR", required: true, help: "the folder that train wrote" },
} as const satisfies Flags;

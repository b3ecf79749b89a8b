import type { Flags } from "../verb.ts";

export const modelFlags = {
  model: { type: "input", value: "DIR", required: true, help: "the folder that train wrote" },
} as const satisfies Flags;

export const modelPointsFlag = {
  modelPoints: { type: "integer", least: 2, help: "run an FNO on this grid, finer or coarser than its own" },
} as const satisfies Flags;

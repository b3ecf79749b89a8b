import { requireChoice } from "../support/checks.ts";

/** The kinds of network, as records and checkpoints spell them: the FNO, the ResNet and the space-time FNO. */
export type ModelName = "fno" | "resnet" | "fno2d";

/** A kind of network, as it is chosen. "fno-spacetime" and "fno2d" both mean the space-time FNO, for data on a line. */
export type ModelChoice = ModelName | "fno-spacetime";

/** What help and messages call each kind. */
export const SHOWN_MODEL_NAMES = { fno: "fno", resnet: "resnet", fno2d: "fno-spacetime" } as const;

/** The stored name of the kind of network that a user chose. */
export function parseModelName(choice: string): ModelName {
  if (choice === "fno-spacetime" || choice === "fno2d") return "fno2d";
  return requireChoice("model", choice, Object.values(SHOWN_MODEL_NAMES)) as ModelName;
}

import type { Rule } from "./profiles.ts";

/** The `standard` profile, as changes to the `quick` one. Later rules win. All were chosen on validation data. */
export const STANDARD_RULES: Rule[] = [
  { when: {}, use: { optimizer: "soap", steps: 4000 } },
  { when: { model: ["fno2d"] }, use: { width: 16, hidden: 32, modes: 16, batchSize: 4 } },
];

import type { SymmetryUse } from "../../augmentation/plan.ts";
import { alignColumns, formatNumber } from "../../display/format.ts";
import { INTERPOLATIONS } from "../../interpolators/interpolator.ts";
import { parseAssignments } from "../arguments.ts";
import type { Flags, Values } from "../verb.ts";

export const augmentationFlags = {
  symmetries: {
    type: "text",
    value: "LIST",
    help: "full (the default), paper (the continuous ones, as in the paper), none, or names such as g1,g3",
  },
  strength: {
    type: "list",
    value: "NAME=X",
    help: "a factor on a symmetry's range, such as g3=0.5; 0 leaves it out; repeatable",
  },
  interpolation: {
    type: "text",
    value: "KIND",
    choices: INTERPOLATIONS,
    default: "fourier",
    help: "how to shift by part of a cell",
  },
} as const satisfies Flags;

/** The strengths that the flags set. */
export function strengthsFrom(
  { strength }: Pick<Values<typeof augmentationFlags>, "strength">,
): Record<string, number> {
  return parseAssignments("--strength", "g3=0.5", strength);
}

function describeUse({ label, strength, range, note }: SymmetryUse): string {
  const reach = range ? `, from ${formatNumber(range[0])} to ${formatNumber(range[1])}` : "";
  const size = strength === 0 ? "left out" : `strength ${formatNumber(strength)}${reach}`;
  return `${label}: ${size}${note ? ` (${note})` : ""}`;
}

/** A line for each symmetry, to follow a verb's own text. */
export function usesAsText(uses: readonly SymmetryUse[] = []): string {
  return uses.length === 0
    ? ""
    : `\nSymmetries:\n${alignColumns(uses.map((use) => [use.name, describeUse(use)]))}`;
}

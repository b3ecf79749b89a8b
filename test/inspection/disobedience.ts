import { inMemory } from "../../lib/datasets/dataset.ts";
import { equationFor } from "../../lib/equations/equation_for.ts";
import { disobedienceWarning } from "../../lib/discovery/vetting.ts";

/** The warning for a list of trajectories and an equation's text. */
export function disobedience(trajectories, equation) {
  return disobedienceWarning(inMemory(trajectories), equationFor(equation, trajectories[0]));
}

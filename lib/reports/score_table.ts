import type { Displayable } from "../display/displayable.ts";
import { table } from "../display/table.ts";
import type { RunOutcome } from "../runs/train.ts";
import { requireOptions } from "../support/checks.ts";
import { InputError } from "../support/errors.ts";
import type { Evaluation } from "../training/evaluation.ts";

/**
 * A row of scores for each result of `train` or `evaluate`, beside the VRMSE of repeating the last frame that
 * the model read. Each row also says how much data and how many steps its own run had.
 *
 * ```ts ignore
 * scoreTable({ "no symmetries": none, "full": full }, { title: "KdV" });
 * ```
 */
export function scoreTable(
  results: Readonly<Record<string, RunOutcome | Evaluation>>,
  options: { title?: string } = {},
): Displayable {
  requireOptions("scoreTable", results);
  const rows = Object.entries(results).map(([name, result]) => {
    const { run, score = result as Evaluation } = (result ?? {}) as Partial<RunOutcome>;
    if (!score?.persistence) {
      throw new InputError("scoreTable takes results of train or evaluate by name, such as { none, full }.");
    }
    return {
      model: name,
      ...run && { "training trajectories": run.samples, steps: run.recipe.steps },
      "test NMSE": score.nmse,
      "±": score.twoSigma,
      median: score.median,
      VRMSE: score.vrmse,
      "VRMSE of repeating the last frame": score.persistence.vrmse,
    };
  });
  return table(rows, options);
}

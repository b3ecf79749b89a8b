import type { Contrast } from "../experiments/contrasts.ts";
import { type ExperimentRun, requireRuns } from "../experiments/results.ts";
import { requireChoice } from "../support/checks.ts";
import type { Displayable } from "../display/displayable.ts";
import { APEBENCH_NOTE, apebenchRows } from "./apebench.ts";
import { FLOW_NOTE, flowRows } from "./forced_flow.ts";
import { STRENGTH_NOTE, strengthRows } from "./full_strength.ts";
import {
  cellRows,
  COMPARISON_NOTE,
  comparisonRows,
  FIT_NOTE,
  fitRows,
  rolloutRows,
  summaryText,
} from "./rows.ts";
import { prose } from "../display/prose.ts";
import { table } from "../display/table.ts";

/**
 * A table of runs beside the paper's numbers: each of the "cells", the power-law "fits" with their data
 * multipliers, the long "rollouts" at their end, what the experiment "full-strength" shows over its seeds, or
 * the scores of "apebench" or "forced-flow" beside the benchmark's.
 *
 * ```ts
 * import { experimentResults, resultTable } from "@lpsda/lpsda/paper";
 * console.log(resultTable(await experimentResults("interpolation"), "fits"));
 * ```
 */
export function resultTable(
  runs: readonly ExperimentRun[],
  kind: "cells" | "fits" | "rollouts" | "full-strength" | "apebench" | "forced-flow" = "cells",
): Displayable {
  requireRuns(runs);
  const tables = {
    cells: () => table(cellRows(runs), { title: "Recorded test NMSE, ± two bootstrap standard deviations" }),
    fits: () => table(fitRows(runs), { title: `Power-law fits. ${FIT_NOTE}` }),
    rollouts: () => table(rolloutRows(runs), { title: "Recorded long rollouts, at their end" }),
    "full-strength": () => table(strengthRows(runs), { title: STRENGTH_NOTE }),
    apebench: () => table(apebenchRows(runs), { title: APEBENCH_NOTE }),
    "forced-flow": () => table(flowRows(runs), { title: FLOW_NOTE }),
  };
  return tables[requireChoice("The kind of table", kind, Object.keys(tables) as typeof kind[])]();
}

/**
 * What one change does to the error, over the pairs of runs that differ in nothing else, in the records and in
 * the paper's tables. Each verdict names its test: a paired bootstrap where the records keep each trajectory's
 * error; else a sign test over the sizes, or failing that their error bars. None covers the luck of the seed.
 *
 * ```ts
 * import { comparisonTable, experimentResults } from "@lpsda/lpsda/paper";
 * console.log(comparisonTable(await experimentResults("interpolation"), "augmentation"));
 * ```
 */
export function comparisonTable(runs: readonly ExperimentRun[], contrast: Contrast): Displayable {
  return table(comparisonRows(runs, contrast), { title: COMPARISON_NOTE });
}

/**
 * Says how many runs have records, what made them, and how many are at or under the paper's error.
 *
 * ```ts
 * import { experimentResults, recordSummary } from "@lpsda/lpsda/paper";
 * console.log(recordSummary(await experimentResults("long-rollouts")));
 * ```
 */
export function recordSummary(runs: readonly ExperimentRun[]): Displayable {
  requireRuns(runs);
  return prose`**From records.** ${summaryText(runs)}`;
}

// The records of other people's models, and the table that is made of them.
import { fileURLToPath } from "node:url";
import { formatNumber } from "../../lib/display/format.ts";
import { mean, median } from "../../lib/numerics/statistics.ts";
import { markdownTable } from "../../tools/sections.ts";

/** One trained model, with its relative L2 errors at the step that did best on validation data. */
export interface ModelRun {
  model: string;
  seed: number;
  column: "none" | "hand" | "plan" | "more";
  /** Which moves were made by hand. */
  hand?: string;
  runs: number;
  valid: number;
  test: number;
  /** The symmetries of the plan. */
  kept?: string[];
  commit: string | null;
  torch: string;
}

/** The test errors of one task and model, by column and seed. */
export interface ResultRow extends Record<ModelRun["column"], number[]> {
  task: string;
  model: string;
  runs: number;
  moves: string;
}

export function recordPath(task: string): string {
  return fileURLToPath(
    new URL(`../../data/other_models/${task.toLowerCase().replace(/\W+/g, "-")}.json`, import.meta.url),
  );
}

export async function readRuns(task: string): Promise<ModelRun[]> {
  try {
    return JSON.parse(await Deno.readTextFile(recordPath(task)));
  } catch (error) {
    if (error instanceof Deno.errors.NotFound) return [];
    throw error;
  }
}

/** A row for each model of each task that has a record. The hand's column has the moves that validation chose. */
export async function readResults(tasks: readonly string[]): Promise<ResultRow[]> {
  const recorded = await Promise.all(tasks.map(readRuns));
  return tasks.flatMap((task, place) =>
    [...Map.groupBy(recorded[place], ({ model }) => model)].map(([model, runs]) => {
      const moves = runs.findLast(({ hand }) => hand)!.hand!;
      const [none, hand, plan, more] = ["none", "hand", "plan", "more"].map((column) =>
        runs.filter((run) => run.column === column && (run.hand ?? moves) === moves).map(({ test }) => test)
      );
      return {
        task,
        model: model === "fno" ? "FNO" : "U-Net",
        runs: runs[0].runs,
        moves,
        none,
        hand,
        plan,
        more,
      };
    })
  );
}

/** The table, and what it comes to. */
export async function describeResults(tasks: readonly string[]): Promise<string> {
  const rows = await readResults(tasks);
  const cell = (errors: number[]): string =>
    `${formatNumber(median(errors))} (${
      [Math.min(...errors), Math.max(...errors)].map((end) => formatNumber(end)).join(" to ")
    })`;
  const gain = (column: "none" | "hand"): string =>
    Math.exp(mean(rows.map((row) => Math.log(median(row[column]) / median(row.plan))))).toFixed(2);
  const losses = rows.flatMap((row) =>
    (["none", "hand"] as const).filter((column) => median(row.plan) > Math.max(...row[column]))
      .map((column) => `${row.task} (${row.model}) against ${column === "hand" ? "the hand's" : "none"}`)
  );
  const table = markdownTable(rows.map(({ task, model, runs, moves, none, hand, plan, more }) => ({
    ...{ task, model, runs: `${runs}`, none: cell(none) },
    "by hand": `${cell(hand)}, ${moves.replaceAll(" ", ", ")}`,
    plan: `**${cell(plan)}**`,
    "none, 4 times the runs": cell(more),
  })));
  const worse = losses.length > 0
    ? `Its median is above all three seeds of another column in: ${losses.join("; ")}.`
    : "Nowhere is its median above all three seeds of either.";
  return `${table}\n\nIn the geometric mean the plan divides the error by **${
    gain("none")
  }** against none, and by **${gain("hand")}** against the hand's moves. ${worse}`;
}

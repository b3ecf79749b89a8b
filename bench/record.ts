// The saved report, and the pages that are written from it.
import { join } from "node:path";
import { writeAtomically } from "../lib/support/files.ts";
import { fillSections } from "../tools/sections.ts";
import type { Report } from "./report.ts";
import { rolloutsFigure } from "./rollouts_figure.ts";
import { sectionsOf } from "./tables.ts";

const RECORD = "data/bench.json";
export const FIGURE = "docs/rollouts.svg";
export const PAGES = ["docs/performance.md", "README.md"];

/** The report saved in a project's folder, if there is one. */
export async function readRecord(root: string): Promise<Report | undefined> {
  try {
    return JSON.parse(await Deno.readTextFile(join(root, RECORD)));
  } catch (error) {
    if (error instanceof Deno.errors.NotFound) return undefined;
    throw error;
  }
}

/** A page with a report's figures between its markers. */
export async function pageWith(root: string, name: string, report: Report | undefined): Promise<string> {
  return fillSections(await Deno.readTextFile(join(root, name)), sectionsOf(report), "bench");
}

/** Saves a report, and rewrites the pages and the figure from it. */
export async function writeRecord(root: string, report: Report): Promise<void> {
  await writeAtomically(join(root, RECORD), JSON.stringify(report, null, 2) + "\n");
  for (const name of PAGES) await writeAtomically(join(root, name), await pageWith(root, name, report));
  if (report.rollouts) await writeAtomically(join(root, FIGURE), await rolloutsFigure(report.rollouts).svg());
}

// Writes the generated parts of README.md, docs/results.md and docs/tables.md, and docs/figure.svg, from the records,
// and data/record_names.json, by which a package on the web finds them:
//   deno run -A tools/results_doc.ts [--check] [FOLDER]
// Each table goes between <!-- results:NAME --> and <!-- /results:NAME -->. The text round them is left
// alone. With --check nothing is written, and a stale file fails. FOLDER stands in for the project's.
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { experimentResults } from "../lib/experiments/results.ts";
import { writeAtomically } from "../lib/support/files.ts";
import { listRecordNames, RECORD_NAMES_FILE } from "./record_names.ts";
import { overviewFigure } from "./results_figure.ts";
import { sectionsOf } from "./results_sections.ts";
import { fillSections } from "./sections.ts";

const check = Deno.args.includes("--check");
const root = Deno.args.find((word) => word !== "--check") ?? fileURLToPath(new URL("..", import.meta.url));
const read = (name: string): Promise<string> =>
  Deno.readTextFile(join(root, name)).catch((error) => {
    if (error instanceof Deno.errors.NotFound) return "";
    throw error;
  });

const runs = await experimentResults("all", { onNotice: console.error });
const sections = sectionsOf(runs);
const files: Record<string, string> = { "docs/figure.svg": await overviewFigure(runs).svg() };
files[RECORD_NAMES_FILE] = listRecordNames();
for (const page of ["README.md", "docs/results.md", "docs/tables.md"]) {
  files[page] = fillSections(await read(page), sections);
}

for (const [name, text] of Object.entries(files)) {
  if (text === await read(name)) continue;
  if (check) Deno.exitCode = 1;
  else await writeAtomically(join(root, name), text);
  console.log(check ? `${name} is stale. Run: deno run -A tools/results_doc.ts` : `Wrote ${name}.`);
}

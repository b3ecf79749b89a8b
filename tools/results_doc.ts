// Writes the tables of docs/results.md and the figure docs/figure.svg from the records:
//   deno run -A tools/results_doc.ts [--check] [FOLDER]
// Each table goes between <!-- results:NAME --> and <!-- /results:NAME -->, there or in README.md. The text round
// them is left alone. With --check nothing is written, and a stale file fails. FOLDER stands in for the project's.
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { errorChart } from "../lib/reports/charts.ts";
import { experimentResults } from "../lib/experiments/results.ts";
import { writeAtomically } from "../lib/support/files.ts";
import { sectionsOf } from "./results_sections.ts";
import { fillSections } from "./sections.ts";

const check = Deno.args.includes("--check");
const root = Deno.args.find((word) => word !== "--check") ?? fileURLToPath(new URL("..", import.meta.url));
const read = (name: string): Promise<string> =>
  Deno.readTextFile(join(root, name)).catch((error) => {
    if (error instanceof Deno.errors.NotFound) return "";
    throw error;
  });

const runs = await experimentResults("all", { onNotice: console.error }), sections = sectionsOf(runs);
const blankPage =
  ["# Results", ...Object.keys(sections).map((name) => `<!-- results:${name} -->\n<!-- /results:${name} -->`)]
    .join("\n\n") + "\n";
const figure = errorChart(
  runs.filter(({ published, protocol, augmentation }) =>
    published && protocol === "default" && augmentation !== "some"
  )
    .filter(({ method }) => method === "no"),
  { title: "Test error against training data, without and with symmetries" },
);
const files = {
  "docs/results.md": fillSections(await read("docs/results.md") || blankPage, sections),
  "README.md": fillSections(await read("README.md"), sections),
  "docs/figure.svg": await figure.svg(),
};

for (const [name, text] of Object.entries(files)) {
  if (text === await read(name)) continue;
  if (check) Deno.exitCode = 1;
  else await writeAtomically(join(root, name), text);
  console.log(check ? `${name} is stale. Run: deno run -A tools/results_doc.ts` : `Wrote ${name}.`);
}

import { basename, join } from "node:path";
import { formatDuration } from "../display/format.ts";
import { statusLine } from "../display/status_line.ts";
import { InputError } from "../support/errors.ts";
import { writeAtomically } from "../support/files.ts";
import { executeNotebook, terminalEcho } from "./execute.ts";
import { serialize } from "./notebook.ts";
import { renderPage } from "./page.ts";
import { findNotebooks, PROJECT_ROOT, runTask } from "./project.ts";

const USAGE = `deno task start [NAME]

Runs the quickstart, or the notebook NAME, on the Deno kernel. Writes the executed notebook and a self-contained
HTML page to out/. Needs no Jupyter.`;

await runTask(USAGE, async (signal) => {
  if (Deno.args.length > 1) {
    throw new InputError("start runs one notebook. For several, use `deno task notebooks`.");
  }
  const start = performance.now();
  const [path] = findNotebooks([Deno.args[0] ?? "00_quickstart"]);
  const { notebook, failure } = await executeNotebook(path, { ...terminalEcho(), signal });
  statusLine.end();
  const stem = join(PROJECT_ROOT, "out", basename(path, ".ipynb"));
  await writeAtomically(`${stem}.ipynb`, serialize(notebook));
  await writeAtomically(`${stem}.html`, renderPage(notebook));
  if (failure) {
    console.error(`\n${failure}\n\nThe run up to that cell is in ${stem}.html.`);
    return 1;
  }
  console.log(`\nFinished in ${formatDuration((performance.now() - start) / 1000)}.`);
  console.log(`Page with the figures: ${stem}.html\nExecuted notebook:     ${stem}.ipynb`);
  return 0;
});

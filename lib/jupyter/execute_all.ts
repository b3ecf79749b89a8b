import { basename, dirname, join } from "node:path";
import { formatDuration } from "../display/format.ts";
import { statusLine } from "../display/status_line.ts";
import { threadCount } from "../generation/pool.ts";
import { writeAtomically } from "../support/files.ts";
import { stateDuration } from "./duration_line.ts";
import { executeNotebook, terminalEcho } from "./execute.ts";
import { serialize } from "./notebook.ts";
import { findNotebooks, NOTEBOOK_FOLDER, PROJECT_ROOT, runTask } from "./project.ts";

const USAGE = `deno task notebooks [NAME...]

Executes notebooks, each on a fresh kernel, and saves their outputs in place. NAME is a path, or a part of a name in
notebooks/, such as 02 or symmetries; with none, all are run. The line under the title that says how long
a notebook takes is refreshed. A notebook that fails is left as it was.`;

await runTask(USAGE, async (signal) => {
  const failed: string[] = [];
  for (const path of findNotebooks(Deno.args)) {
    const start = performance.now();
    const before = await Deno.readTextFile(path);
    const { notebook, failure } = await executeNotebook(path, { ...terminalEcho(), signal });
    statusLine.end();
    const seconds = (performance.now() - start) / 1000;
    if (!failure) stateDuration(notebook, seconds, threadCount(), dirname(path) === NOTEBOOK_FOLDER);
    const text = serialize(notebook);
    const edited = await Deno.readTextFile(path).catch(() => undefined) !== before;
    if (failure || edited) {
      const copy = join(PROJECT_ROOT, "out", basename(path).replace(/\.ipynb$/, ".unsaved.ipynb"));
      await writeAtomically(copy, text);
      console.error(
        `\n${failure ?? `${path} was edited while it ran.`}\n\nIt is unchanged; this run is in ${copy}.`,
      );
      failed.push(basename(path));
      continue;
    }
    await writeAtomically(path, text);
    const kilobytes = Math.round(new Blob([text]).size / 1000);
    console.log(
      `\nSaved ${basename(path)} (${kilobytes} kB) after ${formatDuration(seconds)}.`,
    );
  }
  if (failed.length) console.error(`\nFailed: ${failed.join(", ")}`);
  return failed.length ? 1 : 0;
});

import { dirname } from "node:path";
import { statusLine } from "../display/status_line.ts";
import { Kernel, KernelDied, type Message } from "./kernel.ts";
import { type Cell, joined, type Notebook, type Output, readNotebook } from "./notebook.ts";
import { OutputRecorder, withoutLocalPaths } from "./outputs.ts";
import { KERNEL_METADATA, PROJECT_ROOT } from "./project.ts";

export interface Execution {
  /** With the outputs of every cell that ran. */
  notebook: Notebook;
  /** Which cell failed and why, if one did. The cells after it did not run. */
  failure?: string;
}

export interface ExecuteOptions {
  signal?: AbortSignal;
  /** Called before each cell, of any type. */
  onCell?: (cell: Cell) => void;
  onMessage?: (message: Message) => void;
}

/** Shows a notebook's headings, progress and text results in the terminal as it runs. */
export function terminalEcho(): Pick<ExecuteOptions, "onCell" | "onMessage"> {
  let liveDisplay: string | undefined;
  const print = (text: string): void => {
    statusLine.end();
    if (text) console.log(text);
  };
  return {
    onCell(cell): void {
      statusLine.end();
      if (cell.cell_type !== "markdown") return;
      for (const [, heading] of joined(cell.source).matchAll(/^#+ (.*)/gm)) {
        console.log("\n%c%s", "font-weight: bold", heading);
      }
    },
    onMessage({ type, content }): void {
      const id = content.transient?.display_id;
      const text = joined(content.data?.["text/plain"] ?? content.data?.["text/markdown"]);
      if (type === "stream") print(content.text.replace(/\n$/, ""));
      else if (id && !text.includes("\n")) {
        if (id !== liveDisplay) statusLine.end();
        liveDisplay = id;
        statusLine.update(text);
      } else if (text) print(text);
    },
  };
}

/** Runs every code cell on a fresh `deno jupyter` kernel, in the notebook's folder. The file is not changed. */
export async function executeNotebook(path: string, options: ExecuteOptions = {}): Promise<Execution> {
  const notebook = await readNotebook(path);
  notebook.metadata = { ...notebook.metadata, ...KERNEL_METADATA };
  const codeCells = notebook.cells.filter((cell) => cell.cell_type === "code");
  for (const cell of codeCells) Object.assign(cell, { execution_count: null, outputs: [] });

  await using kernel = await Kernel.start(dirname(path), options.signal);
  const recorder = new OutputRecorder();
  let count = 0;
  let failure: string | undefined;
  for (const [index, cell] of notebook.cells.entries()) {
    options.onCell?.(cell);
    const code = joined(cell.source);
    if (cell.cell_type !== "code" || !code.trim()) continue;
    cell.execution_count = ++count;
    const outputs: Output[] = cell.outputs!;
    try {
      for await (const message of kernel.execute(code)) {
        recorder.record(message, outputs, count);
        options.onMessage?.(message);
      }
    } catch (error) {
      if (!(error instanceof KernelDied)) throw error;
      outputs.push({ output_type: "error", ename: error.name, evalue: error.message, traceback: [] });
    }
    // The kernel replies "ok" to a cell whose value fails to display, so the outputs decide.
    const error = outputs.find((output) => output.output_type === "error");
    if (!error) continue;
    const cause = error.traceback?.join("\n") || `${error.ename}: ${error.evalue}`;
    failure = `Cell ${index + 1} of ${path} failed:\n\n${code.replace(/^/gm, "    ")}\n\n${cause}`;
    break;
  }
  for (const cell of codeCells) cell.outputs = withoutLocalPaths(cell.outputs!, PROJECT_ROOT);
  return { notebook, failure };
}

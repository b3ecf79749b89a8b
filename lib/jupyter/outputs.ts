import { homedir } from "node:os";
import { sep } from "node:path";
import { pathToFileURL } from "node:url";
import { UNPARSED } from "./cell_queue.ts";
import type { Message } from "./kernel.ts";
import type { Output } from "./notebook.ts";

/** Gathers the kernel's messages into the outputs of cells, as Jupyter does. */
export class OutputRecorder {
  /** A display can be updated from a later cell, so this outlives each cell. */
  readonly #displays = new Map<string, Output[]>();
  #clearBeforeNext = false;

  record({ type, content }: Message, outputs: Output[], executionCount: number): void {
    const add = (output: Output): Output => {
      if (this.#clearBeforeNext) outputs.length = 0;
      this.#clearBeforeNext = false;
      const last = outputs.at(-1);
      if (output.output_type === "stream" && last && last.name === output.name) {
        last.text += String(output.text);
      } else outputs.push(output);
      return output;
    };
    const { data, metadata = {}, ename, evalue, traceback = [] } = content;
    const id = content.transient?.display_id;
    if (type === "stream") add({ output_type: type, name: content.name, text: content.text });
    else if (type === "error") add({ output_type: type, ename, evalue, traceback });
    else if (type === "execute_result" && Object.keys(data ?? {}).length) {
      add({ output_type: type, data, metadata, execution_count: executionCount });
    } else if (type === "display_data") {
      const output = add({ output_type: type, data, metadata });
      if (id) this.#displays.set(id, [...this.#displays.get(id) ?? [], output]);
    } else if (type === "update_display_data") {
      for (const output of this.#displays.get(id) ?? []) Object.assign(output, { data, metadata });
    } else if (type === "clear_output") {
      this.#clearBeforeNext = content.wait === true;
      if (!content.wait) outputs.length = 0;
    } else if (type === "execute_reply") {
      this.#clearBeforeNext = false;
      const reported = outputs.some((output) => output.output_type === "error");
      if (content.status === "ok" || reported) return;
      const hint = " The kernel says no more than this of a cell with a syntax error.";
      add({
        output_type: "error",
        ename,
        evalue: evalue === UNPARSED ? `${evalue}.${hint}` : evalue,
        traceback,
      });
    }
  }
}

/** Outputs are shared, so paths in them are made relative to the project, or else to the home folder. */
export function withoutLocalPaths(outputs: Output[], root: string, home: string = homedir()): Output[] {
  const replacements = [[root, ""], [home, `~${sep}`]].flatMap(([folder, short]) => {
    const prefix = folder.replace(/[/\\]$/, "") + sep;
    if (prefix.length <= 3) return [];
    return [[pathToFileURL(prefix).href, short], [prefix, short], [
      prefix.slice(0, -1),
      short.slice(0, 1) || ".",
    ]];
  }).map(([long, short]) => {
    // Whole paths only: neither a longer name nor a stretch of base64.
    const ending = /[/\\]$/.test(long) ? "" : "(?![\\w-]|\\.\\w)";
    return [new RegExp(`(?<![\\w/+])${RegExp.escape(long)}${ending}`, "g"), short] as const;
  });
  const shorten = (key: string, value: unknown): unknown =>
    typeof value === "string" && !/^image\/(?!svg)/.test(key)
      ? replacements.reduce((text, [long, short]) => text.replace(long, short), value)
      : value;
  return JSON.parse(JSON.stringify(outputs), shorten);
}

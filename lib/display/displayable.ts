import { requireAwaited } from "../support/checks.ts";
import { inNotebook } from "../support/in_notebook.ts";
import type { MediaBundle } from "./kernel.ts";
import { statusLine } from "./status_line.ts";

/** Something that a notebook shows when it is the last value of a cell, and that `console.log` prints as text. */
export interface Displayable {
  /** The plain text that a terminal gets. */
  toString(): string;
}

/** The method by which a value tells the kernel how to show it. */
export const DISPLAY = Symbol.for("Jupyter.display");

/** Makes `value` show as `text` in a terminal, and as the richer `media` in a notebook. */
export function displayable<T extends object>(
  value: T,
  text: string,
  media: () => MediaBundle | Promise<MediaBundle>,
): T & Displayable {
  return Object.defineProperties(value, {
    toString: { value: () => text },
    [Symbol.for("Deno.customInspect")]: { value: () => text },
    [DISPLAY]: { value: async () => ({ ...await media(), "text/plain": text }) },
  });
}

/** Makes `value` show as `model` does. */
export function displayableLike<T extends object>(model: Displayable, value: T): T & Displayable {
  return displayable(value, String(model), Reflect.get(model, DISPLAY));
}

/**
 * Shows figures, tables and prose from anywhere in a cell. Outside a notebook it prints their text.
 *
 * @example
 * ```ts
 * import { prose, show, table } from "@lpsda/lpsda/plot";
 *
 * await show(table([{ points: 256, error: 1.234e-7 }]), prose`That is **small**.`);
 * ```
 */
export async function show(...values: Displayable[]): Promise<void> {
  statusLine.end();
  values.forEach(requireAwaited);
  for (const value of values) {
    if (inNotebook() && DISPLAY in Object(value)) await Deno.jupyter.display(value);
    else console.log(value);
  }
}

// The parts of nbformat 4 that the runner touches.
import { InputError, messageOf } from "../support/errors.ts";

/** nbformat allows text as one string or as its lines. */
export type Text = string | string[];

export interface Output {
  output_type: "stream" | "display_data" | "execute_result" | "error";
  name?: string;
  text?: Text;
  data?: Record<string, unknown>;
  metadata?: unknown;
  execution_count?: number;
  ename?: string;
  evalue?: string;
  traceback?: string[];
}

export interface Cell {
  cell_type: string;
  source: Text;
  metadata: Record<string, unknown>;
  execution_count?: number | null;
  outputs?: Output[];
}

export interface Notebook {
  cells: Cell[];
  metadata: Record<string, unknown>;
  nbformat: number;
  nbformat_minor: number;
}

export function joined(text: unknown): string {
  return Array.isArray(text) ? text.join("") : String(text ?? "");
}

export async function readNotebook(path: string): Promise<Notebook> {
  let notebook: Notebook;
  try {
    notebook = JSON.parse(await Deno.readTextFile(path));
  } catch (error) {
    throw new InputError(`Cannot read the notebook ${path}: ${messageOf(error)}`);
  }
  if (notebook?.nbformat !== 4 || !Array.isArray(notebook.cells)) {
    throw new InputError(`${path} is not a notebook of format 4. Save it again from Jupyter.`);
  }
  return notebook;
}

/** The file as Jupyter writes it, with sorted keys and text split into lines, so that saving there changes little. */
export function serialize(notebook: Notebook): string {
  const tidy = (key: string, value: unknown): unknown => {
    if (typeof value === "string" && /^(source|text|text\/.*|image\/svg\+xml)$/.test(key)) {
      return value.split(/(?<=\n)/).filter(Boolean);
    }
    if (!value || typeof value !== "object" || Array.isArray(value)) return value;
    return Object.fromEntries(Object.entries(value).sort(([a], [b]) => a < b ? -1 : 1));
  };
  return `${JSON.stringify(notebook, tidy, 1)}\n`;
}

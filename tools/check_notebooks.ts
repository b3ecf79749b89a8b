// `deno run -A tools/check_notebooks.ts [NAME...]`: type-checks the notebooks' code cells, which the kernel never does.
// Each notebook is checked as one module, so a name is declared once in it.
import { basename, join } from "node:path";
import { pathToFileURL } from "node:url";
import { joined, readNotebook } from "../lib/jupyter/notebook.ts";
import { findNotebooks, PROJECT_ROOT } from "../lib/jupyter/project.ts";

interface Line {
  code: string;
  /** Where it stands in its notebook. Cells of every type are counted, as when a cell fails to run. */
  place: string;
}

async function linesOf(path: string): Promise<Line[]> {
  const { cells } = await readNotebook(path);
  const absolute = (_: string, lead: string, quote: string, specifier: string): string =>
    lead + quote + new URL(specifier, pathToFileURL(path)).href + quote;
  return cells.flatMap((cell, index) => {
    if (cell.cell_type !== "code") return [];
    const source = joined(cell.source).replace(/(\bfrom\s*|\bimport\s*\(?)(["'])(\.\.?\/.*?)\2/g, absolute);
    // The semicolon keeps a cell's last value apart from a bracket that opens the next.
    return [...source.split("\n"), ";"].map((code, line) => ({
      code,
      place: `${basename(path)}, cell ${index + 1}, line ${line + 1}`,
    }));
  });
}

/** What `deno check` finds wrong with the notebooks, by notebook, cell and line; or nothing. */
export async function checkNotebooks(paths: readonly string[]): Promise<string | undefined> {
  const notebooks = await Promise.all(paths.map(linesOf));
  const folder = await Deno.makeTempDir({ prefix: "lpsda-cells-" });
  try {
    const files = notebooks.map((lines, index) => {
      const file = join(folder, `notebook_${index}.ts`);
      Deno.writeTextFileSync(file, [...lines.map(({ code }) => code), "export {};"].join("\n"));
      return file;
    });
    const { success, stderr } = await new Deno.Command(Deno.execPath(), {
      args: ["check", "--quiet", "--frozen", "--config", join(PROJECT_ROOT, "deno.json"), ...files],
      env: { NO_COLOR: "1" },
    }).output();
    if (success) return undefined;
    return new TextDecoder().decode(stderr).replace(
      /file:\S*notebook_(\d+)\.ts:(\d+):\d+/g,
      (_, index, line) => notebooks[index][line - 1]?.place ?? `the end of ${basename(paths[index])}`,
    );
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
}

if (import.meta.main) {
  const paths = findNotebooks(Deno.args);
  const errors = await checkNotebooks(paths);
  console.log(errors ?? `The cells of ${paths.length} notebooks pass.`);
  Deno.exit(errors === undefined ? 0 : 1);
}

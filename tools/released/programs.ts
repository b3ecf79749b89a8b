// The releases' notebooks and TypeScript examples, run on this library.
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { joined, readNotebook } from "../../lib/jupyter/notebook.ts";
import { show } from "./reduced.ts";
import { type Check, listFiles, listPages, readExamples, type Release, workFolder } from "./releases.ts";

export interface Program {
  release: Release;
  name: string;
  code: string;
}

const LIBRARY = /"(@lpsda\/lpsda|(\.\.\/)+(lpsda\/)?lib\/mod\.ts)"/g;

/** The names that examples marked `ignore` take for granted. */
const FRAGMENT_SETTING = `
  import { evaluate, exportModel, generate, loadModel, predict, progressBar, train } from "@lpsda/lpsda";
  const trajectories = await generate({ equation: "kdv", samples: 2 });
  const { model } = await train({ equation: "kdv", samples: 2, out: "out/kdv" });`;

/** Notebook 07 times its solvers for a minute. One round at two speeds calls the same functions. */
const SUBSTITUTIONS = [["round < 3", "round < 1"], ["speeds = [0, 2, 4, 8, 16]", "speeds = [0, 2]"]];

/** Functions whose results are figures. A notebook draws a figure that is the last value of a cell. */
const DRAWS = /^(?=(heatMaps|lineChart|snapshots|animation|errorChart|rolloutChart|benchmarkChart)\()/gm;

async function readNotebookCode({ folder }: Release, path: string): Promise<string> {
  const { cells } = await readNotebook(join(folder, path));
  // The semicolon keeps a cell's last value apart from a bracket that opens the next.
  return cells.filter((cell) => cell.cell_type === "code").map((cell) => joined(cell.source)).join("\n;\n");
}

function examplePrograms(release: Release, path: string): Program[] {
  const examples = readExamples(release, path).filter(({ language }) => language.startsWith("ts"));
  return examples.map(({ code }, index) => ({
    release,
    name: `${release.version} ${path.endsWith(".ts") ? "JSDoc of " : ""}${path}, example ${index + 1}`,
    code: code.match(LIBRARY) ? code : `${FRAGMENT_SETTING}\n{\n${code}}`,
  }));
}

/** All the releases' code. What a later release repeats word for word is listed once. */
export async function listPrograms(releases: readonly Release[]): Promise<Program[]> {
  const programs: Program[] = [];
  for (const release of releases) {
    for (const path of listFiles(release, "notebooks", ".ipynb")) {
      programs.push({
        release,
        name: `${release.version} ${path}`,
        code: await readNotebookCode(release, path),
      });
    }
    const documented = [...listPages(release), ...listFiles(release, "lib", ".ts")];
    programs.push(...documented.flatMap((path) => examplePrograms(release, path)));
  }
  return [...new Map(programs.map((program) => [program.code, program])).values()];
}

/** A program's code, importing `library` where it imported its release. */
export function withLibrary(code: string, library: URL): string {
  return code.replace(LIBRARY, `"${library}"`);
}

async function execute({ release, code }: Program): Promise<string | void> {
  if (code.includes("await openInteractive(")) return "only type-checked, since it opens a browser";
  let reduced = withLibrary(code, new URL("reduced.ts", import.meta.url));
  for (const [text, shorter] of SUBSTITUTIONS) reduced = reduced.replace(text, shorter);
  // Notebooks write to ../out.
  const folder = join(workFolder(release), "notebooks"), file = join(folder, "program.ts");
  await Deno.mkdir(folder);
  const collecting = reduced.replace(DRAWS, "drawn[drawn.length] = ");
  await Deno.writeTextFile(file, `export const drawn: unknown[] = []; ${collecting}`);
  Deno.chdir(folder);
  const { log } = console;
  console.log = () => {};
  try {
    await show(...(await import(pathToFileURL(file).href)).drawn);
  } finally {
    console.log = log;
  }
}

export async function programChecks(releases: readonly Release[]): Promise<Check[]> {
  return (await listPrograms(releases)).map((program) => ({
    name: program.name,
    run: () => execute(program),
  }));
}

// Finds a Jupyter, or sets one up in a folder of our own.
import { join } from "node:path";
import { InputError } from "../support/errors.ts";

/** Runs a command and tells whether it succeeded. A `quiet` one is a probe, whose output nobody needs. */
export type Run = (command: readonly string[], quiet: boolean) => Promise<boolean>;

export interface Jupyter {
  /** The command that starts the server. */
  server: string[];
  /** Commands that may sign notebooks as trusted, to try in turn. */
  trust: string[][];
}

const WINDOWS = Deno.build.os === "windows";
const PYTHONS = WINDOWS ? ["py", "python"] : ["python3", "python"];

function trustIn(python: string): string[] {
  return [python, "-c", "from nbformat.sign import TrustNotebookApp as App; App.launch_instance()"];
}

function inPython(python: string, module: string): Jupyter {
  return { server: [python, "-m", module], trust: [trustIn(python)] };
}

function onPath(app: string): Jupyter {
  // Debian's packages have no `jupyter trust`, and belong to the system's Python, whichever is first on PATH.
  return {
    server: ["jupyter", app],
    trust: [["jupyter", "trust"], ...["/usr/bin/python3", ...PYTHONS].map(trustIn)],
  };
}

export async function findFirst<T>(
  candidates: T[],
  works: (candidate: T) => Promise<boolean>,
): Promise<T | undefined> {
  for (const candidate of candidates) if (await works(candidate)) return candidate;
  return undefined;
}

/** An installed JupyterLab or Notebook; else one in `folder`, which uv or a venv fills on first use. */
export async function findJupyter(
  folder: string,
  run: Run,
  say: (message: string) => void,
): Promise<Jupyter> {
  const privatePython = join(folder, WINDOWS ? "Scripts/python.exe" : "bin/python");
  const own = inPython(privatePython, "jupyterlab");
  const answers = ({ server }: Jupyter): Promise<boolean> => run([...server, "--version"], true);
  const installed = await findFirst([
    ...["lab", "notebook"].map(onPath),
    ...PYTHONS.flatMap((python) => [inPython(python, "jupyterlab"), inPython(python, "notebook")]),
    own,
  ], answers);
  if (installed) return installed;

  const installers = [
    [["uv", "venv", "--allow-existing", folder], [
      "uv",
      "pip",
      "install",
      "--python",
      privatePython,
      "jupyterlab",
    ]],
    ...PYTHONS.map((python) => [
      [python, "-m", "venv", "--clear", folder],
      [privatePython, "-m", "pip", "install", "jupyterlab"],
    ]),
  ];
  const failures: string[] = [];
  for (const steps of installers) {
    const tool = steps[0][0];
    if (!await run([tool, "--version"], true)) continue;
    say(`No Jupyter found. Installing JupyterLab with ${tool} into ${folder}; nothing else is changed.`);
    const failed = await findFirst(steps, async (step) => !await run(step, false));
    if (!failed && await answers(own)) return own;
    failures.push(`\`${(failed ?? own.server).join(" ")}\` failed`);
    // A second name of the same Python would fail in the same way.
    if (tool !== "uv") break;
  }
  throw new InputError(
    [
      `No Jupyter found, and ${failures.join(" and ") || "neither uv nor Python is here to set one up"}.`,
      "Install one of these, then run `deno task lab` again:",
      "  uv, which needs no Python:  https://docs.astral.sh/uv/getting-started/installation/",
      "  with Python:                python3 -m pip install jupyterlab",
      "  Debian or Ubuntu:           sudo apt install jupyter-notebook",
      "  macOS:                      brew install jupyterlab",
      "Without Jupyter, `deno task start [NAME]` runs a notebook and writes a page to read.",
    ].join("\n"),
  );
}

import { delimiter, join } from "node:path";
import { cacheFolder, writeAtomically } from "../support/files.ts";
import { exitCodeAfter } from "../support/stop_signals.ts";
import { findFirst, findJupyter, type Run } from "./jupyter.ts";
import { DENO_KERNEL, RELAYED_KERNEL } from "./kernel.ts";
import { findNotebooks, KERNEL_METADATA, PROJECT_ROOT, runTask } from "./project.ts";

const USAGE = `deno task lab [JUPYTER OPTIONS]

Registers the Deno kernel and opens the notebooks in Jupyter: an installed one, else a private one that uv or a venv
sets up in the cache folder. Options, such as --no-browser or --port=9000, go to Jupyter.`;

/** Registers this Deno as the kernel. Returns the folder that Jupyter must search first. */
async function registerKernel(run: Run): Promise<string> {
  // For editors and other Jupyters. Without --force, a kernel that the user has registered stays as it is.
  await run([Deno.execPath(), "jupyter", "--install"], true);
  // That one may be too old, or gone with an npx cache, so this Jupyter gets its own.
  const folder = join(cacheFolder(), "jupyter-data");
  const { display_name, language } = KERNEL_METADATA.kernelspec;
  // On Windows the stop button sets an event that only one process can wait for, so the relay would not hear of it.
  const command = Deno.build.os === "windows" ? DENO_KERNEL : RELAYED_KERNEL;
  const argv = [Deno.execPath(), ...command, "{connection_file}"];
  await writeAtomically(
    join(folder, "kernels/deno/kernel.json"),
    JSON.stringify({ argv, display_name, language }),
  );
  return folder;
}

/** Makes JupyterLab render the manual and wrap long lines, unless the user says otherwise. Returns the settings' folder. */
async function writeDefaultSettings(): Promise<string> {
  const folder = join(cacheFolder(), "jupyter-config");
  const settings = {
    "@jupyterlab/docmanager-extension:plugin": { defaultViewers: { markdown: "Markdown Preview" } },
    "@jupyterlab/notebook-extension:tracker": { codeCellConfig: { lineWrap: true } },
  };
  await writeAtomically(join(folder, "labconfig/default_setting_overrides.json"), JSON.stringify(settings));
  return folder;
}

/** The search path in an environment variable, with one more folder at its front. */
function prependPath(folder: string, variable: string): Record<string, string> {
  return { [variable]: [folder, Deno.env.get(variable)].filter(Boolean).join(delimiter) };
}

await runTask(USAGE, async (signal) => {
  const run: Run = async ([program, ...args], quiet) => {
    const output = quiet ? "null" : "inherit";
    let success = false;
    try {
      const options = { args, stdin: "null", stdout: output, stderr: output, signal } as const;
      ({ success } = await new Deno.Command(program, options).spawn().status);
    } catch {
      // There is no such program.
    }
    signal.throwIfAborted();
    return success;
  };
  const dataFolder = await registerKernel(run);
  const { server, trust } = await findJupyter(join(cacheFolder(), "jupyter"), run, console.error);

  // Jupyter hides the saved SVG figures of a notebook that it has not been told to trust.
  const notebooks = findNotebooks([]);
  if (notebooks.length) {
    console.error(
      await findFirst(trust, (command) => run([...command, ...notebooks], true))
        ? "Marked the notebooks in notebooks/ as trusted, so that their saved figures show."
        : "To see a notebook's saved figures, trust it in Jupyter, or run it.",
    );
  }

  const given = (option: string): boolean => Deno.args.some((word) => word.split("=")[0] === option);
  const defaults = [
    ...given("--ip") ? [] : ["--ip=127.0.0.1"],
    ...Deno.uid() === 0 && !given("--allow-root") ? ["--allow-root"] : [],
    // Jupyter serves the whole project, so that links to the manual work, and opens on the notebooks.
    ...server.some((word) => word.endsWith("lab"))
      ? ["--LabApp.default_url=/lab/tree/notebooks"]
      : ["NotebookApp", "JupyterNotebookApp"].map((app) => `--${app}.default_url=/tree/notebooks`),
  ];
  const jupyter = new Deno.Command(server[0], {
    args: [...server.slice(1), ...defaults, ...Deno.args],
    cwd: PROJECT_ROOT,
    env: {
      ...prependPath(dataFolder, "JUPYTER_PATH"),
      ...prependPath(await writeDefaultSettings(), "JUPYTER_CONFIG_PATH"),
    },
  }).spawn();
  // SIGTERM makes Jupyter shut its kernels down. A terminal's Ctrl-C reaches it directly, and it then asks the user.
  const shutDown = (): void => jupyter.kill("SIGTERM");
  const isCtrlC = (): boolean => signal.reason === exitCodeAfter("SIGINT") && Deno.stdin.isTerminal();
  signal.addEventListener("abort", () => {
    if (!isCtrlC()) shutDown();
    else if (Deno.build.os !== "windows") Deno.addSignalListener("SIGTERM", shutDown);
  });
  const { code } = await jupyter.status;
  return signal.aborted ? 0 : code;
});

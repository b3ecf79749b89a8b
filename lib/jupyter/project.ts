// What the three notebook tasks share.
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { statusLine } from "../display/status_line.ts";
import { InputError, messageOf } from "../support/errors.ts";
import { userPath } from "../support/paths.ts";
import { exitCodeAfter, prepareStopSignals } from "../support/stop_signals.ts";

export const PROJECT_ROOT: string = fileURLToPath(new URL("../..", import.meta.url));
export const NOTEBOOK_FOLDER: string = join(PROJECT_ROOT, "notebooks");

/** As the kernel reports it, since Jupyter writes that into any notebook that it opens. */
export const KERNEL_METADATA = {
  kernelspec: { display_name: "Deno", language: "typescript", name: "deno" },
  language_info: {
    codemirror_mode: { name: "typescript" },
    file_extension: ".ts",
    mimetype: "text/x.typescript",
    name: "typescript",
    nbconvert_exporter: "script",
    pygments_lexer: "typescript",
    version: Deno.version.typescript,
  },
};

/** The notebooks that `names` mean: paths, or parts of names in `folder` such as "02" or "symmetries". None means all. */
export function findNotebooks(names: readonly string[], folder: string = NOTEBOOK_FOLDER): string[] {
  const files = existsSync(folder)
    ? readdirSync(folder).filter((file) => file.endsWith(".ipynb")).sort()
    : [];
  if (!names.length) return files.map((file) => join(folder, file));
  const paths = names.map((name) => {
    if (name.endsWith(".ipynb") && existsSync(userPath(name))) return userPath(name);
    const part = name.replace(/^notebooks[/\\]/, "").replace(/^\d$/, "0$&");
    const matches = files.filter((file) => file.includes(part));
    if (matches.length === 1) return join(folder, matches[0]);
    const problem = matches.length ? "Several notebooks match" : "No notebook matches";
    throw new InputError(
      `${problem} ${JSON.stringify(name)}. Choose from ${(matches.length ? matches : files).join(", ")}.`,
    );
  });
  return [...new Set(paths)];
}

export function requireRecentDeno(version: string = Deno.version.deno): void {
  const [major, minor] = version.split(".").map(Number);
  if (major > 2 || (major === 2 && minor >= 9)) return;
  throw new InputError(
    `The notebooks need Deno 2.9 or later, since earlier kernels can report a failed cell as fine; this is ${version}. ` +
      "Run `deno upgrade`, or start the task with `npx -y deno@latest`.",
  );
}

/** Runs a task and exits: with its code, with 2 for bad input, or with 128 + the signal that stopped it. */
export async function runTask(usage: string, task: (signal: AbortSignal) => Promise<number>): Promise<never> {
  if (Deno.args.includes("--help") || Deno.args.includes("-h")) {
    console.log(usage);
    Deno.exit(0);
  }
  const controller = new AbortController();
  for (const name of prepareStopSignals()) {
    Deno.addSignalListener(name, () => controller.abort(exitCodeAfter(name)));
  }
  try {
    requireRecentDeno();
    Deno.exit(await task(controller.signal));
  } catch (error) {
    statusLine.end();
    console.error(controller.signal.aborted ? "Interrupted." : messageOf(error));
    Deno.exit(controller.signal.reason ?? (error instanceof InputError ? 2 : 1));
  }
}

// The releases, taken from git's history, and the examples in their documentation.
import { readdirSync } from "node:fs";
import { dirname, join, sep } from "node:path";
import { unzipSync } from "npm:fflate@0.8.4";
import { PROJECT_ROOT } from "../../lib/jupyter/project.ts";

/** The commit of each version, oldest first. */
const COMMITS = { "0.1": "433d61c", "0.2": "efddba1" };

export interface Release {
  version: string;
  /** A copy of its files. */
  folder: string;
}

export interface Check {
  name: string;
  /** Throws if the check fails. It may return a remark, such as what it left out. */
  run(): Promise<string | void>;
}

/** A fenced block of code in a page or a comment. */
export interface Example {
  /** What follows the opening fence, such as "sh" or "ts ignore". */
  language: string;
  code: string;
}

/** Runs a program, and returns its standard output. A failure throws all that it printed. */
export async function runProgram(program: string, args: string[], cwd: string): Promise<string> {
  const { code, stdout, stderr } = await new Deno.Command(program, { args, cwd, env: { NO_COLOR: "1" } })
    .output();
  const [printed, errors] = [stdout, stderr].map((bytes) => new TextDecoder().decode(bytes));
  if (code !== 0) {
    throw new Error(`${args.join(" ").slice(0, 300)}\nexited with ${code}:\n${printed}${errors}`);
  }
  return printed;
}

export function runDeno(args: string[], cwd: string): Promise<string> {
  return runProgram(Deno.execPath(), args, cwd);
}

/** Whether git is there and knows the releases, as it does not in a shallow clone. */
export function hasReleases(): Promise<boolean> {
  const args = ["show", "--no-patch", ...Object.values(COMMITS)];
  return runProgram("git", args, PROJECT_ROOT).then(() => true, () => false);
}

export function unpackReleases(scratch: string): Promise<Release[]> {
  return Promise.all(
    Object.entries(COMMITS).map(async ([version, commit]) => {
      const folder = join(scratch, version), archive = `${folder}.zip`;
      await runProgram("git", ["archive", "-0", "--output", archive, commit], PROJECT_ROOT);
      for (const [path, bytes] of Object.entries(unzipSync(await Deno.readFile(archive)))) {
        if (path.endsWith("/")) continue;
        Deno.mkdirSync(dirname(join(folder, path)), { recursive: true });
        Deno.writeFileSync(join(folder, path), bytes);
      }
      return { version, folder };
    }),
  );
}

/** A new, empty folder to work in. */
export function workFolder({ folder }: Release): string {
  return Deno.makeTempDirSync({ dir: dirname(folder) });
}

/** The files with an extension under one of a release's folders, by their paths from its root. */
export function listFiles({ folder }: Release, under: string, extension: string): string[] {
  return readdirSync(join(folder, under), { recursive: true, encoding: "utf8" })
    .filter((file) => file.endsWith(extension))
    .map((file) => `${under}/${file.replaceAll(sep, "/")}`)
    .sort();
}

export function listPages(release: Release): string[] {
  return ["README.md", ...listFiles(release, "docs", ".md")];
}

/** The examples of a Markdown page, or of the JSDoc of a module. */
export function readExamples({ folder }: Release, path: string): Example[] {
  const text = Deno.readTextFileSync(join(folder, path));
  const markdown = path.endsWith(".ts") ? text.replace(/^ +\* ?/gm, "") : text;
  return [...markdown.matchAll(/^ *```(\w.*)\n([^]*?)^ *```$/gm)].map(([, language, code]) => ({
    language,
    code,
  }));
}

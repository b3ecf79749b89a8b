import { existsSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import project from "../../deno.json" with { type: "json" };

/** Which code made a record. */
export interface Provenance {
  /** The version of lpsda. */
  packageVersion: string;
  /** The git commit; null where there is no git, as in a package. */
  commit: string | null;
  /** Whether tracked files other than records differed from that commit; null without a commit. */
  dirty: boolean | null;
}

/** The root of the git clone or work tree that the library was loaded from, if it was. */
export function cloneRoot(): string | undefined {
  if (!import.meta.url.startsWith("file:")) return undefined;
  const root = fileURLToPath(new URL("../..", import.meta.url));
  return existsSync(join(root, ".git")) ? root : undefined;
}

async function git(cwd: string, ...words: string[]): Promise<string | undefined> {
  try {
    // Without optional locks, asking for the status never makes a user's own commit fail.
    const { success, stdout } = await new Deno.Command("git", {
      args: ["--no-optional-locks", ...words],
      cwd,
    })
      .output();
    return success ? new TextDecoder().decode(stdout).trim() : undefined;
  } catch {
    return undefined;
  }
}

export async function provenance(root: string | undefined = cloneRoot()): Promise<Provenance> {
  const commit = root && await git(root, "rev-parse", "HEAD");
  if (!commit) return { packageVersion: project.version, commit: null, dirty: null };
  const changes = await git(
    root,
    "status",
    "--porcelain",
    "--untracked-files=no",
    "--",
    ".",
    ":!data/results",
  );
  return { packageVersion: project.version, commit, dirty: changes !== "" };
}

import { existsSync, realpathSync } from "node:fs";
import { homedir } from "node:os";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { InputError } from "./errors.ts";
import { requireWritablePath } from "./files.ts";

/**
 * The folder that the user typed the command in. `deno task` moves to the project's root and leaves that folder
 * in INIT_CWD. An installed lpsda can inherit a stale INIT_CWD, so it counts only where a task runner has started
 * us in our own root.
 */
export function userFolder(): string {
  const initial = Deno.env.get("INIT_CWD");
  if (!initial || !Deno.env.has("npm_config_user_agent") || !import.meta.url.startsWith("file:")) {
    return Deno.cwd();
  }
  const root = fileURLToPath(new URL("../..", import.meta.url));
  return realpathSync(root) === realpathSync(Deno.cwd()) ? initial : Deno.cwd();
}

/** The absolute path that the user means. Shells leave the tilde of `--out=~/x` alone. */
export function userPath(path: string): string {
  return resolve(userFolder(), /^~[/\\]/.test(path) ? join(homedir(), path.slice(2)) : path);
}

export function requireInput(path: string): void {
  if (!existsSync(path)) throw new InputError(`${path} does not exist.`);
}

/** Refuses, before any work is done, an output that exists or that could not be written. */
export function requireOutput(path: string, force: boolean): void {
  if (!force && existsSync(path)) {
    throw new InputError(`${path} exists already. Choose another name, or replace it with --force.`);
  }
  requireWritablePath(path);
}

import { accessSync, constants, existsSync, statSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, join } from "node:path";
import { InputError } from "./errors.ts";

/** Refuses a file that could not be written, before work is done that would then be lost. It creates nothing. */
export function requireWritablePath(path: string): void {
  let folder = dirname(path);
  while (!existsSync(folder) && folder !== dirname(folder)) folder = dirname(folder);
  const refusal = (fault: string): InputError =>
    new InputError(`Cannot write ${path}: ${folder} is ${fault}. Choose another folder.`);
  if (!statSync(folder).isDirectory()) throw refusal("not a folder");
  try {
    accessSync(folder, constants.W_OK);
  } catch {
    throw refusal("read-only");
  }
}

/** Lets `write` fill a temporary file, then renames it to `path`: readers see all of it or none. */
export async function replaceAtomically(
  path: string,
  write: (temporaryPath: string) => void | Promise<void>,
): Promise<void> {
  await Deno.mkdir(dirname(path), { recursive: true });
  const temporaryPath = `${path}.${crypto.randomUUID().slice(0, 8)}.partial`;
  try {
    await write(temporaryPath);
    await Deno.rename(temporaryPath, path);
  } catch (error) {
    await Deno.remove(temporaryPath).catch(() => {});
    throw error;
  }
}

/** Writes a whole file atomically. */
export function writeAtomically(path: string, content: string | Uint8Array): Promise<void> {
  const bytes = typeof content === "string" ? new TextEncoder().encode(content) : content;
  return replaceAtomically(path, (temporaryPath) => Deno.writeFile(temporaryPath, bytes));
}

/** Where generated data is kept: `LPSDA_CACHE`, else the user's cache folder. */
export function cacheFolder(): string {
  const chosen = Deno.env.get("LPSDA_CACHE");
  if (chosen) return chosen;
  const platformDefault = Deno.build.os === "windows"
    ? Deno.env.get("LOCALAPPDATA") ?? join(homedir(), "AppData", "Local")
    : join(homedir(), Deno.build.os === "darwin" ? "Library/Caches" : ".cache");
  return join(Deno.env.get("XDG_CACHE_HOME") || platformDefault, "lpsda");
}

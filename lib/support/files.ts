import { existsSync, statfsSync, statSync } from "node:fs";
import { homedir } from "node:os";
import { basename, dirname, join } from "node:path";
import { InputError, messageOf } from "./errors.ts";
import { namePartialFile, removeStalePartials } from "./partial_files.ts";

/** By the system's code for a failure to write, its cause and remedy. */
const WRITE_FAULTS: Record<string, (folder: string) => string> = {
  ENOSPC: () => "the disk is full. Free some space, or write to another disk.",
  EDQUOT: () => "your disk quota is full. Free some space, or write to another disk.",
  EFBIG: () => "it is past the largest size that a file may have there. Write less to each file.",
  ENAMETOOLONG: () => "its name is too long. Choose a shorter one.",
  EACCES: (folder) => `${folder} is read-only. Choose another folder.`,
  EROFS: (folder) => `${folder} is read-only. Choose another folder.`,
};

/** What to say of an error that the system gave while `path` was written in `folder`. */
function explainWriteFailure(path: string, error: unknown, folder = dirname(path)): InputError {
  const fault = WRITE_FAULTS[Object(error).code]?.(folder) ?? messageOf(error);
  return new InputError(`Cannot write ${path}: ${fault}`);
}

/** Runs a step of writing `path`, and names that file in any error of the system's or of the format's. */
export async function writingTo<T>(path: string, action: () => T | Promise<T>): Promise<T> {
  try {
    return await action();
  } catch (error) {
    throw error instanceof InputError || "code" in Object(error) ? explainWriteFailure(path, error) : error;
  }
}

/** The nearest of the folders above a path that is there already. */
function findExistingFolder(path: string): string {
  let folder = dirname(path);
  while (!existsSync(folder) && folder !== dirname(folder)) folder = dirname(folder);
  return folder;
}

/** Refuses a file of a size that its disk has no room for, which would otherwise show only after all the work. */
export function requireRoom(path: string, bytes: number): void {
  let free = Infinity;
  try {
    const { bavail, bsize, blocks } = statfsSync(findExistingFolder(path));
    if (blocks > 0) free = bavail * bsize;
  } catch { /* Not every system or set of permissions tells. */ }
  if (bytes <= free) return;
  const [needed, left] = [bytes, free].map((size) =>
    size < 1e9 ? `${Number((size / 1e6).toPrecision(3))} MB` : `${Number((size / 1e9).toPrecision(3))} GB`
  );
  throw new InputError(
    `Cannot write ${path}: the disk is too full. It would take ${needed}, but only ${left} are free. ` +
      "Free some space, write less, or write to another disk.",
  );
}

/**
 * Refuses a file that could not be written, before work is done that would then be lost. Permissions do not tell
 * of a full disk or of a special file system, so it writes a trial file, and leaves nothing behind.
 */
export function requireWritablePath(path: string): void {
  const folder = findExistingFolder(path);
  if (!statSync(folder).isDirectory()) {
    throw new InputError(`Cannot write ${path}: ${folder} is not a folder. Choose another folder.`);
  }
  if (existsSync(path) && !statSync(path).isFile()) {
    throw new InputError(`${path} is not a file, and cannot be replaced by one.`);
  }
  // They may be what fills the disk.
  removeStalePartials(path);
  const trial = namePartialFile(join(folder, basename(path)));
  try {
    Deno.writeFileSync(trial, new Uint8Array(1), { createNew: true });
  } catch (error) {
    throw Object(error).code === "ENOENT"
      ? new InputError(`Cannot write ${path}: no file can be made in ${folder}. Choose another folder.`)
      : explainWriteFailure(path, error, folder);
  } finally {
    if (existsSync(trial)) Deno.removeSync(trial);
  }
}

/** Lets `write` fill a temporary file, then renames it to `path`: readers see all of it or none. */
export async function replaceAtomically(
  path: string,
  write: (temporaryPath: string) => void | Promise<void>,
): Promise<void> {
  await writingTo(path, () => Deno.mkdir(dirname(path), { recursive: true }));
  removeStalePartials(path);
  const temporaryPath = namePartialFile(path);
  try {
    await write(temporaryPath);
    await writingTo(path, () => Deno.rename(temporaryPath, path));
  } catch (error) {
    await Deno.remove(temporaryPath).catch(() => {});
    throw error;
  }
}

/** Writes a whole file atomically. */
export function writeAtomically(path: string, content: string | Uint8Array): Promise<void> {
  const bytes = typeof content === "string" ? new TextEncoder().encode(content) : content;
  return replaceAtomically(
    path,
    (temporaryPath) => writingTo(path, () => Deno.writeFile(temporaryPath, bytes)),
  );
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

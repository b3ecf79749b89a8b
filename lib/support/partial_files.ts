// The temporary file of an output. Its name says which process writes it, so that one left by a killed process can
// be told from one that is being written, and from any file of the user's.
import { readdirSync, readlinkSync, rmSync, statSync } from "node:fs";
import { hostname } from "node:os";
import { basename, dirname, join } from "node:path";
import process from "node:process";
import { digest } from "./digest.ts";

const PARTIAL = /^(?<output>.*)\.lpsda-(?<machine>[0-9a-f]{6})-(?<pid>\d+)-[0-9a-f]{6}\.partial$/s;
/** Another machine's processes cannot be seen from here, so its files are stale only after a day without a write. */
const ABANDONED_MILLISECONDS = 24 * 60 * 60 * 1000;
/** A folder of more entries than this, such as the cache, is listed once and not for every file that is written. */
const LARGE_FOLDER = 1000;

const partialsInLargeFolders = new Map<string, string[]>();
let machine: string | undefined;

function orUndefined<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

/** Stands for the host and the container within which a process number means one process. */
function identifyMachine(): string {
  return machine ??= digest(
    orUndefined(hostname) ?? crypto.randomUUID(),
    orUndefined(() => readlinkSync("/proc/self/ns/pid")) ?? "",
  ).slice(0, 6);
}

function hasEnded(pid: number): boolean {
  try {
    // The signal 0 only asks whether the process is there.
    process.kill(pid, 0);
    return false;
  } catch (error) {
    return (error as { code?: string }).code === "ESRCH";
  }
}

function listPartials(folder: string): string[] {
  const known = partialsInLargeFolders.get(folder);
  if (known) return known;
  const names = orUndefined(() => readdirSync(folder)) ?? [];
  const partials = names.filter((name) => PARTIAL.test(name));
  if (names.length > LARGE_FOLDER) partialsInLargeFolders.set(folder, partials);
  return partials;
}

/** A new name beside `path`, under which this process may write it. */
export function namePartialFile(path: string): string {
  return `${path}.lpsda-${identifyMachine()}-${Deno.pid}-${crypto.randomUUID().slice(0, 6)}.partial`;
}

/** Removes what killed processes have left of their attempts to write `path`, as far as permissions allow. */
export function removeStalePartials(path: string): void {
  for (const name of listPartials(dirname(path))) {
    const { output, machine, pid } = PARTIAL.exec(name)!.groups!;
    if (output !== basename(path)) continue;
    const partial = join(dirname(path), name);
    orUndefined(() => {
      const isStale = machine === identifyMachine()
        ? hasEnded(Number(pid))
        : Date.now() - statSync(partial).mtimeMs > ABANDONED_MILLISECONDS;
      if (isStale) rmSync(partial);
    });
  }
}

import { createInterface } from "node:readline";
import { Readable } from "node:stream";
import type { EngineName } from "../engine/names.ts";
import type { WorkOptions } from "../support/progress.ts";
import type { RunRequest } from "../runs/options.ts";
import type { Recipe } from "../training/recipe.ts";

/** What a child process is to train, and where its record goes. */
export interface Order {
  options: RunRequest;
  /** The user's changes to the recipe, for the record to say. */
  changes: Partial<Recipe>;
  engine: EngineName;
  path: string;
}

/** What it says on the way. */
export interface Report {
  notice?: string;
  error?: string;
}

/** The arguments with which Deno runs one of the library's modules, wherever the library is. */
export function denoArguments(module: URL): string[] {
  // A remote module would take up the configuration of whatever folder it is started in.
  return ["run", "-A", "--quiet", ...module.protocol === "file:" ? [] : ["--no-config"], module.href];
}

function reportIn(line: string): Report {
  try {
    return JSON.parse(line) ?? {};
  } catch {
    return {}; // An engine may print lines of its own.
  }
}

/** Trains in a fresh process, so that no run's memory or crash reaches another. Rejects with the reason if it fails. */
export async function runInProcess(order: Order, { onNotice, signal }: WorkOptions): Promise<void> {
  signal?.throwIfAborted();
  const child = new Deno.Command(Deno.execPath(), {
    args: [...denoArguments(new URL("./sweep_child.ts", import.meta.url)), JSON.stringify(order)],
    // The other runs take the other cores.
    env: { NO_COLOR: "1", DENO_NO_UPDATE_CHECK: "1", LPSDA_THREADS: "1" },
    stdin: "piped",
    stdout: "piped",
    stderr: "piped",
    signal,
  }).spawn();
  const complaints = new Response(child.stderr).text();
  let reason: string | undefined;
  for await (const line of createInterface(Readable.from(child.stdout))) {
    const { notice, error } = reportIn(line);
    if (notice) onNotice?.(notice);
    reason ??= error;
  }
  const status = await child.status, lastWords = (await complaints).trim().slice(-500);
  await child.stdin.close().catch(() => {});
  signal?.throwIfAborted();
  if (status.success) return;
  const ending = status.signal === "SIGKILL"
    ? "Its process was killed. If memory ran out, lower jobs (--jobs)."
    : `Its process ended with ${status.signal ?? `code ${status.code}`}. ${lastWords}`;
  throw new Error(reason ?? ending.trim());
}

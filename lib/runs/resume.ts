// Finding where a run's checkpoint goes, and reading what is there.
import { join } from "node:path";
import type { Engine } from "../engine/engine.ts";
import { canonicalJson, digest } from "../support/digest.ts";
import { InputError, messageOf } from "../support/errors.ts";
import { cacheFolder, requireWritablePath } from "../support/files.ts";
import { type Checkpoint, checkpointPath, readCheckpoint } from "../training/checkpoint.ts";
import type { TrainRequest } from "./options.ts";
import type { RunDescription } from "./run.ts";

/** The last checkpoints of runs that had no folder of their own, by the paths at which they lay. */
export type FinishedRuns = Map<string, Checkpoint>;

const MOST_REMEMBERED = 32;

/** Removes the checkpoint that served only to resume a run, after noting it among the `finished`. */
export async function retireCheckpoint(path: string, finished?: FinishedRuns): Promise<void> {
  const checkpoint = finished && await readCheckpoint(path).catch(() => undefined);
  if (finished && checkpoint) {
    finished.delete(path);
    finished.set(path, checkpoint);
    if (finished.size > MOST_REMEMBERED) finished.delete(finished.keys().next().value!);
  }
  await Deno.remove(path).catch(() => {});
}

/** The checkpoint at a path, unless the run starts afresh. One that the user named is never replaced unasked. */
export async function storedCheckpoint(
  path: string | undefined,
  options: TrainRequest,
  finished?: FinishedRuns,
): Promise<Checkpoint | undefined> {
  if (options.force || path === undefined) return undefined;
  const onDisk = await readCheckpoint(path).catch((error) => {
    if (options.out !== undefined) throw error;
    options.onNotice?.(`${messageOf(error)} Starting afresh.`);
    return undefined;
  });
  return onDisk ?? finished?.get(path);
}

/** The error for a folder whose checkpoint is another run's. */
export function anotherRun(path: string, difference: string): InputError {
  return new InputError(
    `${path} holds another run (it differs in ${difference}). Choose another folder, or replace it with force (--force).`,
  );
}

/** Where a run's checkpoint goes. Without `out` it only serves to resume, so a run can do without. */
export function checkpointFor(
  run: RunDescription,
  engine: Engine,
  options: TrainRequest,
): string | undefined {
  const { out, onNotice } = options;
  // The recipe is provisional here, so it does not show which of its settings the data may still change.
  const name = digest(canonicalJson([run, options.recipe]), engine.name).slice(0, 24);
  const path = out === undefined
    ? join(cacheFolder(), "unfinished", `${name}.safetensors`)
    : checkpointPath(out);
  try {
    requireWritablePath(path);
    return path;
  } catch (error) {
    if (out !== undefined) throw error;
    onNotice?.(
      `This run cannot be resumed, since ${cacheFolder()} cannot be written. Set LPSDA_CACHE, or give out.`,
    );
  }
}

// Finding where a run's checkpoint goes, and whether what is there belongs to it.
import { join } from "node:path";
import type { Engine } from "../engine/engine.ts";
import { parseEquation } from "../equations/parse.ts";
import { canonicalJson, digest } from "../support/digest.ts";
import { InputError, messageOf } from "../support/errors.ts";
import { cacheFolder, requireWritablePath } from "../support/files.ts";
import { type Checkpoint, checkpointPath, readCheckpoint } from "../training/checkpoint.ts";
import type { TrainRequest } from "./options.ts";
import { type RunDescription, withFixedRanges } from "./run.ts";

/** The checkpoint at a path, unless the run starts afresh. One that the user named is never replaced unasked. */
export async function storedCheckpoint(
  path: string | undefined,
  options: TrainRequest,
): Promise<Checkpoint | undefined> {
  if (options.force || path === undefined) return undefined;
  return await readCheckpoint(path).catch((error) => {
    if (options.out !== undefined) throw error;
    options.onNotice?.(`${messageOf(error)} Starting afresh.`);
    return undefined;
  });
}

/** The error for a folder whose checkpoint is another run's. */
export function anotherRun(path: string, difference: string): InputError {
  return new InputError(
    `${path} holds another run (it differs in ${difference}). Choose another folder, or replace it with force (--force).`,
  );
}

/** The run with its equation spelt as given, if that is the same one: version 0.1 printed multiples of π as fractions. */
function withSpelling(run: RunDescription, equation: string): RunDescription {
  if (!equation || !run.equation || equation === run.equation) return run;
  const [own, other] = [run.equation, equation].map((text) => canonicalJson(parseEquation(text).system));
  return own === other ? { ...run, equation } : run;
}

/** The run that a checkpoint continues: today's, which comes first, or what the same options meant before. */
export function runOf(
  checkpoint: Checkpoint,
  path: string,
  meanings: readonly RunDescription[],
  options: TrainRequest,
): RunDescription {
  const stored = checkpoint.run as Record<string, unknown>;
  const spelt = meanings.map((meaning) => withSpelling(meaning, String(stored.equation)));
  const [run] = spelt;
  for (const meaning of spelt) {
    const match = [meaning, withFixedRanges(meaning, options)]
      .find((candidate) => canonicalJson(candidate) === canonicalJson(stored));
    if (!match) continue;
    const past = [
      ...meaning === run ? [] : ["with an earlier recipe"],
      ...match === meaning ? [] : ["when ranges were fixed and the default was all"],
    ];
    if (past.length > 0) {
      options.onNotice?.(
        `This folder was made ${
          past.join(", ")
        }, and its run goes on that way. force (--force) trains afresh.`,
      );
    }
    return match;
  }
  const own: Record<string, unknown> = { ...run };
  const changed = Object.keys({ ...own, ...stored }).filter((key) =>
    canonicalJson(own[key]) !== canonicalJson(stored[key])
  );
  throw anotherRun(path, changed.join(", "));
}

/** Where a run's checkpoint goes. Without `out` it only serves to resume, so a run can do without. */
export function checkpointFor(
  run: RunDescription,
  engine: Engine,
  options: TrainRequest,
): string | undefined {
  const { out, onNotice } = options;
  const path = out === undefined
    ? join(cacheFolder(), "unfinished", `${digest(canonicalJson(run), engine.name).slice(0, 24)}.safetensors`)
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

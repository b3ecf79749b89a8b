import { accessSync, constants, existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { canonicalJson, digest } from "../support/digest.ts";
import { InputError, messageOf } from "../support/errors.ts";
import { cacheFolder } from "../support/files.ts";
import type { WorkOptions } from "../support/progress.ts";
import { cloneRoot } from "./provenance.ts";
import { decodeRecord, type RunRecord } from "./record.ts";
import type { RunDescription } from "../runs/run.ts";

/** Where records are written and looked for. */
export interface Store {
  /** New records go here. */
  folder: string;
  /** The folders to look in, first to last. A package's may be on the web, so none is ever listed. */
  sources: URL[];
}

const SHIPPED = new URL("../../data/results/", import.meta.url);

/** Sources of open stores that did not answer. Each is named once and not asked again, rather than once a record. */
const unreachable = new WeakSet<URL>();

/** The file of a run's record. Any change to the description changes it. */
export function fileNameOf(name: string, run: RunDescription): string {
  return `${name}_${run.profile}_${digest(canonicalJson(run)).slice(0, 10)}.json`;
}

function writableCloneFolder(): string | undefined {
  const root = cloneRoot();
  if (!root) return undefined;
  const folder = join(root, "data", "results");
  try {
    accessSync(existsSync(folder) ? folder : root, constants.W_OK);
    return folder;
  } catch {
    return undefined;
  }
}

/**
 * A chosen folder, or that of `LPSDA_RESULTS`, is the only one used. Otherwise records go to data/results in a
 * clone, or else to the cache, and those that came with the library are read too.
 */
export function openStore(chosen?: string): Store {
  const only = chosen ?? Deno.env.get("LPSDA_RESULTS");
  const folder = resolve(only || (writableCloneFolder() ?? join(cacheFolder(), "results")));
  if (existsSync(folder) && !Deno.statSync(folder).isDirectory) {
    throw new InputError(`${folder} is a file. Records need a folder.`);
  }
  const own = pathToFileURL(join(folder, "/"));
  return { folder, sources: only || own.href === SHIPPED.href ? [own] : [own, new URL(SHIPPED)] };
}

/** Makes the folder, or refuses before hours of work could be lost for want of it. */
export function requireWritable(folder: string): void {
  try {
    Deno.mkdirSync(folder, { recursive: true });
    accessSync(folder, constants.W_OK);
  } catch (error) {
    throw new InputError(
      `Records cannot be written to ${folder} (${
        messageOf(error)
      }). Choose a folder with results (--results).`,
    );
  }
}

async function textAt(url: URL, signal?: AbortSignal): Promise<string | undefined> {
  if (url.protocol === "file:") {
    return await Deno.readTextFile(url).catch((error) => {
      if (error instanceof Deno.errors.NotFound || error instanceof Deno.errors.NotADirectory) {
        return undefined;
      }
      throw error;
    });
  }
  const response = await fetch(url, { signal }), text = await response.text();
  if (response.status === 404) return undefined;
  if (!response.ok) throw new Error(`the server answered ${response.status}`);
  return text;
}

/** The record of exactly this run, if there is an intact one. Any other file in its place is named in a notice. */
export async function readRecord(
  { sources }: Store,
  file: string,
  run: RunDescription,
  { onNotice, signal }: WorkOptions = {},
): Promise<RunRecord | undefined> {
  for (const source of sources.filter((source) => !unreachable.has(source))) {
    const url = new URL(file, source);
    let text: string | undefined;
    try {
      text = await textAt(url, signal);
      if (text !== undefined) return decodeRecord(text, run);
    } catch (error) {
      signal?.throwIfAborted();
      if (url.protocol === "file:" || text !== undefined) {
        const place = url.protocol === "file:" ? fileURLToPath(url) : url.href;
        onNotice?.(`The record ${place} was not used: ${messageOf(error)}.`);
      } else if (!unreachable.has(source)) {
        unreachable.add(source);
        onNotice?.(`The records at ${source} cannot be fetched (${messageOf(error)}), so some are left out.`);
      }
    }
  }
  return undefined;
}

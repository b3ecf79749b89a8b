import { accessSync, constants, existsSync, readdirSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import shippedNames from "../../data/record_names.json" with { type: "json" };
import { canonicalJson, digest } from "../support/digest.ts";
import { InputError, messageOf } from "../support/errors.ts";
import { cacheFolder, requireWritablePath } from "../support/files.ts";
import type { WorkOptions } from "../support/progress.ts";
import type { Recipe } from "../training/recipe.ts";
import { cloneRoot } from "./provenance.ts";
import { decodeRecord, type RunRecord } from "./record.ts";
import type { RunDescription } from "../runs/run.ts";

/** Where records are written and looked for. */
export interface Store {
  /** New records go here. */
  folder: string;
  /** The folders to look in, first to last. A package's may be on the web. */
  sources: URL[];
}

/** A record, and where it lies. */
export interface StoredRecord {
  source: URL;
  file: string;
  record: RunRecord;
}

const READS_AT_ONCE = 32;
const SHIPPED = new URL("../../data/results/", import.meta.url);

/** A file for a run's record. Its hash only keeps records apart: they are found by what is in them. */
export function nameRecordFile(name: string, run: RunDescription, changes: Partial<Recipe>): string {
  const content = canonicalJson(Object.keys(changes).length > 0 ? { ...run, changes } : run);
  return `${name}_${run.profile}_${digest(content).slice(0, 10)}.json`;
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
    requireWritablePath(join(folder, "record.json"));
  } catch (error) {
    throw new InputError(
      `Records cannot be written to ${folder} (${
        messageOf(error)
      }). Choose a folder with results (--results).`,
    );
  }
}

/** The JSON files of a folder, in order. One on the web cannot be listed, but holds what the package shipped. */
function listFiles(source: URL, isWanted: (file: string) => boolean): string[] {
  if (source.protocol !== "file:") return shippedNames.filter(isWanted);
  return existsSync(source) ? readdirSync(source).filter((file) => file.endsWith(".json")).sort() : [];
}

/** The text of a file on the web, unless there is none. */
async function fetchText(url: URL, signal?: AbortSignal): Promise<string | undefined> {
  const response = await fetch(url, { signal });
  const text = await response.text();
  if (response.status === 404) return undefined;
  if (!response.ok) throw new Error(`the server answered ${response.status}`);
  return text;
}

/** The intact records of one folder. A damaged file is named in a notice if it is wanted. */
async function readFolder(
  source: URL,
  isWanted: (file: string) => boolean,
  { onNotice, signal }: WorkOptions,
): Promise<StoredRecord[]> {
  async function readFile(file: string): Promise<StoredRecord[]> {
    const isLocal = source.protocol === "file:";
    const place = isLocal ? join(fileURLToPath(source), file) : new URL(file, source).href;
    const fetched = isLocal ? undefined : await fetchText(new URL(place), signal);
    try {
      const text = isLocal ? await Deno.readTextFile(place) : fetched;
      return text === undefined ? [] : [{ source, file, record: decodeRecord(text) }];
    } catch (error) {
      if (isWanted(file)) onNotice?.(`The record ${place} was not used: ${messageOf(error)}.`);
      return [];
    }
  }

  const records: StoredRecord[] = [];
  try {
    const files = listFiles(source, isWanted);
    for (let first = 0; first < files.length; first += READS_AT_ONCE) {
      records.push(...(await Promise.all(files.slice(first, first + READS_AT_ONCE).map(readFile))).flat());
    }
  } catch (error) {
    signal?.throwIfAborted();
    onNotice?.(`The records at ${source} cannot be fetched (${messageOf(error)}), so some are left out.`);
  }
  return records;
}

/** The records of a store, folder by folder. From the web it fetches only those of the runs that are named. */
export async function readRecords(
  { sources }: Store,
  names: readonly string[],
  work: WorkOptions = {},
): Promise<StoredRecord[]> {
  const isWanted = (file: string): boolean => names.some((name) => file.startsWith(`${name}_`));
  return (await Promise.all(sources.map((source) => readFolder(source, isWanted, work)))).flat();
}

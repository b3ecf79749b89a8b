// From the paths that a user gives to the files of a dataset, in order.
import { readdirSync, statSync } from "node:fs";
import { basename, extname, join, parse, resolve } from "node:path";
import { InputError, messageOf } from "../support/errors.ts";
import { errorInFile } from "./file_errors.ts";
import type { Notify } from "./format_options.ts";
import { AXIS_PATTERNS } from "./names.ts";
import { isZarrStore } from "./zarr.ts";

const BINARY_DATA = /^\.(h5|hdf5?|he5|nc4?|cdf|mat|np[yz]|pth?|zarr)$/i;
const TEXT_DATA = /^\.(csv|tsv|txt|dat)$/i;
/** Hidden files, editors' backups, unfinished downloads and outputs, and what describes or made the data. */
const UNRELATED =
  /^[.~]|~$|^(readme|licen[cs]e)\b|\.(partial|part|tmp|bak|log|md|json|ya?ml|toml|xml|xdmf|py|ipynb|m|sh|png|jpe?g|gif|svg|pdf|mp4)$/i;
/** A count or a time in a name, as in u_10.npy or t_0.25.csv. */
const NUMBER = /\d+(?:\.\d+)?/g;

/** A Zarr store counts as one file. */
function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory() && !isZarrStore(path);
  } catch {
    // Opening it says what is wrong.
    return false;
  }
}

function isUnrelated(path: string): boolean {
  const isGrid = [..."xyzt"].some((letter) => AXIS_PATTERNS[letter as "x"].test(parse(path).name));
  return isGrid || UNRELATED.test(basename(path));
}

function listEntries(folder: string): string[] {
  try {
    return readdirSync(folder).sort().map((name) => join(folder, name));
  } catch (error) {
    throw errorInFile(folder, `It cannot be read: ${messageOf(error)}.`);
  }
}

/** The data files among a folder's entries. Text beside binary data is notes or settings. */
function pickDataFiles(folder: string, entries: readonly string[]): string[] {
  const files = entries.filter((path) => !isUnrelated(path) && !isFolder(path));
  const kind = [BINARY_DATA, TEXT_DATA].find((kind) => files.some((path) => kind.test(extname(path))));
  if (files.length) return files.filter((path) => !kind || kind.test(extname(path)));
  throw errorInFile(folder, "It is a folder without data files. Those in folders inside it must be listed.");
}

/** A path with its numbers masked, which the files of one series share. */
export function maskNumbers(path: string): string {
  return path.replace(NUMBER, "#");
}

export function listNumbers(path: string): number[] {
  return path.match(NUMBER)?.map(Number) ?? [];
}

/** Each series in numeric order, where a shell lists u_10 before u_2. The series stay in the order given. */
function sortSeries(paths: readonly string[]): string[] {
  return [...Map.groupBy(paths, maskNumbers).values()].flatMap((series) =>
    series.map((path) => ({ path, numbers: listNumbers(path) }))
      .sort((a, b) => a.numbers.map((number, i) => number - b.numbers[i]).find(Boolean) ?? 0)
      .map(({ path }) => path)
  );
}

function requireDistinct(files: readonly string[]): void {
  const twice = [...Map.groupBy(files, (path) => resolve(path)).values()].find(({ length }) => length > 1);
  if (twice) throw errorInFile(twice[0], "It is given twice.");
}

/** The data files that some paths stand for. A lone file counts whatever its name. */
export function listFiles(given: string | readonly string[], notify: Notify): string[] {
  const paths: readonly string[] = Array.isArray(given) ? given : [given];
  if (!paths.length || paths.some((path) => typeof path !== "string")) {
    throw new InputError("Give the path of a file or a folder, or a list of at least one.");
  }
  const listings = paths.map((path) => {
    if (!isFolder(path)) {
      return { entries: [path], data: paths.length > 1 && isUnrelated(path) ? [] : [path] };
    }
    const entries = listEntries(path);
    return { entries, data: pickDataFiles(path, entries) };
  });
  const files = listings.flatMap(({ data }) => data);
  const taken = new Set(files);
  const passed = listings.flatMap(({ entries }) => entries).filter((path) => !taken.has(path));
  const names = passed.slice(0, 6).map((path) => basename(path)).join(", ") +
    (passed.length > 6 ? ", …" : "");
  if (!files.length) throw new InputError(`None of ${names} is a data file.`);
  if (passed.length) notify(`Passed over ${names}, as not part of the data.`);
  requireDistinct(files);
  return sortSeries(files);
}

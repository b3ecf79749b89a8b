// The runs that some files hold.
import { basename } from "node:path";
import { expectInDimensions } from "./dimensions.ts";
import { pauser } from "../support/pause.ts";
import { canonicalJson } from "../support/digest.ts";
import type { Dimensions, Expectation } from "./expected.ts";
import { blameFile, disagreement } from "./file_errors.ts";
import type { FilePool } from "./file_pool.ts";
import type { FormatOptions, Notify } from "./format_options.ts";
import { COMPARED_FILES, holdOneFrameEach, joinFrames } from "./frame_files.ts";
import { leafOf } from "./names.ts";
import { openContainer } from "./open.ts";
import { printable } from "./stored_array.ts";
import { findRuns, type Source, type StoredRuns } from "./stored_runs.ts";
import { isZarrStore, openZarr } from "./zarr.ts";

/** Files that are alike cause notices that are alike, so only so many are passed on from files after the first. */
const LATER_NOTICES = 3;

/** What must be the same for all runs of a dataset, in words. */
function describeContents({ shape, parts, given, marks }: StoredRuns): string[] {
  const names = parts.map(({ name, array }) => array.complex ? `complex ${name}` : name);
  return [
    `frames of ${shape.join(" × ")} points`,
    `the components ${names.join(", ")}`,
    given.length
      ? given.map(({ name, kind }) => `the ${kind === "static" ? "static field" : kind} ${name}`).join(", ")
      : "nothing given",
    Object.keys(marks).length ? `the marks ${canonicalJson(marks)}` : "no marks of boundaries or φ",
  ];
}

/** A lone array is read as u whatever it is called, which would hide that files hold different fields. */
function describeArrays({ parts }: StoredRuns): string {
  return `the field ${[...new Set(parts.map(({ array }) => printable(leafOf(array))))].join(", ")}`;
}

function requireAgreement(runs: StoredRuns, first: StoredRuns): void {
  const [mine, theirs] = [runs, first].map(describeContents);
  const [myArrays, theirArrays] = [runs, first].map(describeArrays);
  // Each format has its own habit in naming arrays, and the LPSDA layout puts their shape in the name.
  const named = runs.format === first.format && runs.layout !== "own" && runs.layout !== "LPSDA";
  if (named && myArrays.toLowerCase() !== theirArrays.toLowerCase()) {
    mine.push(myArrays);
    theirs.push(theirArrays);
  }
  const differing = mine.findIndex((text, i) => text !== theirs[i]);
  if (differing < 0) return;
  const locate = ({ path, firstInFile }: StoredRuns): string =>
    runs.path === first.path ? `${path}, trajectory ${firstInFile}` : path;
  throw disagreement(locate(runs), mine[differing], locate(first), theirs[differing]);
}

/** For each file, how to pass on its notices: those that the first has not caused too, under the file's name. */
function noticesByFile(firstPath: string, notify: Notify): (path: string) => Notify {
  const said = new Set<string>();
  let later = 0;
  return (path) => (message) => {
    if (said.has(message)) return;
    if (path !== firstPath && ++later > LATER_NOTICES) {
      return notify("More files cause notices, which are left out.");
    }
    said.add(message);
    notify(path === firstPath ? message : `${basename(path)}: ${message}`);
  };
}

/** The runs in some files, in order, after refusing files that cannot be one dataset. */
export async function openRuns(
  paths: readonly string[],
  pool: FilePool,
  expect: (dimensions?: Dimensions) => Expectation,
  options: FormatOptions,
  notify: Notify,
): Promise<StoredRuns[]> {
  const notifyFrom = noticesByFile(paths[0], notify);
  const pause = pauser(options);
  const zarrMemory = { bytes: 0 };
  let expectation: Expectation | undefined;
  const open = async (path: string, done: number): Promise<Source> => {
    await pause({ task: "opening files", done, total: paths.length });
    try {
      const container = isZarrStore(path)
        ? await openZarr(path, zarrMemory, notifyFrom(path))
        : await openContainer(pool.add(path), options, notifyFrom(path));
      expectation ??= expectInDimensions({ path, container, options }, expect, paths.length > 1);
      return { path, container, options, expectation };
    } catch (error) {
      throw blameFile(path, error);
    }
  };
  const sources: Source[] = [];
  const openUpTo = async (count: number): Promise<void> => {
    for (let i = sources.length; i < Math.min(count, paths.length); i++) {
      sources.push(await open(paths[i], i));
    }
  };
  await openUpTo(COMPARED_FILES);
  if (paths.length > 1 && holdOneFrameEach(sources, notify)) {
    await openUpTo(paths.length);
    return findRuns(joinFrames(sources, notify), notify);
  }
  const all: StoredRuns[] = [];
  for (const [i, path] of paths.entries()) {
    // Each is looked into while it is still open.
    for (const runs of findRuns(sources[i] ?? await open(path, i), notifyFrom(path), all[0])) {
      requireAgreement(runs, all[0] ?? runs);
      all.push(runs);
    }
  }
  return all;
}

// A run that stops early leaves the frames that its file had room for blank: all zero, or all NaN.
import type { Notify } from "../formats/format_options.ts";
import type { WorkOptions } from "../support/progress.ts";
import type { RunReader } from "./run_reader.ts";

/** The values that are read at once while looking for blank frames. */
const BATCH_VALUES = 2 ** 22;
/** So many runs stand for all, where looking at each could take as long as reading everything. */
const PROBED_RUNS = 8;
/** A field that drops to zero in a step of up to this many times the one before has decayed, and is not blank. */
const SUDDEN = 3;
/** A field that grew this many times in its last step has blown up, and NaN after it is no blank. */
const BLOWN_UP = 10;

function isBlank(values: Float64Array): boolean {
  return values.every((value) => value === 0 || Number.isNaN(value));
}

/** The runs that are blank in the frame that `choose` picks from their number of frames. */
async function findBlankRuns(
  reader: RunReader,
  runs: readonly number[],
  choose: (frames: number) => number,
  work: WorkOptions,
  keepsNaN = true,
): Promise<number[]> {
  const requests = runs.map((run) => ({ run, start: choose(reader.countFrames(run)), frames: 1 }));
  const frames = reader.readMany(requests, "looking for failed runs", work, {
    batchValues: BATCH_VALUES,
    keepsNaN,
  });
  const blank: number[] = [];
  for await (const { run, values } of frames) if (isBlank(values)) blank.push(run);
  return blank;
}

function measureLargest(values: Float64Array, others?: Float64Array): number {
  return values.reduce((most, value, i) => Math.max(most, Math.abs(value - (others?.[i] ?? 0))), 0);
}

/** The frames that were written of a run that ends blank, unless its end is part of the solution. */
function countWrittenFrames(reader: RunReader, run: number): number | undefined {
  const read = (start: number): Float64Array => reader.read({ run, start, frames: 1 }, undefined, true);
  let [written, blank] = [0, reader.countFrames(run) - 1];
  while (blank - written > 1) {
    const middle = (written + blank) >> 1;
    if (isBlank(read(middle))) blank = middle;
    else written = middle;
  }
  if (written === 0) return undefined;
  const [before, last, next] = [written - 1, written, blank].map(read);
  const stopped = next.some(Number.isNaN)
    ? measureLargest(last) <= BLOWN_UP * measureLargest(before)
    : measureLargest(last) > SUDDEN * measureLargest(last, before);
  return stopped ? blank : undefined;
}

/**
 * Shortens the runs that end in blank frames, and returns those that are zero throughout, as far as their last,
 * middle and first two frames show. If looking is `costly`, it returns undefined unless one of a few runs ends blank.
 */
export async function dropBlankFrames(
  reader: RunReader,
  runs: readonly number[],
  costly: boolean,
  work: WorkOptions,
  notify: Notify,
): Promise<number[] | undefined> {
  const probed = runs.filter((_, i) => i % Math.ceil(runs.length / PROBED_RUNS) === 0);
  const last = (frames: number): number => frames - 1;
  if (costly && (await findBlankRuns(reader, probed, last, work)).length === 0) return undefined;
  const endBlank = await findBlankRuns(reader, runs, last, work);
  let allBlank = await findBlankRuns(reader, endBlank, (frames) => (frames - 1) >> 1, work);
  // A run may start from rest, so its second frame counts too. NaN this early is refused.
  for (const frame of [0, 1]) {
    allBlank = await findBlankRuns(reader, allBlank, (frames) => Math.min(frame, frames - 1), work, false);
  }
  const isAllBlank = new Set(allBlank);
  const dropped = endBlank.filter((run) => !isAllBlank.has(run)).flatMap((run) => {
    const stored = reader.countFrames(run);
    const written = countWrittenFrames(reader, run);
    if (written === undefined) return [];
    reader.shorten(run, written);
    return [`the last ${stored - written} of ${stored} frames of trajectory ${run}`];
  });
  if (dropped.length) {
    const others = dropped.length > 1 ? `, and likewise of ${dropped.length - 1} more` : "";
    notify(`Dropped ${dropped[0]}${others}. They are blank, as a run that stops early leaves them.`);
  }
  return allBlank;
}

// The values that are read when a dataset is opened: all of them, or a sample. Failed runs are left out here.
import type { Magnitudes } from "../formats/fields.ts";
import type { Notify } from "../formats/format_options.ts";
import { dropBlankFrames } from "./blank_frames.ts";
import type { Evidence } from "./conversion.ts";
import { isAllZero, reportFailedRuns } from "./failed_runs.ts";
import type { ReadOptions } from "./read_options.ts";
import type { Request, RunReader } from "./run_reader.ts";
import { chooseParts } from "./sample.ts";

/** What conversions are decided on, and the runs that are left once failed ones are out. */
interface Sampled extends Pick<Evidence, "sample" | "magnitudes"> {
  readonly runs: readonly number[];
}

async function readSample(
  reader: RunReader,
  requests: readonly Request[],
  options: ReadOptions,
): Promise<Omit<Sampled, "runs">> {
  const magnitudes = reader.stored[0].parts.map((): Magnitudes => ({ real: 0, imaginary: 0 }));
  return {
    sample: await Array.fromAsync(reader.readMany(requests, "reading", options, { magnitudes })),
    magnitudes,
  };
}

/** This library writes no failed runs, so zeros in its own files are data. */
function mayHaveFailed(reader: RunReader, run: number): boolean {
  return reader.locate(run).runs.layout !== "own";
}

/** Reads every run whole, for data that is held in memory. */
export async function readAll(
  reader: RunReader,
  runs: readonly number[],
  options: ReadOptions,
  notify: Notify,
): Promise<Sampled> {
  await dropBlankFrames(reader, runs.filter((run) => mayHaveFailed(reader, run)), false, options, notify);
  const requests = runs.map((run) => ({ run, start: 0, frames: reader.countFrames(run) }));
  const { sample, magnitudes } = await readSample(reader, requests, options);
  const failed = new Set(sample.filter((window) => mayHaveFailed(reader, window.run) && isAllZero(window)));
  reportFailedRuns([...failed].map(({ run }) => run), runs.length, notify);
  const sound = sample.filter((window) => !failed.has(window));
  return { sample: sound, magnitudes, runs: sound.map(({ run }) => run) };
}

/** Reads a sample of bounded size, for data that stays on disk. */
export async function readSome(
  reader: RunReader,
  runs: readonly number[],
  options: ReadOptions,
  notify: Notify,
): Promise<Sampled> {
  const sampleFrom = async (runs: readonly number[]): Promise<Sampled> => {
    const parts = chooseParts(runs.length, (index) => reader.countFrames(runs[index]), reader.frameSize);
    const requests = parts.map(({ index, start, frames }) => ({ run: runs[index], start, frames }));
    return { runs, ...await readSample(reader, requests, options) };
  };
  const suspects = runs.filter((run) => mayHaveFailed(reader, run));
  // Looking at each compressed run can take as long as reading all, so it is done only if a few of them, or
  // the sample, turn out to be blank.
  const costly = reader.stored.some(({ oriented }) => oriented.u.packing);
  let blank = await dropBlankFrames(reader, suspects, costly, options, notify);
  if (!blank) {
    const sampled = await sampleFrom(runs);
    if (!sampled.sample.some(isAllZero)) return sampled;
    blank = await dropBlankFrames(reader, suspects, false, options, notify);
  }
  const failed = blank!;
  reportFailedRuns(failed, runs.length, notify);
  const isFailed = new Set(failed);
  return await sampleFrom(runs.filter((run) => !isFailed.has(run)));
}

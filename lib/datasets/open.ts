// Opens files as a dataset: small ones are read at once, and large ones a window at a time.
import type { Equation } from "../equations/equation.ts";
import { parseForReading } from "../equations/parse.ts";
import { type Dimensions, expectFrom } from "../formats/expected.ts";
import { blameFile, inFile } from "../formats/file_errors.ts";
import { listFiles } from "../formats/file_list.ts";
import { FilePool } from "../formats/file_pool.ts";
import type { Notify } from "../formats/format_options.ts";
import { MAX_TRAJECTORIES, MAX_VALUES } from "../formats/limits.ts";
import { openRuns } from "../formats/open_runs.ts";
import { type ChannelName, describeFile, type FileTemplate, listChannelNames } from "../formats/template.ts";
import { describe } from "../formats/stored_array.ts";
import { type Header, type Trajectory, windowHeader } from "../grids/trajectory.ts";
import { requireInteger } from "../support/checks.ts";
import { InputError } from "../support/errors.ts";
import { type Conversion, decideConversion } from "./conversion.ts";
import { type Dataset, inMemory } from "./dataset.ts";
import { checkReadOptions, type ReadOptions } from "./read_options.ts";
import { RunReader } from "./run_reader.ts";
import { readAll, readSome } from "./first_reading.ts";

/** Data of up to so many values, 256 MiB as float64, is simply held in memory. */
const HELD_VALUES = 2 ** 25;

/** What was found out about the files of a dataset. */
export interface DatasetSource {
  /** The format and layout of the first file, in words. */
  readonly format: string;
  /** How many files there are. */
  readonly files: number;
  /** How many trajectories they hold, with those that were passed over or left out. */
  readonly stored: number;
  /** Whether a repeated end point was dropped. */
  readonly droppedEndPoint: boolean;
  /** The ν of the Cole-Hopf transformation, if the files hold φ. */
  readonly viscosity?: number;
  /** Every component and given field, in the order of the option `variable`, or else in the first file's. */
  readonly channels: readonly ChannelName[];
  /** The arrays of the first file that have a number for each trajectory, and that the option `given` could read. */
  readonly unreadParameters: readonly string[];
  /** How the first file lays out its data. Absent if it does so as this library does. */
  readonly template?: FileTemplate;
}

/** A dataset that was opened from files. `using` closes it. */
export interface FileDataset extends Dataset, Disposable {
  /** What was found out about them. */
  readonly source: DatasetSource;
}

/** The runs that `skip` and `take` choose, within the limits. */
function selectRuns(
  reader: RunReader,
  { skip = 0, take = Infinity }: ReadOptions,
  valueLimit: number,
): number[] {
  if (skip >= reader.count) {
    throw new InputError(`--skip ${skip} leaves none of its ${reader.count} trajectories.`);
  }
  const count = Math.min(reader.count - skip, take);
  const runs: number[] = [];
  for (let values = 0; runs.length < Math.min(count, MAX_TRAJECTORIES); runs.push(skip + runs.length)) {
    values += reader.countFrames(skip + runs.length) * reader.frameSize;
    if (values > valueLimit) break;
  }
  if (runs.length === count) return runs;
  const what = reader.stored.length > 1 ? "The data" : describe(reader.stored[0].oriented.u);
  const limit = valueLimit < Infinity ? `${valueLimit} values or ` : "";
  throw new InputError(
    `${what} is past the limit of ${limit}${MAX_TRAJECTORIES} trajectories at once. ` +
      (runs.length
        ? `Read part of it with --take ${runs.length} or fewer, and --skip.`
        : "Save it with fewer frames.") +
      (limit ? " openDataset reads a window at a time." : ""),
  );
}

/** Says so where a window costs much more than its own values. */
function warnOfSlowWindows({ stored }: RunReader, notify: Notify): void {
  const remedy =
    "Save the data as HDF5 or as uncompressed NumPy files, with the trajectories along the first axis.";
  const whole = stored.find(({ oriented }) => oriented.u.packing === "whole");
  const { count, oriented: { u, axes } } = stored[0];
  if (whole) {
    notify(
      `This ${whole.format} data cannot be read in pieces: a window needs its whole file unpacked in memory, ` +
        `which is large or slow. ${remedy}`,
    );
  } else if (count > 1 && axes.at(u.byColumns ? 0 : -1) === "n") {
    notify(
      `The trajectories of ${
        describe(u)
      } are interleaved value by value, so windows are slow to read. ${remedy}`,
    );
  }
}

function readOnDemand(
  reader: RunReader,
  runs: readonly number[],
  conversion: Omit<Conversion, "sample">,
  pool: FilePool,
): Dataset {
  let closed = false;
  const header = (index: number): Header => {
    if (closed) throw new InputError("The dataset is closed. Open it again with openDataset.");
    return conversion.header(runs[requireInteger("The index of a trajectory", index, 0, runs.length - 1)]);
  };
  return {
    count: runs.length,
    header,
    read(index, range = { start: 0, frames: header(index).frames }, buffer) {
      const { frames } = windowHeader(header(index), range);
      if (frames * reader.frameSize > MAX_VALUES) {
        throw new InputError(
          `${frames} frames of trajectory ${index} are past the limit of ${MAX_VALUES} values at once. ` +
            `Read up to ${Math.floor(MAX_VALUES / reader.frameSize)} frames at a time.`,
        );
      }
      const request = { run: runs[index], start: range.start, frames };
      return conversion.convert({
        ...request,
        values: reader.read(
          request,
          buffer && buffer.length >= range.frames * reader.frameSize ? buffer : undefined,
        ),
      });
    },
    close() {
      closed = true;
      pool.close();
    },
  };
}

function describeSource(
  reader: RunReader,
  files: number,
  { components }: Header,
  { repeats, viscosity }: Pick<Conversion, "repeats" | "viscosity">,
): DatasetSource {
  const [first] = reader.stored;
  return {
    format: first.format,
    files,
    stored: reader.count,
    droppedEndPoint: repeats.includes(true),
    viscosity,
    channels: listChannelNames(first, components),
    unreadParameters: first.unreadParameters,
    template: first.layout === "own" ? undefined : describeFile(first, components, repeats),
  };
}

/** Passes on each notice once. They are held back until `release`, so that data that is refused gets one message only. */
function holdNotices({ onNotice }: ReadOptions): { notify: Notify; release(): void } {
  const notices = new Set<string>();
  let held = true;
  return {
    notify(message) {
      if (!held && !notices.has(message)) onNotice?.(message);
      notices.add(message);
    },
    release() {
      held = false;
      for (const notice of notices) onNotice?.(notice);
    },
  };
}

/** Holds data of up to `heldValues` values in memory, and refuses more than `valueLimit`. */
async function open(
  paths: string | readonly string[],
  options: ReadOptions,
  { heldValues, valueLimit }: { heldValues: number; valueLimit: number },
): Promise<FileDataset> {
  checkReadOptions(options);
  const parseFor = (dimensions?: Dimensions): Equation | undefined => {
    const { equation, given } = options;
    if (typeof equation === "function") return equation(dimensions);
    if (equation === undefined) return undefined;
    return parseForReading(equation, {
      parameters: {},
      preferred: dimensions,
      given: given?.filter((name) =>
        typeof equation === "string" && equation.split(/[^\p{L}\p{N}]+/u).includes(name)
      ),
    });
  };
  const equation = parseFor();
  const { notify, release } = holdNotices(options);
  const files = listFiles(paths, notify);
  const pool = new FilePool();
  try {
    const reader = new RunReader(
      await openRuns(
        files,
        pool,
        (dimensions) => expectFrom(options, dimensions ? parseFor(dimensions) : equation),
        options,
        notify,
      ),
    );
    const selected = selectRuns(reader, options, valueLimit);
    // A missing grid is refused before the values are read.
    for (const runs of reader.stored) inFile(runs.path, () => runs.findGrids(() => {}));
    const frames = selected.reduce((sum, run) => sum + reader.countFrames(run), 0);
    const held = frames * reader.frameSize <= heldValues;
    const { runs, ...evidence } = await (held ? readAll : readSome)(reader, selected, options, notify);
    const { sample, ...conversion } = decideConversion({ reader, equation, ...evidence }, options, notify);
    const source = describeSource(reader, files.length, sample[0], conversion);
    if (held) pool.close();
    else warnOfSlowWindows(reader, notify);
    release();
    const dataset = held ? inMemory(sample) : readOnDemand(reader, runs, conversion, pool);
    return {
      ...dataset,
      [Symbol.dispose]: dataset.close,
      source,
    };
  } catch (error) {
    pool.close();
    throw blameFile(files.length > 1 ? `${files[0]} and ${files.length - 1} more` : files[0], error);
  }
}

/** Opens a file, several files or a folder. Tests lower `heldValues` to read small data on demand too. */
export function openDataset(
  paths: string | readonly string[],
  options: ReadOptions = {},
  heldValues = HELD_VALUES,
): Promise<FileDataset> {
  return open(paths, options, { heldValues, valueLimit: Infinity });
}

/** Reads all the trajectories of a file, several files or a folder into memory. */
export async function readTrajectories(
  paths: string | readonly string[],
  options: ReadOptions = {},
): Promise<Trajectory[]> {
  return [...(await open(paths, options, { heldValues: MAX_VALUES, valueLimit: MAX_VALUES })).trajectories!];
}

// Copies values from a file's arrays, in whatever order those have them, to [frame, component, x, y, z].
import { AXIS_NAMES } from "../grids/axis.ts";
import type { FrameRange } from "../grids/trajectory.ts";
import type { InputError } from "../support/errors.ts";
import type { Coordinate } from "./coordinates.ts";
import { errorInFile, inFile } from "./file_errors.ts";
import type { Part } from "./parts.ts";
import {
  type Block,
  cutIntoTiles,
  forEachRow,
  printable,
  sizeOf,
  stridesOf,
  type Tile,
} from "./stored_array.ts";
import type { StoredRuns } from "./stored_runs.ts";

/** Values fetched at a time, which bounds the memory beyond that of the result. */
const TILE_VALUES = 2 ** 20;

/** The same frames of some consecutive runs. */
export interface Selection extends FrameRange {
  readonly first: number;
  readonly count: number;
  /** For a single run: memory to read it into, which must be large enough. */
  readonly buffer?: Float64Array;
  /** Whether NaN and infinity are passed on, and not refused. */
  readonly keepsNaN?: boolean;
}

/** The largest real and imaginary values of a complex part that have been read so far. */
export interface Magnitudes {
  real: number;
  imaginary: number;
}

/** A part, and its place among the components. */
interface Slot {
  readonly part: Part;
  readonly place: number;
  readonly magnitudes?: Magnitudes;
}

/** Where the values come from and go to. */
interface Transfer {
  readonly runs: StoredRuns;
  readonly selection: Selection;
  /** One array for each run. */
  readonly values: readonly Float64Array[];
  /** Within one of those, by the letter of the axis. */
  readonly strides: Record<string, number>;
  /** The number in the whole dataset of the first of `runs`, which is what --skip counts. */
  readonly firstInDataset: number;
}

/** The real components that some parts need room for. */
export function countComponents(parts: readonly Part[]): number {
  return parts.reduce((sum, { kind }) => sum + (kind === "real" ? 1 : 2), 0);
}

function notFinite(value: number, { array }: Part, run: number, at: number, transfer: Transfer): InputError {
  const { runs, selection, strides, firstInDataset } = transfer;
  const placeInFile = (letter: Coordinate, index: number): number => {
    const repair = runs.repairAt(letter, run);
    return repair?.reversed ? repair.kept - 1 - index : index;
  };
  const frame = placeInFile("t", selection.start + Math.floor(at / strides.t));
  const indices = stridesOf(runs.shape, false).map((stride, axis) =>
    placeInFile(AXIS_NAMES[axis], Math.floor(at / stride) % runs.shape[axis])
  );
  const point = indices.length > 1 ? `(${indices.join(", ")})` : indices[0];
  const where = indices.length
    ? `, ${runs.repairAt("t", run)?.stencils ? "near " : ""}frame ${frame}, point ${point}`
    : "";
  const what = array.marksMissing && Number.isNaN(value) ? "a missing value" : value;
  const overall = firstInDataset === runs.firstInFile
    ? ""
    : ` It is trajectory ${firstInDataset + run} of all the files.`;
  const hasOthers = runs.oriented.axes.includes("n") || firstInDataset > 0;
  return errorInFile(
    runs.framePaths?.[frame] ?? runs.path,
    `${printable(array.name)} holds ${what} at trajectory ${runs.firstInFile + run}${where} ` +
      `(counting from 0).${overall} ` +
      `Repair it${hasOthers ? ", or leave it out with --skip and --take" : ""}.`,
  );
}

/** Copies a row of floats at once, which training on files does for every window. False if it is not all finite floats. */
function copyFiniteRow(
  values: ArrayLike<number>,
  from: number,
  length: number,
  field: Float64Array,
  to: number,
): boolean {
  if (!(values instanceof Float32Array || values instanceof Float64Array)) return false;
  field.set(values.subarray(from, from + length), to);
  for (let at = to; at < to + length; at++) if (!Number.isFinite(field[at])) return false;
  return true;
}

/** Copies what a tile holds of one part and one run. */
function copyRun(block: Block, tile: Tile, slot: Slot, run: number, transfer: Transfer): void {
  const { part, magnitudes } = slot;
  const { runs: { oriented }, selection } = transfer;
  const letters = [..."txyz"].filter((letter) => oriented.axes.includes(letter));
  const axes = letters.map((letter) => oriented.axes.indexOf(letter));
  const skipped = (letter: string, index: number): number => {
    const axis = oriented.axes.indexOf(letter);
    return axis < 0 ? 0 : (index - tile.start[axis]) * block.strides[axis];
  };
  const source = {
    offset: block.offset + skipped("n", run) + skipped("c", part.channel),
    strides: axes.map((axis) => block.strides[axis]),
  };
  const strides = letters.map((letter) => transfer.strides[letter]);
  const offset = axes.reduce(
    (sum, axis, k) => sum + tile.start[axis] * strides[k],
    slot.place * transfer.strides.c - selection.start * transfer.strides.t,
  );
  const count = axes.map((axis) => tile.count[axis]);

  const { values, imaginary } = block;
  const field = transfer.values[run - selection.first];
  const [length, step] = [count.at(-1) ?? 1, source.strides.at(-1) ?? 0];
  const refuses = !selection.keepsNaN;
  forEachRow(count, source, { offset, strides }, (from, to) => {
    if (step === 1 && !imaginary && copyFiniteRow(values, from, length, field, to)) return;
    for (const end = to + length; to < end; to++, from += step) {
      const value = field[to] = values[from];
      if (refuses && !Number.isFinite(value)) throw notFinite(value, part, run, to, transfer);
      if (!imaginary) continue;
      if (refuses && !Number.isFinite(imaginary[from])) {
        throw notFinite(imaginary[from], part, run, to, transfer);
      }
      if (part.kind !== "real") field[to + transfer.strides.c] = imaginary[from];
      if (!magnitudes) continue;
      magnitudes.real = Math.max(magnitudes.real, Math.abs(value));
      magnitudes.imaginary = Math.max(magnitudes.imaginary, Math.abs(imaginary[from]));
    }
  });
}

function copyTile(block: Block, tile: Tile, slot: Slot, transfer: Transfer): void {
  const findTileRange = (letter: string): [number, number] => {
    const axis = transfer.runs.oriented.axes.indexOf(letter);
    return axis < 0 ? [0, 1] : [tile.start[axis], tile.start[axis] + tile.count[axis]];
  };
  const [firstChannel, endChannel] = findTileRange("c");
  if (slot.part.channel < firstChannel || slot.part.channel >= endChannel) return;
  const [first, end] = findTileRange("n");
  for (let run = first; run < end; run++) copyRun(block, tile, slot, run, transfer);
}

/**
 * Reads a selection a tile at a time, in the order in which the file has it, and returns the values of each run.
 * After each tile it yields the share that is done, so that the caller can pause. `magnitudes` has an entry for
 * each part, which it raises.
 */
export function* readFields(
  runs: StoredRuns,
  selection: Selection,
  firstInDataset: number,
  magnitudes?: readonly Magnitudes[],
): Generator<number, Float64Array[]> {
  const { parts, shape, oriented: { u, axes } } = runs;
  const slots = parts.map((part, i) => ({
    part,
    place: countComponents(parts.slice(0, i)),
    magnitudes: magnitudes?.[i],
  }));
  const [t, c, x, y, z] = stridesOf([selection.frames, countComponents(parts), ...shape], false);
  const size = selection.frames * t;
  const values = Array.from(
    { length: selection.count },
    () => selection.buffer?.subarray(0, size).fill(0) ?? new Float64Array(size),
  );
  const transfer = { runs, selection, values, strides: { t, c, x, y, z }, firstInDataset };
  const box = {
    start: [...axes].map((letter) => ({ n: selection.first, t: selection.start })[letter] ?? 0),
    count: [...axes].map((letter, axis) =>
      ({ n: selection.count, t: selection.frames })[letter] ?? u.shape[axis]
    ),
  };
  const byArray = Map.groupBy(slots, ({ part }) => part.array);
  let done = 0;
  for (const [array, own] of byArray) {
    for (const tile of cutIntoTiles(box, Boolean(array.byColumns), TILE_VALUES)) {
      const block = inFile(runs.path, () => array.read(tile.start, tile.count));
      for (const slot of own) copyTile(block, tile, slot, transfer);
      done += sizeOf(tile.count);
      yield done / (byArray.size * sizeOf(box.count));
    }
  }
  return values;
}

/** Reads to the end without pausing. */
export function finishReading(reading: Generator<number, Float64Array[]>): Float64Array[] {
  let step = reading.next();
  while (!step.done) step = reading.next();
  return step.value;
}

/** The values of a run's static fields and parameters. */
export function readGiven(runs: StoredRuns, index: number, firstInDataset: number): Float64Array[] {
  return runs.given.map(({ name, kind, oriented, channel }) => {
    const parts = [{ name, kind: "real", array: oriented.u, channel } as const];
    const selection = { first: oriented.axes.includes("n") ? index : 0, count: 1, start: 0, frames: 1 };
    const stored = { ...runs, oriented, parts, shape: kind === "static" ? runs.shape : [] };
    return finishReading(readFields(stored, selection, firstInDataset))[0];
  });
}

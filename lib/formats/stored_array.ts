import { InputError } from "../support/errors.ts";

/** Part of an array: the entry at index i is `values[offset + Σ i[k] strides[k]]`. */
export interface Block {
  readonly values: ArrayLike<number>;
  readonly offset: number;
  readonly strides: readonly number[];
  /** The imaginary parts, laid out as `values`. */
  readonly imaginary?: ArrayLike<number>;
}

/** The attributes by which an array says what it is: those of CF, xarray's `dtype`, and the name of an HDF5 scale. */
export const DESCRIPTIVE_ATTRIBUTES = [
  "axis",
  "standard_name",
  "units",
  "calendar",
  "positive",
  "coordinates",
  "bounds",
  "climatology",
  "cell_measures",
  "ancillary_variables",
  "flag_values",
  "flag_masks",
  "dtype",
  "NAME",
] as const;

/** A numeric array in a file, whose values are fetched only on demand. */
export interface StoredArray {
  /** Its path in the file, with "/" between groups. */
  readonly name: string;
  /** As the program that wrote it shows it. */
  readonly shape: readonly number[];
  /** Whether it is stored with imaginary parts. */
  readonly complex?: boolean;
  /** NumPy's code for the numbers that it is stored as, such as "f4", where that is known. */
  readonly type?: string;
  /** Whether it holds booleans, as masks do. They are read as 0 and 1. */
  readonly boolean?: boolean;
  readonly attributes?: Readonly<Partial<Record<typeof DESCRIPTIVE_ATTRIBUTES[number], string>>>;
  /** Whether the file says that it is no field of its own, as coordinates, bounds and flags are not. */
  readonly auxiliary?: boolean;
  /** Whether the file says that it holds the centres of cells. */
  readonly cellCentred?: boolean;
  /** Present if it is one component of a vector or tensor, whose last axes have `extents`. */
  readonly componentOf?: {
    readonly name: string;
    readonly extents: readonly number[];
    readonly index: number;
    /** Where the file has those axes, if they are not the last. */
    readonly axis?: number;
  };
  /** Whether its first axis is the fastest in the file. */
  readonly byColumns?: boolean;
  /** The names of its dimensions, where the file has them. */
  readonly labels?: readonly (string | undefined)[];
  /** By the name of a dimension, the paths of the HDF5 scales that are attached to it. */
  readonly scales?: ReadonlyMap<string, readonly string[]>;
  /** By the letter of an axis, the path of the array that the file gives as its coordinates. */
  readonly coordinates?: Readonly<Partial<Record<"x" | "y" | "z" | "t", string>>>;
  /** The names of the entries along its axis of components, where the file has them. */
  readonly channels?: readonly string[];
  /** Whether the file has a mark for missing values, which are read as NaN. */
  readonly marksMissing?: boolean;
  /** What has to be unpacked to read any entry, if anything: the chunks around it, or the whole array. */
  readonly packing?: "chunks" | "whole";
  /** Present if its first axis counts numbered groups of the file. */
  readonly groups?: NumberedGroups;
  read(start: readonly number[], count: readonly number[]): Block;
}

/** The arrays of one name in groups that each hold a run. */
export interface NumberedGroups {
  /** The path of the group that holds the numbered ones. */
  readonly parent: string;
  member(index: number): StoredArray;
  differInShape(): boolean;
}

/** A box of entries of an array. */
export interface Tile {
  readonly start: readonly number[];
  readonly count: readonly number[];
}

/** An array that may hold a field, but is of a type that cannot be read. */
export interface UnreadArray {
  readonly name: string;
  /** What it holds, such as "records". */
  readonly contents: string;
}

/** An opened file: all that the formats have in common. */
export interface Container {
  /** What to call the format. */
  readonly format: string;
  readonly arrays: readonly StoredArray[];
  readonly unread?: readonly UnreadArray[];
  /** The order of axes, where the format itself fixes it. */
  readonly axes?: string;
  /** Whether that order is only the format's habit, or comes from headings, which no option overrides. */
  readonly certainty?: "assumed" | "headed";
  /** The arrays that are components of the solution, where the format tells. */
  readonly fields?: readonly StoredArray[];
  /** The static fields and parameters, where the format tells. */
  readonly given?: readonly StoredArray[];
  /** By letter, whether an axis is periodic, where the file says. */
  readonly periodic?: Readonly<Record<string, boolean>>;
  /** The entries of an attribute of a group or array, as text. Empty if there is none. */
  readText?(path: string, attribute: string): string[];
  /** The paths of the groups inside one. */
  listGroups?(path: string): string[];
}

/** How many entries an array of this shape has. */
export function sizeOf(shape: readonly number[]): number {
  return shape.reduce((product, extent) => product * extent, 1);
}

/** Such as "u [41 × 64]". */
export function describe({ name, shape }: Pick<StoredArray, "name" | "shape">): string {
  return `${printable(name)} [${shape.join(" × ")}]`;
}

/** Text from a file, short and harmless enough for a message. */
export function printable(text: string): string {
  return (text.length > 60 ? text.slice(0, 60) + "…" : text).replace(/\p{C}/gu, "?");
}

/** A number as messages show it. */
export function roundOff(value: number): number {
  return Number(value.toPrecision(7));
}

/** The error for a file whose bytes contradict its own format. It is not for one that is merely not understood. */
export function damaged(detail: string): InputError {
  return new InputError(`The file is cut short or damaged (${detail}). Copy or save it again.`);
}

/** The strides of an array stored by rows (C, NumPy) or by columns (Fortran, MATLAB). */
export function stridesOf(shape: readonly number[], byColumns: boolean): number[] {
  return shape.map((_, axis) => sizeOf(byColumns ? shape.slice(0, axis) : shape.slice(axis + 1)));
}

/** An array that is held whole, once `load` has been called for it. */
export function arrayInMemory(
  name: string,
  shape: readonly number[],
  byColumns: boolean,
  load: () => Omit<Block, "offset" | "strides">,
): StoredArray {
  let loaded: ReturnType<typeof load> | undefined;
  return {
    name,
    shape,
    byColumns,
    read(start) {
      const { values, imaginary } = loaded ??= load();
      const strides = stridesOf(shape, byColumns);
      return {
        values,
        imaginary,
        strides,
        offset: start.reduce((sum, i, axis) => sum + i * strides[axis], 0),
      };
    },
  };
}

/** The entries along one axis, at the indices `at` of the others. */
export function readLine(array: StoredArray, axis: number, at = array.shape.map(() => 0)): Float64Array {
  const count = array.shape.map((extent, k) => k === axis ? extent : 1);
  const { values, offset, strides } = array.read(at.map((i, k) => k === axis ? 0 : i), count);
  const line = new Float64Array(count[axis] ?? 1);
  for (let i = 0; i < line.length; i++) line[i] = values[offset + i * (strides[axis] ?? 0)];
  return line;
}

/** The same array without its axes of length one. */
export function squeeze(
  array: StoredArray,
  keep: (extent: number, axis: number) => boolean = (n) => n !== 1,
): StoredArray {
  const kept = array.shape.flatMap((extent, axis) => keep(extent, axis) ? [axis] : []);
  const widen = (indices: readonly number[], rest: number): number[] =>
    array.shape.map((_, axis) => indices[kept.indexOf(axis)] ?? rest);
  return {
    ...array,
    shape: kept.map((axis) => array.shape[axis]),
    labels: array.labels && kept.map((axis) => array.labels![axis]),
    read(start, count) {
      const block = array.read(widen(start, 0), widen(count, 1));
      return { ...block, strides: kept.map((axis) => block.strides[axis]) };
    },
  };
}

/** The entries at one index of an axis, without that axis. */
export function sliceArray(array: StoredArray, axis: number, index: number): StoredArray {
  const shifted: StoredArray = {
    ...array,
    read: (start, count) => array.read(start.with(axis, index), count),
  };
  return squeeze(shifted, (_, other) => other !== axis);
}

/** Cuts a box into tiles of at most `most` entries, each as much in one piece of the file as can be. */
export function* cutIntoTiles(box: Tile, byColumns: boolean, most: number): Generator<Tile> {
  const size = sizeOf(box.count);
  if (size <= most) return yield box;
  const slowest = byColumns ? box.count.findLastIndex((n) => n > 1) : box.count.findIndex((n) => n > 1);
  const extent = box.count[slowest];
  const step = Math.max(1, Math.floor(most * extent / size));
  for (let done = 0; done < extent; done += step) {
    const start = box.start.with(slowest, box.start[slowest] + done);
    yield* cutIntoTiles(
      { start, count: box.count.with(slowest, Math.min(step, extent - done)) },
      byColumns,
      most,
    );
  }
}

/** Visits the start of each row, along the last axis, of a box that is laid out in two ways. */
export function forEachRow(
  count: readonly number[],
  source: Pick<Block, "offset" | "strides">,
  target: Pick<Block, "offset" | "strides">,
  visit: (from: number, to: number) => void,
): void {
  const descend = (axis: number, from: number, to: number): void => {
    if (axis >= count.length - 1) return visit(from, to);
    for (let i = 0; i < count[axis]; i++) {
      descend(axis + 1, from + i * source.strides[axis], to + i * target.strides[axis]);
    }
  };
  descend(0, source.offset, target.offset);
}

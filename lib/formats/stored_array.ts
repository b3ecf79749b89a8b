import { InputError } from "../support/errors.ts";

/** Part of an array: the entry at index i is `values[offset + Σ i[k] strides[k]]`. */
export interface Block {
  readonly values: ArrayLike<number>;
  readonly offset: number;
  readonly strides: readonly number[];
  /** The imaginary parts, laid out as `values`. */
  readonly imaginary?: ArrayLike<number>;
}

/** A numeric array in a file, whose values are fetched only on demand. */
export interface StoredArray {
  /** Its path in the file, with "/" between groups. */
  readonly name: string;
  /** As the program that wrote it shows it. */
  readonly shape: readonly number[];
  read(start: readonly number[], count: readonly number[]): Block;
}

/** An opened file: all that the formats have in common. */
export interface Container {
  /** What to call the format. */
  readonly format: string;
  readonly arrays: readonly StoredArray[];
  /** The order of axes, where the format itself fixes it. */
  readonly axes?: string;
  close?(): void;
}

export function sizeOf(shape: readonly number[]): number {
  return shape.reduce((product, extent) => product * extent, 1);
}

export function describe({ name, shape }: Pick<StoredArray, "name" | "shape">): string {
  return `${printable(name)} [${shape.join(" × ")}]`;
}

/** Text from a file, short and harmless enough for a message. */
export function printable(text: string): string {
  return (text.length > 60 ? text.slice(0, 60) + "…" : text).replace(/\p{C}/gu, "?");
}

/** A number as messages show it. */
export function brief(value: number): number {
  return Number(value.toPrecision(7));
}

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
  load: () => Omit<Block, "offset" | "strides"> & { spacing?: number },
): StoredArray {
  let loaded: ReturnType<typeof load> | undefined;
  return {
    name,
    shape,
    read(start) {
      const { values, imaginary, spacing = 1 } = loaded ??= load();
      const strides = stridesOf(shape, byColumns).map((stride) => stride * spacing);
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
export function lineOf(array: StoredArray, axis: number, at = array.shape.map(() => 0)): Float64Array {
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
    name: array.name,
    shape: kept.map((axis) => array.shape[axis]),
    read(start, count) {
      const block = array.read(widen(start, 0), widen(count, 1));
      return { ...block, strides: kept.map((axis) => block.strides[axis]) };
    },
  };
}

/** `length` arrays of one shape as a single array, with a new first axis. */
export function stack(name: string, length: number, member: (index: number) => StoredArray): StoredArray {
  const { shape } = member(0);
  return {
    name,
    shape: [length, ...shape],
    read([first, ...start], [taken, ...count]) {
      const size = sizeOf(count), inner = stridesOf(count, false);
      const values = new Float64Array(taken * size);
      let imaginary: Float64Array | undefined;
      for (let n = 0; n < taken; n++) {
        const array = member(first + n);
        if (array.shape.join() !== shape.join()) {
          throw new InputError(`${describe(array)} differs in shape from ${describe(member(0))}.`);
        }
        const block = array.read(start, count);
        for (let i = 0; i < size; i++) {
          let at = block.offset;
          for (let k = 0; k < count.length; k++) at += Math.floor(i / inner[k]) % count[k] * block.strides[k];
          values[n * size + i] = block.values[at];
          if (block.imaginary) {
            (imaginary ??= new Float64Array(values.length))[n * size + i] = block.imaginary[at];
          }
        }
      }
      return { values, imaginary, offset: 0, strides: [size, ...inner] };
    },
  };
}

import { decodeNumbers, type NumberType, sizeOfType } from "./bytes.ts";
import { type Assembly, copyBlock } from "./stacked_array.ts";
import {
  type Block,
  damaged,
  printable,
  sizeOf,
  type StoredArray,
  stridesOf,
  type Tile,
} from "./stored_array.ts";

/** Bytes that are fetched on demand. */
export interface ByteSource {
  readonly size: number;
  /** Fewer than `length` where the source ends. */
  read(start: number, length: number): Uint8Array;
}

export function sourceOfBytes(bytes: Uint8Array): ByteSource {
  return { size: bytes.length, read: (start, length) => bytes.subarray(start, start + length) };
}

/** The part of a source from `first` on. */
export function sliceSource(source: ByteSource, first: number, most = Infinity): ByteSource {
  const size = Math.max(0, Math.min(most, source.size - first));
  return {
    size,
    read: (start, length) => source.read(first + start, Math.max(0, Math.min(length, size - start))),
  };
}

/** How an array's entries lie in a source. A complex entry is two numbers. */
export interface Storage {
  readonly type: NumberType;
  readonly littleEndian: boolean;
  readonly complex?: boolean;
  /** In entries. None is negative. */
  readonly strides: readonly number[];
}

/** A stretch of so few entries is fetched whole, however few of them are wanted. */
const SHORT_SPAN = 2 ** 14;

/** An array that is read a part at a time. `open` is called once, at the first reading. */
export function arrayInSource(
  name: string,
  shape: readonly number[],
  { type, littleEndian, complex, strides }: Storage,
  open: () => ByteSource,
): StoredArray {
  const width = complex ? 2 : 1;
  const entryBytes = width * sizeOfType(type);
  const locateEntry = (index: readonly number[]): number =>
    index.reduce((sum, i, axis) => sum + i * strides[axis], 0);
  const countSpanned = (count: readonly number[]): number => locateEntry(count.map((n) => n - 1)) + 1;
  const isDense = (count: readonly number[]): boolean =>
    countSpanned(count) <= Math.max(SHORT_SPAN, 2 * sizeOf(count));
  let source: ByteSource | undefined;

  const fetch = ({ start, count }: Tile): Block => {
    source ??= open();
    if (source.size < countSpanned(shape) * entryBytes) {
      throw damaged(`${printable(name)} has ${source.size} of its ${countSpanned(shape) * entryBytes} bytes`);
    }
    const bytes = source.read(locateEntry(start) * entryBytes, countSpanned(count) * entryBytes);
    const values = decodeNumbers(bytes, type, littleEndian, countSpanned(count) * width);
    const imaginary = complex ? values.subarray(1) : undefined;
    return { values, imaginary, offset: 0, strides: strides.map((stride) => stride * width) };
  };
  /** Halves a scattered tile along its widest stride until the pieces are dense. */
  const gather = (tile: Tile, target: Assembly, place: Pick<Block, "offset" | "strides">): void => {
    const { start, count } = tile;
    if (isDense(count)) return copyBlock(fetch(tile), count, target, place);
    const reaches = strides.map((stride, axis) => count[axis] > 1 ? stride : 0);
    const axis = reaches.indexOf(Math.max(...reaches));
    const half = Math.floor(count[axis] / 2);
    gather({ start, count: count.with(axis, half) }, target, place);
    const rest = { start: start.with(axis, start[axis] + half), count: count.with(axis, count[axis] - half) };
    gather(rest, target, { ...place, offset: place.offset + half * place.strides[axis] });
  };
  const used = strides.filter((_, axis) => shape[axis] > 1);
  return {
    name,
    shape,
    complex,
    type,
    byColumns: used[0] < used.at(-1)!,
    read(start, count) {
      if (isDense(count)) return fetch({ start, count });
      const assembly = { values: new Float64Array(sizeOf(count)) };
      const place = { offset: 0, strides: stridesOf(count, false) };
      gather({ start, count }, assembly, place);
      return { ...assembly, ...place };
    },
  };
}

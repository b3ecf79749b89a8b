import { InputError } from "../support/errors.ts";
import {
  type Block,
  damaged,
  describe,
  forEachRow,
  sizeOf,
  type StoredArray,
  stridesOf,
} from "./stored_array.ts";

/** Numbers, and perhaps their imaginary parts, that are being put together. */
export interface Assembly {
  readonly values: Float64Array;
  imaginary?: Float64Array;
}

/** Copies a block of `count` entries to where `offset` and `strides` say. */
export function copyBlock(
  block: Block,
  count: readonly number[],
  target: Assembly,
  place: Pick<Block, "offset" | "strides">,
): void {
  if (block.imaginary) target.imaginary ??= new Float64Array(target.values.length);
  const { values, imaginary } = block;
  const length = count.at(-1) ?? 1;
  const fromStep = block.strides.at(-1) ?? 0;
  const toStep = place.strides.at(-1) ?? 0;
  forEachRow(count, block, place, (from, to) => {
    for (let j = 0; j < length; j++, from += fromStep, to += toStep) {
      target.values[to] = values[from];
      if (imaginary) target.imaginary![to] = imaginary[from];
    }
  });
}

/** A copy of a block of `count` entries, laid out without gaps and with the last axis fastest. */
export function copyByRows(block: Block, count: readonly number[]): Assembly & Block {
  const copy: Assembly = { values: new Float64Array(sizeOf(count)) };
  const place = { offset: 0, strides: stridesOf(count, false) };
  copyBlock(block, count, copy, place);
  return { ...copy, ...place };
}

/** `length` arrays of one shape as a single array, with a new first axis. */
export function stack(name: string, length: number, member: (index: number) => StoredArray): StoredArray {
  const { shape, complex, marksMissing, packing, type, boolean, attributes } = member(0);
  return {
    name,
    shape: [length, ...shape],
    complex,
    marksMissing,
    packing,
    type,
    boolean,
    attributes,
    read([first, ...start], [taken, ...count]) {
      const size = sizeOf(count);
      const strides = stridesOf(count, false);
      const assembly = { values: new Float64Array(taken * size) };
      for (let n = 0; n < taken; n++) {
        const array = member(first + n);
        if (array.shape.join() !== shape.join()) {
          throw new InputError(`${describe(array)} differs in shape from ${describe(member(0))}.`);
        }
        copyBlock(array.read(start, count), count, assembly, { offset: n * size, strides });
      }
      return { ...assembly, offset: 0, strides: [size, ...strides] };
    },
  };
}

/** Arrays of one shape as a single array, with the axes of `extents` before theirs. The first of those is fastest. */
function stackAlong(name: string, extents: readonly number[], members: readonly StoredArray[]): StoredArray {
  if (!extents.length) return members[0];
  const [length, ...rest] = extents;
  const parts = Array.from(
    { length },
    (_, i) => stackAlong(name, rest, rest.length ? members.filter((_, k) => k % length === i) : [members[i]]),
  );
  return { ...stack(name, length, (i) => parts[i]), complex: members.some(({ complex }) => complex) };
}

/**
 * The arrays in the entries of a list, or of a cell array of some `shape`. Each entry names its arrays from itself
 * on: "" or "/u". Where all entries have the same arrays, those are stacked. Otherwise the entries are numbered.
 */
export function arraysOfList(
  name: string,
  entries: readonly StoredArray[][],
  firstNumber: number,
  shape: readonly number[] = [entries.length],
): StoredArray[] {
  if (sizeOf(shape) !== entries.length && entries.length) throw damaged("a list lacks some of its entries");
  const contents = new Set(entries.map((entry) => entry.map(({ name, shape }) => `${name}:${shape}`).join()));
  if (contents.size === 1) {
    const extents = shape.filter((extent) => extent > 1);
    return entries[0].map((array, k) => ({
      ...stackAlong(name + array.name, extents, entries.map((entry) => entry[k])),
      name: name + array.name,
    }));
  }
  return entries.flatMap((entry, index) =>
    entry.map((array) => ({ ...array, name: `${name}/${index + firstNumber}${array.name}` }))
  );
}

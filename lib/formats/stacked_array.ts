import { InputError } from "../support/errors.ts";
import { type Block, describe, forEachRow, sizeOf, type StoredArray, stridesOf } from "./stored_array.ts";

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

/** `length` arrays of one shape as a single array, with a new first axis. */
export function stack(name: string, length: number, member: (index: number) => StoredArray): StoredArray {
  const { shape, complex, marksMissing } = member(0);
  return {
    name,
    shape: [length, ...shape],
    complex,
    marksMissing,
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

/**
 * The arrays in the entries of a list, such as a cell array. Each entry names its arrays from itself on: "" or
 * "/u". Where all entries have the same arrays, those are stacked. Otherwise the entries are numbered.
 */
export function arraysOfList(
  name: string,
  entries: readonly StoredArray[][],
  firstNumber: number,
): StoredArray[] {
  if (entries.length === 1) return entries[0].map((array) => ({ ...array, name: name + array.name }));
  const contents = (entry: StoredArray[]): string =>
    entry.map(({ name, shape }) => `${name}:${shape}`).join();
  if (entries.length && entries.every((entry) => contents(entry) === contents(entries[0]))) {
    return entries[0].map((array, k) => ({
      ...stack(name + array.name, entries.length, (index) => entries[index][k]),
      complex: entries.some((entry) => entry[k].complex),
    }));
  }
  return entries.flatMap((entry, index) =>
    entry.map((array) => ({ ...array, name: `${name}/${index + firstNumber}${array.name}` }))
  );
}

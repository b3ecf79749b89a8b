// Linear operators as a solver applies them: as tasks on a workspace, and split into a diagonal and the rest.
import {
  type Entry,
  findCoupledBlocks,
  mapBlock,
  type MatrixFunctions,
  type Operator,
} from "../equations/operator.ts";
import { clear } from "../numerics/array_kernels.ts";
import { Multiplier } from "../numerics/multiplier.ts";
import type { Block, Task } from "../numerics/workspace.ts";

/** 2³² over the golden ratio, which spreads keys evenly (Knuth's multiplicative hashing). */
const GOLDEN_HASH = 0x9e3779b9;

/** The tasks that set the rows `out`, from `firstRow` on, to the sum of some operators' images of stacked series. */
export function planImages(
  images: readonly [Operator, Block][],
  out: readonly Block[],
  firstRow = 0,
): Task[] {
  return out.flatMap((target, i): Task[] => {
    const factors = images.flatMap(([operator, input]) =>
      operator.filter(({ row }) => row === firstRow + i)
        .map(({ column, values }) => ({
          multiplier: new Multiplier(target.workspace, values),
          series: input.part(column, target.length),
        }))
    );
    if (factors.length === 0) return [[clear, target.vectors, target]];
    return factors.map(({ multiplier, series }, j) =>
      j === 0 ? multiplier.set(target, series) : multiplier.add(target, series)
    );
  });
}

/** A list of complex numbers without its repeats. `offsets` gives, for each number of the list, its byte in `values`. */
export interface Distinct {
  readonly values: Float64Array;
  readonly offsets: Int32Array;
  /** Whether none has an imaginary part. */
  readonly real: boolean;
}

/** The numbers, which are `merged` where they are equal. */
export function findDistinct(numbers: Float64Array, merged: boolean): Distinct {
  const values = new Float64Array(numbers.length);
  const offsets = new Int32Array(numbers.length / 2);
  // A hash table with linear probing, of indices into `values`. A Map with floating-point keys is several times slower.
  const bits = Math.ceil(Math.log2(numbers.length));
  const slots = new Int32Array(2 ** bits).fill(-1);
  const words = new Int32Array(numbers.buffer, numbers.byteOffset, 2 * numbers.length);
  let size = 0, real = true;
  for (let i = 0; i < offsets.length; i++) {
    const re = numbers[2 * i], im = numbers[2 * i + 1];
    let slot =
      Math.imul(words[4 * i] + words[4 * i + 1] + words[4 * i + 2] + words[4 * i + 3], GOLDEN_HASH) >>>
      32 - bits;
    while (slots[slot] >= 0 && (values[slots[slot]] !== re || values[slots[slot] + 1] !== im)) {
      slot = (slot + 1) & (slots.length - 1);
    }
    let place = slots[slot];
    if (place < 0) {
      place = size;
      values[size++] = re;
      values[size++] = im;
      real &&= im === 0;
      if (merged) slots[slot] = place;
    }
    offsets[i] = Float64Array.BYTES_PER_ELEMENT * place;
  }
  return { values: values.subarray(0, size), offsets, real };
}

/** A square operator, with its diagonal stacked like the series on which it acts. */
export interface SplitOperator {
  readonly diagonal: Float64Array;
  readonly cross: Entry[];
}

/** Writes entries into a split operator. */
export function writeEntries(entries: Operator, { diagonal, cross }: SplitOperator): void {
  for (const entry of entries) {
    if (entry.row === entry.column) diagonal.set(entry.values, entry.row * entry.values.length);
    else cross.push(entry);
  }
}

/** Overwrites `targets` with functions of the blocks in which an operator couples fields. */
export function fillCoupled(
  operator: Operator,
  targets: readonly SplitOperator[],
  functionsFor: (size: number) => MatrixFunctions,
): void {
  for (const block of findCoupledBlocks(operator).filter(({ length }) => length > 1)) {
    const size = operator[0].values.length;
    mapBlock(operator, block, targets.length, functionsFor(block.length)).forEach((entries, i) => {
      for (const field of block) targets[i].diagonal.fill(0, field * size, (field + 1) * size);
      writeEntries(entries, targets[i]);
    });
  }
}

/** About how fast an operator changes one field at one wave vector: by itself, and by way of each other field. */
export function estimatePace(operator: Operator, field: number, mode: number): number {
  const sizeAt = (row: number, column: number) => {
    const values = operator.find((entry) => entry.row === row && entry.column === column)?.values;
    return values ? Math.hypot(values[2 * mode], values[2 * mode + 1]) : 0;
  };
  return operator.filter(({ row }) => row === field)
    .reduce(
      (sum, { column }) => sum + Math.sqrt(sizeAt(field, column)) * Math.sqrt(sizeAt(column, field)),
      0,
    );
}

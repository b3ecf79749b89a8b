// Linear operators as a solver applies them: as tasks on a workspace, and split into a diagonal and the rest.
import {
  blocksOf,
  type Entry,
  mapBlock,
  type MatrixFunctions,
  type Operator,
} from "../equations/operator.ts";
import { addComplexProduct, clear, setComplexProduct } from "../numerics/array_kernels.ts";
import type { Block, Task } from "../numerics/workspace.ts";

/** The tasks that set the rows `out`, from `firstRow` on, to the sum of some operators' images of stacked series. */
export function planImages(
  images: readonly [Operator, Block][],
  out: readonly Block[],
  firstRow = 0,
): Task[] {
  return out.flatMap((target, i): Task[] => {
    const factors = images.flatMap(([operator, input]) =>
      operator.filter(({ row }) => row === firstRow + i)
        .map(({ column, values }) => [target.workspace.hold(values), input.part(column, target.length)])
    );
    if (factors.length === 0) return [[clear, target.vectors, target]];
    return factors.map((
      pair,
      j,
    ) => [j === 0 ? setComplexProduct : addComplexProduct, target.vectors, target, ...pair]);
  });
}

/** Complex numbers, and for each of a longer list the place among them of its real part. */
export interface Distinct {
  readonly values: Float64Array;
  readonly places: Int32Array;
}

/** The numbers, which are `merged` where they are equal. */
export function findDistinct(numbers: Float64Array, merged: boolean): Distinct {
  const values = new Float64Array(numbers.length);
  const places = new Int32Array(numbers.length / 2);
  const bySum = new Map<number, number>();
  let size = 0;
  for (let i = 0; i < places.length; i++) {
    const re = numbers[2 * i], im = numbers[2 * i + 1];
    let place = bySum.get(re + im);
    if (place === undefined || values[place] !== re || values[place + 1] !== im) {
      place = size;
      values[size++] = re;
      values[size++] = im;
      if (merged) bySum.set(re + im, place);
    }
    places[i] = place;
  }
  return { values: values.subarray(0, size), places };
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
  for (const block of blocksOf(operator).filter(({ length }) => length > 1)) {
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

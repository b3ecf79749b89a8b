// Linear operators with constant coefficients on stacked series: a small sparse matrix for each wave vector.
import { addComplexProduct, clear, setComplexProduct } from "../numerics/array_kernels.ts";
import { PLACES } from "../numerics/batch_fft.ts";
import { multiply } from "../numerics/series.ts";
import { CANCELLED, invertMatrix } from "../numerics/small_matrix.ts";
import type { Block, Task } from "../numerics/workspace.ts";
import type { Multipliers } from "./mesh.ts";
import { compareJets, type FieldTerm, type Sum, termKey } from "./terms.ts";

/** One place in the matrices, and its complex value for each wave vector. */
export interface Entry {
  readonly row: number;
  readonly column: number;
  readonly values: Float64Array;
}

/** The entries that are not zero. */
export type Operator = readonly Entry[];

// Plain loops, since the `map` of a typed array is ten times slower.
function plus(a: Float64Array, b: Float64Array): Float64Array {
  const sum = a.slice();
  for (let i = 0; i < sum.length; i++) sum[i] += b[i];
  return sum;
}

function times(factor: number, values: Float64Array): Float64Array {
  const product = values.slice();
  for (let i = 0; i < product.length; i++) product[i] *= factor;
  return product;
}

function sizesOf(values: Float64Array): Float64Array {
  const sizes = values.slice();
  for (let i = 0; i < sizes.length; i++) sizes[i] = Math.abs(sizes[i]);
  return sizes;
}

/** The operator with entries in the same place added up. */
export function summed(entries: Operator): Entry[] {
  return [...Map.groupBy(entries, ({ row, column }) => `${row},${column}`).values()].map((group) =>
    group.reduce((a, b) => ({ ...a, values: plus(a.values, b.values) }))
  );
}

function entriesOf(rows: readonly Sum[], multipliers: Multipliers): Entry[] {
  const add = (a: FieldTerm, b: FieldTerm) => ({ ...a, coefficient: a.coefficient + b.coefficient });
  return rows.flatMap((terms, row) =>
    [...Map.groupBy(terms, termKey).values()].map((group) => group.reduce(add))
      .sort((a, b) => compareJets(a.factors[0], b.factors[0]))
      .map(({ coefficient, factors: [{ field, orders }] }) => ({
        row,
        column: field,
        values: times(coefficient, multipliers(orders)),
      }))
  );
}

/** The operator whose rows are sums of linear terms. */
export function operatorOf(rows: readonly Sum[], multipliers: Multipliers): Entry[] {
  return summed(entriesOf(rows, multipliers));
}

/** First `inner`, then `outer`. */
export function compose(outer: Operator, inner: Operator): Entry[] {
  return summed(outer.flatMap((a) =>
    inner.filter((b) => b.row === a.column).map((b) => ({
      row: a.row,
      column: b.column,
      values: multiply(a.values, b.values, new Float64Array(a.values.length)),
    }))
  ));
}

/** Adds the operator's image of the stacked series `input` to `out`. */
export function addImage(operator: Operator, input: Float64Array, out: Float64Array): void {
  for (let entry = 0; entry < operator.length; entry++) {
    const { row, column, values } = operator[entry];
    const size = values.length & PLACES;
    const from = column * size & PLACES;
    const to = row * size & PLACES;
    for (let i = 0; i < size; i += 2) {
      const re = input[from + i], im = input[from + i + 1];
      const weightRe = values[i], weightIm = values[i + 1];
      out[to + i] += weightRe * re - weightIm * im;
      out[to + i + 1] += weightRe * im + weightIm * re;
    }
  }
}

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

/** The sets of fields that an operator couples. */
export function blocksOf(operator: Operator): number[][] {
  let blocks: number[][] = [];
  for (const { row, column } of operator) {
    const touches = (block: number[]) => block.includes(row) || block.includes(column);
    const joined = [...new Set([row, column, ...blocks.filter(touches).flat()])];
    blocks = [...blocks.filter((block) => !touches(block)), joined.sort((a, b) => a - b)];
  }
  return blocks;
}

/** Fills the matrices `results` with functions of `matrix`, which it may destroy. */
export type MatrixFunctions = (matrix: Float64Array, results: readonly Float64Array[], mode: number) => void;

/** `count` functions of one block of an operator, taken for each wave vector. */
export function mapBlock(
  operator: Operator,
  block: readonly number[],
  count: number,
  apply: MatrixFunctions,
): Entry[][] {
  const own = operator.filter(({ row }) => block.includes(row));
  const places = own.map(({ row, column }) =>
    2 * (block.indexOf(row) * block.length + block.indexOf(column))
  );
  const size = own[0].values.length;
  const matrix = new Float64Array(2 * block.length ** 2);
  const results = Array.from({ length: count }, () => matrix.slice());
  const images = results.map(() =>
    block.flatMap((row) => block.map((column) => ({ row, column, values: new Float64Array(size) })))
  );
  for (let i = 0; i < size; i += 2) {
    for (let j = 0; j < matrix.length; j++) matrix[j] = 0;
    for (let entry = 0; entry < own.length; entry++) {
      matrix[places[entry]] = own[entry].values[i];
      matrix[places[entry] + 1] = own[entry].values[i + 1];
    }
    apply(matrix, results, i / 2);
    for (let result = 0; result < count; result++) {
      for (let entry = 0; 2 * entry < matrix.length; entry++) {
        const { values } = images[result][entry];
        values[i] = results[result][2 * entry];
        values[i + 1] = results[result][2 * entry + 1];
      }
    }
  }
  return images.map((entries) => entries.filter(({ values }) => values.some((value) => value !== 0)));
}

/** The inverse of rows of linear terms, which is zero in what they leave free, and the modes where they do. */
export function inverseOf(
  rows: readonly Sum[],
  multipliers: Multipliers,
): { inverse: Operator; singular: number[] } {
  const entries = entriesOf(rows, multipliers);
  const bounds = summed(entries.map((entry) => ({ ...entry, values: sizesOf(entry.values) })));
  const operator = summed(entries);
  operator.forEach(({ values }, place) => {
    const bound = bounds[place].values;
    for (let i = 0; i < values.length; i++) if (Math.abs(values[i]) < CANCELLED * bound[i]) values[i] = 0;
  });
  const singular: number[] = [];
  const inverse = blocksOf(operator).flatMap((block) =>
    mapBlock(operator, block, 1, (matrix, [result], mode) => {
      if (!invertMatrix(block.length, matrix, result)) singular.push(mode);
    })[0]
  );
  return { inverse, singular };
}

/** Complex numbers, and for each of a longer list the place among them of its real part. */
export interface Distinct {
  readonly values: Float64Array;
  readonly places: Int32Array;
}

/** The numbers, which are `merged` where they are equal. */
export function distinctOf(numbers: Float64Array, merged: boolean): Distinct {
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
export function place(entries: Operator, { diagonal, cross }: SplitOperator): void {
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
      place(entries, targets[i]);
    });
  }
}

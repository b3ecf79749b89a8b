// Linear operators with constant coefficients on stacked spectra: a small sparse matrix for each wave vector.
import { multiply } from "../numerics/series.ts";
import { CANCELLED, invertMatrix } from "../numerics/complex_matrix.ts";
import { findClasses } from "../numerics/matrix.ts";
import { compareJets, type Sum, type Term, termKey, totalOrder } from "./terms.ts";

/** A list of wave vectors: for each axis, the wave numbers of all of them. */
export type WaveVectors = readonly Float64Array[];

/** The complex multipliers of a derivative, one for each of some wave vectors. */
export type Multipliers = (orders: readonly number[]) => Float64Array;

/** The exact multipliers (ik)^orders. */
export function exactMultipliers(vectors: WaveVectors): Multipliers {
  return (orders) => {
    const quarterTurns = totalOrder({ orders }) % 4;
    const factors = new Float64Array(2 * vectors[0].length);
    for (let i = 0; i < vectors[0].length; i++) {
      let size = quarterTurns < 2 ? 1 : -1;
      for (let axis = 0; axis < orders.length; axis++) {
        if (orders[axis] > 0) {
          size *= orders[axis] === 1 ? vectors[axis][i] : vectors[axis][i] ** orders[axis];
        }
      }
      factors[2 * i + quarterTurns % 2] = size;
    }
    return factors;
  };
}

/** One place in the matrices, and its complex value for each wave vector. */
export interface Entry {
  readonly row: number;
  readonly column: number;
  readonly values: Float64Array;
}

/** The entries that are not zero. */
export type Operator = readonly Entry[];

/** No index is larger. Masking with it tells the compiler that sums cannot overflow, which is faster. */
const INDEX_MASK = 0x7ffffff;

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

function absoluteValues(values: Float64Array): Float64Array {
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

function listEntries(rows: readonly Sum[], multipliers: Multipliers): Entry[] {
  const add = (a: Term, b: Term): Term => ({ ...a, coefficient: a.coefficient + b.coefficient });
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
export function buildOperator(rows: readonly Sum[], multipliers: Multipliers): Entry[] {
  return summed(listEntries(rows, multipliers));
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
    const size = values.length & INDEX_MASK;
    const from = column * size & INDEX_MASK;
    const to = row * size & INDEX_MASK;
    for (let i = 0; i < size; i += 2) {
      const re = input[from + i], im = input[from + i + 1];
      const weightRe = values[i], weightIm = values[i + 1];
      out[to + i] += weightRe * re - weightIm * im;
      out[to + i + 1] += weightRe * im + weightIm * re;
    }
  }
}

/** The sets of fields that an operator couples. */
export function findCoupledBlocks(operator: Operator): number[][] {
  const fields = new Set(operator.flatMap(({ row, column }) => [row, column]));
  const couples = (a: number, b: number): boolean =>
    operator.some(({ row, column }) => row === a && column === b);
  return findClasses(Math.max(-1, ...fields) + 1, couples).filter(([field]) => fields.has(field));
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
export function invertOperator(
  rows: readonly Sum[],
  multipliers: Multipliers,
): { inverse: Operator; singular: number[] } {
  const entries = listEntries(rows, multipliers);
  const bounds = summed(entries.map((entry) => ({ ...entry, values: absoluteValues(entry.values) })));
  const operator = summed(entries);
  operator.forEach(({ values }, place) => {
    const bound = bounds[place].values;
    for (let i = 0; i < values.length; i++) if (Math.abs(values[i]) < CANCELLED * bound[i]) values[i] = 0;
  });
  const singular: number[] = [];
  const inverse = findCoupledBlocks(operator).flatMap((block) =>
    mapBlock(operator, block, 1, (matrix, [result], mode) => {
      if (!invertMatrix(block.length, matrix, result)) singular.push(mode);
    })[0]
  );
  return { inverse, singular };
}

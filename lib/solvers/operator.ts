// Linear operators with constant coefficients on stacked series: a small sparse matrix for each wave vector.
import { PLACES } from "../numerics/batch_fft.ts";
import { multiply } from "../numerics/series.ts";
import { CANCELLED, invertMatrix } from "../numerics/small_matrix.ts";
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

/** The operator with entries in the same place added up. */
export function summed(entries: Operator): Entry[] {
  return [...Map.groupBy(entries, ({ row, column }) => `${row},${column}`).values()].map((group) =>
    group.reduce((a, b) => ({ ...a, values: a.values.map((value, i) => value + b.values[i]) }))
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
        values: multipliers(orders).map((value) => coefficient * value),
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

/** Sets `out` to the operator's image of `input`. */
export function setImage(operator: Operator, input: Float64Array, out: Float64Array): void {
  // Clearing takes as long as the product where one short entry covers all of `out`.
  if (operator.length !== 1 || operator[0].values.length !== input.length || input.length !== out.length) {
    addImage(operator, input, out.fill(0));
  } else multiply(operator[0].values, input, out);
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
    matrix.fill(0);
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
  const bounds = summed(entries.map((entry) => ({ ...entry, values: entry.values.map(Math.abs) })));
  const operator = summed(entries).map((entry, place) => ({
    ...entry,
    values: entry.values.map((value, i) => Math.abs(value) < CANCELLED * bounds[place].values[i] ? 0 : value),
  }));
  const singular: number[] = [];
  const inverse = blocksOf(operator).flatMap((block) =>
    mapBlock(operator, block, 1, (matrix, [result], mode) => {
      if (!invertMatrix(block.length, matrix, result)) singular.push(mode);
    })[0]
  );
  return { inverse, singular };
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

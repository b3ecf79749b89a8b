import { Rational } from "./rational.ts";

/** The nonzero entries of a vector, by column. */
export type SparseVector = Map<number, Rational>;

/** Subtracts `factor` times `other` from `vector`, in place. */
function subtract(vector: SparseVector, factor: Rational, other: SparseVector): void {
  for (const [column, value] of other) {
    const entry = (vector.get(column) ?? Rational.zero).minus(factor.times(value));
    if (entry.sign === 0) vector.delete(column);
    else vector.set(column, entry);
  }
}

/** Removes, in place, the unknowns that a row with one entry forces to zero. That needs no arithmetic. */
function dropForcedZeros(rows: readonly SparseVector[]): Set<number> {
  const zeros = new Set<number>();
  for (let known = -1; zeros.size > known;) {
    known = zeros.size;
    for (const row of rows) {
      for (const column of row.keys()) if (zeros.has(column)) row.delete(column);
      if (row.size === 1) zeros.add([...row.keys()][0]);
    }
  }
  return zeros;
}

/**
 * The null space of a sparse matrix, exactly, as its one basis in reduced echelon form: each vector's first entry
 * is 1, lies further right than the last vector's, and is the only nonzero entry of the basis in that column.
 */
export function nullSpace(matrix: Iterable<SparseVector>, columns: number): SparseVector[] {
  const rows = [...matrix].map((row) => new Map(row));
  const pivots = new Map(
    [...dropForcedZeros(rows)].map((column) => [column, new Map([[column, Rational.one]])]),
  );
  for (const row of rows.sort((a, b) => a.size - b.size)) {
    for (const [column, value] of [...row]) {
      const pivot = pivots.get(column);
      if (pivot) subtract(row, value, pivot);
    }
    if (row.size === 0) continue;
    // Solving for the last unknown of each row leaves the first ones free, which gives the echelon form.
    const last = Math.max(...row.keys()), scale = row.get(last)!;
    for (const [column, value] of row) row.set(column, value.over(scale));
    for (const other of pivots.values()) if (other.has(last)) subtract(other, other.get(last)!, row);
    pivots.set(last, row);
  }
  const basis: SparseVector[] = [];
  for (let free = 0; free < columns; free++) {
    if (pivots.has(free)) continue;
    const vector = new Map([[free, Rational.one]]);
    for (const [column, row] of pivots) if (row.has(free)) vector.set(column, row.get(free)!.negated());
    basis.push(vector);
  }
  return basis;
}

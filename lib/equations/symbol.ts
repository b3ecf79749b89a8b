// What the linear, constant part of a system does to the wave exp(i k·x).
import type { Row, System, SystemTerm } from "./equation.ts";
import { termDegree } from "./system.ts";

/** A small complex matrix, row by row. */
export interface ComplexMatrix {
  readonly rows: number;
  readonly columns: number;
  readonly re: Float64Array;
  readonly im: Float64Array;
}

/** A system at one wave vector. The matrices act on the Fourier coefficients of real fields. */
export interface LinearSymbol {
  /** From the components to their time derivatives, with constraints and the operator on u_t resolved. */
  readonly linear: ComplexMatrix;
  /** From the right sides of the evolution rows to the time derivatives of the components. */
  readonly rateInverse: ComplexMatrix;
  /** From the right sides of the constraints to the auxiliaries, which are zero where they are left free. */
  readonly constraintInverse: ComplexMatrix;
  /** From the components to the auxiliaries, through the linear terms on the constraints' right sides. */
  readonly auxiliaries: ComplexMatrix;
}

/** Whether a term is a constant times one derivative of one field. These are the terms that the symbol holds. */
export function isLinearTerm(term: SystemTerm): boolean {
  return !term.wave && termDegree(term) === 1;
}

function zeros(rows: number, columns: number): ComplexMatrix {
  return { rows, columns, re: new Float64Array(rows * columns), im: new Float64Array(rows * columns) };
}

/** Adds a b to `sum`. */
function multiply(a: ComplexMatrix, b: ComplexMatrix, sum = zeros(a.rows, b.columns)): ComplexMatrix {
  for (let row = 0; row < a.rows; row++) {
    for (let column = 0; column < b.columns; column++) {
      for (let inner = 0; inner < a.columns; inner++) {
        const left = row * a.columns + inner;
        const right = inner * b.columns + column;
        sum.re[row * b.columns + column] += a.re[left] * b.re[right] - a.im[left] * b.im[right];
        sum.im[row * b.columns + column] += a.re[left] * b.im[right] + a.im[left] * b.re[right];
      }
    }
  }
  return sum;
}

/** The linear terms of one side of some rows, in the `count` fields from `first` on. */
function matrixOf(
  rows: readonly Row[],
  side: keyof Row,
  first: number,
  count: number,
  k: ArrayLike<number>,
): ComplexMatrix {
  const matrix = zeros(rows.length, count);
  rows.forEach((terms, row) => {
    for (const term of terms[side]) {
      if (!isLinearTerm(term)) continue;
      const { field, orders } = term.factors[0];
      if (field < first || field >= first + count) continue;
      const order = orders.reduce((sum, each) => sum + each);
      const size = orders.reduce((product, each, axis) => product * k[axis] ** each, term.coefficient);
      const part = order % 2 === 0 ? matrix.re : matrix.im;
      part[row * count + field - first] += order % 4 < 2 ? size : -size;
    }
  });
  return matrix;
}

/** A row whose independent part is smaller than this, relative to it, depends on those before it. */
const DEPENDENT = 1e-13;

/**
 * The inverse of a square matrix. Of a singular one, it gives the smallest solution of the rows that are
 * independent of those before them.
 */
function inverse({ rows: size, re, im }: ComplexMatrix): ComplexMatrix {
  const result = zeros(size, size);
  // Orthonormal rows, each followed by the combination of the given rows that it is; re and im alternate.
  const basis: Float64Array[] = [];
  const normOf = (row: Float64Array): number => Math.hypot(...row.subarray(0, 2 * size));
  for (let index = 0; index < size; index++) {
    const row = new Float64Array(4 * size);
    for (let column = 0; column < size; column++) {
      row[2 * column] = re[index * size + column];
      row[2 * column + 1] = im[index * size + column];
    }
    row[2 * (size + index)] = 1;
    const whole = normOf(row);
    // A second pass removes what rounding left of the first.
    for (const other of [...basis, ...basis]) removeProjection(row, other, size);
    const norm = normOf(row);
    if (norm > DEPENDENT * whole) basis.push(row.map((value) => value / norm));
  }
  for (const row of basis) {
    const direction = zeros(size, 1);
    const combination = zeros(1, size);
    for (let place = 0; place < size; place++) {
      direction.re[place] = row[2 * place];
      direction.im[place] = -row[2 * place + 1];
      combination.re[place] = row[2 * (size + place)];
      combination.im[place] = row[2 * (size + place) + 1];
    }
    multiply(direction, combination, result);
  }
  return result;
}

function removeProjection(row: Float64Array, unit: Float64Array, size: number): void {
  let re = 0;
  let im = 0;
  for (let at = 0; at < 2 * size; at += 2) {
    re += row[at] * unit[at] + row[at + 1] * unit[at + 1];
    im += row[at + 1] * unit[at] - row[at] * unit[at + 1];
  }
  for (let at = 0; at < row.length; at += 2) {
    row[at] -= re * unit[at] - im * unit[at + 1];
    row[at + 1] -= re * unit[at + 1] + im * unit[at];
  }
}

/** The linear part of a system at the wave vector `k`, which has one entry an axis. */
export function symbolAt(system: System, k: ArrayLike<number>): LinearSymbol {
  const { evolution, constraints } = system;
  const count = system.components.length;
  const extra = system.auxiliaries.length;
  const rateInverse = inverse(matrixOf(evolution, "left", 0, count, k));
  const constraintInverse = inverse(matrixOf(constraints, "left", count, extra, k));
  const auxiliaries = multiply(constraintInverse, matrixOf(constraints, "right", 0, count, k));
  const direct = matrixOf(evolution, "right", 0, count, k);
  const right = multiply(matrixOf(evolution, "right", count, extra, k), auxiliaries, direct);
  return { linear: multiply(rateInverse, right), rateInverse, constraintInverse, auxiliaries };
}

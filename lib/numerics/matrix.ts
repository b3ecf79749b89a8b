// Small dense matrices, in three forms. Real square ones are flat lists, so that maps which hold them are plain
// data. Complex square ones are typed arrays that are filled in place, since there is one for each Fourier mode.
// Those of least squares are lists of rows, which need not be square.
import { dot } from "./vectors.ts";

// Real square matrices, row by row.

/** The number of rows. */
export function sideOf(matrix: readonly unknown[]): number {
  return Math.round(Math.sqrt(matrix.length));
}

/** The matrix whose entries `entryOf` gives. */
export function buildMatrix<Entry>(side: number, entryOf: (row: number, column: number) => Entry): Entry[] {
  const matrix: Entry[] = [];
  for (let row = 0; row < side; row++) {
    for (let column = 0; column < side; column++) matrix.push(entryOf(row, column));
  }
  return matrix;
}

/** The identity. */
export function unitMatrix(side: number): number[] {
  return buildMatrix(side, (row, column) => row === column ? 1 : 0);
}

/** Whether a matrix is exactly the identity. */
export function isIdentity(matrix: readonly number[]): boolean {
  const side = sideOf(matrix);
  return matrix.every((entry, i) => entry === Number(i % (side + 1) === 0));
}

/** a·b. */
export function product(a: readonly number[], b: readonly number[]): number[] {
  const side = sideOf(a);
  const result: number[] = [];
  for (let row = 0; row < a.length; row += side) {
    for (let column = 0; column < side; column++) {
      let sum = 0;
      for (let k = 0; k < side; k++) sum += a[row + k] * b[k * side + column];
      result.push(sum);
    }
  }
  return result;
}

/** matrix·vector, plus `added` if it is given. */
export function applied(
  matrix: readonly number[],
  vector: readonly number[],
  added?: readonly number[],
): number[] {
  const side = vector.length;
  const result: number[] = [];
  for (let row = 0; row < side; row++) {
    let sum = added ? added[row] : 0;
    for (let k = 0; k < side; k++) sum += matrix[row * side + k] * vector[k];
    result.push(sum);
  }
  return result;
}

/** The inverse. That of a singular matrix is all NaN. */
export function inverse(matrix: readonly number[]): number[] {
  const side = sideOf(matrix);
  const [complex, inverted] = [0, 1].map(() => new Float64Array(2 * matrix.length));
  matrix.forEach((entry, at) => complex[2 * at] = entry);
  const isRegular = invertMatrix(side, complex, inverted);
  return matrix.map((_, at) => isRegular ? inverted[2 * at] : NaN);
}

/** The largest entry, without its sign. */
export function largestEntry(matrix: readonly number[]): number {
  return matrix.reduce((largest, entry) => Math.max(largest, Math.abs(entry)), 0);
}

/** Whether a matrix multiplies a complex number, beside a third component that it leaves alone. */
function isComplexFactor(matrix: readonly number[]): boolean {
  return matrix.length === 9 && matrix[0] === matrix[4] && matrix[1] === -matrix[3] &&
    matrix.every((entry, at) => entry === 0 || (at < 5 && at !== 2));
}

/** e^matrix, by the Taylor series of a small part of it and repeated squaring. A phase is common, and quicker. */
export function exponential(matrix: readonly number[]): number[] {
  if (isComplexFactor(matrix)) {
    const re = Math.exp(matrix[0]) * Math.cos(matrix[3]);
    const im = Math.exp(matrix[0]) * Math.sin(matrix[3]);
    return [re, 0 - im, 0, im, re, 0, 0, 0, 1];
  }
  const side = sideOf(matrix);
  const size = side * largestEntry(matrix);
  if (!Number.isFinite(size)) return matrix.map(() => NaN);
  const halvings = Math.max(0, Math.ceil(Math.log2(size)));
  let term = unitMatrix(side);
  let sum = [...term];
  for (let n = 1; largestEntry(term) > Number.EPSILON / 4; n++) {
    term = product(term, matrix);
    const divisor = n * 2 ** halvings;
    for (let i = 0; i < term.length; i++) sum[i] += term[i] /= divisor;
  }
  for (let i = 0; i < halvings; i++) sum = product(sum, sum);
  return sum;
}

/** The classes of 0, ..., count − 1 that `linked` joins, each in rising order. */
export function findClasses(count: number, linked: (a: number, b: number) => boolean): number[][] {
  let classes = Array.from({ length: count }, (_, member) => [member]);
  for (let a = 0; a < count; a++) {
    const joins = (members: number[]): boolean => members.some((b) => a === b || linked(a, b));
    const joined = classes.filter(joins).flat().sort((i, j) => i - j);
    classes = [...classes.filter((members) => !joins(members)), joined];
  }
  return classes.sort(([a], [b]) => a - b);
}

// Complex square matrices of `size` rows, row by row, with interleaved (re, im) entries.

/** out = a · b, which must overlap neither. */
export function multiplyMatrices(size: number, a: Float64Array, b: Float64Array, out: Float64Array): void {
  const width = 2 * size;
  for (let row = 0; row < size * width; row += width) {
    for (let column = 0; column < width; column += 2) {
      let re = 0;
      let im = 0;
      for (let i = row, j = column; i < row + width; i += 2, j += width) {
        re += a[i] * b[j] - a[i + 1] * b[j + 1];
        im += a[i] * b[j + 1] + a[i + 1] * b[j];
      }
      out[row + column] = re;
      out[row + column + 1] = im;
    }
  }
}

/** Adds `value` to each entry of the diagonal. */
export function addToDiagonal(size: number, matrix: Float64Array, value: number): void {
  for (let i = 0; i < matrix.length; i += 2 * size + 2) matrix[i] += value;
}

/** The sum of the sizes of all parts of all entries, which bounds every eigenvalue. */
export function matrixNorm(matrix: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < matrix.length; i++) sum += Math.abs(matrix[i]);
  return sum;
}

/** A difference this much smaller than its parts is rounding. */
export const CANCELLED = 1e-12;

/** Subtracts (re, im) times the row at `source` from the row at `target`. */
function subtractRow(
  size: number,
  matrix: Float64Array,
  target: number,
  source: number,
  re: number,
  im: number,
): void {
  for (let i = target, j = source; i < target + 2 * size; i += 2, j += 2) {
    const before = Math.abs(matrix[i]) + Math.abs(matrix[i + 1]);
    matrix[i] -= re * matrix[j] - im * matrix[j + 1];
    matrix[i + 1] -= re * matrix[j + 1] + im * matrix[j];
    if (Math.abs(matrix[i]) + Math.abs(matrix[i + 1]) < CANCELLED * before) matrix.fill(0, i, i + 2);
  }
}

/** The unused row with the largest entry in a column, or −1 if all have zero. */
function findPivot(size: number, matrix: Float64Array, column: number, used: readonly number[]): number {
  let pivot = -1;
  let largest = 0;
  for (let row = 0; row < size; row++) {
    const at = 2 * (row * size + column);
    const entry = Math.abs(matrix[at]) + Math.abs(matrix[at + 1]);
    if (entry <= largest || used.includes(row)) continue;
    pivot = row;
    largest = entry;
  }
  return pivot;
}

function invertNumber(number: Float64Array, out: Float64Array): boolean {
  const re = number[0], im = number[1];
  const isZero = re === 0 && im === 0;
  const square = isZero ? 1 : re ** 2 + im ** 2;
  out[0] = re / square;
  out[1] = -im / square;
  return !isZero;
}

/**
 * Writes the inverse, found by elimination with pivoting, to `out`, and destroys `matrix`. Returns whether there is one. If not, `out` still solves
 * every system that has solutions, with zero for the unknowns that it leaves free.
 */
export function invertMatrix(size: number, matrix: Float64Array, out: Float64Array): boolean {
  if (size === 1) return invertNumber(matrix, out);
  const width = 2 * size;
  const pivots: number[] = [];
  const sides = out.fill(0).slice();
  addToDiagonal(size, sides, 1);
  const quotient = (at: number, by: number, values: Float64Array) => {
    const square = matrix[by] ** 2 + matrix[by + 1] ** 2;
    const re = (values[at] * matrix[by] + values[at + 1] * matrix[by + 1]) / square;
    return [re, (values[at + 1] * matrix[by] - values[at] * matrix[by + 1]) / square];
  };
  for (let column = 0; column < size; column++) {
    const pivot = findPivot(size, matrix, column, pivots);
    pivots.push(pivot);
    for (let row = 0; pivot >= 0 && row < size; row++) {
      if (row === pivot) continue;
      const [re, im] = quotient(row * width + 2 * column, pivot * width + 2 * column, matrix);
      subtractRow(size, matrix, row * width, pivot * width, re, im);
      subtractRow(size, sides, row * width, pivot * width, re, im);
    }
  }
  pivots.forEach((pivot, column) => {
    for (let i = 0; pivot >= 0 && i < width; i += 2) {
      out.set(quotient(pivot * width + i, pivot * width + 2 * column, sides), column * width + i);
    }
  });
  return !pivots.includes(-1);
}

// Lists of rows, and least squares.

/** A small, dense matrix, by rows. */
export type Matrix = readonly Float64Array[];

/** A column that keeps less than this share of its square beside the others depends on them. */
export const DEPENDENT = 1e-11;

/** Adds `factor` times `source` to `target`. */
export function addScaled(target: Float64Array, source: ArrayLike<number>, factor: number): void {
  for (let i = 0; i < target.length; i++) target[i] += factor * source[i];
}

/** The sum of vectors, each times its weight. */
export function combine(vectors: Matrix, weights: ArrayLike<number>): Float64Array {
  const sum = new Float64Array(vectors[0].length);
  vectors.forEach((vector, i) => addScaled(sum, vector, weights[i]));
  return sum;
}

/** The products of all pairs of vectors. */
export function gramMatrix(vectors: Matrix): Matrix {
  const gram = vectors.map(() => new Float64Array(vectors.length));
  for (let i = 0; i < vectors.length; i++) {
    for (let j = 0; j <= i; j++) gram[i][j] = gram[j][i] = dot(vectors[i], vectors[j]);
  }
  return gram;
}

/** The sum of matrices, each times its weight. */
export function combineMatrices(matrices: readonly Matrix[], weights: ArrayLike<number>): Matrix {
  return matrices[0].map((_, row) => combine(matrices.map((matrix) => matrix[row]), weights));
}

/** The rows and columns at some places. */
export function submatrix(matrix: Matrix, places: readonly number[]): Matrix {
  return places.map((row) => new Float64Array(places.map((column) => matrix[row][column])));
}

/** vᵀ·M·v. */
export function quadraticForm(matrix: Matrix, vector: ArrayLike<number>): number {
  return matrix.reduce((sum, row, i) => sum + vector[i] * dot(row, vector), 0);
}

/** Solves systems with a symmetric matrix by Cholesky's method. Undefined unless it is positive definite. */
export function planCholeskySolve(matrix: Matrix): ((right: ArrayLike<number>) => Float64Array) | undefined {
  const size = matrix.length;
  const lower = matrix.map(() => new Float64Array(size));
  for (let i = 0; i < size; i++) {
    for (let j = 0; j < i; j++) lower[i][j] = (matrix[i][j] - dot(lower[i], lower[j], 0, j)) / lower[j][j];
    const pivot = matrix[i][i] - dot(lower[i], lower[i], 0, i);
    if (!(pivot > DEPENDENT * Math.abs(matrix[i][i]))) return undefined;
    lower[i][i] = Math.sqrt(pivot);
  }
  return (right) => {
    const solution = new Float64Array(size);
    for (let i = 0; i < size; i++) solution[i] = (right[i] - dot(lower[i], solution, 0, i)) / lower[i][i];
    for (let i = size - 1; i >= 0; i--) {
      for (let j = i + 1; j < size; j++) solution[i] -= lower[j][i] * solution[j];
      solution[i] /= lower[i][i];
    }
    return solution;
  };
}

/** Given the Gram matrix of some columns and, last, a target: the least-squares weights, then −1. */
export function leastSquares(gram: Matrix): number[] | undefined {
  const solve = planCholeskySolve(gram.slice(0, -1));
  return solve && [...solve(gram.at(-1)!), -1];
}

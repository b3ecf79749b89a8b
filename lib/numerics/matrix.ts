// Small, real, dense matrices, in two forms. Square ones are flat lists, so that maps which hold them are plain data.
// Those of least squares are lists of rows, which need not be square.
import { invertMatrix } from "./complex_matrix.ts";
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

/** e^matrix, by scaling, a Taylor series and squaring. The common case of a complex factor has a closed form. */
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

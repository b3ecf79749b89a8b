import { dot } from "../numerics/vectors.ts";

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
export function gramOf(vectors: Matrix): Matrix {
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
export function solverOf(matrix: Matrix): ((right: ArrayLike<number>) => Float64Array) | undefined {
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
  const solve = solverOf(gram.slice(0, -1));
  return solve && [...solve(gram.at(-1)!), -1];
}

// Complex square matrices of `size` rows, row by row, with interleaved (re, im) entries. They are typed
// arrays that are filled in place, since there is one for each Fourier mode.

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
 * Writes the inverse, found by elimination with pivoting, to `out`, and destroys `matrix`. Returns whether there is one.
 * If not, `out` still solves every system that has solutions, with zero for the unknowns that it leaves free.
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

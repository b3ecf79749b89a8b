// Small square matrices, row by row.

/** The number of rows. */
export function sideOf(matrix: readonly unknown[]): number {
  return Math.round(Math.sqrt(matrix.length));
}

/** The matrix whose entries `entryOf` gives. */
export function matrixOf<Entry>(side: number, entryOf: (row: number, column: number) => Entry): Entry[] {
  const matrix: Entry[] = [];
  for (let row = 0; row < side; row++) {
    for (let column = 0; column < side; column++) matrix.push(entryOf(row, column));
  }
  return matrix;
}

/** The identity. */
export function unitMatrix(side: number): number[] {
  return matrixOf(side, (row, column) => row === column ? 1 : 0);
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

/** The inverse, by elimination with pivoting. That of a singular matrix is not finite. */
export function inverse(matrix: readonly number[]): number[] {
  const side = sideOf(matrix);
  const unit = unitMatrix(side);
  const rows = Array.from(
    { length: side },
    (_, i) => [matrix, unit].flatMap((part) => part.slice(i * side, (i + 1) * side)),
  );
  for (let column = 0; column < side; column++) {
    let best = column;
    for (let i = column + 1; i < side; i++) {
      if (Math.abs(rows[i][column]) > Math.abs(rows[best][column])) best = i;
    }
    const pivot = rows[best].map((entry) => entry / rows[best][column]);
    rows[best] = rows[column];
    rows.forEach((row, i) => rows[i] = row.map((entry, k) => entry - row[column] * pivot[k]));
    rows[column] = pivot;
  }
  return rows.flatMap((row) => row.slice(side));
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
export function classesOf(count: number, linked: (a: number, b: number) => boolean): number[][] {
  let classes = Array.from({ length: count }, (_, member) => [member]);
  for (let a = 0; a < count; a++) {
    const joins = (members: number[]): boolean => members.some((b) => a === b || linked(a, b));
    const joined = classes.filter(joins).flat().sort((i, j) => i - j);
    classes = [...classes.filter((members) => !joins(members)), joined];
  }
  return classes.sort(([a], [b]) => a - b);
}

// Small square matrices, row by row.

/** The number of rows. */
export function sideOf(matrix: readonly unknown[]): number {
  return Math.round(Math.sqrt(matrix.length));
}

/** The matrix whose entries `entryOf` gives. */
export function matrixOf<Entry>(side: number, entryOf: (row: number, column: number) => Entry): Entry[] {
  return Array.from({ length: side * side }, (_, at) => entryOf(Math.floor(at / side), at % side));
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

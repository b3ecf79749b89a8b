/** The inner product, over all entries or those from `from` up to `to`. */
export function dot(a: ArrayLike<number>, b: ArrayLike<number>, from = 0, to = a.length): number {
  let sum = 0;
  for (let i = from; i < to; i++) sum += a[i] * b[i];
  return sum;
}

/** The weights of a difference of some order. */
export function differenceWeights(order: number): Float64Array {
  const weights = new Float64Array(order + 1).fill(1);
  for (let k = 1; k <= order; k++) weights[k] = -weights[k - 1] * (order - k + 1) / k;
  return weights;
}

/** All the entries multiplied together. */
export function product(entries: readonly number[]): number {
  return entries.reduce((result, entry) => result * entry, 1);
}

/** The values of some vectors, one after another. */
export function concatenate(vectors: readonly Float64Array[]): Float64Array {
  const values = new Float64Array(vectors.reduce((count, { length }) => count + length, 0));
  let at = 0;
  for (const vector of vectors) {
    values.set(vector, at);
    at += vector.length;
  }
  return values;
}

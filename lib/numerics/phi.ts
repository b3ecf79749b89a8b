// The functions behind exponential steps, of numbers and of small matrices.
import { addToDiagonal, matrixNorm, multiplyMatrices } from "./complex_matrix.ts";

export const FACTORIALS: readonly number[] = [1, 1, 2, 6, 24, 120, 720, 5040];
const RECIPROCALS = Float64Array.from(FACTORIALS, (factorial) => 1 / factorial);

/** Where the Taylor series of the last function ends. For |z| ≤ 1 it has reached rounding by then. */
const LAST_PHI_TERM = 19;

/** `phiFunctions` of a real number, as diffusion gives. It rounds alike, in half the time. */
function realPhiFunctions(z: number, out: Float64Array): void {
  const last = (out.length >> 1) - 1;
  for (let n = 0; n <= last; n++) out[2 * n + 1] = 0;
  if (z * z > 1) {
    out[0] = Math.exp(z);
    for (let n = 0; n < last; n++) out[2 * n + 2] = (out[2 * n] - RECIPROCALS[n]) * z / (z * z);
    return;
  }
  let sum = 1;
  for (let n = LAST_PHI_TERM; n > last; n--) sum = 1 + sum * z / n;
  out[2 * last] = sum / FACTORIALS[last];
  for (let n = last - 1; n >= 0; n--) out[2 * n] = RECIPROCALS[n] + out[2 * n + 2] * z;
}

/** Fills `out` with e^z, φ1(z), φ2(z), …, interleaved, where φ_{n+1}(z) = (φ_n(z) − 1/n!) / z. */
export function phiFunctions(re: number, im: number, out: Float64Array): void {
  if (im === 0) return realPhiFunctions(re, out);
  const last = (out.length >> 1) - 1;
  const square = re * re + im * im;
  if (square > 1) {
    const growth = Math.exp(re);
    out[0] = growth * Math.cos(im);
    out[1] = growth * Math.sin(im);
    for (let n = 0; n < last; n++) {
      const topRe = out[2 * n] - RECIPROCALS[n];
      const topIm = out[2 * n + 1];
      out[2 * n + 2] = (topRe * re + topIm * im) / square;
      out[2 * n + 3] = (topIm * re - topRe * im) / square;
    }
    return;
  }
  // Near zero the quotients cancel, so sum the last one's Taylor series and run the recurrence downwards.
  let sumRe = 1, sumIm = 0;
  for (let n = LAST_PHI_TERM; n > last; n--) {
    const next = 1 + (sumRe * re - sumIm * im) / n;
    sumIm = (sumRe * im + sumIm * re) / n;
    sumRe = next;
  }
  out[2 * last] = sumRe / FACTORIALS[last];
  out[2 * last + 1] = sumIm / FACTORIALS[last];
  for (let n = last - 1; n >= 0; n--) {
    out[2 * n] = RECIPROCALS[n] + out[2 * n + 2] * re - out[2 * n + 3] * im;
    out[2 * n + 1] = out[2 * n + 2] * im + out[2 * n + 3] * re;
  }
}

/** The exponential, φ1, φ2 and φ3 of a matrix, stacked, and the same of half of it. */
export interface PhiMatrices {
  readonly whole: Float64Array;
  readonly half: Float64Array;
}

/** The series are summed where the eigenvalues are below this, and then reach rounding by this last term. */
const SMALL = 0.25;
const LAST_TERM = 14;
/** More than any finite float64 needs. It ends the loop for a matrix that is not finite. */
const MOST_DOUBLINGS = 1100;

/**
 * Plans the functions of `step` times a matrix, by Taylor series and doubling. That needs no eigenvectors, so a
 * defective matrix is as good as any. The result is reused.
 */
export function planPhiMatrices(size: number): (matrix: Float64Array, step: number) => PhiMatrices {
  const length = 2 * size * size;
  const [small, product, plusOne] = [0, 1, 2].map(() => new Float64Array(length));
  const result = { whole: new Float64Array(4 * length), half: new Float64Array(4 * length) };
  const halfExponential = result.half.subarray(0, length);
  // The exponential is carried less the identity, so that slow modes beside fast ones keep their digits.
  const [excess, first, second, third] = [0, 1, 2, 3].map((n) =>
    result.whole.subarray(n * length, (n + 1) * length)
  );

  /** out = (small · matrix) / divisor + constant. */
  function recur(matrix: Float64Array, divisor: number, constant: number, out: Float64Array): void {
    multiplyMatrices(size, small, matrix, product);
    const factor = 1 / divisor;
    for (let i = 0; i < out.length; i++) out[i] = factor * product[i];
    addToDiagonal(size, out, constant);
  }

  function sumSeries(): void {
    addToDiagonal(size, third.fill(0), 1 / 6);
    for (let n = LAST_TERM; n > 3; n--) recur(third, n, 1 / 6, third);
    recur(third, 1, 0.5, second);
    recur(second, 1, 1, first);
    recur(first, 1, 0, excess);
  }

  function double(): void {
    for (let i = 0; i < plusOne.length; i++) plusOne[i] = excess[i];
    addToDiagonal(size, plusOne, 2);
    multiplyMatrices(size, plusOne, third, product);
    for (let i = 0; i < product.length; i++) third[i] = (product[i] + first[i] / 2 + second[i]) / 8;
    multiplyMatrices(size, plusOne, second, product);
    for (let i = 0; i < product.length; i++) second[i] = (product[i] + first[i]) / 4;
    multiplyMatrices(size, plusOne, first, product);
    for (let i = 0; i < product.length; i++) first[i] = product[i] / 2;
    multiplyMatrices(size, plusOne, excess, product);
    for (let i = 0; i < product.length; i++) excess[i] = product[i];
  }

  return (matrix, step) => {
    // The square's norm is far nearer the eigenvalues where fields have different units, as u and u_t do.
    multiplyMatrices(size, matrix, matrix, product);
    const reach = step * Math.sqrt(matrixNorm(product));
    const doublings = Math.min(MOST_DOUBLINGS, Math.max(1, Math.ceil(Math.log2(reach / SMALL))));
    const shortStep = step / 2 ** doublings;
    for (let i = 0; i < small.length; i++) small[i] = shortStep * matrix[i];
    sumSeries();
    for (let doubling = 1; doubling < doublings; doubling++) double();
    result.half.set(result.whole);
    double();
    addToDiagonal(size, excess, 1);
    addToDiagonal(size, halfExponential, 1);
    return result;
  };
}

// The three-stage Radau IIA method. Newton's iteration takes the system's linear part for the Jacobian. That
// is diagonal in Fourier space, so an iteration costs O(n log n) and no matrix is ever factorised.
import { seriesDistance, seriesNorm } from "../numerics/series.ts";
import type { Method, Step, System } from "./system.ts";

const ROOT = Math.sqrt(6);
const TABLEAU = [
  [(88 - 7 * ROOT) / 360, (296 - 169 * ROOT) / 1800, (-2 + 3 * ROOT) / 225],
  [(296 + 169 * ROOT) / 1800, (88 + 7 * ROOT) / 360, (-2 - 3 * ROOT) / 225],
  [(16 - ROOT) / 36, (16 + ROOT) / 36, 1 / 9],
];
const MOST_ITERATIONS = 30;

/** One entry of (I − zA)⁻¹ for each z = step · linear, by Cayley-Hamilton. */
function inverseEntry(row: number, column: number, linear: Float64Array, step: number): Float64Array {
  const identity = Number(row === column), entry = TABLEAU[row][column];
  const squared = TABLEAU[row].reduce((sum, value, k) => sum + value * TABLEAU[k][column], 0);
  const first = entry - 0.6 * identity, second = squared - 0.6 * entry + 0.15 * identity;
  const result = new Float64Array(linear.length);
  for (let i = 0; i < linear.length; i += 2) {
    const re = step * linear[i],
      im = step * linear[i + 1],
      squareRe = re * re - im * im,
      squareIm = 2 * re * im;
    const topRe = identity + first * re + second * squareRe, topIm = first * im + second * squareIm;
    const bottomRe = 1 - 0.6 * re + 0.15 * squareRe - (squareRe * re - squareIm * im) / 60;
    const bottomIm = -0.6 * im + 0.15 * squareIm - (squareRe * im + squareIm * re) / 60;
    const size = bottomRe * bottomRe + bottomIm * bottomIm;
    result[i] = (topRe * bottomRe + topIm * bottomIm) / size;
    result[i + 1] = (topIm * bottomRe - topRe * bottomIm) / size;
  }
  return result;
}

function addProduct(a: Float64Array, b: Float64Array, sum: Float64Array): void {
  for (let i = 0; i < sum.length; i += 2) {
    sum[i] += a[i] * b[i] - a[i + 1] * b[i + 1];
    sum[i + 1] += a[i] * b[i + 1] + a[i + 1] * b[i];
  }
}

function plan(system: System, step: number, tolerance: number): Step {
  const size = system.linear.length, indices = [0, 1, 2];
  const inverse = indices.map((row) =>
    indices.map((column) => inverseEntry(row, column, system.linear, step))
  );
  const [stages, rates, sides] = indices.map(() => indices.map(() => new Float64Array(size)));
  const previous = new Float64Array(size);

  /** Solves for the stages with the nonlinear rates held fixed, and returns how far they moved. */
  function updateStages(series: Float64Array): number {
    const [first, second, third] = rates;
    for (const row of indices) {
      const [a, b, c] = TABLEAU[row], side = sides[row];
      for (let i = 0; i < size; i++) {
        side[i] = series[i] + step * (a * first[i] + b * second[i] + c * third[i]);
      }
    }
    let change = 0;
    for (const row of indices) {
      previous.set(stages[row]);
      stages[row].fill(0);
      for (const column of indices) addProduct(inverse[row][column], sides[column], stages[row]);
      change = Math.max(change, seriesDistance(previous, stages[row]));
    }
    return change;
  }

  return (series) => {
    system.nonlinear(series, rates[0]);
    rates[1].set(rates[0]);
    rates[2].set(rates[0]);
    updateStages(series);
    const enough = Math.max(0.03 * tolerance, 2e-15) * Math.max(seriesNorm(series), seriesNorm(stages[2]));
    for (let iteration = 0, before = Infinity; iteration < MOST_ITERATIONS; iteration++) {
      for (const row of indices) system.nonlinear(stages[row], rates[row]);
      const change = updateStages(series);
      if (change <= enough) return series.set(stages[2]);
      if (!(change < 2 * before)) break;
      before = change;
    }
    series.fill(NaN);
  };
}

/** Radau IIA of order 5. */
export const radau: Method = { order: 5, plan };

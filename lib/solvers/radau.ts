// The three-stage Radau IIA method. Newton's iteration takes the system's linear part for the Jacobian. That
// couples no two wave vectors, so an iteration costs O(n log n) and no large matrix is ever factorised.
import { addImage, type MatrixFunctions } from "../equations/operator.ts";
import { addToDiagonal, invertMatrix } from "../numerics/complex_matrix.ts";
import { LEAST_SCALE } from "./error_measure.ts";
import type { Method, Ode, Step } from "./ode.ts";
import { fillCoupled, type SplitOperator } from "./operator.ts";

const ROOT = Math.sqrt(6);
const TABLEAU = [
  [(88 - 7 * ROOT) / 360, (296 - 169 * ROOT) / 1800, (-2 + 3 * ROOT) / 225],
  [(296 + 169 * ROOT) / 1800, (88 + 7 * ROOT) / 360, (-2 - 3 * ROOT) / 225],
  [(16 - ROOT) / 36, (16 + ROOT) / 36, 1 / 9],
];
const STAGES = [0, 1, 2];
const MOST_ITERATIONS = 30;

/** One entry of (I − zA)⁻¹ for each z = step · linear, by Cayley-Hamilton. */
function inverseEntry(row: number, column: number, linear: Float64Array, step: number): Float64Array {
  const identity = Number(row === column);
  const entry = TABLEAU[row][column];
  const squared = TABLEAU[row].reduce((sum, value, k) => sum + value * TABLEAU[k][column], 0);
  const first = entry - 0.6 * identity;
  const second = squared - 0.6 * entry + 0.15 * identity;
  const result = new Float64Array(linear.length);
  for (let i = 0; i < linear.length; i += 2) {
    const re = step * linear[i], im = step * linear[i + 1];
    const squareRe = re * re - im * im, squareIm = 2 * re * im;
    const topRe = identity + first * re + second * squareRe, topIm = first * im + second * squareIm;
    const bottomRe = 1 - 0.6 * re + 0.15 * squareRe - (squareRe * re - squareIm * im) / 60;
    const bottomIm = -0.6 * im + 0.15 * squareIm - (squareRe * im + squareIm * re) / 60;
    const size = bottomRe * bottomRe + bottomIm * bottomIm;
    result[i] = (topRe * bottomRe + topIm * bottomIm) / size;
    result[i + 1] = (topIm * bottomRe - topRe * bottomIm) / size;
  }
  return result;
}

/** The nine blocks of (I − A ⊗ Z)⁻¹, where Z is `step` times a matrix. */
function inverseBlocks(size: number, step: number): MatrixFunctions {
  const system = new Float64Array(18 * size * size);
  const inverse = system.slice();
  // For each block, where each of its numbers lies in the whole.
  const places = STAGES.flatMap((row) =>
    STAGES.map((column) =>
      new Int32Array(2 * size * size).map((_, i) =>
        (row * size + Math.floor(i / (2 * size))) * 6 * size + column * 2 * size + i % (2 * size)
      )
    )
  );
  const weights = TABLEAU.flat();
  return (matrix, blocks) => {
    places.forEach((own, block) => own.forEach((at, i) => system[at] = -step * weights[block] * matrix[i]));
    addToDiagonal(3 * size, system, 1);
    invertMatrix(3 * size, system, inverse);
    places.forEach((own, block) => own.forEach((at, i) => blocks[block][i] = inverse[at]));
  };
}

function addProduct({ diagonal, cross }: SplitOperator, series: Float64Array, sum: Float64Array): void {
  for (let i = 0; i < sum.length; i += 2) {
    sum[i] += diagonal[i] * series[i] - diagonal[i + 1] * series[i + 1];
    sum[i + 1] += diagonal[i] * series[i + 1] + diagonal[i + 1] * series[i];
  }
  addImage(cross, series, sum);
}

function plan(ode: Ode, step: number, tolerance: number): Step {
  const size = ode.diagonal.length;
  const inverse = STAGES.flatMap((row) =>
    STAGES.map((column): SplitOperator => ({
      diagonal: inverseEntry(row, column, ode.diagonal, step),
      cross: [],
    }))
  );
  if (ode.coupled) fillCoupled(ode.linear, inverse, (fields) => inverseBlocks(fields, step));
  const [stages, previous, rates, sides] = [0, 3, 6, 9].map((at) => ode.scratch(12).slice(at, at + 3));
  const enough = Math.max(0.03 * tolerance, 2e-15);

  /** Solves for the stages with the nonlinear rates held fixed. */
  function updateStages(series: Float64Array): void {
    const [first, second, third] = rates;
    for (const row of STAGES) {
      const [a, b, c] = TABLEAU[row];
      const side = sides[row];
      for (let i = 0; i < size; i++) {
        side[i] = series[i] + step * (a * first[i] + b * second[i] + c * third[i]);
      }
    }
    for (const row of STAGES) {
      previous[row].set(stages[row]);
      stages[row].fill(0);
      for (const column of STAGES) addProduct(inverse[3 * row + column], sides[column], stages[row]);
    }
  }

  function scalesFrom(series: Float64Array): number[] {
    const norms = ode.measure.norms(series);
    return ode.measure.scales(series, stages[2], step, tolerance).map((scale, i) =>
      Math.max(scale, norms[i])
    );
  }

  return (series, rate) => {
    if (rate) rates[0].set(rate);
    else ode.nonlinear(series, rates[0]);
    rates[1].set(rates[0]);
    rates[2].set(rates[0]);
    updateStages(series);
    let scales = scalesFrom(series);
    for (let iteration = 0, before = Infinity; iteration < MOST_ITERATIONS; iteration++) {
      for (const row of STAGES) ode.nonlinear(stages[row], rates[row]);
      updateStages(series);
      // A quantity that starts from zero may take some iterations to appear.
      if (scales.includes(LEAST_SCALE)) scales = scalesFrom(series);
      let change = 0;
      for (const row of STAGES) {
        change = Math.max(change, ode.measure.distance(previous[row], stages[row], scales));
      }
      if (change <= enough) return series.set(stages[2]);
      if (!(change < 2 * before)) break;
      before = change;
    }
    series.fill(NaN);
  };
}

/** Radau IIA of order 5. */
export const radau: Method = { order: 5, plan };

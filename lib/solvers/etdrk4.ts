// Exponential Runge-Kutta: the linear part exactly, the rest to fourth order. The stages are Krogstad's
// (ETDRK4-B), which cost the same as Cox and Matthews' and err less.
import { addImage, type MatrixFunctions } from "../equations/operator.ts";
import { phiFunctions, planPhiMatrices } from "../numerics/phi.ts";
import type { Method, Ode, Step } from "./ode.ts";
import { fillCoupled, type SplitOperator } from "./operator.ts";

/** out = p · x + q · y. The diagonals hold each distinct weight once, where `places` says. */
export function combine(
  places: Int32Array,
  p: SplitOperator,
  x: Float64Array,
  q: SplitOperator,
  y: Float64Array,
  out: Float64Array,
): void {
  const first = p.diagonal, second = q.diagonal;
  for (let i = 0, size = out.length | 0; i < size; i += 2) {
    const at = places[i >> 1];
    const pRe = first[at], pIm = first[at + 1], xRe = x[i], xIm = x[i + 1];
    const qRe = second[at], qIm = second[at + 1], yRe = y[i], yIm = y[i + 1];
    out[i] = pRe * xRe - pIm * xIm + qRe * yRe - qIm * yIm;
    out[i + 1] = pRe * xIm + pIm * xRe + qRe * yIm + qIm * yRe;
  }
  addImage(p.cross, x, out);
  addImage(q.cross, y, out);
}

/** Turns `rate` into its difference from `first`, and sets out = base + weight · rate. */
export function correct(
  places: Int32Array,
  base: Float64Array,
  { diagonal, cross }: SplitOperator,
  rate: Float64Array,
  first: Float64Array,
  out: Float64Array,
): void {
  for (let i = 0, size = out.length | 0; i < size; i += 2) {
    const at = places[i >> 1];
    const re = rate[i] -= first[i];
    const im = rate[i + 1] -= first[i + 1];
    const weightRe = diagonal[at], weightIm = diagonal[at + 1];
    out[i] = base[i] + weightRe * re - weightIm * im;
    out[i + 1] = base[i + 1] + weightRe * im + weightIm * re;
  }
  addImage(cross, rate, out);
}

/** Adds `other` to `rate`, and then weight · rate to `out`. */
function addBoth(
  places: Int32Array,
  { diagonal, cross }: SplitOperator,
  rate: Float64Array,
  other: Float64Array,
  out: Float64Array,
): void {
  for (let i = 0, size = out.length | 0; i < size; i += 2) {
    const at = places[i >> 1];
    const re = rate[i] += other[i];
    const im = rate[i + 1] += other[i + 1];
    out[i] += diagonal[at] * re - diagonal[at + 1] * im;
    out[i + 1] += diagonal[at] * im + diagonal[at + 1] * re;
  }
  addImage(cross, rate, out);
}

const WEIGHTS = 8;

/** Writes one number of each weight, from that number of the φ functions of the whole step and of half of it. */
function setWeights(
  weights: readonly Float64Array[],
  at: number,
  step: number,
  whole: Float64Array,
  half: Float64Array,
  part: number,
): void {
  const stride = whole.length >> 2;
  const second = whole[2 * stride + part];
  const third = whole[3 * stride + part];
  weights[0][at] = half[part];
  weights[1][at] = step / 2 * half[stride + part];
  weights[2][at] = step * half[2 * stride + part];
  weights[3][at] = whole[part];
  weights[4][at] = step * whole[stride + part];
  weights[5][at] = 2 * step * second;
  weights[6][at] = step * (2 * second - 4 * third);
  weights[7][at] = step * (4 * third - second);
}

function fillDiagonals(diagonal: Float64Array, step: number, weights: readonly Float64Array[]): void {
  const whole = new Float64Array(8);
  const half = new Float64Array(8);
  for (let i = 0; i < diagonal.length; i += 2) {
    phiFunctions(step * diagonal[i], step * diagonal[i + 1], whole);
    phiFunctions(step * diagonal[i] / 2, step * diagonal[i + 1] / 2, half);
    for (let part = 0; part < 2; part++) setWeights(weights, i + part, step, whole, half, part);
  }
}

function matrixWeights(size: number, step: number): MatrixFunctions {
  const phiMatrices = planPhiMatrices(size);
  return (matrix, weights) => {
    const { whole, half } = phiMatrices(matrix, step);
    for (let i = 0; i < matrix.length; i++) setWeights(weights, i, step, whole, half, i);
  };
}

function plan(ode: Ode, step: number): Step {
  const { values, places } = ode.distinct;
  const size = values.length;
  const buffer = new Float64Array(WEIGHTS * size);
  const diagonals: Float64Array[] = [];
  for (let start = 0; start < buffer.length; start += size) {
    diagonals.push(buffer.subarray(start, start + size));
  }
  const weights = diagonals.map((diagonal): SplitOperator => ({ diagonal, cross: [] }));
  fillDiagonals(values, step, diagonals);
  if (ode.coupled) fillCoupled(ode.linear, weights, (fields) => matrixWeights(fields, step));
  const [half, halfWeight, halfCorrection, whole, wholeWeight, wholeCorrection, middleWeight, lastWeight] =
    weights;
  const [first, second, third, last, euler, stage] = ode.scratch(6);
  // Each stage is an exponential Euler step, corrected by how much the nonlinear rate has changed.
  return (series, rate) => {
    if (rate) first.set(rate);
    else ode.nonlinear(series, first);
    combine(places, half, series, halfWeight, first, euler);
    ode.nonlinear(euler, second);
    correct(places, euler, halfCorrection, second, first, stage);
    ode.nonlinear(stage, third);
    combine(places, whole, series, wholeWeight, first, euler);
    correct(places, euler, wholeCorrection, third, first, stage);
    ode.nonlinear(stage, last);
    addBoth(places, middleWeight, second, third, euler);
    correct(places, euler, lastWeight, last, first, series);
  };
}

/** ETDRK4. */
export const etdrk4: Method = { order: 4, plan };

// Exponential Runge-Kutta: the linear part exactly, the rest to fourth order. The stages are Krogstad's
// (ETDRK4-B), which cost the same as Cox and Matthews' and err less.
import type { Method, Step, System } from "./system.ts";

/** Writes e^z, φ1(z), φ2(z), φ3(z) to `out`, interleaved, where φ_{n+1}(z) = (φ_n(z) − 1/n!) / z. */
function phiFunctions(re: number, im: number, out: Float64Array): void {
  const square = re * re + im * im;
  if (square > 1) {
    const growth = Math.exp(re);
    out[0] = growth * Math.cos(im);
    out[1] = growth * Math.sin(im);
    for (let n = 0; n < 3; n++) {
      const topRe = out[2 * n] - (n === 2 ? 0.5 : 1), topIm = out[2 * n + 1];
      out[2 * n + 2] = (topRe * re + topIm * im) / square;
      out[2 * n + 3] = (topIm * re - topRe * im) / square;
    }
    return;
  }
  // Near zero the quotients cancel, so sum φ3's Taylor series and run the recurrence downwards.
  let sumRe = 1, sumIm = 0;
  for (let n = 19; n > 3; n--) {
    const next = 1 + (sumRe * re - sumIm * im) / n;
    sumIm = (sumRe * im + sumIm * re) / n;
    sumRe = next;
  }
  out[6] = sumRe / 6;
  out[7] = sumIm / 6;
  for (let n = 2; n >= 0; n--) {
    out[2 * n] = (n === 2 ? 0.5 : 1) + out[2 * n + 2] * re - out[2 * n + 3] * im;
    out[2 * n + 1] = out[2 * n + 2] * im + out[2 * n + 3] * re;
  }
}

/** out = p · x + q · y, in complex numbers. */
function combine(
  p: Float64Array,
  x: Float64Array,
  q: Float64Array,
  y: Float64Array,
  out: Float64Array,
): void {
  for (let i = 0; i < out.length; i += 2) {
    const pRe = p[i], pIm = p[i + 1], xRe = x[i], xIm = x[i + 1];
    const qRe = q[i], qIm = q[i + 1], yRe = y[i], yIm = y[i + 1];
    out[i] = pRe * xRe - pIm * xIm + qRe * yRe - qIm * yIm;
    out[i + 1] = pRe * xIm + pIm * xRe + qRe * yIm + qIm * yRe;
  }
}

/** Turns `rate` into its difference from `first`, and sets out = base + weight · rate. */
function correct(
  base: Float64Array,
  weight: Float64Array,
  rate: Float64Array,
  first: Float64Array,
  out: Float64Array,
): void {
  for (let i = 0; i < out.length; i += 2) {
    const re = rate[i] -= first[i],
      im = rate[i + 1] -= first[i + 1],
      weightRe = weight[i],
      weightIm = weight[i + 1];
    out[i] = base[i] + weightRe * re - weightIm * im;
    out[i + 1] = base[i + 1] + weightRe * im + weightIm * re;
  }
}

function plan(system: System, step: number): Step {
  const { linear } = system, size = linear.length, buffer = new Float64Array(14 * size);
  let used = 0;
  const arrays = (count: number) => Array.from({ length: count }, () => buffer.subarray(used, used += size));
  const [half, halfWeight, halfCorrection, whole, wholeWeight, wholeCorrection, middleWeight, lastWeight] =
    arrays(8);
  const [first, second, third, last, euler, stage] = arrays(6);
  const phi = new Float64Array(8), halfPhi = new Float64Array(8);
  for (let i = 0; i < size; i += 2) {
    phiFunctions(step * linear[i], step * linear[i + 1], phi);
    phiFunctions(step * linear[i] / 2, step * linear[i + 1] / 2, halfPhi);
    for (let part = 0; part < 2; part++) {
      half[i + part] = halfPhi[part];
      halfWeight[i + part] = step / 2 * halfPhi[2 + part];
      halfCorrection[i + part] = step * halfPhi[4 + part];
      whole[i + part] = phi[part];
      wholeWeight[i + part] = step * phi[2 + part];
      wholeCorrection[i + part] = 2 * step * phi[4 + part];
      middleWeight[i + part] = step * (2 * phi[4 + part] - 4 * phi[6 + part]);
      lastWeight[i + part] = step * (4 * phi[6 + part] - phi[4 + part]);
    }
  }
  // Each stage is an exponential Euler step, corrected by how much the nonlinear rate has changed.
  return (series) => {
    system.nonlinear(series, first);
    combine(half, series, halfWeight, first, euler);
    system.nonlinear(euler, second);
    correct(euler, halfCorrection, second, first, stage);
    system.nonlinear(stage, third);
    combine(whole, series, wholeWeight, first, euler);
    correct(euler, wholeCorrection, third, first, stage);
    system.nonlinear(stage, last);
    for (let i = 0; i < size; i += 2) {
      const re = second[i] + third[i], im = second[i + 1] + third[i + 1];
      euler[i] += middleWeight[i] * re - middleWeight[i + 1] * im;
      euler[i + 1] += middleWeight[i] * im + middleWeight[i + 1] * re;
    }
    correct(euler, lastWeight, last, first, series);
  };
}

/** ETDRK4. */
export const etdrk4: Method = { order: 4, plan };

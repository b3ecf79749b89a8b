// Cox and Matthews' exponential Runge-Kutta method: the linear part exactly, the rest to fourth order.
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

function plan(system: System, step: number): Step {
  const { linear } = system, size = linear.length, buffer = new Float64Array(12 * size);
  const [whole, half, halfWeight, firstWeight, middleWeight, lastWeight, first, second, third, last, a, b] =
    Array
      .from({ length: 12 }, (_, i) => buffer.subarray(i * size, (i + 1) * size));
  const phi = new Float64Array(8), halfPhi = new Float64Array(8);
  for (let i = 0; i < size; i += 2) {
    phiFunctions(step * linear[i], step * linear[i + 1], phi);
    phiFunctions(step * linear[i] / 2, step * linear[i + 1] / 2, halfPhi);
    for (let part = 0; part < 2; part++) {
      whole[i + part] = phi[part];
      half[i + part] = halfPhi[part];
      halfWeight[i + part] = step / 2 * halfPhi[2 + part];
      firstWeight[i + part] = step * (phi[2 + part] - 3 * phi[4 + part] + 4 * phi[6 + part]);
      middleWeight[i + part] = step * (2 * phi[4 + part] - 4 * phi[6 + part]);
      lastWeight[i + part] = step * (4 * phi[6 + part] - phi[4 + part]);
    }
  }
  return (series) => {
    system.nonlinear(series, first);
    combine(half, series, halfWeight, first, a);
    system.nonlinear(a, second);
    combine(half, series, halfWeight, second, b);
    system.nonlinear(b, third);
    for (let i = 0; i < size; i++) {
      b[i] = 2 * third[i] - first[i];
      second[i] += third[i];
    }
    combine(half, a, halfWeight, b, a);
    system.nonlinear(a, last);
    combine(whole, series, firstWeight, first, a);
    combine(middleWeight, second, lastWeight, last, b);
    for (let i = 0; i < size; i++) series[i] = a[i] + b[i];
  };
}

/** ETDRK4. */
export const etdrk4: Method = { order: 4, plan };

// A series is the interleaved (re, im) coefficients c_0, c_1, ... of u(x) = c_0 + 2 Re Σ c_k e^{2πikx/length}.
// Unlike a spectrum it belongs to no grid, and so has no Nyquist mode.
import { interpolateFields, powerByMode, sampleField, withGridModes } from "./grid_series.ts";

/** The series that interpolates one frame. */
export function toSeries(field: Float64Array): Float64Array {
  return interpolateFields(field, [field.length]);
}

/** A copy with modes dropped, or zeros added, to make `modes` of them. */
export function withModes(series: Float64Array, modes: number): Float64Array {
  return withGridModes(series, [series.length / 2], [modes]);
}

/**
 * The root mean square of the part of u that the modes from `first` on make. For stacked series of `width`
 * numbers each, the mean squares add up.
 */
export function seriesNorm(series: Float64Array, first = 0, width = series.length): number {
  let sum = 0;
  for (let start = 0; start < series.length; start += width) {
    if (first === 0) sum += (series[start] ** 2 + series[start + 1] ** 2) / 2;
    for (let i = start + Math.max(2, 2 * first); i < start + width; i++) sum += series[i] * series[i];
  }
  return Math.sqrt(2 * sum);
}

/** The root mean square of the difference of two series of equal size. */
export function seriesDistance(a: Float64Array, b: Float64Array, width = a.length): number {
  let sum = 0;
  for (let start = 0; start < a.length; start += width) {
    sum += ((a[start] - b[start]) ** 2 + (a[start + 1] - b[start + 1]) ** 2) / 2;
    for (let i = start + 2; i < start + width; i++) sum += (a[i] - b[i]) * (a[i] - b[i]);
  }
  return Math.sqrt(2 * sum);
}

/** The root mean square of the part that the modes from `first` on make, given their `powerByMode`. */
export function tailNorm(power: Float64Array, first: number): number {
  let sum = 0;
  for (let k = first; k < power.length; k++) sum += power[k];
  return Math.sqrt(sum);
}

/** The fewest modes that leave out a norm of at most `negligible`, given their `powerByMode`. */
export function modesHolding(power: Float64Array, negligible: number): number {
  let modes = power.length;
  for (let sum = 0; modes > 1; modes--) {
    sum += power[modes - 1];
    if (sum > negligible * negligible) break;
  }
  return modes;
}

/** The fewest modes that leave out a norm of at most `negligible`. */
export function modesNeeded(series: Float64Array, negligible: number): number {
  return modesHolding(powerByMode(series), negligible);
}

/** Fills `field` with the exact values of u on its grid: modes too fine for it fold onto their aliases. */
export function sampleSeries(series: Float64Array, field: Float64Array): Float64Array {
  sampleField(series, [series.length / 2], [field.length], field);
  return field;
}

/** The element-wise complex product. `out` may be either factor. */
export function multiply(a: Float64Array, b: Float64Array, out: Float64Array): Float64Array {
  for (let i = 0, size = out.length | 0; i < size; i += 2) {
    const aRe = a[i], aIm = a[i + 1];
    const bRe = b[i], bIm = b[i + 1];
    out[i] = aRe * bRe - aIm * bIm;
    out[i + 1] = aRe * bIm + aIm * bRe;
  }
  return out;
}

/** The multipliers (ik)^order of an x-derivative. Order −1 integrates, and drops the mean. */
export function derivativeFactors(order: number, modes: number, length: number): Float64Array {
  const factors = new Float64Array(2 * modes), quarterTurns = (order + 4) % 4;
  for (let k = order < 0 ? 1 : 0; k < modes; k++) {
    factors[2 * k + quarterTurns % 2] = (quarterTurns < 2 ? 1 : -1) * (2 * Math.PI * k / length) ** order;
  }
  return factors;
}

/** The series of an x-derivative of u. */
export function differentiate(series: Float64Array, order: number, length: number): Float64Array {
  const factors = derivativeFactors(order, series.length / 2, length);
  return multiply(series, factors, factors);
}

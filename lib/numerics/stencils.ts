import { pointCount } from "./grid_fft.ts";
import { Memo } from "../support/memo.ts";

/** Weights on consecutive points of an axis, which wrap round its end. */
export interface Stencil {
  readonly start: number;
  readonly weights: Float64Array;
}

/** Applies stencils along one axis of an array. The result has one entry a stencil along that axis. */
export function applyAlong(
  values: Float64Array,
  shape: readonly number[],
  axis: number,
  stencils: readonly Stencil[],
): Float64Array {
  const points = shape[axis];
  const inner = pointCount(shape.slice(axis + 1));
  const outer = pointCount(shape.slice(0, axis));
  const result = new Float64Array(outer * stencils.length * inner);
  for (let place = 0; place < stencils.length; place++) {
    const { start, weights } = stencils[place];
    const offsets = new Int32Array(weights.length);
    for (let k = 0; k < offsets.length; k++) offsets[k] = (((start + k) % points + points) % points) * inner;
    for (let slab = 0; slab < outer; slab++) {
      const to = (slab * stencils.length + place) * inner;
      gather(values, slab * points * inner, offsets, weights, result, to, inner);
    }
  }
  return result;
}

/** Most of discovery's time is spent here. Four sums at once share each weight and hide the latency of adding. */
function gather(
  values: Float64Array,
  from: number,
  offsets: Int32Array,
  weights: Float64Array,
  result: Float64Array,
  to: number,
  count: number,
): void {
  let i = 0;
  for (; i + 4 <= count; i += 4) {
    let first = 0;
    let second = 0;
    let third = 0;
    let fourth = 0;
    for (let k = 0; k < offsets.length; k++) {
      const at = from + i + offsets[k];
      const weight = weights[k];
      first += weight * values[at];
      second += weight * values[at + 1];
      third += weight * values[at + 2];
      fourth += weight * values[at + 3];
    }
    result[to + i] = first;
    result[to + i + 1] = second;
    result[to + i + 2] = third;
    result[to + i + 3] = fourth;
  }
  for (; i < count; i++) {
    let sum = 0;
    for (let k = 0; k < offsets.length; k++) sum += weights[k] * values[from + i + offsets[k]];
    result[to + i] = sum;
  }
}

/** The same weights at each place where they fit on an axis without wrapping. */
export function sliding(weights: Float64Array, points: number): Stencil[] {
  return Array.from({ length: points - weights.length + 1 }, (_, start) => ({ start, weights }));
}

/** n·(n − 1)···(n − count + 1). */
export function fallingFactorial(n: number, count: number): number {
  return count === 0 ? 1 : n * fallingFactorial(n - 1, count - 1);
}

/** The weights on some points, at the distances `offsets`, that give a derivative of the polynomial through them. */
function derivativeWeights(offsets: readonly number[], order: number): Float64Array {
  return Float64Array.from(offsets, (own) => {
    // The coefficients of the polynomial that is 1 at this point and 0 at the others.
    let basis = [1];
    for (const other of offsets.filter((offset) => offset !== own)) {
      basis = [...basis, 0].map((entry, power) => ((basis[power - 1] ?? 0) - other * entry) / (own - other));
    }
    return fallingFactorial(order, order) * (basis[order] ?? 0);
  });
}

/** The weights on some points, at the distances `offsets`, that give the value of the polynomial through them. */
export function interpolationWeights(offsets: readonly number[]): Float64Array {
  return derivativeWeights(offsets, 0);
}

/**
 * For each point of an axis, a finite difference over `width` points for a derivative, in units of the spacing.
 * It is centred, except where it must stay inside an axis that does not wrap.
 */
export function differenceStencils(points: number, wraps: boolean, order: number, width: number): Stencil[] {
  const known = new Memo<number, Float64Array>();
  return Array.from({ length: points }, (_, point) => {
    const centred = point - (width >> 1);
    const start = wraps ? centred : Math.max(0, Math.min(centred, points - width));
    const offsets = Array.from({ length: width }, (_, k) => start + k - point);
    return { start, weights: known.get(start - point, () => derivativeWeights(offsets, order)) };
  });
}

import { dot } from "../numerics/vectors.ts";

const MOST_SHOTS = 24;

function plus(a: Float64Array, factor: number, b: Float64Array): Float64Array {
  return a.map((value, i) => value + factor * b[i]);
}

/**
 * Improves a guess until the root mean square of `measureMiss` it is at most `enough`, or stops falling. A miss must
 * be roughly the correction that the guess needs. This is the generalised conjugate residual method, with
 * differences in place of a Jacobian.
 */
export function shoot(
  guess: Float64Array,
  measureMiss: (guess: Float64Array) => Float64Array,
  enough: number,
): Float64Array {
  const tried: { step: Float64Array; effect: Float64Array }[] = [];
  let miss = measureMiss(guess);
  for (let shot = 0; shot < MOST_SHOTS && dot(miss, miss) > enough ** 2 * miss.length; shot++) {
    let step = miss;
    let effect = plus(miss, -1, measureMiss(plus(guess, 1, step)));
    for (const earlier of tried) {
      const overlap = dot(effect, earlier.effect) / dot(earlier.effect, earlier.effect);
      step = plus(step, -overlap, earlier.step);
      effect = plus(effect, -overlap, earlier.effect);
    }
    const share = dot(miss, effect) / dot(effect, effect);
    if (!Number.isFinite(share)) break;
    const next = plus(guess, share, step);
    const nextMiss = measureMiss(next);
    if (dot(nextMiss, nextMiss) < dot(miss, miss)) {
      tried.push({ step, effect });
      guess = next;
      miss = nextMiss;
    } else if (tried.splice(0).length === 0) break;
  }
  return guess;
}

// The coefficients of the exponential Adams method in backward differences. With time s counted in steps from now,
// the rate is Σ_j ∇^j N · s(s + 1)…(s + j − 1) / j!, which is Newton's formula.
import { DEPTH, WEIGHTS } from "../numerics/adams_kernels.ts";
import { FACTORIALS, phiFunctions } from "../numerics/phi.ts";

/** Newton's polynomials, by their coefficients of 1, s, s², … */
const NEWTON: number[][] = [[1]];
for (let j = 1; j <= DEPTH; j++) {
  const lower = NEWTON[j - 1];
  NEWTON.push([...lower, 0].map((own, power) => ((j - 1) * own + (lower[power - 1] ?? 0)) / j));
}

// No polynomial through past rates can follow a wave whose phase turns by a radian or more in a step, and its errors
// would make that wave grow. Two measures stop that.
// Both vanish faster than the method's own error, and both count towards its estimate.

/**
 * A prediction weakens the high backward differences of such waves, which magnify them most. For each order of
 * difference, this is the turn in a step, in radians, at which it is halved.
 */
const HALVING_TURNS = [Infinity, Infinity, Infinity, 3, 1] as const;
/**
 * A correction damps fast free waves by up to the share `loss`, and by half of that if they turn by `turn` radians in a
 * step. What the nonlinear terms force is not damped.
 */
const DAMPING = { loss: 0.2, turn: 3.5 } as const;

function fourthPower(value: number): number {
  return value * value * (value * value);
}

/** Each difference's weight for a unit step, as ∫ e^{z(1 − s)} s^m ds = m! φ_{m+1}(z). */
function integrate(phis: Float64Array, out: Float64Array): void {
  for (let j = 0; j <= DEPTH; j++) {
    const polynomial = NEWTON[j];
    let re = 0, im = 0;
    for (let m = 0; m <= j; m++) {
      re += polynomial[m] * FACTORIALS[m] * phis[2 * m + 2];
      im += polynomial[m] * FACTORIALS[m] * phis[2 * m + 3];
    }
    out[2 * j] = re;
    out[2 * j + 1] = im;
  }
}

/** The share of a wave that one step damps away, if the step turns its phase by `turn`. */
function computeDampingLoss(turn: number): number {
  return DAMPING.loss / (1 + fourthPower(DAMPING.turn / turn) * fourthPower(DAMPING.turn / turn));
}

/** Makes the φ functions of z what their recurrence gives from a damped e^z. */
function dampen(phis: Float64Array, re: number, im: number): void {
  const loss = computeDampingLoss(im);
  if (loss === 0) return;
  const square = re * re + im * im;
  let lostRe = loss * phis[0], lostIm = loss * phis[1];
  for (let i = 0; i < phis.length; i += 2) {
    phis[i] -= lostRe;
    phis[i + 1] -= lostIm;
    const next = (lostRe * re + lostIm * im) / square;
    lostIm = (lostIm * re - lostRe * im) / square;
    lostRe = next;
  }
}

/** Fills in the weights of each linear rate in turn. */
export function fillAdamsWeights(linear: Float64Array, step: number, weights: Float64Array): void {
  const phis = new Float64Array(2 * (DEPTH + 2));
  const integrals = new Float64Array(2 * (DEPTH + 1));
  for (let i = 0; i < linear.length; i += 2) {
    const growth = step * linear[i], turn = step * linear[i + 1];
    const prediction = WEIGHTS * i;
    const correction = prediction + 2 * (DEPTH + 1);
    phiFunctions(growth, turn, phis);
    integrate(phis, integrals);
    for (let part = 0; part < 2; part++) weights[prediction + part] = phis[part];
    for (let at = 0; at < 2 * DEPTH; at++) {
      weights[prediction + 2 + at] = step * integrals[at] / (1 + fourthPower(turn / HALVING_TURNS[at >> 1]));
    }
    dampen(phis, growth, turn);
    integrate(phis, integrals);
    // The correction takes one more difference: the new rate less the sum of all the others.
    for (let part = 0; part < 2; part++) {
      const last = integrals[2 * DEPTH + part];
      weights[correction + part] = phis[part];
      for (let at = part; at < 2 * DEPTH; at += 2) {
        weights[correction + 2 + at] = step * (integrals[at] - last);
      }
      weights[correction + 2 * (DEPTH + 1) + part] = step * last;
    }
  }
}

/** The series that damping would take from a state in `count` more steps, if its free waves stayed as they are. */
export function estimateDamping(
  linear: Float64Array,
  step: number,
  count: number,
  { state, history }: Record<"state" | "history", Float64Array>,
): Float64Array {
  const lost = new Float64Array(state.length);
  const phis = new Float64Array(2 * (DEPTH + 2));
  const integrals = new Float64Array(2 * (DEPTH + 1));
  for (let i = 0; i < linear.length; i += 2) {
    const growth = step * linear[i], turn = step * linear[i + 1];
    // A wave can lose no more than itself.
    const repeats = Math.min(count, 1 / computeDampingLoss(turn));
    // This leaves what damping changes in the φ functions, but for the phase of e^z.
    phis.fill(0)[0] = Math.exp(growth);
    dampen(phis, growth, turn);
    phis[0] -= Math.exp(growth);
    integrate(phis, integrals);
    let re = phis[0] * state[i], im = phis[0] * state[i + 1];
    for (let j = 0, at = DEPTH * i; j < 2 * DEPTH; j += 2, at += 2) {
      re += step * (integrals[j] * history[at] - integrals[j + 1] * history[at + 1]);
      im += step * (integrals[j] * history[at + 1] + integrals[j + 1] * history[at]);
    }
    lost[i] = repeats * re;
    lost[i + 1] = repeats * im;
  }
  return lost;
}

/** The backward differences of one of Newton's polynomials, in steps of `ratio`. */
function backwardDifferences(polynomial: readonly number[], ratio: number): Float64Array {
  const values = new Float64Array(DEPTH);
  for (let i = 0; i < DEPTH; i++) {
    for (let power = polynomial.length - 1; power >= 0; power--) {
      values[i] = values[i] * -i * ratio + polynomial[power];
    }
  }
  for (let order = 1; order < DEPTH; order++) {
    for (let i = DEPTH - 1; i >= order; i--) values[i] = values[i - 1] - values[i];
  }
  return values;
}

/** Turns a history into that of the same polynomials at a step `ratio` times as long. */
export function rescaleHistory(history: Float64Array, ratio: number): void {
  // A difference takes nothing from those below it, so working upwards reads only what is not yet changed.
  for (let j = 1; j < DEPTH; j++) {
    const shares = backwardDifferences(NEWTON[j], ratio);
    for (let at = 0; at < history.length; at += 2 * DEPTH) {
      const re = history[at + 2 * j], im = history[at + 2 * j + 1];
      history[at + 2 * j] = history[at + 2 * j + 1] = 0;
      for (let lower = 1; lower <= j; lower++) {
        history[at + 2 * lower] += shares[lower] * re;
        history[at + 2 * lower + 1] += shares[lower] * im;
      }
    }
  }
}

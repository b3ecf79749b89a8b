// A default protocol for any equation, by dimensional analysis. At amplitude A and wave number k, a term of
// degree d with n derivatives in all acts at the rate |coefficient| A^(d−1) k^n. Where the terms that create
// fine structure balance those that limit it, there is a natural k, which sets the length and the time span.
import {
  dampingSign,
  degreeOf,
  growthRate,
  highestOrder,
  type Monomial,
  orderOf,
  partialDerivative,
} from "../equations/monomials.ts";
import { rounded } from "../numerics/rounding.ts";
import type { Protocol } from "./protocol_types.ts";
import { requiredRange, timeBeforeGrowth, valueAt, valuesIn } from "./value_range.ts";

function derivativesIn({ powers }: Monomial): number {
  return powers.reduce((sum, power, order) => sum + power * order, 0);
}

function rateOf(term: Monomial, amplitude: number, wave: number): number {
  return Math.abs(term.coefficient) * amplitude ** (degreeOf(term) - 1) * wave ** derivativesIn(term);
}

function fastestRate(terms: readonly Monomial[], amplitude: number, wave: number): number {
  return Math.max(0, ...terms.map((term) => rateOf(term, amplitude, wave)));
}

function feedsWaves(term: Monomial): boolean {
  return degreeOf(term) === 1 && dampingSign(orderOf(term)) * term.coefficient < 0;
}

/** The largest wave number at which one of `drivers` is first held in check, and the two terms that meet there. */
function balanceOf(terms: readonly Monomial[], drivers: readonly Monomial[], amplitude: number) {
  const limiters = terms.filter((term) =>
    orderOf(term) >= 2 && derivativesIn(term) === orderOf(term) && !feedsWaves(term)
  );
  return drivers.flatMap((driver) =>
    limiters.filter((limiter) => derivativesIn(limiter) > derivativesIn(driver)).map((limiter) => {
      const ratio = rateOf(driver, amplitude, 1) / rateOf(limiter, amplitude, 1);
      return { driver, limiter, wave: ratio ** (1 / (derivativesIn(limiter) - derivativesIn(driver))) };
    }).sort((a, b) => a.wave - b.wave).slice(0, 1)
  ).sort((a, b) => b.wave - a.wave).at(0);
}

/** The fastest growth of a small wave under the linear terms, for wave numbers up to `wave`. */
function linearGrowth(terms: readonly Monomial[], wave: number): number {
  return Math.max(...valuesIn({ centre: wave / 2, radius: wave / 2 }).map((k) => growthRate(terms, k)));
}

/** A protocol under which the equation's solutions are resolved, stay bounded and visibly change. */
export function derivedProtocol(terms: readonly Monomial[]): Protocol {
  const nonlinear = terms.filter((term) => degreeOf(term) > 1), required = requiredRange(terms);
  const feeding = terms.filter((term) => feedsWaves(term) && orderOf(term) > 0);
  const instability = nonlinear.length > 0 ? balanceOf(terms, feeding, 1) : undefined;
  const growth = instability ? linearGrowth(terms, instability.wave) : 0;
  const patterned = instability !== undefined && growth > 0;

  // An instability grows until the nonlinear terms match it: that is then the natural amplitude.
  const saturation = (term: Monomial) =>
    (rateOf(instability!.driver, 1, instability!.wave) / rateOf(term, 1, instability!.wave)) **
      (1 / (degreeOf(term) - 1));
  const natural = patterned ? Math.min(...nonlinear.map(saturation)) : 1;
  const range = required ??
    { centre: 0, radius: natural * (terms.some((term) => degreeOf(term) > 2) ? 1 : 2) };
  const amplitude = required ? Math.abs(range.centre) + range.radius : natural;
  const balance = nonlinear.length > 0
    ? balanceOf(terms, [...nonlinear, ...terms.filter(feedsWaves)], amplitude)
    : undefined;

  let length = 2 * Math.PI, duration: number, solvedFrames = 140, waveNumbers = [1, 2, 3];
  if (patterned) {
    length = 64 / instability.wave;
    duration = 12.5 / growth;
    // Start some waves inside the unstable band, in case the nonlinear terms do not carry them there.
    waveNumbers = [1, 2, 3, 4, 5, 6, 7, 8];
  } else if (balance) {
    const reacts = derivativesIn(balance.driver) === 0, disperses = orderOf(balance.limiter) % 2 === 1;
    // Higher powers of u gather a long wave into ever taller solitons, up to collapse: give them less to gather.
    const focusing = disperses ? Math.max(...nonlinear.map(degreeOf)) - 2 : 0;
    const widths = reacts ? 32 : derivativesIn(balance.driver) > 1 ? 16 : 128;
    length = Math.min(widths, [128, 64, 24][focusing] ?? 12) / balance.wave;
    duration = (disperses && focusing === 0 ? 100 : 50) / rateOf(balance.driver, amplitude, balance.wave);
    if (!reacts) waveNumbers = [1, 2];
    // As for KdV, leave out the time that solitons take to form.
    if (disperses && !reacts) solvedFrames = 250;
  } else {
    const damps = terms.some((term) => orderOf(term) >= 2 && orderOf(term) % 2 === 0);
    duration = (damps ? 4 : 2 * Math.PI) / (fastestRate(terms, amplitude, 2) || 1);
  }

  const topWave = 2 * Math.PI * waveNumbers.at(-1)! / (0.9 * length), limits = [duration];
  if (!patterned) {
    const reaction = partialDerivative(terms, 0);
    limits.push(5 / Math.max(...valuesIn(range).map((u) => Math.abs(valueAt(reaction, u)))));
  }
  if (nonlinear.length === 0) limits.push(2 / Math.max(0, linearGrowth(terms, topWave)));
  if (highestOrder(terms) === 1) {
    // Nothing smooths a shock, so stop before the steepest possible start can form one.
    const size = Math.abs(range.centre) + range.radius,
      steepening = nonlinear.filter((term) => orderOf(term) === 1);
    const rates = steepening.map((term) =>
      (degreeOf(term) - Number(term.powers[1] === 1)) * rateOf(term, size, topWave)
    );
    limits.push(0.7 / rates.reduce((sum, rate) => sum + rate, 0));
  }
  // Plain advection should carry the shortest initial wave less than a radian from frame to frame.
  limits.push(solvedFrames / fastestRate(terms.filter(({ powers }) => powers.join() === "0,1"), 1, topWave));
  duration = Math.min(...limits);
  if (!patterned) duration = timeBeforeGrowth(terms, range, duration);

  return {
    points: 256,
    frames: 140,
    solvedFrames,
    length: rounded(length, 3),
    lengthJitter: 0.1,
    duration: rounded(duration, 3),
    durationJitter: 0.1,
    initial: {
      terms: 10,
      waveNumbers,
      amplitude: rounded(range.radius / (range.radius > natural ? 4 : 2.5), 3),
      offset: Math.abs(range.centre) < 1e-9 * range.radius ? 0 : rounded(range.centre, 3),
      limit: rounded(range.radius, 3),
    },
    tolerance: 1e-7,
  };
}

// How fast the roots λ of a characteristic polynomial grow with the wave number k. Powers of k are compared,
// so that units do not matter.
import { clearingFactor, Rational } from "../numerics/rational.ts";
import { Polynomial } from "../numerics/rational_polynomial.ts";
import { type Budget, RATE, type SeriesTerm, toSeries } from "./characteristic.ts";
import {
  add,
  type Complex,
  distinctRoots,
  modulus,
  newtonPolygon,
  ON_AXIS,
  ONE,
  times,
  ZERO,
} from "./roots.ts";

type Series = readonly SeriesTerm[];

/** A sum that is smaller than this, relative to its largest part, has cancelled. */
const CANCELLED = 1e-10;

function collected(terms: Series): Series {
  // Orders are fractions, whose denominators up to 16 all divide this.
  const groups = Map.groupBy(terms, ({ order, rate }) => `${Math.round(order * 720720)} ${rate}`);
  return [...groups.values()].flatMap((parts) => {
    const value = parts.reduce((sum, part) => add(sum, part.value), ZERO);
    const survives = parts.every((part) => modulus(value) > CANCELLED * modulus(part.value));
    return survives ? [{ ...parts[0], value }] : [];
  });
}

function product(terms: Series, factor: SeriesTerm): Series {
  return terms.map(({ value, rate, order }) => ({
    value: times(value, factor.value),
    rate: rate + factor.rate,
    order: order + factor.order,
  }));
}

/** The series with λ + root k^order in the place of λ. */
function shifted(series: Series, root: Complex, order: number): Series {
  const shift = [{ value: ONE, rate: 1, order: 0 }, { value: root, rate: 0, order }];
  const powers: Series[] = [[{ value: ONE, rate: 0, order: 0 }]];
  return collected(series.flatMap((term) => {
    while (powers.length <= term.rate) {
      powers.push(collected(shift.flatMap((part) => product(powers.at(-1)!, part))));
    }
    return product(powers[term.rate], { ...term, rate: 0 });
  }));
}

/** Expands each root in falling powers of k (Newton and Puiseux), and gives the first with a positive real part. */
function suspectedPower(series: Series, below = Infinity): number | undefined {
  const degree = Math.max(0, ...series.map(({ rate }) => rate));
  const byRate = Array.from({ length: degree + 1 }, (_, j) => series.filter(({ rate }) => rate === j));
  const heights = byRate.map((terms) => Math.max(...terms.map(({ order }) => order)));
  for (const { from, to, level } of newtonPolygon(heights).reverse()) {
    if (level < 1e-6 || level > below - 1e-6) continue;
    const leading = byRate.slice(from, to + 1).map((terms, j) =>
      terms.find(({ order }) => Math.abs(order + level * j - heights[from]) < 1e-6)?.value ?? ZERO
    );
    for (const root of distinctRoots(leading)) {
      const slant = root.re / modulus(root);
      if (slant > ON_AXIS) return level;
      const lower = slant < -ON_AXIS ? undefined : suspectedPower(shifted(series, root, level), level);
      if (lower !== undefined) return lower;
    }
  }
  return undefined;
}

/** Routh's test, without fractions, that all roots have negative real parts. The highest coefficient is first. */
function isStable(coefficients: readonly bigint[]): boolean {
  let [above, row] = [0, 1].map((parity) => coefficients.filter((_, j) => j % 2 === parity));
  const divisors = [1n, 1n];
  for (let step = 0; step < coefficients.length - 1; step++) {
    if (row[0] <= 0n) return false;
    divisors.push(row[0]);
    const next = above.slice(1).map((entry, j) =>
      (row[0] * entry - above[0] * (row[j + 1] ?? 0n)) / divisors[step]
    );
    [above, row] = [row, next];
  }
  return true;
}

/** Whether, exactly, some root has a real part of at least `bound` at the wave number `k`. */
function exceeds(characteristic: Polynomial, k: Rational, bound: Rational): boolean {
  const whole = characteristic.scaled(
    clearingFactor(characteristic.monomials.map(({ coefficient }) => coefficient)),
  );
  const moved = Polynomial.variable(RATE).plus(Polynomial.constant(bound));
  const powers = [Polynomial.one];
  const parts = [Polynomial.zero, Polynomial.zero];
  for (const { coefficient, powers: [rate = 0, order = 0] } of whole.monomials) {
    while (powers.length <= rate) powers.push(powers.at(-1)!.times(moved));
    const size = coefficient.times(k.power(order));
    parts[order % 2] = parts[order % 2].plus(powers[rate].scaled(order % 4 < 2 ? size : size.negated()));
  }
  // Times its conjugate the polynomial is real, and its roots have the same real parts.
  const real = parts[0].times(parts[0]).plus(parts[1].times(parts[1]));
  const degree = real.degree();
  return !isStable(Array.from({ length: degree + 1 }, (_, j) => real.coefficient(degree - j).numerator));
}

/** The power of k at which the real part of a root grows, or undefined if none is shown to grow without bound. */
export function growthPower(characteristic: Polynomial, budget: Budget): number | undefined {
  const series = toSeries(characteristic);
  const power = suspectedPower(series);
  if (power === undefined) return undefined;
  // Rounding cannot tell close roots from equal ones, so the growth is confirmed in whole numbers: at a wave number
  // far past every scale of the coefficients, it must beat a bound that is far past them too.
  const sizes = series.map(({ value }) => Math.log10(modulus(value)));
  const boundDigits = Math.ceil(20 + Math.max(...sizes) - Math.min(...sizes));
  const waveDigits = Math.ceil(3 * boundDigits / power);
  const work = waveDigits * characteristic.degree() * characteristic.degree(RATE) ** 3 / 100;
  budget.left -= Number.isFinite(work) ? work : Infinity;
  if (budget.left < 0) return undefined;
  const ten = Rational.of(10);
  return exceeds(characteristic, ten.power(waveDigits), ten.power(boundDigits)) ? power : undefined;
}

// The characteristic polynomial of a linear system along a ray of wave vectors, and how fast its roots grow.
// No wave number is ever picked: the powers of k are compared, so that units do not matter.
import { add, type Complex, distinctRoots, modulus, newtonPolygon, ONE, times, ZERO } from "./roots.ts";

/** A coefficient times λ^rate k^order, in a wave exp(λ t + i k direction·x). */
export interface SeriesTerm {
  readonly value: Complex;
  /** The sum of the sizes of what was added up to give the value. */
  readonly bulk: number;
  readonly rate: number;
  readonly order: number;
}

export type Series = readonly SeriesTerm[];

/** One entry of a matrix of operators: a coefficient times a derivative in space and, if `rate` is 1, time. */
export interface Entry {
  readonly row: number;
  readonly column: number;
  readonly coefficient: number;
  readonly rate: number;
  readonly orders: readonly number[];
}

/** What is smaller than this, relative to its bulk, has cancelled. */
const CANCELLED = 1e-10;
/** A root whose real or imaginary part is smaller than this, relative to it, lies on an axis. */
export const ON_AXIS = 1e-9;

export function totalOrder({ orders }: Pick<Entry, "orders">): number {
  return orders.reduce((sum, order) => sum + order, 0);
}

function collected(terms: Series): Series {
  const sums = new Map<number, SeriesTerm>();
  for (const term of terms) {
    const key = Math.round(term.order * 720720) * 32 + term.rate;
    const sum = sums.get(key);
    sums.set(key, sum ? { ...sum, value: add(sum.value, term.value), bulk: sum.bulk + term.bulk } : term);
  }
  return [...sums.values()].filter(({ value, bulk }) => modulus(value) > CANCELLED * bulk);
}

function product(a: Series, b: Series, sign = 1): Series {
  return a.flatMap((first) =>
    b.map((second) => ({
      value: add(ZERO, times(first.value, second.value), sign),
      bulk: modulus(first.value) * modulus(second.value),
      rate: first.rate + second.rate,
      order: first.order + second.order,
    }))
  );
}

function termAlong(entry: Entry, direction: readonly number[]): SeriesTerm {
  const order = totalOrder(entry);
  const size = entry.orders.reduce(
    (result, each, axis) => result * direction[axis] ** each,
    entry.coefficient,
  );
  const signed = order % 4 < 2 ? size : -size;
  const value = order % 2 === 0 ? { re: signed, im: 0 } : { re: 0, im: signed };
  return { value, bulk: Math.abs(size), rate: entry.rate, order };
}

/** The operations left for one check. A check that runs out of them refuses nothing. */
export interface Budget {
  left: number;
}

/** The determinant of a square matrix of operators along a direction, or undefined if the budget runs out. */
export function determinantAlong(
  entries: readonly Entry[],
  size: number,
  direction: readonly number[],
  budget: Budget,
): Series | undefined {
  // Laplace's expansion, row by row, keyed by the set of columns that are used up.
  let minors = new Map<number, Series>([[0, [{ value: ONE, bulk: 1, rate: 0, order: 0 }]]]);
  for (let row = 0; row < size; row++) {
    const parts = new Map<number, Series[]>();
    for (
      const [column, group] of Map.groupBy(
        entries.filter((entry) => entry.row === row),
        (entry) => entry.column,
      )
    ) {
      const cell = collected(group.map((entry) => termAlong(entry, direction)));
      for (const [used, minor] of minors) {
        if (used >> column & 1) continue;
        budget.left -= 1 + minor.length * cell.length;
        if (budget.left < 0) return undefined;
        const inversions = (used >> column).toString(2).replaceAll("0", "").length;
        const key = used | 1 << column;
        parts.set(key, [...parts.get(key) ?? [], product(minor, cell, (-1) ** inversions)]);
      }
    }
    minors = new Map([...parts].map(([used, sum]) => [used, collected(sum.flat())]));
  }
  return [...minors.values()][0] ?? [];
}

/** The series with λ + root k^order in the place of λ. */
function shifted(series: Series, root: Complex, order: number): Series {
  const shift = [{ value: ONE, bulk: 1, rate: 1, order: 0 }, { value: root, bulk: 0, rate: 0, order }];
  const powers: Series[] = [[{ ...shift[0], rate: 0 }]];
  return collected(series.flatMap((term) => {
    while (powers.length <= term.rate) powers.push(collected(product(powers.at(-1)!, shift)));
    return product([{ ...term, rate: 0 }], powers[term.rate]);
  }));
}

/**
 * The power of k at which the real part of a root λ grows, or undefined if none grows without bound. Each root
 * is expanded in falling powers of k (Newton and Puiseux) until a term has a real part.
 */
export function growthPower(series: Series, below = Infinity): number | undefined {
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
      const lower = slant < -ON_AXIS ? undefined : growthPower(shifted(series, root, level), level);
      if (lower !== undefined) return lower;
    }
  }
  return undefined;
}

/** At most `count` of the distinct numbers, evenly spread through their order. */
export function spreadOf(numbers: readonly number[], count: number): number[] {
  const sorted = [...new Set(numbers.map((value) => Number(value.toPrecision(12))))].sort((a, b) => a - b);
  if (sorted.length <= count) return sorted;
  return Array.from({ length: count }, (_, j) => sorted[Math.round(j * (sorted.length - 1) / (count - 1))]);
}

/** The axes, and the directions around those in which two terms of one order balance. */
export function directionsFor(entries: readonly Entry[], dimensions: number): number[][] {
  if (dimensions === 1) return [[1]];
  const balances = entries.flatMap((a) =>
    entries.filter((b) => a.row === b.row && totalOrder(a) === totalOrder(b) && b.orders[1] > a.orders[1])
      .map((b) => Math.abs(a.coefficient / b.coefficient) ** (1 / (b.orders[1] - a.orders[1])))
  );
  const slopes = spreadOf(balances.length > 0 ? balances : [1], 5);
  const around = [slopes[0] / 2.3, ...slopes, slopes.at(-1)! * 2.3];
  return [[1, 0], [0, 1], ...around.flatMap((slope) => [[1, slope], [1, -slope]])];
}

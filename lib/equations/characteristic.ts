// The determinant of a matrix of linear operators, exactly, on the waves exp(λ t + i k direction·x).
import { Rational } from "../numerics/rational.ts";
import { Polynomial } from "../numerics/rational_polynomial.ts";
import type { Row } from "./equation.ts";
import type { Complex } from "./roots.ts";
import { totalOrder } from "./terms.ts";

/** The variable λ of a determinant. The other is i k. */
export const RATE = 0;

/** One entry of a matrix of operators: a coefficient times a derivative in space and, if `rate` is 1, time. */
export interface Entry {
  readonly row: number;
  readonly column: number;
  readonly coefficient: Rational;
  readonly rate: number;
  readonly orders: readonly number[];
}

/** A value times λ^rate k^order. */
export interface SeriesTerm {
  readonly value: Complex;
  readonly rate: number;
  readonly order: number;
}

/** The operations left for one check. A check that runs out of them refuses nothing. */
export interface Budget {
  left: number;
}

/** A real number times i to a power. */
export function turned(size: number, power: number): Complex {
  const signed = power % 4 < 2 ? size : -size;
  return power % 2 === 0 ? { re: signed, im: 0 } : { re: 0, im: signed };
}

/** A determinant in floating point. */
export function toSeries({ monomials }: Polynomial): SeriesTerm[] {
  return monomials.map(({ coefficient, powers: [rate = 0, order = 0] }) => ({
    value: turned(coefficient.toNumber(), order),
    rate,
    order,
  }));
}

/** The left sides of some rows as a matrix, whose rows and columns are numbered from `first` on. */
export function leftEntries(rows: readonly Row[], first: number, rate: number): Entry[] {
  return rows.flatMap(({ left }, row) =>
    left.map(({ fraction, factors: [{ field, orders }] }) => ({
      row: first + row,
      column: field,
      coefficient: Rational.parse(fraction),
      rate,
      orders,
    }))
  );
}

function cellAlong(entries: readonly Entry[], direction: readonly Rational[]): Polynomial {
  return Polynomial.of(entries.map((entry) => ({
    coefficient: entry.orders.reduce(
      (size, order, axis) => size.times(direction[axis].power(order)),
      entry.coefficient,
    ),
    powers: [entry.rate, totalOrder(entry)],
  })));
}

/** The determinant of a square matrix of operators along a direction, or undefined if the budget runs out. */
export function determinantAlong(
  entries: readonly Entry[],
  size: number,
  direction: readonly number[],
  budget: Budget,
): Polynomial | undefined {
  const exact = direction.map((entry) => Rational.parse(entry));
  // Laplace's expansion, row by row, keyed by the set of columns that are used up.
  let minors = new Map([[0, Polynomial.one]]);
  for (let row = 0; row < size; row++) {
    const larger = new Map<number, Polynomial>();
    for (
      const [column, group] of Map.groupBy(
        entries.filter((entry) => entry.row === row),
        (entry) => entry.column,
      )
    ) {
      const cell = cellAlong(group, exact);
      for (const [used, minor] of minors) {
        if (used >> column & 1) continue;
        budget.left -= 1 + minor.terms.size * cell.terms.size;
        if (budget.left < 0) return undefined;
        const inversions = (used >> column).toString(2).replaceAll("0", "").length;
        const key = used | 1 << column;
        const part = minor.times(cell.scaled(Rational.of((-1) ** inversions)));
        larger.set(key, larger.get(key)?.plus(part) ?? part);
      }
    }
    minors = larger;
  }
  return [...minors.values()][0] ?? Polynomial.zero;
}

/** At most `count` of the numbers, rounded and evenly spread through their order. Of none, it is 1. */
export function pickEvenly(numbers: readonly number[], count: number): number[] {
  const sorted = [
    ...new Set(
      numbers.filter((value) => value > 0 && value < 1e300).map((value) => Number(value.toPrecision(4))),
    ),
  ].sort((a, b) => a - b);
  if (sorted.length === 0) return [1];
  if (sorted.length <= count) return sorted;
  return Array.from({ length: count }, (_, j) => sorted[Math.round(j * (sorted.length - 1) / (count - 1))]);
}

/** Slopes, in the plane of two axes, around those at which two terms of one order balance. */
function balancingSlopes(entries: readonly Entry[], first: number, second: number): number[] {
  const inPlane = entries.filter((entry) => entry.orders[first] + entry.orders[second] === totalOrder(entry));
  const balances = inPlane.flatMap((a) =>
    inPlane.filter((b) =>
      a.row === b.row && totalOrder(a) === totalOrder(b) && b.orders[second] > a.orders[second]
    )
      .map((b) =>
        Math.abs(a.coefficient.toNumber() / b.coefficient.toNumber()) **
          (1 / (b.orders[second] - a.orders[second]))
      )
  );
  const slopes = pickEvenly(balances, 5);
  return pickEvenly([slopes[0] / 2.3, ...slopes, slopes.at(-1)! * 2.3], 7);
}

/** The directions in which waves are tried: the axes, and some in the plane of each pair of them. */
export function directionsFor(entries: readonly Entry[], dimensions: number): number[][] {
  const axes = Array.from(
    { length: dimensions },
    (_, axis) => Array<number>(dimensions).fill(0).with(axis, 1),
  );
  const oblique = axes.flatMap((_, second) =>
    axes.slice(0, second).flatMap((along, first) =>
      balancingSlopes(entries, first, second).flatMap((
        slope,
      ) => [along.with(second, slope), along.with(second, -slope)])
    )
  );
  return [...axes, ...oblique];
}

// The values of λ at which linear equations, whose coefficients are polynomials in λ, have more solutions than usual.
import { distinctRoots } from "../equations/roots.ts";
import { Rational } from "../numerics/rational.ts";
import { Polynomial } from "../numerics/rational_polynomial.ts";
import type { Budget } from "./budget.ts";
import { makeMonomial } from "./symbols.ts";

/** The nonzero coefficients of one equation, by column. λ is the variable 0. */
export type PencilRow = Map<number, Polynomial>;

/** The roots centre ± √square. For a rational root, `square` is 0. */
export interface ConjugateRoots {
  readonly centre: Rational;
  readonly square: Rational;
}

/** How near a fraction must be to a computed root before it is tried exactly. */
const NEAR = 1e-10;
const TWO = Rational.of(2);

function divide(top: Polynomial, bottom: Polynomial): { quotient: Polynomial; rest: Polynomial } {
  let quotient = Polynomial.zero;
  let rest = top;
  while (!rest.isZero && rest.degree() >= bottom.degree()) {
    const ratio = rest.coefficient(rest.degree()).over(bottom.coefficient(bottom.degree()));
    const step = makeMonomial([rest.degree() - bottom.degree()], ratio);
    quotient = quotient.plus(step);
    rest = rest.minus(step.times(bottom));
  }
  return { quotient, rest };
}

/** Removes, in place, the unknowns that a row with the one entry c·λ^n forces to zero. */
function dropForcedZeros(rows: readonly PencilRow[]): void {
  const zeros = new Set<number>();
  for (let known = -1; zeros.size > known;) {
    known = zeros.size;
    for (const row of rows) {
      for (const column of row.keys()) if (zeros.has(column)) row.delete(column);
      for (const [column, entry] of row.size === 1 ? row : []) if (entry.terms.size === 1) zeros.add(column);
    }
  }
}

/** Lowers, in place, the degree of a row's entry in a column below that of the pivot row's. */
function reduceRow(row: PencilRow, pivot: PencilRow, column: number): void {
  const { quotient } = divide(row.get(column)!, pivot.get(column)!);
  for (const [other, entry] of pivot) {
    const difference = (row.get(other) ?? Polynomial.zero).minus(quotient.times(entry));
    if (difference.isZero) row.delete(other);
    else row.set(other, difference);
  }
}

/** The diagonal of a triangular form, reached by Euclid's algorithm so that no root is gained or lost. */
function reduceToDiagonal(matrix: readonly PencilRow[], budget: Budget): Polynomial[] {
  const diagonal: Polynomial[] = [];
  let rows = matrix;
  while (true) {
    dropForcedZeros(rows);
    rows = rows.filter(({ size }) => size > 0);
    if (rows.length === 0) return diagonal;
    const entries = rows.flatMap((row) =>
      [...row].map(([column, entry]) => ({ row, column, cost: entry.degree() + 1 - 1 / row.size }))
    );
    const { column } = entries.reduce((a, b) => b.cost < a.cost ? b : a);
    let sharing = rows.filter((row) => row.has(column));
    while (sharing.length > 1) {
      const degreeOf = (row: PencilRow): number => row.get(column)!.degree();
      const [pivot, ...others] = sharing.sort((a, b) => degreeOf(a) - degreeOf(b) || a.size - b.size);
      budget.spend(others.length * pivot.size * (1 + degreeOf(others.at(-1)!)) ** 2);
      for (const row of others) reduceRow(row, pivot, column);
      sharing = sharing.filter((row) => row.has(column));
    }
    diagonal.push(sharing[0].get(column)!);
    rows = rows.filter((row) => row !== sharing[0]);
  }
}

/** The first convergent of a number's continued fraction that is near it. */
function nearestFraction(value: number): Rational {
  let [before, last] = [[0n, 1n], [1n, 0n]];
  for (let rest = value;; rest = 1 / (rest - Math.floor(rest))) {
    const whole = BigInt(Math.floor(rest));
    [before, last] = [last, last.map((entry, i) => whole * entry + before[i])];
    const fraction = Rational.of(last[0], last[1]);
    if (Number.isInteger(rest) || Math.abs(fraction.toNumber() - value) <= NEAR * Math.abs(value)) {
      return fraction;
    }
  }
}

/** The square root of a fraction, if that is a fraction too. */
export function exactRoot(square: Rational): Rational | undefined {
  if (square.sign <= 0) return square.sign === 0 ? square : undefined;
  const product = square.numerator * square.denominator;
  let root = product;
  for (let next = (root + 1n) / 2n; next < root; next = (root + product / root) / 2n) root = next;
  return root * root === product ? Rational.of(root, square.denominator) : undefined;
}

/** The factors of degree 1 and 2 that computed roots suggest. */
function suggestFactors(polynomial: Polynomial): Polynomial[] {
  const roots = distinctRoots(
    Array.from({ length: polynomial.degree() + 1 }, (_, n) => (
      { re: polynomial.coefficient(n).toNumber(), im: 0 }
    )),
  );
  const pairs = roots.flatMap((a, i) =>
    roots.slice(0, i).map((b) => {
      const sum = a.re + b.re;
      return [a.re * b.re - a.im * b.im, Math.abs(sum) < NEAR * Math.hypot(a.re, a.im) ? 0 : -sum, 1];
    })
  );
  return [...roots.map(({ re }) => [-re, 1]), ...pairs].filter((own) => own.every(Number.isFinite)).map((
    own,
  ) => Polynomial.of(own.map((value, n) => ({ coefficient: nearestFraction(value), powers: [n] }))));
}

/** The nonzero roots that are rational, or solve a quadratic equation with rational coefficients. */
function solveExactly(polynomial: Polynomial): ConjugateRoots[] {
  const degree = polynomial.degree();
  if (degree === 0) return [];
  const [constant, linear] = [0, 1].map((n) =>
    polynomial.coefficient(n).over(polynomial.coefficient(degree))
  );
  if (constant.sign === 0) return solveExactly(divide(polynomial, Polynomial.variable(0)).quotient);
  if (degree === 1) return [{ centre: constant.negated(), square: Rational.zero }];
  if (degree === 2) {
    const centre = linear.over(TWO).negated();
    const square = centre.times(centre).minus(constant);
    const root = exactRoot(square);
    if (!root) return [{ centre, square }];
    return [centre.plus(root), centre.minus(root)].map((value) => ({ centre: value, square: Rational.zero }));
  }
  const factor = suggestFactors(polynomial).find((one) => divide(polynomial, one).rest.isZero);
  return factor ? [factor, divide(polynomial, factor).quotient].flatMap(solveExactly) : [];
}

/** The nonzero λ, rational or quadratic, at which the rank of some equations drops. The rows are used up. */
export function findEigenvalues(rows: readonly PencilRow[], budget: Budget): ConjugateRoots[] {
  const roots = reduceToDiagonal(rows, budget).flatMap(solveExactly);
  const distinct = new Map(roots.map((root) => [`${root.centre} ${root.square}`, root]));
  return [...distinct.values()].sort((a, b) => a.centre.minus(b.centre).sign);
}

// The little algebra on the terms of a scalar equation that protocols and solvers need.
import type { Term } from "./equation.ts";

/** A term in floating point. */
export type Monomial = Pick<Term, "coefficient" | "powers">;

/** The number of factors. */
export function degreeOf({ powers }: Monomial): number {
  return powers.reduce((sum, power) => sum + power, 0);
}

/** The highest derivative in a term; −1 for a constant. */
export function orderOf({ powers }: Monomial): number {
  return powers.length - 1;
}

/** The highest derivative in any of the terms. */
export function highestOrder(terms: readonly Monomial[]): number {
  return Math.max(0, ...terms.map(orderOf));
}

/** +1 if a positive multiple of this derivative damps waves, −1 if it feeds them, 0 if it only moves them. */
export function dampingSign(order: number): number {
  return [-1, 0, 1, 0][order % 4];
}

/** The rate at which the linear terms make a wave grow. */
export function growthRate(terms: readonly Monomial[], wave: number): number {
  return terms.filter((term) => degreeOf(term) === 1).reduce(
    (sum, term) => sum - dampingSign(orderOf(term)) * term.coefficient * wave ** orderOf(term),
    0,
  );
}

function raised(powers: readonly number[], order: number, by: number): number[] {
  const result = Array.from({ length: Math.max(powers.length, order + 1) }, (_, i) => powers[i] ?? 0);
  result[order] += by;
  while (result.at(-1) === 0) result.pop();
  return result;
}

/** The partial derivative with respect to the `order`-th x-derivative of u. */
export function partialDerivative(terms: readonly Monomial[], order: number): Monomial[] {
  return terms.filter(({ powers }) => powers[order] > 0).map(({ coefficient, powers }) => ({
    coefficient: coefficient * powers[order],
    powers: raised(powers, order, -1),
  }));
}

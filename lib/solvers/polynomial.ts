// The little algebra on an equation's terms that solvers need.
import type { Term } from "../equations/equation.ts";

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

/** Roughly the highest mode, up to `most`, that grows and outgrows the mean, and the fastest such growth. */
export function instabilityOf(
  terms: readonly Monomial[],
  length: number,
  most: number,
): { modes: number; growth: number } {
  const floor = Math.max(0, growthRate(terms, 0));
  let modes = 0, growth = 0;
  for (let mode = Math.floor(most); mode > 0; mode = Math.floor(0.9 * mode)) {
    const rate = growthRate(terms, 2 * Math.PI * mode / length);
    if (rate <= floor) continue;
    modes = Math.max(modes, mode);
    growth = Math.max(growth, rate);
  }
  return { modes, growth };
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

/** F such that the terms add up to ∂F/∂x, found by parts; undefined if there is none. */
export function fluxOf(terms: readonly Monomial[]): Monomial[] | undefined {
  const flux: Monomial[] = [];
  const rest = new Map(terms.map((term) => [term.powers.join(), term]));
  while (rest.size > 0) {
    const term = [...rest.values()].reduce((a, b) => orderOf(b) > orderOf(a) ? b : a), order = orderOf(term);
    if (order < 1 || term.powers[order] > 1) return undefined;
    const powers = raised(raised(term.powers, order, -1), order - 1, 1);
    const integral = { coefficient: term.coefficient / powers[order - 1], powers };
    flux.push(integral);
    rest.delete(term.powers.join());
    for (let lower = 0; lower < order - 1; lower++) {
      for (const part of partialDerivative([integral], lower)) {
        const powers = raised(part.powers, lower + 1, 1), key = powers.join();
        const coefficient = (rest.get(key)?.coefficient ?? 0) - part.coefficient;
        if (Math.abs(coefficient) <= 1e-13 * Math.abs(part.coefficient)) rest.delete(key);
        else rest.set(key, { coefficient, powers });
      }
    }
  }
  return flux;
}

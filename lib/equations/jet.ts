// Polynomials in t, x, u, u_x, u_xx, ..., which are the variables 0, 1, 2, 3, 4, ...
import { Rational } from "../numerics/rational.ts";
import { type Monomial, Polynomial } from "../numerics/rational_polynomial.ts";
import type { Equation } from "./equation.ts";

export const T = 0;
export const X = 1;
/** The k-th x-derivative of u is variable U + k. */
export const U = 2;

/** The total derivative in x, in which u and its derivatives depend on x. */
export function totalDerivative(polynomial: Polynomial): Polynomial {
  const result: Monomial[] = [];
  for (const { coefficient, powers } of polynomial.terms.values()) {
    for (let variable = X; variable < powers.length; variable++) {
      if (powers[variable] === 0) continue;
      const changed = [...powers, 0];
      changed[variable]--;
      if (variable >= U) changed[variable + 1]++;
      result.push({ coefficient: coefficient.times(Rational.of(powers[variable])), powers: changed });
    }
  }
  return Polynomial.of(result);
}

/** The order of the highest derivative of u. */
export function orderOf(polynomial: Polynomial): number {
  return Math.max(0, ...polynomial.monomials.map(({ powers }) => powers.length - 1 - U));
}

/** F in u_t = F. */
export function rightSideOf(equation: Equation): Polynomial {
  return Polynomial.of(
    equation.terms.map((term) => ({
      coefficient: Rational.parse(term.fraction),
      powers: [0, 0, ...term.powers],
    })),
  );
}

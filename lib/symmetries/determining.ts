// The determining equations of u_t = F, and their solutions among polynomial vector fields.
import { orderOf, T, totalDerivative, U, X } from "../equations/jet.ts";
import { clearingFactor, Rational } from "../numerics/rational.ts";
import { nullSpace, type SparseVector } from "../numerics/rational_null_space.ts";
import { Polynomial } from "../numerics/rational_polynomial.ts";
import { DIRECTIONS, type FieldTerm, obstacleOf, type VectorField } from "./vector_field.ts";

/** A basis vector, and the term that it alone of the basis has. */
export interface Solution {
  readonly field: VectorField;
  readonly pivot: FieldTerm;
}

/** Whether a term is b(t, x) ∂u, which adds a function to u. */
export function addsFunction({ direction, powers }: FieldTerm): boolean {
  return direction === U && powers[U] === 0;
}

/**
 * The unknowns, in the order that makes the echelon basis tidy. Terms that break the grid come first, so the
 * fields without them are spanned by part of the basis. Then come scalings, boosts and shifts. For a linear
 * equation the added solutions come last of all, so that they too are spanned by part of the basis.
 */
function ansatz(rightSide: Polynomial, degree: number): FieldTerm[] {
  const terms: FieldTerm[] = [], linear = rightSide.degree() <= 1;
  // From order 2 on, every point symmetry of an evolution equation has τ = τ(t).
  const freeTime = orderOf(rightSide) < 2;
  for (const direction of DIRECTIONS) {
    for (let total = degree; total >= 0; total--) {
      for (let t = total; t >= 0; t--) {
        for (let x = total - t; x >= 0; x--) {
          if (direction !== T || t === total || freeTime) {
            terms.push({ direction, powers: [t, x, total - t - x] });
          }
        }
      }
    }
  }
  const rank = (term: FieldTerm): number => {
    const scales = term.powers[term.direction] > 0;
    const place = obstacleOf(term) ? 0 : !scales ? 3 : term.direction === X ? 1 : 2;
    return place + (linear && addsFunction(term) ? 4 : 0);
  };
  return terms.sort((a, b) => rank(a) - rank(b));
}

function monomial(powers: readonly number[]): Polynomial {
  return Polynomial.of([{ coefficient: Rational.one, powers }]);
}

/**
 * What each unknown adds to the symmetry condition D_t Q − Σ F_k D_x^k Q = 0 on solutions, where
 * Q = η − ξ u_x − τ F is the characteristic and F_k the derivative of F by the k-th x-derivative of u.
 */
function conditions(rightSide: Polynomial, terms: readonly FieldTerm[]): Polynomial[] {
  // The condition is multiplied through by this, which keeps the long products in whole numbers.
  const scale = clearingFactor([Rational.one, ...rightSide.monomials.map((term) => term.coefficient)]);
  const whole = rightSide.scaled(scale);
  const slopes = Array.from({ length: orderOf(whole) + 1 }, (_, k) => whole.derivative(U + k));
  const carriers = [rightSide, Polynomial.variable(U + 1), Polynomial.one]
    .map((carrier, direction) => direction === U ? carrier : Polynomial.zero.minus(carrier));

  // For Q = m·C, where C = −F, −u_x or 1, Leibniz's rule leaves the terms in which m is differentiated.
  // For the two shifts the rest cancels, since they are symmetries; for C = 1 it is −m·F_0.
  const steady = (direction: number, factor: Polynomial): Polynomial => {
    let sum = factor.derivative(U).times(whole).times(carriers[direction]);
    if (factor.degree() === 0 && direction !== U) return sum;
    let full = factor.times(carriers[direction]),
      carrier = direction === U ? Polynomial.zero : carriers[direction];
    for (const [k, slope] of slopes.entries()) {
      if (k > 0) [full, carrier] = [totalDerivative(full), totalDerivative(carrier)];
      sum = sum.minus(slope.times(full.minus(factor.times(carrier))));
    }
    return sum;
  };
  const known = new Map<string, Polynomial>();
  return terms.map(({ direction, powers }) => {
    const [t, x, u] = powers, key = `${direction} ${x} ${u}`;
    if (!known.has(key)) known.set(key, steady(direction, monomial([0, x, u])));
    const explicit = monomial(powers).derivative(T).times(carriers[direction]).scaled(scale);
    return (t === 0 ? known.get(key)! : known.get(key)!.times(monomial([t]))).plus(explicit);
  });
}

/** A basis of the point symmetries of u_t = F whose coefficients have at most the given total degree. */
export function solveDeterminingEquations(rightSide: Polynomial, degree: number): Solution[] {
  const terms = ansatz(rightSide, degree), rows = new Map<string, SparseVector>();
  for (const [column, condition] of conditions(rightSide, terms).entries()) {
    for (const [key, { coefficient }] of condition.terms) {
      rows.set(key, (rows.get(key) ?? new Map()).set(column, coefficient));
    }
  }
  return nullSpace(rows.values(), terms.length).map((vector) => ({
    pivot: terms[Math.min(...vector.keys())],
    field: DIRECTIONS.map((direction) =>
      Polynomial.of(
        [...vector].filter(([column]) => terms[column].direction === direction)
          .map(([column, coefficient]) => ({ coefficient, powers: terms[column].powers })),
      )
    ),
  }));
}

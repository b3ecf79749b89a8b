import { T, U, X } from "../equations/jet.ts";
import { type Notation, printFactors, printPolynomial, printSum } from "../equations/print.ts";
import { Rational } from "../numerics/rational.ts";
import { Polynomial } from "../numerics/rational_polynomial.ts";

/** τ ∂t + ξ ∂x + η ∂u as [τ, ξ, η], polynomials in t, x and u. Indexed by T, X and U. */
export type VectorField = readonly Polynomial[];

/** One term of a vector field: t^a x^b u^c, with `powers` [a, b, c], along T, X or U. */
export interface FieldTerm {
  readonly direction: number;
  readonly powers: readonly [number, number, number];
}

export const DIRECTIONS: readonly number[] = [T, X, U];

export function coefficientOf(field: VectorField, { direction, powers }: FieldTerm): Rational {
  return field[direction].coefficient(...powers);
}

/** The terms that occur in a field. */
export function termsOf(field: VectorField): FieldTerm[] {
  return DIRECTIONS.flatMap((direction) =>
    field[direction].monomials.map(({ powers: [t = 0, x = 0, u = 0] }): FieldTerm => ({
      direction,
      powers: [t, x, u],
    }))
  );
}

/** The Lie bracket [a, b] = ab − ba. */
export function bracket(a: VectorField, b: VectorField): VectorField {
  const apply = (field: VectorField, to: Polynomial): Polynomial =>
    DIRECTIONS.reduce((sum, along) => sum.plus(field[along].times(to.derivative(along))), Polynomial.zero);
  return DIRECTIONS.map((direction) => apply(a, b[direction]).minus(apply(b, a[direction])));
}

/** Such as "3*t*∂t + x*∂x - 2*u*∂u". */
export function printField(field: VectorField, notation: Notation): string {
  const products = DIRECTIONS.flatMap((direction): [Rational, string[]][] => {
    const part = field[direction], along = (notation === "text" ? "∂" : "\\partial_") + "txu"[direction];
    return part.terms.size > 1
      ? [[Rational.one, [`(${printPolynomial(part, notation)})`, along]]]
      : part.monomials.map((
        { coefficient, powers },
      ) => [coefficient, [...printFactors(powers, notation), along]]);
  });
  return printSum(products, notation);
}

/** Why the flow of a term leaves the periodic, uniform grids with evenly spaced times, if it does. */
export function obstacleOf({ direction, powers: [t, x, u] }: FieldTerm): string | undefined {
  if (direction === T) {
    if (x > 0 || u > 0) return "it mixes x or u into t, so a frame no longer lies at one time";
    return t > 1 ? "it spaces the frames unevenly in time" : undefined;
  }
  if (direction === X) {
    if (u > 0) return "it moves points by an amount that depends on u, so the grid is no longer uniform";
    if (x > 1) return "it stretches x unevenly, so the grid is no longer uniform or periodic";
    return x > 0 && t > 0 ? "it makes the period change with time" : undefined;
  }
  if (x > 0) return "it changes u by an amount that grows with x, so u is no longer periodic";
  return u > 1 ? "its flow is not linear in u and reaches infinity at a finite parameter" : undefined;
}

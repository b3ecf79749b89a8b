import { Polynomial } from "../numerics/rational_polynomial.ts";
import type { Rational } from "../numerics/rational.ts";
import { fieldAt, type Graph } from "./graph.ts";

/** τ ∂t + ξ ∂x + η ∂u as [τ, ξ, η]: one polynomial in a graph's variables for each of them. */
export type VectorField = readonly Polynomial[];

/** One term of a vector field: a monomial, with a power for every variable, along one of them. */
export interface FieldTerm {
  readonly direction: number;
  readonly powers: readonly number[];
}

/** A term's degrees in time, in space and in the fields. */
export interface Degrees {
  readonly time: number;
  readonly space: number;
  readonly fields: number;
}

/** The term along `direction` that is the product of some variables. */
export function termOf({ names }: Graph, direction: number, ...factors: number[]): FieldTerm {
  return {
    direction,
    powers: names.map((_, variable) => factors.filter((factor) => factor === variable).length),
  };
}

/** The same for equal terms only. */
export function termKey({ direction, powers }: FieldTerm): string {
  return String.fromCharCode(direction, ...powers);
}

export function degreesOf({ axes, fields }: Graph, { powers }: FieldTerm): Degrees {
  return {
    time: powers[0],
    space: axes.reduce((sum, axis) => sum + powers[axis], 0),
    fields: fields.reduce((sum, { variable }) => sum + powers[variable], 0),
  };
}

/** Whether a term is b(t, x) ∂u, which adds a function to a field. */
export function addsFunction(graph: Graph, term: FieldTerm): boolean {
  return fieldAt(graph, term.direction) !== undefined && degreesOf(graph, term).fields === 0;
}

/** Whether a term moves points regardless of the fields, or changes a field linearly. */
export function isAffine(graph: Graph, term: FieldTerm): boolean {
  return degreesOf(graph, term).fields <= (fieldAt(graph, term.direction) ? 1 : 0);
}

export function coefficientOf(field: VectorField, { direction, powers }: FieldTerm): Rational {
  return field[direction].coefficient(...powers);
}

/** The terms that occur in a field. */
export function termsOf(field: VectorField): FieldTerm[] {
  return field.flatMap((part, direction) =>
    part.monomials.map(({ powers }) => ({
      direction,
      powers: field.map((_, variable) => powers[variable] ?? 0),
    }))
  );
}

/** The multiple of a field in which a term has the coefficient 1. */
export function normalised(field: VectorField, term: FieldTerm): VectorField {
  const scale = coefficientOf(field, term).power(-1);
  return field.map((part) => part.scaled(scale));
}

/** The Lie bracket [a, b] = ab − ba. */
export function bracket(a: VectorField, b: VectorField): VectorField {
  const apply = (field: VectorField, to: Polynomial): Polynomial =>
    field.reduce((sum, part, along) => sum.plus(part.times(to.derivative(along))), Polynomial.zero);
  return a.map((_, direction) => apply(a, b[direction]).minus(apply(b, a[direction])));
}

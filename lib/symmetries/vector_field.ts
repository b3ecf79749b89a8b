import type { Polynomial } from "../numerics/rational_polynomial.ts";
import type { Rational } from "../numerics/rational.ts";
import { fieldAt, type Graph, isGiven, TIME } from "./graph.ts";
import { simplify } from "./normal_form.ts";
import { makeMonomial, sumOf } from "./symbols.ts";

/** τ ∂t + ξ ∂x + η ∂u as [τ, ξ, η]: one expression in a graph's symbols for each of them. */
export type VectorField = readonly Polynomial[];

/** One term of a vector field: a monomial along one variable. It has a power for every variable, then its multiplier's. */
export interface FieldTerm {
  readonly direction: number;
  readonly powers: readonly number[];
}

/** A term's degrees in time, in space and in the fields. Where a multiplier holds a coordinate, that degree is infinite. */
export interface Degrees {
  readonly time: number;
  readonly space: number;
  readonly fields: number;
}

/** The term along `direction` that is the product of some variables. */
export function makeTerm({ names }: Graph, direction: number, ...factors: number[]): FieldTerm {
  return {
    direction,
    powers: names.map((_, variable) => factors.filter((factor) => factor === variable).length),
  };
}

/** The same for equal terms only. */
export function termKey({ direction, powers }: FieldTerm): string {
  return String.fromCharCode(direction, ...powers);
}

/** A term times a multiplier, which is one monomial. */
export function multiplied(
  graph: Graph,
  { direction, powers }: FieldTerm,
  multiplier: Polynomial,
): FieldTerm {
  const [product] = makeMonomial(powers).times(multiplier).monomials;
  return { direction, powers: padded(product.powers, graph.names.length) };
}

function padded(powers: readonly number[], length: number): number[] {
  return Array.from({ length: Math.max(length, powers.length) }, (_, variable) => powers[variable] ?? 0);
}

/** Whether a term has no multiplier. */
export function isPolynomialTerm({ names }: Graph, { powers }: FieldTerm): boolean {
  return powers.length <= names.length && powers.every((power) => power >= 0);
}

/** Whether no term of a field has a multiplier. */
export function isPolynomialField(graph: Graph, field: VectorField): boolean {
  return listTerms(field).every((term) => isPolynomialTerm(graph, term));
}

/** A term's degree in one coordinate. */
export function degreeAlong(graph: Graph, term: FieldTerm, coordinate: number): number {
  const power = term.powers[coordinate];
  if (isPolynomialTerm(graph, term)) return power;
  const multiplier = makeMonomial(term.powers.with(coordinate, Math.min(0, power)));
  return graph.symbols.dependencies(multiplier).includes(coordinate) ? Infinity : power;
}

export function countDegrees(graph: Graph, term: FieldTerm): Degrees {
  return {
    time: degreeAlong(graph, term, TIME),
    space: graph.axes.reduce((sum, axis) => sum + degreeAlong(graph, term, axis), 0),
    fields: graph.fields.reduce((sum, { variable }) => sum + term.powers[variable], 0),
  };
}

/** Whether a term is b(t, x) ∂u, which adds a function to an unknown. */
export function addsFunction(graph: Graph, term: FieldTerm): boolean {
  const { direction } = term;
  return !!fieldAt(graph, direction) && !isGiven(graph, direction) && countDegrees(graph, term).fields === 0;
}

/** Whether a term moves points regardless of the fields, or changes a field linearly. */
export function isAffine(graph: Graph, term: FieldTerm): boolean {
  return countDegrees(graph, term).fields <= (fieldAt(graph, term.direction) ? 1 : 0);
}

export function coefficientOf(field: VectorField, { direction, powers }: FieldTerm): Rational {
  return field[direction].coefficient(...powers);
}

/** The terms that occur in a field. */
export function listTerms(field: VectorField): FieldTerm[] {
  return field.flatMap((part, direction) =>
    part.monomials.map(({ powers }) => ({
      direction,
      powers: padded(powers, field.length),
    }))
  );
}

/** The multiple of a field in which a term has the coefficient 1. */
export function normalised(field: VectorField, term: FieldTerm): VectorField {
  const scale = coefficientOf(field, term).power(-1);
  return field.map((part) => part.scaled(scale));
}

/** The Lie bracket [a, b] = ab − ba. */
export function bracket({ symbols }: Graph, a: VectorField, b: VectorField): VectorField {
  const apply = (field: VectorField, to: Polynomial): Polynomial =>
    sumOf(
      field.flatMap((part, along) => part.isZero || to.isZero ? [] : part.times(symbols.partial(to, along))),
    );
  return a.map((_, direction) => simplify(symbols, apply(a, b[direction]).minus(apply(b, a[direction]))));
}

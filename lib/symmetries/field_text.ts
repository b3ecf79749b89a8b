// Vector fields, written out.
import { type Notation, printName, printRaised, printSum } from "../equations/print.ts";
import { Rational } from "../numerics/rational.ts";
import type { Monomial, Polynomial } from "../numerics/rational_polynomial.ts";
import type { Graph } from "./graph.ts";
import type { VectorField } from "./vector_field.ts";

/** The factors of a monomial, such as ["t^2", "u"]. */
export function printPowers({ names }: Graph, powers: readonly number[], notation: Notation): string[] {
  return powers.flatMap((power, variable) =>
    power > 0 ? printRaised(printName(names[variable], notation), power, notation) : []
  );
}

/** By the last variable, then by its power. */
function inPrintingOrder({ powers: a }: Monomial, { powers: b }: Monomial): number {
  if (a.length !== b.length) return a.length - b.length;
  const last = a.findLastIndex((power, index) => power !== b[index]);
  return a[last] - b[last];
}

/** One coefficient of a field. */
export function printPart(graph: Graph, part: Polynomial, notation: Notation): string {
  const monomials = part.monomials.sort(inPrintingOrder);
  return printSum(
    monomials.map(({ coefficient, powers }) => [coefficient, printPowers(graph, powers, notation)]),
    notation,
  );
}

/** Such as "3*t*∂t + x*∂x - 2*u*∂u". */
export function printField(graph: Graph, field: VectorField, notation: Notation): string {
  const products = field.flatMap((part, direction): [Rational, string[]][] => {
    const along = (notation === "text" ? "∂" : "\\partial_") + printName(graph.names[direction], notation);
    if (part.terms.size > 1) return [[Rational.one, [`(${printPart(graph, part, notation)})`, along]]];
    return part.monomials.map((
      { coefficient, powers },
    ) => [coefficient, [...printPowers(graph, powers, notation), along]]);
  });
  return printSum(products, notation);
}

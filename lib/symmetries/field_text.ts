// Vector fields, written out.
import { type Notation, printName, printRaised, printSum } from "../equations/print.ts";
import { Rational } from "../numerics/rational.ts";
import type { Monomial, Polynomial } from "../numerics/rational_polynomial.ts";
import type { Graph } from "./graph.ts";
import type { Product } from "./stems.ts";
import type { Call } from "./symbols.ts";
import type { VectorField } from "./vector_field.ts";

function printExponent(base: string, exponent: Rational, notation: Notation): string {
  if (exponent.sign > 0 && exponent.denominator === 1n) {
    return printRaised(base, exponent.toNumber(), notation);
  }
  return notation === "text" ? `${base}^(${exponent})` : `${base}^{${exponent}}`;
}

function printCall(graph: Graph, { kind, argument, index }: Call, notation: Notation): string {
  const inner = printPart(graph, argument, notation);
  const apply = (name: string, to: string): string =>
    notation === "text" ? `${name}(${to})` : `\\${name === "atan" ? "arctan" : name}(${to})`;
  if (kind === "power") return printExponent(/^\w+$/.test(inner) ? inner : `(${inner})`, index, notation);
  if (kind !== "even" && kind !== "odd") return apply(kind, inner);
  const name = (kind === "even" ? "cos" : "sin") + (index.sign > 0 ? "h" : "");
  if (index.absolute().equals(Rational.one)) return apply(name, inner);
  const root = notation === "text" ? `sqrt(${index.absolute()})` : `\\sqrt{${index.absolute()}}`;
  const [[size, factors]] = listPrintedTerms(graph, argument, notation);
  const wave = apply(name, printSum([[size, [root, ...factors]]], notation));
  return kind === "even" ? wave : `${wave}/${root}`;
}

/** The factors of a monomial, such as ["t^2", "u"]. A multiplier comes first. */
export function printPowers(graph: Graph, powers: readonly number[], notation: Notation): string[] {
  const factors = powers.flatMap((power, variable) => {
    if (power === 0) return [];
    const call = graph.symbols.findCall(variable);
    const base = call ? printCall(graph, call, notation) : printName(graph.names[variable], notation);
    return { call, text: printExponent(base, Rational.of(power), notation) };
  });
  return factors.sort((a, b) => Number(!a.call) - Number(!b.call)).map(({ text }) => text);
}

/** By the last variable, then by its power. */
function inPrintingOrder({ powers: a }: Monomial, { powers: b }: Monomial): number {
  if (a.length !== b.length) return a.length - b.length;
  const last = a.findLastIndex((power, index) => power !== b[index]);
  return a[last] - b[last];
}

/** The terms of an expression, as `printSum` takes them. */
export function listPrintedTerms(graph: Graph, part: Polynomial, notation: Notation): Product[] {
  return part.monomials.sort(inPrintingOrder).map((
    { coefficient, powers },
  ) => [coefficient, printPowers(graph, powers, notation)]);
}

/** One coefficient of a field. */
export function printPart(graph: Graph, part: Polynomial, notation: Notation): string {
  return printSum(listPrintedTerms(graph, part, notation), notation);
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

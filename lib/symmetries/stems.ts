// Components as a reader knows them: a complex unknown is one name, not two.
import { type Notation, printName } from "../equations/print.ts";
import { Rational } from "../numerics/rational.ts";
import { isPolynomial, listFieldNames } from "../equations/system.ts";
import { fieldAt, findPlace, type Graph } from "./graph.ts";

/** An unknown or its rate. */
export interface Stem {
  readonly name: string;
  /** The place of its component, or those of its real and imaginary parts. */
  readonly parts: readonly number[];
}

/** A coefficient and its factors, as `printSum` takes them. */
export type Product = readonly [Rational, string[]];

/** Such as "x, t and u". */
export function listed(words: readonly string[]): string {
  return words.length < 2 ? words.join("") : `${words.slice(0, -1).join(", ")} and ${words.at(-1)}`;
}

/** The stems of the fields that data may hold, in order. The auxiliaries of a polynomial system follow from the rest. */
export function listStems(graph: Graph): Stem[] {
  const { system } = graph;
  return (isPolynomial(system) ? system.components : listFieldNames(system)).flatMap((name, place) => {
    const { variable, rate } = graph.places[place];
    const { partner } = fieldAt(graph, variable)!;
    if (partner === undefined) return { name, parts: [place] };
    return partner < variable
      ? []
      : { name: name.replace(/_re$/, ""), parts: [place, findPlace(graph, partner, rate)] };
  });
}

/** A sum of real parts, and then of imaginary ones, as one sum. */
export function complexSum([real, imaginary = []]: readonly (readonly Product[])[]): Product[] {
  return [...real, ...imaginary.map(([coefficient, factors]): Product => [coefficient, ["i", ...factors]])];
}

/** What a matrix on all of a system's fields makes of a stem. */
export function linearImage(
  graph: Graph,
  { parts }: Stem,
  matrix: readonly Rational[],
  notation: Notation,
): Product[] {
  const components = listFieldNames(graph.system);
  const half = Rational.of(1, 2);
  const products = listStems(graph).flatMap((source) => {
    const entries = parts.map((row) =>
      source.parts.map((column) => matrix[row * components.length + column])
    );
    if (parts.length === 1 || source.parts.length === 1) {
      return complexSum(
        entries.map((row) =>
          row.map((entry, i) => [entry, [printName(components[source.parts[i]], notation)]])
        ),
      );
    }
    const [[a, b], [c, d]] = entries.map((row) => row.map((entry) => entry.times(half)));
    const name = printName(source.name, notation);
    const conjugate = notation === "text" ? `conj(${name})` : `\\overline{${name}}`;
    return complexSum([[[a.plus(d), [name]], [a.minus(d), [conjugate]]], [[c.minus(b), [name]], [c.plus(b), [
      conjugate,
    ]]]]);
  });
  return products.filter(([coefficient]) => coefficient.sign !== 0);
}

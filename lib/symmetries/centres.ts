// What the form of an equation says about the maps worth trying on each variable.
import { totalOrder } from "../equations/terms.ts";
import { Rational } from "../numerics/rational.ts";
import { Polynomial } from "../numerics/rational_polynomial.ts";
import { type Graph, isGiven } from "./graph.ts";
import { type Invariance, listVariables } from "./invariance.ts";
import { findVariablesIn, keyWithout, makeMonomial, soleVariable } from "./symbols.ts";

/**
 * The centres other than 0 about which a variable might be reflected. A polynomial in v that is even or odd about c
 * lacks its second highest power of v − c, as u (1 − u) does about 1/2, so each such polynomial offers one.
 */
export function findCentres({ graph: { symbols }, cleared }: Invariance, variable: number): Rational[] {
  const sums = cleared.flatMap((row) => [row, ...symbols.callsIn(row).map(({ argument }) => argument)]);
  const centres = sums.flatMap(({ monomials }) => {
    const alike = Map.groupBy(monomials, ({ powers }) => keyWithout(powers, new Set([variable])));
    return [...alike.values()].flatMap((terms) => {
      const own = Polynomial.of(terms.map(({ coefficient, powers }) => (
        { coefficient, powers: [powers[variable] ?? 0] }
      )));
      const degree = own.degree();
      if (degree === 0 || own.coefficient(degree - 1).sign === 0) return [];
      return own.coefficient(degree - 1).over(own.coefficient(degree).times(Rational.of(-degree)));
    });
  });
  return [...new Map(centres.map((centre) => [`${centre}`, centre])).values()];
}

/**
 * The fields whose sign is fixed: those by which the equation divides, those under a root or a logarithm, and
 * the given ones that are coefficients of diffusion. Data with the other sign would be of another kind.
 */
export function findSignedFields(graph: Graph): Set<number> {
  const { rows, symbols, fields } = graph;
  const terms = rows.flatMap(({ right }) => right.monomials);
  const divisors = terms.flatMap(({ powers }) => powers.flatMap((power, symbol) => power < 0 ? symbol : []));
  const bases = rows.flatMap(({ right }) => symbols.callsIn(right))
    .flatMap(({ kind, argument }) => kind === "power" || kind === "log" ? soleVariable(argument) ?? [] : []);
  const diffusivities = terms.flatMap(({ powers }) => {
    const own = findVariablesIn(makeMonomial(powers));
    const orders = own.flatMap((symbol) => symbols.findJet(symbol) ?? []).map(totalOrder);
    return orders.some((order) => order > 0 && order % 2 === 0)
      ? own.filter((one) => isGiven(graph, one))
      : [];
  });
  const found = [...divisors, ...bases, ...diffusivities];
  return new Set(fields.map(({ variable }) => variable).filter((variable) => found.includes(variable)));
}

/** The shapes of the terms in which a field occurs, as text. Two fields can be exchanged only if they give the same. */
export function describeUse(graph: Graph, variable: number): string {
  const shapes = graph.rows.flatMap(({ left, right }) => left.minus(right).monomials).flatMap(
    ({ powers }) => {
      const own = listVariables(graph, makeMonomial(powers));
      return own.includes(variable) ? `${own.length} ${own.filter((one) => one === variable).length}` : [];
    },
  );
  return [...new Set(shapes)].sort().join();
}

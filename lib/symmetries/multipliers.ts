// The functions of t and the axes, beyond polynomials, that the ansatz tries as factors of its terms.
import { Rational } from "../numerics/rational.ts";
import { Polynomial } from "../numerics/rational_polynomial.ts";
import type { Graph } from "./graph.ts";
import { type ConjugateRoots, exactRoot } from "./pencil.ts";
import { type Call, findVariablesIn, polynomialKey } from "./symbols.ts";

/** The rates λ at which exp(λ·`exponent`) is a factor of some symmetry. */
export type RateFinder = (exponent: Polynomial) => ConjugateRoots[];

/** Beside each power that is found, so many higher ones are tried: brackets with t∂t and the like raise it. */
const RAISED_POWERS = 3;
/** Whole powers of a coordinate up to this one are tried, where the rates ask for them. */
const HIGHEST_POWER = 12;

/** The squares of the numbers up to this are taken out of a root. */
const LARGEST_SQUARED = 100n;

function listCalls({ symbols, rows }: Graph): Call[] {
  return [...new Set(rows.flatMap(({ right }) => symbols.callsIn(right)))];
}

/** The factor that comes out of a root, as 2 does of √8. Waves whose rates are multiples then share their index. */
function takeOutSquares({ numerator, denominator }: Rational): Rational {
  let factor = 1n;
  for (let trial = 2n; trial <= LARGEST_SQUARED; trial++) {
    while (numerator * denominator % (factor * trial) ** 2n === 0n) factor *= trial;
  }
  return Rational.of(factor, denominator);
}

/** The real solutions of f' = λ f for λ and its conjugate. */
function listExponentials(
  { symbols }: Graph,
  along: Polynomial,
  { centre, square }: ConjugateRoots,
): Polynomial[] {
  const growth = symbols.call("exp", along.scaled(centre));
  if (square.sign === 0) return [growth];
  const scale = exactRoot(square.absolute()) ?? takeOutSquares(square);
  const index = square.over(scale.times(scale));
  return (["even", "odd"] as const).map((kind) =>
    growth.times(symbols.call(kind, along.scaled(scale), index))
  );
}

/** A sum such as t + 1 of which the equation has a power or the logarithm; or else the coordinate itself. */
function findBase(graph: Graph, coordinate: number): Polynomial {
  const bases = listCalls(graph).filter(({ kind }) => kind === "power" || kind === "log")
    .map(({ argument }) => argument)
    .filter((base) => findVariablesIn(base).join() === `${coordinate}` && base.terms.size === 2)
    .filter((base) => findVariablesIn(base.derivative(coordinate)).length === 0);
  return bases[0] ?? Polynomial.variable(coordinate);
}

/** The powers of a base that the equation allows, and its logarithm, which takes their place where two coincide. */
function listAllowedPowers(graph: Graph, coordinate: number, findRates: RateFinder): Polynomial[] {
  const { symbols } = graph;
  const base = findBase(graph, coordinate);
  const logarithm = symbols.call("log", base);
  const rates = findRates(logarithm).filter(({ square }) => square.sign === 0).map(({ centre }) => centre);
  const exponents = [Rational.of(-2), ...rates].flatMap((rate) =>
    Array.from({ length: RAISED_POWERS + 1 }, (_, step) => rate.plus(Rational.of(step)))
  );
  const isWhole = ({ sign, denominator }: Rational): boolean => sign >= 0 && denominator === 1n;
  const highest = Math.min(HIGHEST_POWER, Math.max(...exponents.filter(isWhole).map((n) => n.toNumber())));
  const own = Polynomial.variable(coordinate);
  return [
    ...Array.from({ length: highest }, (_, n) => symbols.power(own, Rational.of(n + 1))),
    ...exponents.filter((exponent) => !isWhole(exponent)).map((exponent) => symbols.power(base, exponent)),
    logarithm,
    logarithm.times(own),
  ];
}

/** A function in the equation, with what its integral, its reciprocal and its square may hold. */
function listRelatedFunctions({ symbols }: Graph, { kind, argument, index }: Call): Polynomial[] {
  if (kind === "even" || kind === "odd") {
    return [symbols.call("even", argument, index), symbols.call("odd", argument, index)];
  }
  if (kind === "exp") return [1, -1, 2].map((n) => symbols.call(kind, argument.scaled(Rational.of(n))));
  if (kind !== "power") return [symbols.call(kind, argument)];
  const exponents = [index, index.plus(Rational.one)];
  return exponents.filter((own) => own.sign < 0 || own.denominator > 1n).map((own) =>
    symbols.power(argument, own)
  );
}

/**
 * The multipliers along some coordinates, each one term. Where the equation is the same at every value of a
 * coordinate, the shift along it acts linearly on the algebra, so generators are polynomials times exponentials
 * whose rates are eigenvalues. Where the coordinate occurs, powers take their place, and the equation's own functions.
 */
export function listMultipliers(
  graph: Graph,
  coordinates: readonly number[],
  findRates: RateFinder,
): Polynomial[] {
  const { symbols } = graph;
  const calls = listCalls(graph).filter(({ argument }) =>
    symbols.dependencies(argument).every((variable) => coordinates.includes(variable))
  );
  const found = coordinates.flatMap((coordinate) => {
    if (graph.explicit.includes(coordinate)) return listAllowedPowers(graph, coordinate, findRates);
    if (calls.some(({ argument }) => symbols.dependencies(argument).includes(coordinate))) return [];
    const along = Polynomial.variable(coordinate);
    return findRates(along).flatMap((roots) => listExponentials(graph, along, roots));
  });
  const terms = [...found, ...calls.flatMap((call) => listRelatedFunctions(graph, call))].map((term) =>
    term.scaled(term.monomials[0].coefficient.power(-1))
  );
  return [...new Map(terms.map((term) => [polynomialKey(term), term])).values()];
}

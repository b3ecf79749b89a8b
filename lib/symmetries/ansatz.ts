// The unknowns of the determining equations.
import { isPolynomial } from "../equations/system.ts";
import { compareLists } from "../equations/terms.ts";
import type { Polynomial } from "../numerics/rational_polynomial.ts";
import { findSignedFields } from "./centres.ts";
import { fieldAt, type Graph, isGiven, TIME } from "./graph.ts";
import { findObstacle, isCarrier } from "./obstacle.ts";
import {
  addsFunction,
  countDegrees,
  type FieldTerm,
  isAffine,
  isPolynomialTerm,
  makeTerm,
  multiplied,
  termKey,
} from "./vector_field.ts";

/** Every choice of at most `count` variables, with repeats. */
function choices(variables: readonly number[], count: number): number[][] {
  if (count === 0) return [[]];
  const longer = variables.flatMap((first, i) =>
    choices(variables.slice(i), count - 1).map((rest) => [first, ...rest])
  );
  return [[], ...longer];
}

/**
 * The order that makes the echelon basis tidy: the fields without the first kinds of term are spanned by part of
 * the basis. So terms that break the grid come first, then those with multipliers, and those that change what is
 * given. Then come quantised boosts and accelerations, scalings, and boosts and shifts.
 */
function classifyTerm(graph: Graph, term: FieldTerm): number {
  const polynomial = isPolynomialTerm(graph, term);
  if (findObstacle(graph, term)) return polynomial ? 1 : 0;
  if (!polynomial) return 2;
  if (isGiven(graph, term.direction)) return 3;
  if (fieldAt(graph, term.direction)?.role === "auxiliary") return 8;
  if (isCarrier(graph, term)) return 4;
  const { time, space, fields } = countDegrees(graph, term);
  // Polynomial systems keep the basis that stored runs name.
  if (time > 1 && graph.axes.includes(term.direction) && !isPolynomial(graph.system)) return 4;
  if (space > 0) return 5;
  return fields > 0 || (term.direction === TIME && time > 0) ? 6 : 7;
}

/**
 * For a linear equation the added solutions come last of all, so that they too are spanned by part of the basis.
 * The `signed` fields come before the others, so that a density has a scaling of its own, which the rest leave alone.
 */
function rankTerm(graph: Graph, term: FieldTerm, signed: ReadonlySet<number>): number[] {
  const last = graph.linear && addsFunction(graph, term) ? 1 : 0;
  const powers = term.powers.slice(0, graph.names.length);
  const degree = powers.reduce((sum, power) => sum + power);
  const later = fieldAt(graph, term.direction) && !signed.has(term.direction) ? 1 : 0;
  return [last, classifyTerm(graph, term), later, term.direction, -degree, ...powers.map((power) => -power)];
}

/**
 * The terms of some degree in `fields` and in the coordinates that the equation holds. Given fields change by
 * their own values alone, and nothing else changes by them, or any function of a parameter would be a factor.
 */
export function listFirstTerms(graph: Graph, fields: readonly number[], degree: number): FieldTerm[] {
  const given = fields.filter((field) => isGiven(graph, field));
  const unknown = fields.filter((field) => !isGiven(graph, field));
  const among = (directions: readonly number[], variables: readonly number[]): FieldTerm[] =>
    choices([...graph.explicit, ...variables], degree).flatMap((factors) =>
      directions.map((direction) => makeTerm(graph, direction, ...factors))
    );
  return [...among([...graph.coordinates, ...unknown], unknown), ...among(given, given)];
}

/** Whether a multiplier may stand before a term. Where there are several fields, higher powers of them cost too much. */
export function takesMultiplier(graph: Graph, term: FieldTerm): boolean {
  return isAffine(graph, term) || (graph.fields.length === 1 && countDegrees(graph, term).fields <= 2);
}

function withMultiplier(graph: Graph, terms: readonly FieldTerm[], multiplier: Polynomial): FieldTerm[] {
  const own = graph.symbols.dependencies(multiplier);
  // Powers of a coordinate are among the multipliers already, and t·(1 + t)^(1/2) would count twice.
  const isRepeated = ({ powers }: FieldTerm): boolean => own.some((coordinate) => powers[coordinate] > 0);
  const isPower = graph.symbols.callsIn(multiplier).every(({ kind }) => kind === "power" || kind === "log");
  return terms.filter((term) => takesMultiplier(graph, term) && !(isPower && isRepeated(term)))
    .map((term) => multiplied(graph, term, multiplier));
}

/**
 * The terms that a symmetry of some degree can have, in the coordinates and `fields`, given those that occur in the
 * symmetries of one degree less. A symmetry's derivative by a coordinate that the equation lacks is a symmetry again,
 * even beside waves, so a term is possible only if each such derivative of it has occurred.
 */
export function buildAnsatz(
  graph: Graph,
  fields: readonly number[],
  degree: number,
  occurred: readonly FieldTerm[],
  multipliers: readonly Polynomial[],
): FieldTerm[] {
  const absent = graph.coordinates.filter((coordinate) => !graph.explicit.includes(coordinate));
  const stepped = ({ direction, powers }: FieldTerm, along: number, by: number): FieldTerm => (
    { direction, powers: powers.with(along, powers[along] + by) }
  );
  const known = new Set(occurred.map(termKey));
  const moving = occurred.flatMap((term) => absent.map((along) => stepped(term, along, 1))).filter((term) =>
    absent.every((along) => term.powers[along] === 0 || known.has(termKey(stepped(term, along, -1))))
  );
  const first = listFirstTerms(graph, fields, degree);
  const terms = [
    ...first,
    ...multipliers.flatMap((factor) => withMultiplier(graph, first, factor)),
    ...moving,
  ];
  const distinct = new Map(terms.map((term) => [termKey(term), term]));
  const signed = findSignedFields(graph);
  const ranked = [...distinct.values()].map((term) => ({ term, rank: rankTerm(graph, term, signed) }));
  return ranked.sort((a, b) => compareLists(a.rank, b.rank)).map(({ term }) => term);
}

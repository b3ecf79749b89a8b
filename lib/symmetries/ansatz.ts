// The unknowns of the determining equations.
import { fieldAt, type Graph, TIME } from "./graph.ts";
import { compareLists } from "../equations/terms.ts";
import { isCarrier, obstacleOf } from "./obstacle.ts";
import { addsFunction, degreesOf, type FieldTerm, termKey, termOf } from "./vector_field.ts";

/** Every choice of at most `count` variables, with repeats. */
function choices(variables: readonly number[], count: number): number[][] {
  if (count === 0) return [[]];
  const longer = variables.flatMap((first, i) =>
    choices(variables.slice(i), count - 1).map((rest) => [first, ...rest])
  );
  return [[], ...longer];
}

/**
 * The order that makes the echelon basis tidy. Terms that break the grid come first, so the fields without them
 * are spanned by part of the basis. Then come quantised boosts, scalings, and boosts and shifts. For a linear
 * equation the added solutions come last of all, so that they too are spanned by part of the basis.
 */
function placeOf(graph: Graph, term: FieldTerm): number {
  if (obstacleOf(graph, term)) return 0;
  if (fieldAt(graph, term.direction)?.order === 0) return 5;
  if (isCarrier(graph, term)) return 1;
  const { time, space, fields } = degreesOf(graph, term);
  if (space > 0) return 2;
  return fields > 0 || (term.direction === TIME && time > 0) ? 3 : 4;
}

function rankOf(graph: Graph, term: FieldTerm): number[] {
  const last = graph.linear && addsFunction(graph, term) ? 1 : 0;
  const degree = term.powers.reduce((sum, power) => sum + power);
  return [last, placeOf(graph, term), term.direction, -degree, ...term.powers.map((power) => -power)];
}

/**
 * The terms that a symmetry of some degree can have, in t, the axes and `fields`, given those that occur in the
 * symmetries of one degree less. A polynomial symmetry's derivative by t or an axis is a symmetry again, even
 * beside waves, so a term is possible only if each such derivative of it has occurred.
 */
export function ansatzOf(
  graph: Graph,
  fields: readonly number[],
  degree: number,
  occurred: readonly FieldTerm[],
): FieldTerm[] {
  const independent = [TIME, ...graph.axes];
  const stepped = ({ direction, powers }: FieldTerm, along: number, by: number): FieldTerm => (
    { direction, powers: powers.with(along, powers[along] + by) }
  );
  const known = new Set(occurred.map(termKey));
  const moving = occurred.flatMap((term) => independent.map((along) => stepped(term, along, 1))).filter((
    term,
  ) =>
    independent.every((along) => term.powers[along] === 0 || known.has(termKey(stepped(term, along, -1))))
  );
  const steady = choices(fields, degree).flatMap((factors) =>
    [...independent, ...fields].map((direction) => termOf(graph, direction, ...factors))
  );
  const distinct = new Map([...steady, ...moving].map((term) => [termKey(term), term]));
  const ranked = [...distinct.values()].map((term) => ({ term, rank: rankOf(graph, term) }));
  return ranked.sort((a, b) => compareLists(a.rank, b.rank)).map(({ term }) => term);
}

// The laws that some data can be tested against: those of its equation that need no field which it lacks.
import type { System } from "../equations/equation.ts";
import { functionAt, isConstantLinear, listFieldNames } from "../equations/system.ts";
import { scaled, type Sum, type Term, totalOrder } from "../equations/terms.ts";

/** A derivative of a sum of terms, of an order in time and then along each axis. */
export interface Part {
  readonly outer: readonly number[];
  readonly terms: Sum;
}

/** Parts that add up to zero. */
export type Law = readonly Part[];

/** The equations as they were typed, or else their rows. */
function listBalances(system: System): readonly Law[] {
  const none = Array(system.dimensions).fill(0);
  return system.balances ?? [...system.evolution, ...system.constraints].map(({ left, right }, row) => [
    { outer: [Number(row < system.evolution.length), ...none], terms: scaled(left, -1) },
    { outer: [0, ...none], terms: right },
  ]);
}

function usesField(system: System, { factors }: Term, field: number): boolean {
  return factors.some((factor) =>
    factor.field === field ||
    functionAt(system, factor.field)?.argument.some((term) => usesField(system, term, field))
  );
}

/**
 * A part for each term, since the largest sets the scale of a residual. Only the terms without any derivative stay
 * together: how a reaction splits into them depends on the offsets of the fields.
 */
function splitTerms(law: Law): Law {
  const parts = law.flatMap(({ outer, terms }) => terms.map((term) => ({ outer, terms: [term] })));
  const isLocal = ({ outer, terms }: Part): boolean =>
    outer.every((order) => order === 0) && terms[0].factors.every((factor) => totalOrder(factor) === 0);
  const local = parts.filter(isLocal);
  if (local.length === 0 || local.length === parts.length) return parts;
  return [...parts.filter((part) => !isLocal(part)), {
    outer: local[0].outer,
    terms: local.flatMap(({ terms }) => terms),
  }];
}

/** Laws without a field, as the curl of the momentum equations is without the pressure. Undefined if it is not so simple. */
function eliminate(system: System, laws: readonly Law[], field: number): Law[] | undefined {
  const holdsField = ({ terms }: Part): boolean => terms.some((term) => usesField(system, term, field));
  const holding = laws.filter((law) => law.some(holdsField));
  const gradients = holding.map((law) => law.filter(holdsField));
  const isSimple = (own: Law): boolean =>
    own.length === 1 && own[0].terms.length === 1 && isConstantLinear(system, own[0].terms[0]);
  if (holding.length < 2 || !gradients.every(isSimple)) return undefined;

  /** The rest of one law, under the operator that acts on the field in another. */
  function crossed(law: number, other: number, sign: number): Law {
    const [{ outer: first, terms: [{ coefficient, factors: [{ orders }] }] }] = gradients[other];
    return holding[law].filter((part) => !holdsField(part)).map(({ outer, terms }) => ({
      outer: outer.map((order, axis) => order + first[axis] + (orders[axis - 1] ?? 0)),
      terms: scaled(terms, sign * coefficient),
    }));
  }
  const pairs = holding.slice(1).map((_, i) => [...crossed(i, i + 1, 1), ...crossed(i + 1, i, -1)]);
  return [...laws.filter((law) => !holding.includes(law)), ...pairs];
}

/** The laws of a system in the fields that are `held`. Undefined if one that is lacking cannot be done without. */
export function listTestableLaws(system: System, held: readonly string[]): readonly Law[] | undefined {
  return listFieldNames(system).reduce(
    (laws: readonly Law[] | undefined, name, field) =>
      !laws || held.includes(name) ? laws : eliminate(system, laws, field),
    listBalances(system).map(splitTerms),
  );
}

import type { Arithmetic } from "./arithmetic.ts";
import { Expression, hasWave, type Product, spatialOrder } from "./expression.ts";
import type { Roles } from "./roles.ts";

/** The one term of a constraint that holds `name`, if that is a constant times the plain name. */
function plainTerm(constraint: Expression, name: string): Product | undefined {
  const [term, ...others] = constraint.products.filter(({ atoms }) =>
    atoms.some((atom) => atom.name === name)
  );
  if (!term || others.length > 0 || term.atoms.length > 1 || hasWave(term)) return undefined;
  return spatialOrder(term.atoms[0]) === 0 && !term.atoms[0].conjugate ? term : undefined;
}

/** Whether a constraint is that of another auxiliary and only couples to `name`, as in flow of two layers. */
function onlyCouples(constraint: Expression, name: string, { auxiliaries, constraints }: Roles): boolean {
  const owners = auxiliaries.filter((other) => constraint.has(other) && !plainTerm(constraint, other));
  return constraints.some((other) =>
    other.has(name) && !plainTerm(other, name) && owners.some((owner) => plainTerm(other, owner))
  );
}

/** Substitutes away one auxiliary whose operator is a constant, if there is one. */
export function withoutPlainAuxiliary(roles: Roles, arithmetic: Arithmetic): Roles | undefined {
  for (const name of roles.auxiliaries) {
    for (const constraint of roles.constraints) {
      const term = plainTerm(constraint, name);
      if (!term || onlyCouples(constraint, name, roles)) continue;
      const value = Expression.field(name).minus(constraint.scaled(term.coefficient.reciprocal()));
      const substitute = (expression: Expression): Expression =>
        arithmetic.substitute(expression, name, value);
      return {
        orders: roles.orders,
        auxiliaries: roles.auxiliaries.filter((other) => other !== name),
        evolution: roles.evolution.map(substitute),
        constraints: roles.constraints.filter((other) => other !== constraint).map(substitute),
      };
    }
  }
  return undefined;
}

/**
 * The reduced echelon form of equations, with pivots sought among `columns` in order. It is the same for any
 * constant combinations of them. Undefined if they are not independent in those columns.
 */
export function echelonForm(
  equations: readonly Expression[],
  columns: readonly Product[],
  arithmetic: Arithmetic,
): Expression[] | undefined {
  let waiting = [...equations];
  let done: Expression[] = [];
  for (const column of columns) {
    const place = waiting.findIndex((row) => !row.coefficientOf(column).isZero);
    if (place < 0) continue;
    const pivot = arithmetic.checked(
      waiting[place].scaled(waiting[place].coefficientOf(column).reciprocal()),
    );
    const clear = (row: Expression): Expression =>
      arithmetic.checked(row.minus(pivot.scaled(row.coefficientOf(column))));
    waiting = waiting.toSpliced(place, 1).map(clear);
    done = [...done.map(clear), pivot];
  }
  return waiting.length === 0 ? done : undefined;
}

/** The rows in an order in which each `holds` the name at its place, if there is one. */
export function matchRows<Row>(
  names: readonly string[],
  rows: readonly Row[],
  holds: (row: Row, name: string) => boolean,
): Row[] | undefined {
  if (names.length === 0) return [];
  for (const [place, row] of rows.entries()) {
    const rest = holds(row, names[0]) && matchRows(names.slice(1), rows.toSpliced(place, 1), holds);
    if (rest) return [row, ...rest];
  }
  return undefined;
}

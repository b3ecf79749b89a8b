import type { Arithmetic } from "./arithmetic.ts";
import {
  type Atom,
  atomKey,
  Expression,
  hasWave,
  isPlainUnknown,
  namedAtoms,
  type Product,
  spatialOrder,
} from "./expression.ts";
import type { Roles } from "./roles.ts";

/** The one term of a constraint that holds `name`, if that is a constant times the plain name. */
function plainTerm(constraint: Expression, name: string): Product | undefined {
  const [term, ...others] = constraint.products.filter(({ atoms }) =>
    atoms.flatMap(namedAtoms).some((atom) => atom.name === name)
  );
  if (!term || others.length > 0 || term.atoms.length > 1 || hasWave(term)) return undefined;
  const [atom] = term.atoms;
  return isPlainUnknown(atom) && spatialOrder(atom) === 0 && !atom.conjugate ? term : undefined;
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
        substituted: [...roles.substituted, [name, value]],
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

/**
 * What each of some atoms equals, from as many equations that are linear in them, with coefficients that may vary,
 * as those of (rho*u)_t do. Undefined if they are not independent.
 */
export function solveLinear(
  equations: readonly Expression[],
  sought: readonly Atom[],
  arithmetic: Arithmetic,
): Expression[] | undefined {
  const keys = sought.map(atomKey);
  const isKnown = (atom: Atom): boolean => !keys.includes(atomKey(atom));
  // A row has the coefficient of each atom, and last the rest of its equation.
  let rows = equations.map((equation) => [
    ...keys.map((key) =>
      Expression.of(
        equation.products.filter(({ atoms }) => atoms.some((atom) => atomKey(atom) === key))
          .map((product) => ({ ...product, atoms: product.atoms.filter(isKnown) })),
      )
    ),
    equation.filter(({ atoms }) => atoms.every(isKnown)),
  ]);
  const pivotRows: number[] = [];
  for (let done = 0; done < keys.length; done++) {
    // The shortest pivot in the emptiest row, since dividing by a sum leaves brackets that do not cancel.
    const [pivot] = rows.flatMap((entries, row) =>
      pivotRows.includes(row)
        ? []
        : [...keys.keys()].filter((column) => !entries[column].isZero).map((column) => ({
          row,
          column,
          size: entries[column].products.length,
          others: entries.slice(0, -1).filter(({ isZero }) => !isZero).length,
        }))
    ).sort((a, b) => a.size - b.size || a.others - b.others);
    if (!pivot) return undefined;
    const { row, column } = pivot;
    const divided = rows[row].map((entry) => arithmetic.over(entry, rows[row][column])).with(
      column,
      Expression.one,
    );
    rows = rows.map((entries, other) =>
      other === row
        ? divided
        : entries.map((entry, i) => entry.minus(arithmetic.times(entries[column], divided[i])))
    );
    pivotRows[column] = row;
  }
  return pivotRows.map((row) => rows[row].at(-1)!.negated());
}

/** The rows in an order in which each `holds` the name at its place, if there is one. */
export function matchRows<Name, Row>(
  names: readonly Name[],
  rows: readonly Row[],
  holds: (row: Row, name: Name) => boolean,
): Row[] | undefined {
  if (names.length === 0) return [];
  for (const [place, row] of rows.entries()) {
    const rest = holds(row, names[0]) && matchRows(names.slice(1), rows.toSpliced(place, 1), holds);
    if (rest) return [row, ...rest];
  }
  return undefined;
}

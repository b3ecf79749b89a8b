import { InputError } from "../support/errors.ts";
import type { Arithmetic } from "./arithmetic.ts";
import { echelonForm, matchRows, withoutPlainAuxiliary } from "./elimination.ts";
import type { Unknown } from "./equation.ts";
import {
  type Atom,
  compareAtoms,
  type Expression,
  hasWave,
  type Product,
  spatialOrder,
} from "./expression.ts";
import { LIMITS } from "./limits.ts";
import type { Reading } from "./read_text.ts";
import { isRate, requireCounts, type Roles, rolesIn } from "./roles.ts";

/** The equation of one unknown. `left` is linear in the highest time derivatives, or in the auxiliaries. */
export interface Law {
  readonly unknown: Unknown;
  readonly left: Expression;
  readonly right: Expression;
}

/** Equations in the one form that all ways of typing them share. Complex unknowns are still whole. */
export interface NormalForm {
  readonly dimensions: 1 | 2 | 3;
  /** Those of the unknowns that evolve, then those of the auxiliaries, each in alphabetical order. */
  readonly laws: readonly Law[];
}

const NOT_LINEAR_IN_RATES =
  "A product or power of u_t, or of any unknown's highest time derivative, is out of scope, and so is its " +
  "conjugate or a factor that varies in space. Only a linear operator with constant coefficients may act on it. " +
  "Solve the equation for it, and give every parameter a value.";
const NOT_LINEAR_IN_AUXILIARIES =
  "A constraint that is nonlinear in its auxiliary unknowns, or whose coefficients vary, cannot be solved. " +
  "It must be linear in them with constant coefficients, as in Δphi = u^2.";

/** The order of the terms on the left: u_t leads its row, and the highest derivative leads a constraint. */
export function compareLeft(a: Product, b: Product, isConstraint: boolean): number {
  const [first, second] = [a.atoms[0], b.atoms[0]];
  return (isConstraint ? spatialOrder(second) - spatialOrder(first) : 0) || compareAtoms(first, second);
}

function reduced(
  equations: readonly Expression[],
  isLeft: (atom: Atom) => boolean,
  isConstraint: boolean,
  arithmetic: Arithmetic,
): Expression[] {
  const columns = equations.flatMap(({ products }) => products).filter(({ atoms }) => atoms.some(isLeft));
  if (columns.some((product) => product.atoms.length > 1 || product.atoms[0].conjugate || hasWave(product))) {
    throw new InputError(isConstraint ? NOT_LINEAR_IN_AUXILIARIES : NOT_LINEAR_IN_RATES);
  }
  columns.sort((a, b) => compareLeft(a, b, isConstraint));
  return echelonForm(equations, columns, arithmetic) ?? failOnDependence(isConstraint);
}

export function failOnDependence(isConstraint: boolean): never {
  throw new InputError(
    isConstraint
      ? "The constraints cannot be solved, as they do not determine every auxiliary unknown."
      : "The equations cannot be solved for the time derivative of every unknown, as they are not independent.",
  );
}

function withReducedConstraints(typed: Roles, arithmetic: Arithmetic): Roles {
  const simpler = withoutPlainAuxiliary(typed, arithmetic);
  if (simpler) return withReducedConstraints(simpler, arithmetic);
  const isAuxiliary = ({ name }: Atom): boolean => typed.auxiliaries.includes(name);
  const roles = { ...typed, constraints: reduced(typed.constraints, isAuxiliary, true, arithmetic) };
  const simplest = withoutPlainAuxiliary(roles, arithmetic);
  return simplest ? withReducedConstraints(simplest, arithmetic) : roles;
}

function matchLaws(
  rows: readonly Expression[],
  unknowns: readonly Unknown[],
  isLeft: (atom: Atom) => boolean,
): Law[] {
  const sides = rows.map((row) => ({
    left: row.filter(({ atoms }) => atoms.some(isLeft)),
    right: row.filter(({ atoms }) => !atoms.some(isLeft)).negated(),
  }));
  const matched = matchRows(unknowns.map(({ name }) => name), sides, ({ left }, name) => left.has(name)) ??
    failOnDependence(unknowns[0].order === 0);
  return matched.map((sides, place) => ({ unknown: unknowns[place], ...sides }));
}

/** The laws of a reading, with every unknown taken as real for now. */
export function lawsIn(reading: Reading): Law[] {
  const { arithmetic } = reading;
  const typed = rolesIn(reading);
  const isTopRate = (atom: Atom): boolean => isRate(atom, typed.orders);
  // A product such as (h u)_t also upsets the count of equations, but is the truer reason.
  if (
    typed.evolution.some(({ products }) =>
      products.some(({ atoms }) => atoms.length > 1 && atoms.some(isTopRate))
    )
  ) {
    throw new InputError(NOT_LINEAR_IN_RATES);
  }
  requireCounts(typed);
  const { orders, auxiliaries, evolution, constraints } = withReducedConstraints(typed, arithmetic);
  if (auxiliaries.length > LIMITS.unknowns) {
    throw new InputError(
      `There are ${auxiliaries.length} auxiliary unknowns, past the limit of ${LIMITS.unknowns}.`,
    );
  }
  const unknownOf = (name: string): Unknown => ({
    name,
    complex: false,
    order: (orders.get(name) ?? 0) as Unknown["order"],
  });
  return [
    ...matchLaws(
      reduced(evolution, isTopRate, false, arithmetic),
      [...orders.keys()].map(unknownOf),
      isTopRate,
    ),
    ...matchLaws(constraints, auxiliaries.map(unknownOf), ({ name }) => auxiliaries.includes(name)),
  ];
}

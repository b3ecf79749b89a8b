import { InputError } from "../support/errors.ts";
import type { Arithmetic } from "./arithmetic.ts";
import { echelonForm, matchRows, solveLinear, withoutPlainAuxiliary } from "./elimination.ts";
import type { Unknown } from "./equation.ts";
import {
  type Atom,
  atomKey,
  compareAtoms,
  compareNames,
  Expression,
  hasWave,
  isPlainUnknown,
  namedAtoms,
  type Product,
  spatialOrder,
} from "./expression.ts";
import { LIMITS } from "./limits.ts";
import type { Reading, Substitution } from "./read_text.ts";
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
  /** Constraints that give no auxiliary by themselves, each an expression that is zero. Their unknowns' laws are empty. */
  readonly implicit: readonly Expression[];
  /** Whether a time derivative had a coefficient that varies, which has been divided out. */
  readonly divided: boolean;
  readonly substituted: Roles["substituted"];
  /** The abbreviations that the data stores. Each is one more auxiliary, which no other equation holds. */
  readonly stored?: readonly Substitution[];
}

const NOT_LINEAR_IN_RATES =
  "A product or power of u_t, or of any unknown's highest time derivative, is out of scope, and so is a function " +
  "of it or its conjugate. Solve the equation for it.";
const VARYING_OPERATOR =
  "An operator on a time derivative, as in u_t - u_xxt, must have constant coefficients. Give each parameter in " +
  "it a value, or write it as a constraint: m_t = F; m = u - a*u_xx.";

/** The order of the terms on the left: u_t leads its row, and the highest derivative leads a constraint. */
export function compareLeft(a: Product, b: Product, isConstraint: boolean): number {
  const [first, second] = [a.atoms[0], b.atoms[0]];
  return (isConstraint ? spatialOrder(second) - spatialOrder(first) : 0) || compareAtoms(first, second);
}

/** The products of some equations that hold any of some atoms. */
function productsWith(equations: readonly Expression[], isSought: (atom: Atom) => boolean): Product[] {
  return equations.flatMap(({ products }) => products).filter(({ atoms }) =>
    atoms.flatMap(namedAtoms).some(isSought)
  );
}

/** Whether a product is a constant times one derivative of an unknown. */
function isConstantLinear(product: Product): boolean {
  const [atom, ...others] = product.atoms;
  return others.length === 0 && isPlainUnknown(atom) && !atom.conjugate && !hasWave(product);
}

function reduced(
  equations: readonly Expression[],
  isLeft: (atom: Atom) => boolean,
  isConstraint: boolean,
  arithmetic: Arithmetic,
): Expression[] {
  const columns = productsWith(equations, isLeft).sort((a, b) => compareLeft(a, b, isConstraint));
  return echelonForm(equations, columns, arithmetic) ?? failOnDependence(isConstraint);
}

/** Equations whose time derivatives have coefficients that vary, solved for those derivatives. */
function dividedOut(
  equations: readonly Expression[],
  isRate: (atom: Atom) => boolean,
  arithmetic: Arithmetic,
): Expression[] {
  const rates = productsWith(equations, isRate).map(({ atoms }) => {
    const [rate, ...others] = atoms.filter((atom) => namedAtoms(atom).some(isRate));
    if (others.length > 0 || !isPlainUnknown(rate) || rate.conjugate) {
      throw new InputError(NOT_LINEAR_IN_RATES);
    }
    return rate;
  });
  const distinct = [...new Map(rates.map((rate) => [atomKey(rate), rate])).values()].sort(compareAtoms);
  if (distinct.length > equations.length) throw new InputError(VARYING_OPERATOR);
  const values = distinct.length === equations.length && solveLinear(equations, distinct, arithmetic);
  return (values || failOnDependence(false)).map((value, i) => Expression.atom(distinct[i]).minus(value));
}

export function failOnDependence(isConstraint: boolean): never {
  throw new InputError(
    isConstraint
      ? "The constraints cannot be solved, as they do not determine every auxiliary unknown."
      : "The equations cannot be solved for the time derivative of every unknown, as they are not independent.",
  );
}

/** Whether the constraints are one for each auxiliary, and linear in those with constant coefficients. */
function areExplicit({ orders, auxiliaries, constraints }: Roles): boolean {
  const isAuxiliary = ({ name }: Atom): boolean => auxiliaries.includes(name);
  return orders.size > 0 && constraints.length === auxiliaries.length &&
    constraints.every(({ atoms }) => atoms.some(isAuxiliary)) &&
    productsWith(constraints, isAuxiliary).every(isConstantLinear);
}

function withReducedConstraints(typed: Roles, arithmetic: Arithmetic): Roles {
  const simpler = typed.orders.size > 0 && withoutPlainAuxiliary(typed, arithmetic);
  if (simpler) return withReducedConstraints(simpler, arithmetic);
  if (!areExplicit(typed)) return typed;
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

/** A reading solved for its time derivatives and auxiliaries, with every unknown taken as real for now. */
export function solveReading(reading: Reading): NormalForm {
  const { arithmetic } = reading;
  const typed = rolesIn(reading);
  const isTopRate = (atom: Atom): boolean => isRate(atom, typed.orders);
  requireCounts(typed);
  const roles = withReducedConstraints(typed, arithmetic);
  const { orders, auxiliaries, evolution, constraints, substituted } = roles;
  if (constraints.some(({ isZero }) => isZero)) failOnDependence(true);
  if (auxiliaries.length > LIMITS.unknowns) {
    throw new InputError(
      `There are ${auxiliaries.length} unknowns that do not evolve, past the limit of ${LIMITS.unknowns}.`,
    );
  }
  const describeUnknown = (name: string): Unknown => ({
    name,
    complex: false,
    order: (orders.get(name) ?? 0) as Unknown["order"],
  });
  const divided = !productsWith(evolution, isTopRate).every(isConstantLinear);
  const rows = divided
    ? dividedOut(evolution, isTopRate, arithmetic)
    : reduced(evolution, isTopRate, false, arithmetic);
  const explicit = areExplicit(roles);
  const laws = [
    ...matchLaws(rows, [...orders.keys()].map(describeUnknown), isTopRate),
    ...explicit
      ? matchLaws(constraints, auxiliaries.map(describeUnknown), ({ name }) => auxiliaries.includes(name))
      : auxiliaries.map((name) => ({
        unknown: describeUnknown(name),
        left: Expression.zero,
        right: Expression.zero,
      })),
  ];
  return {
    dimensions: reading.dimensions,
    laws,
    implicit: explicit ? [] : constraints,
    divided,
    substituted,
  };
}

/** Whether equations are polynomial in their unknowns alone, on a line or a plane, with no implicit constraint. */
export function isPolynomialForm({ dimensions, laws, implicit, divided }: NormalForm): boolean {
  return dimensions < 3 && implicit.length === 0 && !divided &&
    laws.every(({ right }) => right.products.every(({ atoms }) => atoms.every(isPlainUnknown)));
}

/** A form with the abbreviations that its data stores, in terms of the unknowns that are left. */
export function withStored(form: NormalForm, { stored, arithmetic }: Reading): NormalForm {
  const known = new Set(form.laws.map(({ unknown }) => unknown.name));
  const kept = stored.map(([name, typed]): Substitution => [
    name,
    form.substituted.reduce((rest, [other, value]) => arithmetic.substitute(rest, other, value), typed),
  ]).filter(([, { atoms }]) => atoms.every(({ name, role }) => role || known.has(name)));
  const evolves = form.laws.some(({ unknown }) => unknown.order > 0);
  return evolves ? { ...form, stored: kept.sort(([a], [b]) => compareNames(a, b)) } : form;
}

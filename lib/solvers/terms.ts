// Polynomials in fields and their spatial derivatives, in floating point.
import type { Factor, SystemTerm } from "../equations/equation.ts";
import { raised, termDegree, totalOrder } from "../equations/system.ts";

/** A derivative of one field. */
export type Jet = Pick<Factor, "field" | "orders">;
/** A coefficient times its factors. */
export type FieldTerm = Pick<SystemTerm, "coefficient" | "factors">;
/** A sum of terms. */
export type Sum = readonly FieldTerm[];

/** Orders jets by field, then by orders. Zero for equal ones. */
export function compareJets(a: Jet, b: Jet): number {
  return a.field - b.field || a.orders[0] - b.orders[0] || a.orders.at(-1)! - b.orders.at(-1)!;
}

/** Text that is the same for equal jets. */
export function jetKey({ field, orders }: Jet): string {
  return `${field}:${orders}`;
}

/** Text that is the same for terms that differ only in their coefficient. */
export function termKey({ factors }: Pick<FieldTerm, "factors">): string {
  return factors.map((factor) => `${jetKey(factor)}^${factor.power}`).join(" ");
}

/** A multiple of one jet. */
export function linearTerm(coefficient: number, { field, orders }: Jet): FieldTerm {
  return { coefficient, factors: [{ field, orders, power: 1 }] };
}

/** The distinct jets in a sum. */
export function jetsOf(terms: Sum): Jet[] {
  return [...new Map(terms.flatMap(({ factors }) => factors).map((jet) => [jetKey(jet), jet])).values()];
}

/** A term's factors, each as often as its power says. */
export function spelledOut({ factors }: Pick<FieldTerm, "factors">): Jet[] {
  return factors.flatMap((factor) => Array<Jet>(factor.power).fill(factor));
}

/** The factors times a power of a jet, which may be negative. */
export function timesJet(factors: readonly Factor[], jet: Jet, by: number): Factor[] {
  const others = factors.filter((factor) => compareJets(factor, jet) !== 0);
  const power = by + (factors.find((factor) => compareJets(factor, jet) === 0)?.power ?? 0);
  return power === 0
    ? others
    : [...others, { field: jet.field, orders: jet.orders, power }].sort(compareJets);
}

/** A sum with like terms added up, and without those that cancel. */
export function collect(terms: Sum): FieldTerm[] {
  const sums = new Map<string, FieldTerm>();
  for (const term of terms) {
    const key = termKey(term);
    const coefficient = (sums.get(key)?.coefficient ?? 0) + term.coefficient;
    if (Math.abs(coefficient) <= 1e-13 * Math.abs(term.coefficient)) sums.delete(key);
    else sums.set(key, { coefficient, factors: term.factors });
  }
  return [...sums.values()];
}

/** A multiple of a sum. */
export function scaled(terms: Sum, by: number): FieldTerm[] {
  return terms.map(({ coefficient, factors }) => ({ coefficient: coefficient * by, factors }));
}

/** The product of two sums. */
export function times(left: Sum, right: Sum): FieldTerm[] {
  return collect(left.flatMap((a) =>
    right.map((b) => ({
      coefficient: a.coefficient * b.coefficient,
      factors: b.factors.reduce((factors, factor) => timesJet(factors, factor, factor.power), a.factors),
    }))
  ));
}

/** The partial derivative with respect to a jet. */
export function partial(terms: Sum, jet: Jet): FieldTerm[] {
  return terms.flatMap(({ coefficient, factors }) =>
    factors.filter((factor) => compareJets(factor, jet) === 0).map(({ power }) => ({
      coefficient: coefficient * power,
      factors: timesJet(factors, jet, -1),
    }))
  );
}

/** The total derivative, so many times along each axis. */
export function derivative(terms: Sum, orders: readonly number[]): Sum {
  const axis = orders.findIndex((order) => order > 0);
  if (axis < 0) return terms;
  const once = jetsOf(terms).sort(compareJets).flatMap((jet) =>
    times(partial(terms, jet), [linearTerm(1, { ...jet, orders: raised(jet.orders, axis, 1) })])
  );
  return derivative(collect(once), raised(orders, axis, -1));
}

/** The largest number of factors in a term, and at least 1. */
export function highestDegree(terms: Sum): number {
  return Math.max(1, ...terms.map(termDegree));
}

/** +1 if a positive multiple of this derivative damps waves, −1 if it feeds them, and otherwise 0. */
export function dampingOf(jet: Jet): number {
  if (jet.orders.some((order) => order % 2 === 1)) return 0;
  return totalOrder(jet) % 4 === 2 ? 1 : -1;
}

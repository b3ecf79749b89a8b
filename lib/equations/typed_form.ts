// Equations as they were typed, with the derivatives of products not carried out. The product rule fails across a
// shock, so (rho*u)_t + (rho*u^2 + p)_x = 0 says more than the same equation multiplied out.
import { Rational } from "../numerics/rational.ts";
import type { Arithmetic } from "./arithmetic.ts";
import { withRealOthers } from "./complex.ts";
import { matchRows } from "./elimination.ts";
import {
  type Atom,
  Expression,
  hasWave,
  namedAtoms,
  NO_ORDERS,
  type Product,
  TIME,
  trigonometricTerms,
} from "./expression.ts";
import { failOnDependence, type Law, type NormalForm } from "./normal_form.ts";
import type { Reading } from "./read_text.ts";
import { planRounding } from "./sizes.ts";
import { compareLists, totalOrder } from "./terms.ts";

/** An expression under derivatives, so many in each of `VARIABLES`. */
export interface Divergence {
  readonly orders: readonly number[];
  readonly inner: Expression;
}

/** An equation as a sum that is zero. Its time derivatives come first. */
export type TypedEquation = readonly Divergence[];

/** The one atom of a product that is not made of parameters, if there is only one and it has no power. */
export function findLoneAtom(product: Product): Atom | undefined {
  const varies = (atom: Atom): boolean => namedAtoms(atom).some(({ role }) => role !== "parameter");
  const [atom, ...others] = product.atoms.filter(varies);
  return others.length > 0 || atom?.power || hasWave(product) ? undefined : atom;
}

function hasDeferred({ atoms }: Product): boolean {
  return atoms.some(({ call }) => call?.kind === "deferred" || call?.argument.products.some(hasDeferred));
}

/** A product as derivatives of single products. All derivatives of a lone field count as outer ones. */
function splitProduct(product: Product, orders: readonly number[], arithmetic: Arithmetic): Divergence[] {
  const atom = findLoneAtom(product);
  if (!atom || totalOrder(atom) === 0) {
    const whole = Expression.of([product]);
    if (!hasDeferred(product)) {
      return arithmetic.derivative(whole, orders).isZero ? [] : [{ orders, inner: whole }];
    }
    return arithmetic.expanded(whole).products.flatMap((part) => splitProduct(part, orders, arithmetic));
  }
  const factor = Expression.of([{ ...product, atoms: product.atoms.filter((other) => other !== atom) }]);
  const inner = factor.times(atom.call?.argument ?? Expression.atom({ ...atom, orders: NO_ORDERS }));
  const outer = orders.map((order, variable) => order + atom.orders[variable]);
  return inner.products.flatMap((part) => splitProduct(part, outer, arithmetic));
}

/** Time derivatives first, the highest before the others, and then by the order in space, x before y. */
function compareOrders(a: Divergence, b: Divergence): number {
  return b.orders[TIME] - a.orders[TIME] || totalOrder(a) - totalOrder(b) || compareLists(b.orders, a.orders);
}

/** The terms of an equation grouped by their outer derivatives. */
function splitEquation({ products }: Expression, arithmetic: Arithmetic): Divergence[] {
  const parts = products.flatMap((product) => splitProduct(product, NO_ORDERS, arithmetic));
  return [...Map.groupBy(parts, ({ orders }) => orders.join()).values()]
    .map((group) => ({ ...group[0], inner: Expression.of(group.flatMap(({ inner }) => inner.products)) }))
    .filter(({ inner }) => !inner.isZero).sort(compareOrders);
}

/** Scaled so that its time derivative, or else its highest one, has the coefficient 1. That of a sum keeps its size. */
function normalised(equation: TypedEquation): TypedEquation {
  const highest = Math.max(...equation.map(totalOrder));
  const lead = equation.find((part) => part.orders[TIME] > 0 || totalOrder(part) === highest)!;
  const [{ coefficient }, ...others] = trigonometricTerms(lead.inner);
  const divisor = others.length === 0
    ? Expression.constant(coefficient)
    : Expression.number(Rational.of(coefficient.re.sign || 1));
  return equation.map(({ orders, inner }) => ({ orders, inner: inner.over(divisor) }));
}

/**
 * The equations of a reading as they were typed. One that holds a time derivative inside a product, as rho*u_t
 * does, is no divergence in time, and gives way to the law that it was solved into.
 */
export function toTypedForm(reading: Reading, { laws, substituted }: NormalForm): TypedEquation[] {
  const { arithmetic } = reading;
  const round = planRounding(reading);
  const complex = new Set(laws.filter(({ unknown }) => unknown.complex).map(({ unknown }) => unknown.name));
  const equations = reading.readAsTyped(substituted)
    .filter((whole) => !arithmetic.expanded(whole).isZero)
    .map((whole) => splitEquation(withRealOthers(whole, complex), arithmetic))
    .filter((equation) => equation.length > 0);
  const evolving = laws.filter(({ unknown }) => unknown.order > 0);
  const holdsRate = ({ unknown }: Law, { orders, inner }: Divergence): boolean =>
    inner.atoms.some((atom) =>
      atom.name === unknown.name && atom.orders[TIME] + orders[TIME] === unknown.order
    );
  const hasRateInsideProduct = (equation: TypedEquation): boolean =>
    evolving.some((law) => equation.some((part) => holdsRate(law, { ...part, orders: NO_ORDERS })));
  const inTime = equations.filter((equation) =>
    evolving.some((law) => equation.some((part) => holdsRate(law, part)))
  );
  // Each equation stands for the law of one unknown whose time derivative it holds.
  const matched =
    matchRows(evolving, inTime, (equation, law) => equation.some((part) => holdsRate(law, part))) ??
      failOnDependence(false);
  return equations.map((equation) => {
    const law = hasRateInsideProduct(equation) ? evolving[matched.indexOf(equation)] : undefined;
    const kept = law ? splitEquation(law.left.minus(law.right), arithmetic) : equation;
    return normalised(kept).map(({ orders, inner }) => ({ orders, inner: round(inner) }));
  });
}

// Polynomials in the fields and their derivatives, with coefficients that are floats. Time is axis 0.
import { raised, totalOrder } from "../equations/terms.ts";

/** A derivative of one real field. */
export interface Jet {
  readonly field: number;
  /** How often it is differentiated along t, x and, in two dimensions, y. */
  readonly orders: readonly number[];
}

/** A coefficient times a product. */
export interface Monomial {
  readonly coefficient: number;
  /** In rising rank. A power is a repeated entry. */
  readonly jets: readonly Jet[];
  /** A further factor: the cosine or sine of `vector`·x. */
  readonly wave?: { readonly kind: "cos" | "sin"; readonly vector: readonly number[] };
}

export type Sum = readonly Monomial[];

export const ONE: Sum = [{ coefficient: 1, jets: [] }];

export function jetKey({ field, orders }: Jet): string {
  return `${field}:${orders.join("")}`;
}

/** Equal for monomials that differ only in their coefficient. */
export function productKey({ jets, wave }: Omit<Monomial, "coefficient">): string {
  return jets.map(jetKey).join() + (wave ? `${wave.kind}${wave.vector}` : "");
}

function byRank(a: Jet, b: Jet): number {
  return totalOrder(a) - totalOrder(b) || a.field - b.field || (jetKey(a) < jetKey(b) ? 1 : -1);
}

/** The sum, with like monomials collected. */
export function plus(...sums: Sum[]): Sum {
  const collected = new Map<string, Monomial>();
  for (const monomial of sums.flat()) {
    const sorted = { ...monomial, jets: monomial.jets.toSorted(byRank) };
    const key = productKey(sorted);
    const coefficient = monomial.coefficient + (collected.get(key)?.coefficient ?? 0);
    collected.set(key, { ...sorted, coefficient });
  }
  return [...collected.values()].filter(({ coefficient }) => coefficient !== 0);
}

export function scaled(sum: Sum, factor: number): Sum {
  return sum.map((monomial) => ({ ...monomial, coefficient: factor * monomial.coefficient }));
}

/** The product of sums without waves. */
export function times(...sums: Sum[]): Sum {
  const pair = (a: Monomial, b: Monomial): Monomial => ({
    coefficient: a.coefficient * b.coefficient,
    jets: [...a.jets, ...b.jets],
  });
  return sums.reduce((left, right) => plus(left.flatMap((a) => right.map((b) => pair(a, b)))), ONE);
}

/** The derivative of a sum without waves along each of `axes` in turn. */
export function derivative(sum: Sum, ...axes: number[]): Sum {
  const once = ({ coefficient, jets }: Monomial, axis: number): Sum =>
    jets.map((jet, place) => ({
      coefficient,
      jets: jets.with(place, { ...jet, orders: raised(jet.orders, axis) }),
    }));
  return axes.reduce((result, axis) => plus(result.flatMap((monomial) => once(monomial, axis))), sum);
}

/** A field itself, in a space of some dimensions. */
export function fieldSum(field: number, dimensions: number): Sum {
  return [{ coefficient: 1, jets: [{ field, orders: new Array(dimensions + 1).fill(0) }] }];
}

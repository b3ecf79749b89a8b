import { raised, totalOrder } from "../equations/terms.ts";
import { derivative, jetKey, type Monomial, plus, productKey, type Sum } from "./monomials.ts";

/** A derivative of a monomial. The test function takes the derivative over. */
export interface WeakTerm extends Monomial {
  readonly outer: readonly number[];
}

export function weakKey(term: WeakTerm): string {
  return `${productKey(term)}/${term.outer.join("")}`;
}

/** Writes f^p·f'·g as (f^(p+1)·g)' − f^(p+1)·g', over p + 1, wherever that lowers the highest rank. */
function integrate(monomial: Monomial, outer: readonly number[]): WeakTerm[] {
  const top = monomial.jets.at(-1);
  if (!top || monomial.wave || totalOrder(top) === 0) return [{ ...monomial, outer }];
  const axis = top.orders.findIndex((order) => order > 0);
  const lower = { field: top.field, orders: raised(top.orders, axis, -1) };
  const rest = monomial.jets.slice(0, -1);
  const others = rest.filter((jet) => jetKey(jet) !== jetKey(lower));
  const lowers = others.every((jet) => (totalOrder(jet) - totalOrder(lower) || jet.field - top.field) < 0);
  if (!lowers) return [{ ...monomial, outer }];

  const power = new Array(rest.length - others.length + 1).fill(lower);
  const coefficient = monomial.coefficient / power.length;
  const [inside] = plus([{ coefficient, jets: [...power, ...others] }]);
  const remainder = derivative([{ coefficient: -coefficient, jets: others }], axis)
    .map((part) => ({ ...part, jets: [...power, ...part.jets] }));
  return [
    ...integrate(inside, raised(outer, axis)),
    ...plus(remainder).flatMap((part) => integrate(part, outer)),
  ];
}

/** A sum with as many derivatives as possible moved outside its products: u·u_xx is (u²)_xx / 2 − u_x². */
export function byParts(sum: Sum, axes: number): WeakTerm[] {
  const collected = new Map<string, WeakTerm>();
  for (const term of sum.flatMap((monomial) => integrate(monomial, new Array(axes).fill(0)))) {
    const coefficient = term.coefficient + (collected.get(weakKey(term))?.coefficient ?? 0);
    collected.set(weakKey(term), { ...term, coefficient });
  }
  return [...collected.values()].filter(({ coefficient }) => coefficient !== 0);
}

import {
  collect,
  compareJets,
  compareLists,
  derivative,
  type Jet,
  raised,
  raisedJet,
  type Sum,
  type Term,
  termKey,
  times,
  timesJet,
  totalOrder,
} from "../equations/terms.ts";

/** A derivative of a term. The test function takes the derivative over. */
export interface WeakTerm extends Term {
  readonly outer: readonly number[];
}

export function weakKey(term: WeakTerm): string {
  return `${termKey(term)}/${term.outer}`;
}

/** Higher derivatives rank higher, and of equal order, those of later fields. */
function compareRanks(a: Jet, b: Jet): number {
  return totalOrder(a) - totalOrder(b) || a.field - b.field;
}

/** Writes f^p·f'·g as (f^(p+1)·g)' − f^(p+1)·g', over p + 1, wherever that lowers the highest rank. */
function integrate(term: Term, outer: readonly number[]): WeakTerm[] {
  const top = term.factors.toSorted((a, b) => compareRanks(a, b) || compareLists(b.orders, a.orders)).at(-1);
  if (!top || term.wave || totalOrder(top) === 0) return [{ ...term, outer }];
  const axis = top.orders.findIndex((order) => order > 0);
  const f = raisedJet(top, axis, -1);
  const rest = timesJet(term.factors, top, -1);
  const g = rest.filter((factor) => compareJets(factor, f) !== 0);
  if (g.some((factor) => compareRanks(factor, f) >= 0)) return [{ ...term, outer }];

  const power = 1 + (rest.find((factor) => compareJets(factor, f) === 0)?.power ?? 0);
  // f'/f is the derivative of a logarithm, which is no term.
  if (power === 0) return [{ ...term, outer }];
  const coefficient = term.coefficient / power;
  const slope = derivative([{ coefficient: 1, factors: g }], raised(outer.map(() => 0), axis));
  const remainder = times([{ coefficient: -coefficient, factors: [{ ...f, power }] }], slope);
  return [
    ...integrate({ coefficient, factors: timesJet(g, f, power) }, raised(outer, axis)),
    ...remainder.flatMap((part) => integrate(part, outer)),
  ];
}

/** A sum with as many derivatives as possible moved outside its products: u·u_xx is (u²)_xx / 2 − u_x². */
export function byParts(sum: Sum, axes: number): WeakTerm[] {
  return collect(sum.flatMap((term) => integrate(term, new Array(axes).fill(0))), weakKey);
}

// The algebra of derivatives: sums of products of fields and their derivatives, along any number of axes. The
// caller says what the axes are: a system's own are those of space, and discovery and symmetries put time first.
// The rules hold for negative and fractional powers too.
import type { Factor, Wave } from "./equation.ts";

/** A derivative of one real field: how often it is taken along each axis. */
export type Jet = Pick<Factor, "field" | "orders">;

/** A coefficient times its factors, and times a wave if it has one. A system's terms add the exact coefficient. */
export interface Term {
  readonly coefficient: number;
  /** In the order of `compareJets`, each jet once. */
  readonly factors: readonly Factor[];
  readonly wave?: Pick<Wave, "kind" | "vector">;
}

/** A sum of terms. */
export type Sum = readonly Term[];

/** The sum that is the constant 1. */
export const ONE: Sum = [{ coefficient: 1, factors: [] }];

/** Like terms cancel if what is left is this much smaller than they were: it is then only rounding. */
const CANCELLED = 1e-13;

/** How often a field is differentiated in all. */
export function totalOrder({ orders }: Pick<Jet, "orders">): number {
  return orders.reduce((sum, order) => sum + order, 0);
}

/** The orders with `by` added along one axis. */
export function raised(orders: readonly number[], axis: number, by = 1): number[] {
  return orders.with(axis, orders[axis] + by);
}

/** A jet differentiated `by` more times along an axis. */
export function raisedJet({ field, orders }: Jet, axis: number, by = 1): Jet {
  return { field, orders: raised(orders, axis, by) };
}

/** Orders lists of one length: the first entry in which they differ decides. */
export function compareLists(a: readonly number[], b: readonly number[]): number {
  const at = a.findIndex((entry, i) => entry !== b[i]);
  return at < 0 ? 0 : a[at] - b[at];
}

/** Orders jets by field, then by orders. Zero for equal ones. */
export function compareJets(a: Jet, b: Jet): number {
  return a.field - b.field || compareLists(a.orders, b.orders);
}

/** Text that is the same for equal jets only. */
export function jetKey({ field, orders }: Jet): string {
  return `${field}:${orders}`;
}

/** Text that is the same for terms that differ only in their coefficient. */
export function termKey({ factors, wave }: Omit<Term, "coefficient">): string {
  const product = factors.map((factor) => `${jetKey(factor)}^${factor.power}`).join(" ");
  return wave ? `${product} ${wave.kind} ${wave.vector}` : product;
}

/** +1 if a positive multiple of this derivative damps waves, −1 if it feeds them, and 0 if it only moves them. */
export function dampingSign(jet: Pick<Jet, "orders">): number {
  if (jet.orders.some((order) => order % 2 === 1)) return 0;
  return totalOrder(jet) % 4 === 2 ? 1 : -1;
}

/** The number of factors in a term, counted with their powers. */
export function termDegree({ factors }: Pick<Term, "factors">): number {
  return factors.reduce((sum, { power }) => sum + power, 0);
}

/** The order of the highest derivative in a sum. */
export function highestOrder(terms: Sum): number {
  return Math.max(0, ...terms.flatMap(({ factors }) => factors.map(totalOrder)));
}

/** The jets in a sum, each once. */
export function distinctJets(terms: Sum): Jet[] {
  return [...new Map(terms.flatMap(({ factors }) => factors).map((jet) => [jetKey(jet), jet])).values()];
}

/** A term's factors, each as often as its power says. The powers must be whole and positive. */
export function repeatFactors({ factors }: Pick<Term, "factors">): Jet[] {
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

/** A multiple of one jet. */
export function linearTerm(coefficient: number, { field, orders }: Jet): Term {
  return { coefficient, factors: [{ field, orders, power: 1 }] };
}

/** A sum with like terms added up, and without those that cancel. `keyOf` tells which are alike. */
export function collect<T extends Term>(
  terms: readonly T[],
  keyOf: (term: T) => string = termKey,
): Omit<T, "fraction">[] {
  const sums = new Map<string, T>();
  for (const term of terms) {
    const key = keyOf(term);
    const coefficient = (sums.get(key)?.coefficient ?? 0) + term.coefficient;
    if (Math.abs(coefficient) <= CANCELLED * Math.abs(term.coefficient)) sums.delete(key);
    else sums.set(key, { ...term, coefficient });
  }
  return [...sums.values()];
}

/** A multiple of a sum. */
export function scaled(terms: Sum, by: number): Term[] {
  return terms.map(({ coefficient, factors, wave }) => ({
    coefficient: coefficient * by,
    factors,
    ...wave && { wave },
  }));
}

function termProduct(a: Term, b: Term): Term {
  if (a.wave && b.wave) throw new Error("A term holds one wave at most.");
  const wave = a.wave ?? b.wave;
  return {
    coefficient: a.coefficient * b.coefficient,
    factors: b.factors.reduce((factors, factor) => timesJet(factors, factor, factor.power), a.factors),
    ...wave && { wave },
  };
}

/** The product of two sums, of which only one may have waves. */
export function times(left: Sum, right: Sum): Term[] {
  return collect(left.flatMap((a) => right.map((b) => termProduct(a, b))));
}

/** The partial derivative with respect to a jet. */
export function partial(terms: Sum, jet: Jet): Term[] {
  return terms.flatMap(({ coefficient, factors, wave }) =>
    factors.filter((factor) => compareJets(factor, jet) === 0).map(({ power }) => ({
      coefficient: coefficient * power,
      factors: timesJet(factors, jet, -1),
      ...wave && { wave },
    }))
  );
}

/** What a sum gains along one of `axes` axes through its waves alone. Waves vary along the last axes, those of space. */
function waveSlopes(terms: Sum, axis: number, axes: number): Term[] {
  return terms.flatMap(({ coefficient, factors, wave }): Term[] => {
    if (!wave) return [];
    const { kind, vector } = wave;
    const rate = (vector[axis - axes + vector.length] ?? 0) * (kind === "sin" ? 1 : -1);
    return [{
      coefficient: coefficient * rate,
      factors,
      wave: { kind: kind === "sin" ? "cos" : "sin", vector },
    }];
  });
}

/** The derivative of a jet along an axis. */
export type SlopeRule = (jet: Jet, axis: number) => Sum;

const NEXT_JET: SlopeRule = (jet, axis) => [linearTerm(1, raisedJet(jet, axis))];

/**
 * The total derivative, so many times along each axis, by the chain rule: D F = Σ ∂F/∂u_J · D u_J + ∂F/∂x.
 * `slope` gives D u_J where that is not simply the next jet, as for a field that stands for exp(u).
 */
export function derivative(terms: Sum, orders: readonly number[], slope: SlopeRule = NEXT_JET): Sum {
  const axis = orders.findIndex((order) => order > 0);
  if (axis < 0) return terms;
  const throughJets = distinctJets(terms).sort(compareJets)
    .flatMap((jet) => times(partial(terms, jet), slope(jet, axis)));
  const once = collect([...throughJets, ...waveSlopes(terms, axis, orders.length)]);
  return derivative(once, raised(orders, axis, -1), slope);
}

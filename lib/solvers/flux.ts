// Writing terms as derivatives of simpler ones, which take fewer transforms.
import {
  collect,
  derivative,
  type Jet,
  raised,
  repeatFactors,
  scaled,
  type Sum,
  type Term,
  termKey,
  timesJet,
} from "../equations/terms.ts";
import { CANCELLED } from "../numerics/complex_matrix.ts";

/** Orders jets on a line by their order, then by field. Integration by parts always lowers the highest. */
function compareRanks(a: Jet, b: Jet): number {
  return a.orders[0] - b.orders[0] || a.field - b.field;
}

function rankedJets(term: Term): Jet[] {
  return repeatFactors(term).sort((a, b) => compareRanks(b, a));
}

/** On a line, F such that the terms add up to ∂F/∂x, found by parts; undefined if there is none. */
export function findFlux(terms: Sum): Term[] | undefined {
  if (terms.some(({ factors }) => factors.length === 0)) return undefined;
  const flux: Term[] = [];
  for (let rest = terms; rest.length > 0;) {
    const term = rest.reduce((a, b) => compareRanks(rankedJets(b)[0], rankedJets(a)[0]) > 0 ? b : a);
    const [highest, second] = rankedJets(term);
    const lower = { field: highest.field, orders: [highest.orders[0] - 1] };
    if (lower.orders[0] < 0 || (second && compareRanks(second, lower) > 0)) return undefined;
    const factors = timesJet(timesJet(term.factors, highest, -1), lower, 1);
    const { power } = factors.find((factor) => compareRanks(factor, lower) === 0)!;
    const integral = { coefficient: term.coefficient / power, factors };
    flux.push(integral);
    rest = collect([...rest, ...scaled(derivative([integral], [1]), -1)])
      .filter((other) => termKey(other) !== termKey(term));
  }
  return flux;
}

/** A multiple of a derivative of the product `base`. */
export interface Part {
  readonly base: Term;
  readonly coefficient: number;
  readonly orders: readonly number[];
}

/** Each factor can take any first derivative, so longer products have too many candidates. */
const MOST_SLOPES = 3;

/** A term's fields, and its derivatives along each axis in all. A derivative's terms agree in both. */
function findFamily(term: Term, dimensions: number): { fields: number[]; orders: number[] } {
  const jets = repeatFactors(term);
  const orders = Array.from(
    { length: dimensions },
    (_, axis) => jets.reduce((sum, jet) => sum + jet.orders[axis], 0),
  );
  return { fields: jets.map(({ field }) => field), orders };
}

/** The derivatives, in a term's family, of products of jets that all have one order. */
function listCandidates(term: Term, order: 0 | 1, dimensions: number): Part[] {
  const { fields, orders } = findFamily(term, dimensions);
  if (order > 0 && fields.length > MOST_SLOPES) return [];
  let parts: Part[] = [{ base: { coefficient: 1, factors: [] }, coefficient: 1, orders }];
  for (const field of fields) {
    parts = parts.flatMap(({ base, orders }) =>
      (order === 0 ? [0] : [...orders.keys()]).map((axis) => ({
        base: {
          ...base,
          factors: timesJet(base.factors, { field, orders: raised(orders.map(() => 0), axis, order) }, 1),
        },
        coefficient: 1,
        orders: raised(orders, axis, -order),
      }))
    );
  }
  return parts.filter(({ orders }) => orders.every((own) => own >= 0));
}

/** For each sum that the earlier ones can cancel, the weights with which all of them add up to zero. Its own is 1. */
export function findDependencies(sums: readonly Sum[]): (number[] | undefined)[] {
  const independent: { rest: Sum; weights: number[] }[] = [];
  return sums.map((sum, place) => {
    let rest = sum;
    let weights = [...sums.keys()].map((other) => Number(other === place));
    for (const earlier of independent) {
      const [pivot] = earlier.rest;
      const key = termKey(pivot);
      const share = (rest.find((term) => termKey(term) === key)?.coefficient ?? 0) / pivot.coefficient;
      if (share === 0) continue;
      rest = collect([...rest, ...scaled(earlier.rest, -share)]);
      weights = weights.map((weight, i) => {
        const left = weight - share * earlier.weights[i];
        return Math.abs(left) > CANCELLED * Math.abs(weight) ? left : 0;
      });
    }
    if (rest.length === 0) return weights;
    independent.push({ rest, weights });
  });
}

/**
 * With several axes, the terms that are derivatives of products of the fields (`order` 0), as in Δ(u³), or of their
 * slopes (`order` 1), as in Basdevant's form of the advection of vorticity; and the other terms.
 */
export function extractDerivatives(
  terms: Sum,
  order: 0 | 1,
  dimensions: number,
): { parts: Part[]; rest: Term[] } {
  const parts: Part[] = [];
  const rest: Term[] = [];
  for (const family of Map.groupBy(terms, (term) => JSON.stringify(findFamily(term, dimensions))).values()) {
    const candidates = listCandidates(family[0], order, dimensions);
    const weights = findDependencies([
      ...candidates.map(({ base, orders }) => derivative([base], orders)),
      family,
    ]).at(-1);
    if (!weights) rest.push(...family);
    else parts.push(...candidates.map((part, i) => ({ ...part, coefficient: -weights[i] })));
  }
  return { parts: parts.filter(({ coefficient }) => coefficient !== 0), rest };
}

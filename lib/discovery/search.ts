import { PRECISION } from "./estimate.ts";
import type { Candidate } from "./library.ts";
import { addScaled, DEPENDENT, type Matrix } from "../numerics/matrix.ts";

/** The places of some candidates, rising. */
export type Subset = readonly number[];

/** The total cost of one unknown's terms: eight common ones. */
const MOST_COST = 16;
/** The subsets of each cost that are followed up. */
const BEAM = 12;

type Limits = Pick<Candidate, "label" | "cost" | "positive" | "tied">;

interface Scored {
  readonly subset: Subset;
  readonly error: number;
}

/** Whether one term is a sum that holds the other, as u_xx + u_yy holds u_yy. Its parts then say it better. */
function overlap(a: Limits, b: Limits): boolean {
  return Boolean(a.tied?.includes(b.label) || b.tied?.includes(a.label));
}

/** The squared error that is left when each candidate joins a subset. The target is last in `gram`. */
function errorsAfterAdding(gram: Matrix, subset: Subset, candidates: readonly Limits[]): Float64Array {
  const target = gram.length - 1;
  const squares = new Float64Array(gram.map((row, i) => row[i]));
  const products = gram[target].slice();
  const basis: Float64Array[] = [];
  for (const place of subset) {
    const next = gram[place].slice();
    for (const earlier of basis) addScaled(next, earlier, -earlier[place]);
    const norm = Math.sqrt(next[place]);
    for (let i = 0; i < next.length; i++) {
      next[i] /= norm;
      squares[i] -= next[i] ** 2;
    }
    addScaled(products, next, -next[target]);
    basis.push(next);
  }
  for (let i = 0; i < target; i++) {
    const independent = squares[i] > 100 * DEPENDENT * Math.abs(gram[i][i]);
    const allowed = independent && (products[i] > 0 || !candidates[i].positive);
    products[i] = allowed ? squares[target] - products[i] ** 2 / squares[i] : Infinity;
  }
  return products;
}

/**
 * The subsets of each total cost that fit best, the best first. It is a beam search that also drops terms and
 * exchanges them, since the best single term is often no part of the best pair.
 */
export function bestSubsets(
  gram: Matrix,
  candidates: readonly Limits[],
  mostCost: number = MOST_COST,
): Subset[][] {
  const beams: Scored[][] = Array.from({ length: mostCost + 1 }, () => []);
  const costs = candidates.map(({ cost }) => cost);
  const extended = new Set<string>();
  // Among exact fits the order of the candidates decides, and not rounding.
  const exact = PRECISION ** 2 * gram.at(-1)!.at(-1)!;

  function extend(subset: Subset): void {
    if (extended.has(subset.join())) return;
    extended.add(subset.join());
    const cost = subset.reduce((sum, place) => sum + costs[place], 0);
    const errors = errorsAfterAdding(gram, subset, candidates);
    for (let place = 0; place < costs.length; place++) {
      const beam = beams[cost + costs[place]];
      // Taking out too much noise leaves an error below zero, and the further below, the worse the fit.
      const error = Math.max(Math.abs(errors[place]), exact);
      if (!beam || !(error < (beam[BEAM - 1]?.error ?? Infinity))) continue;
      if (subset.some((other) => overlap(candidates[other], candidates[place]))) continue;
      const larger = [...subset, place].sort((a, b) => a - b);
      if (beam.some((other) => other.subset.every((entry, i) => entry === larger[i]))) continue;
      beam.push({ subset: larger, error });
      beam.sort((a, b) => a.error - b.error).splice(BEAM);
    }
  }

  function withoutOne(subset: Subset): Subset[] {
    return subset.map((_, i) => subset.toSpliced(i, 1));
  }

  extend([]);
  for (let round = 0; round < 3; round++) {
    for (const beam of beams) [...beam].forEach(({ subset }) => extend(subset));
    for (const beam of beams.toReversed()) {
      for (const { subset } of beam.slice(0, 3)) {
        const smaller = withoutOne(subset);
        [...smaller, ...smaller.flatMap(withoutOne)].forEach(extend);
      }
    }
  }
  return beams.map((beam) => beam.map(({ subset }) => subset));
}

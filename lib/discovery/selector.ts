// Chooses the sparsest terms that held-out windows support, and finds the rivals that fit as well.
import { mean, standardDeviation } from "../numerics/statistics.ts";
import { type Estimate, PRECISION } from "./estimate.ts";
import { type Candidate, COMMON, countDerivatives } from "./library.ts";
import { termKey } from "../equations/terms.ts";
import type { Regression } from "./regression.ts";
import { bestSubsets, type Subset } from "./search.ts";

/** Standard errors that a coefficient must lie from zero. It is the best of dozens, so three are too few. */
const SIGNIFICANCE = 5;
/** The same for a rival that leaves less error. Its terms stand in for some that are known to be needed. */
const RIVAL_SIGNIFICANCE = 3;
/** The share of the error that a further term must remove, since noise can hide an error of quadrature below it. */
const LEAST_GAIN = 0.02;
/** Below this misfit, a further term is more likely to describe the scheme that made the data than its equation. */
const GOOD_FIT = 0.01;
/** The share of the noise's error that is not held against a fit. `Regression.discount` says why it is under 1. */
const NOISE_DISCOUNT = 0.85;
const MOST_RIVALS = 6;

/** Some terms, and how they fare on held-out windows. */
interface Model {
  readonly subset: Subset;
  readonly cost: number;
  /** The sum of its terms' degrees. */
  readonly degree: number;
  /** The sum of its terms' orders in space. */
  readonly order: number;
  /** The squared error. */
  readonly error: number;
  /** The same, less its discounted noise. */
  readonly score: number;
}

/** At equal cost, lower powers are simpler, and then lower derivatives. Under noise, higher ones mimic them. */
function bySimplicity(a: Model, b: Model): number {
  return a.cost - b.cost || a.degree - b.degree || a.order - b.order;
}

/** Whether one fit leaves more error beyond its noise than another, by more than chance. */
function isWorse(fit: Estimate, other: Estimate): boolean {
  const drawn = fit.noiseErrors.map((error, draw) => error - other.noiseErrors[draw]);
  const byNoise = drawn.length && mean(drawn) + 3 * standardDeviation(drawn);
  return fit.error - other.error > LEAST_GAIN * other.error + byNoise + other.unexplained;
}

/** Compares subsets of a library. */
export class Selector {
  /** The terms that come closest, whether or not the data supports each. */
  readonly closest: Subset;
  readonly #regression: Regression;
  readonly #library: readonly Candidate[];
  /** Errors closer than this are equal. */
  readonly #exact: number;

  constructor(regression: Regression, library: readonly Candidate[]) {
    this.#regression = regression;
    this.#library = library;
    regression.discount = NOISE_DISCOUNT;
    this.closest = this.#weigh();
    // An error far below the noise's shows that what was taken for noise is fine detail.
    const { error, noise } = regression.heldOut(this.closest);
    if (1.5 * error < noise) regression.discount *= 1.5 * error / noise;
    this.#exact = 10 * PRECISION ** 2 * regression.heldOut([]).error;
  }

  #scoreSubset(subset: Subset): Model {
    const cost = subset.reduce((sum, place) => sum + this.#library[place].cost, 0);
    const degree = subset.reduce(
      (sum, place) => sum + countDerivatives(this.#library[place]).fields.length,
      0,
    );
    const order = subset.reduce((sum, place) => sum + countDerivatives(this.#library[place]).inSpace, 0);
    const { error, noise } = this.#regression.heldOut(subset);
    return { subset, cost, degree, order, error, score: error - this.#regression.discount * noise };
  }

  /** The best few models of each cost, the cheapest first. */
  #search(count: number, banned?: number, mostCost?: number): Model[] {
    const allowed = this.#library.map((term, place) => place === banned ? { ...term, cost: Infinity } : term);
    return bestSubsets(this.#regression.gram(), allowed, mostCost)
      .flatMap((subsets) => subsets.slice(0, count).map((subset) => this.#scoreSubset(subset)));
  }

  /** Weighs the windows by a first fit. Noise may drown the true terms in small windows, so each size proposes some. */
  #weigh(): Subset {
    const regression = this.#regression;
    const proposals = regression.windows.flatMap((count, size) => {
      regression.weighOnly(size);
      return this.#search(1).map(({ subset, cost }) => {
        // A few windows are easy to fit by chance.
        const handicap = Math.exp(3 * cost / count);
        return { subset, size, residual: handicap * (regression.measureResiduals(subset)[size] + PRECISION) };
      });
    });
    const [best] = proposals.filter(({ residual }) => residual < 1).sort((a, b) => a.residual - b.residual);
    const { subset, size } = best ?? { subset: [], size: 0 };
    regression.weighOnly(size);
    regression.weighBy(subset);
    return subset;
  }

  /** A model's fit, if each of its terms stands clear of the noise and of rounding. */
  #supported({ subset }: Model, significance = SIGNIFICANCE): Estimate | undefined {
    const estimate = this.#regression.estimate(subset);
    const clear = estimate?.coefficients.every((value, i) =>
      value ** 2 > Math.max(significance ** 2 * estimate.noiseCovariance[i][i], estimate.covariance[i][i]) &&
      (value > 0 || !this.#library[subset[i]].positive)
    );
    return clear ? estimate : undefined;
  }

  /** Whether a model gains enough on held-out windows to pay for its further terms. */
  #beats(model: Model, simpler: Model): boolean {
    const added = (model.cost - simpler.cost) / COMMON;
    const gain = simpler.score - model.score;
    if (!(gain > added * LEAST_GAIN * model.error + this.#exact)) return false;
    const estimate = this.#supported(model);
    if (!estimate) return false;
    if (added > 0 && !isWorse(this.#regression.estimate(simpler.subset)!, estimate)) return false;
    // Where the error is not noise, any term removes some. So each must halve it, or divide a small one by ten.
    const factor = gain + estimate.unexplained < GOOD_FIT ** 2 * estimate.signal ? 100 : 4;
    return gain > (factor ** added - 1) * estimate.unexplained;
  }

  /** The sparsest model that no other beats. */
  choose(): Subset {
    const better = (best: Model, model: Model): Model => this.#beats(model, best) ? model : best;
    const best = this.#search(3).reduce(better, this.#scoreSubset([]));
    // The winner has beaten its forerunners, but not each simpler model that lost to them.
    const simpler = this.#search(6, undefined, best.cost).filter((model) => bySimplicity(model, best) < 0);
    return (simpler.sort(bySimplicity).find((model) => this.#fitsAsWell(model, best)) ?? best).subset;
  }

  /** Models that fit as well without one of the chosen terms, and have none to spare. */
  findRivals(subset: Subset): Subset[] {
    const chosen = this.#scoreSubset(subset);
    const models = chosen.subset.flatMap((place) => this.#search(3, place, chosen.cost + 2 * COMMON));
    const rivals: Subset[] = [];
    for (const model of models.sort((a, b) => a.cost - b.cost)) {
      const known = rivals.some((rival) => rival.every((place) => model.subset.includes(place)));
      if (!known && this.#fitsAsWell(model, chosen)) rivals.push(model.subset);
      if (rivals.length === MOST_RIVALS) break;
    }
    return rivals;
  }

  #fitsAsWell(model: Model, chosen: Model): boolean {
    const [products, own] = [model, chosen].map(({ subset }) =>
      new Set(subset.flatMap((place) => this.#library[place].sums.flat().map(termKey)))
    );
    if (products.isSupersetOf(own) || model.error > 4 * chosen.error + this.#exact) return false;
    // Enough terms can mimic any weak one, so a larger rival must be exact, or share no term with the chosen.
    const exact = model.error <= Math.min(this.#exact, 1e3 * chosen.error + 1e-4 * this.#exact);
    if (!exact && model.cost > chosen.cost + 1 && !products.isDisjointFrom(own)) return false;
    const other = this.#regression.estimate(chosen.subset)!;
    const isCloser = (this.#regression.estimate(model.subset)?.error ?? Infinity) <= other.error;
    const estimate = this.#supported(model, isCloser ? RIVAL_SIGNIFICANCE : SIGNIFICANCE);
    if (!estimate) return false;
    return model.error <= this.#exact || !isWorse(estimate, other);
  }
}

import { type Estimate, estimate, type LinearModel, PRECISION } from "./estimate.ts";
import {
  combineMatrices,
  gramMatrix,
  leastSquares,
  type Matrix,
  quadraticForm,
  submatrix,
} from "../numerics/matrix.ts";
import type { Sum } from "../equations/terms.ts";
import { heartbeat } from "../support/heartbeat.ts";
import type { Subset } from "./search.ts";
import type { WeakForm } from "./weak_form.ts";
import { FOLDS, SIZE_COUNT } from "./windows.ts";

/** The draws of noise that all terms are measured under. The chosen few get more. */
export const LIBRARY_DRAWS = 3;

/** Squared errors on held-out windows, for each size of window. */
interface Errors {
  readonly errors: number[];
  /** What noise alone would leave. */
  readonly noise: number[];
}

/** The Gram matrices of some columns, of which each term has `parts`, by fold and then by size of window. */
function computeGrams(weak: WeakForm, columns: Matrix, parts: number): Matrix[] {
  const groups = Map.groupBy(weak.sizes.keys(), (row) => weak.folds[row] * SIZE_COUNT + weak.sizes[row]);
  return Array.from({ length: FOLDS * SIZE_COUNT }, (_, group) => {
    const rows = Int32Array.from(groups.get(group) ?? []);
    return gramMatrix(Array.from({ length: columns.length / parts }, (_, term) => {
      const values = new Float64Array(parts * rows.length);
      for (let part = 0; part < parts; part++) {
        const column = columns[term * parts + part];
        for (let i = 0; i < rows.length; i++) values[part * rows.length + i] = column[rows[i]];
      }
      return values;
    }));
  });
}

/** The fit of one target by any subset of some terms. It keeps Gram matrices, with the target last. */
export class Regression {
  /** The weight of each size of window. */
  weights: readonly number[] = new Array(SIZE_COUNT).fill(1);
  /**
   * The share of the noise's error that is not held against a fit. At 0, a true high derivative loses to wrong
   * terms that are less noisy. At 1, a term that is all noise costs nothing.
   */
  discount = 0;
  /** How many windows there are of each size. */
  readonly windows: readonly number[];
  readonly #weak: WeakForm;
  /** The square of the target, for each size. */
  readonly #targets: readonly number[];
  readonly #model: Omit<LinearModel, "weights">;
  readonly #grams: Matrix[];
  readonly #noiseGrams: Matrix[];
  readonly #estimates = new Map<string, Estimate | undefined>();

  constructor(weak: WeakForm, target: readonly Sum[], terms: LinearModel["terms"]) {
    this.#weak = weak;
    this.#model = { target, terms };
    const sums = [...terms, target].flat();
    this.#grams = computeGrams(weak, weak.columns(sums), target.length);
    const draws = Array.from(
      { length: Math.min(LIBRARY_DRAWS, weak.draws) },
      (_, draw) => computeGrams(weak, weak.disturbances(sums, draw), target.length),
    );
    this.#noiseGrams = this.#grams.map((gram, group) =>
      combineMatrices([gram, ...draws.map((grams) => grams[group])], [
        0,
        ...draws.map(() => 1 / draws.length),
      ])
    );
    this.windows = this.weights.map((_, size) => weak.sizes.filter((own) => own === size).length);
    this.#targets = this.#measureErrors([]).errors;
  }

  /** The weighted sum of Gram matrices, less their discounted noise, over all folds but `without`. */
  #pooled(grams: readonly Matrix[], noiseGrams: readonly Matrix[], without?: number): Matrix {
    const weights = grams.map((_, group) =>
      Math.floor(group / SIZE_COUNT) === without ? 0 : this.weights[group % SIZE_COUNT]
    );
    return combineMatrices([...grams, ...noiseGrams], [
      ...weights,
      ...weights.map((w) => -this.discount * w),
    ]);
  }

  /** The Gram matrix of all windows. */
  gram(): Matrix {
    return this.#pooled(this.#grams, this.#noiseGrams);
  }

  /** The errors of each fold under a fit to the other folds. */
  #measureErrors(subset: Subset): Errors {
    heartbeat();
    const places = [...subset, this.#model.terms.length];
    const grams = this.#grams.map((gram) => submatrix(gram, places));
    const noiseGrams = this.#noiseGrams.map((gram) => submatrix(gram, places));
    const errors = this.weights.map(() => 0);
    const noise = this.weights.map(() => 0);
    for (let fold = 0; fold < FOLDS; fold++) {
      const solution = leastSquares(this.#pooled(grams, noiseGrams, fold));
      if (!solution) return { errors: errors.fill(Infinity), noise };
      for (let size = 0; size < SIZE_COUNT; size++) {
        errors[size] += Math.abs(quadraticForm(grams[fold * SIZE_COUNT + size], solution));
        noise[size] += quadraticForm(noiseGrams[fold * SIZE_COUNT + size], solution);
      }
    }
    return { errors, noise };
  }

  /** The weighted squared error on held-out windows, and what noise alone would leave of it. */
  heldOut(subset: Subset): { error: number; noise: number } {
    const { errors, noise } = this.#measureErrors(subset);
    const weighted = (parts: number[]): number =>
      parts.reduce((sum, part, size) => sum + this.weights[size] * part, 0);
    return { error: weighted(errors), noise: weighted(noise) };
  }

  /** For each size of window, the held-out error as a share of the target. */
  measureResiduals(subset: Subset): number[] {
    return this.#measureErrors(subset).errors.map((error, size) =>
      Math.sqrt(error / this.#targets[size]) || 0
    );
  }

  /** Counts only one size of window. */
  weighOnly(size: number): void {
    this.weights = this.windows.map((_, other) => Number(other === size));
    this.#estimates.clear();
  }

  /** Weighs each size of window by how well a subset fits it. A size that is mostly noise counts for even less. */
  weighBy(subset: Subset): void {
    const shares = this.measureResiduals(subset).map((residual) =>
      Math.min(residual, 1e6) ** 2 + PRECISION ** 2
    );
    this.weights = shares.map((share, size) =>
      this.#targets[size] &&
      this.windows[size] / (this.#targets[size] * share * (1 + 10 * share + 30 * share ** 2))
    );
    this.#estimates.clear();
  }

  /** The fit of a subset to all windows, corrected for noise. */
  estimate(subset: Subset): Estimate | undefined {
    const { target, terms } = this.#model;
    if (!this.#estimates.has(subset.join())) {
      const weights = target.map(() => this.weights);
      const chosen = subset.map((place) => terms[place]);
      this.#estimates.set(subset.join(), estimate(this.#weak, { target, terms: chosen, weights }));
    }
    return this.#estimates.get(subset.join());
  }
}

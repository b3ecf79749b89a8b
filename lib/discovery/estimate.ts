import { mean, standardDeviation } from "../numerics/statistics.ts";
import { concatenate, dot } from "../numerics/vectors.ts";
import {
  combine,
  combineMatrices,
  gramMatrix,
  leastSquares,
  type Matrix,
  planCholeskySolve,
} from "../numerics/matrix.ts";
import type { Sum } from "../equations/terms.ts";
import type { WeakForm } from "./weak_form.ts";
import { SIZE_COUNT } from "./windows.ts";

/** An error under this share of the noise's shows that what was taken for noise is fine detail. */
const LEAST_NOISE_SHARE = 0.2;
/** What noise may account for: this many times its mean error, as its level is estimated, plus so many deviations. */
const NOISE_MARGIN = { factor: 1.15, deviations: 4 };

/** Real equations, each a target that equals a combination of terms. */
export interface LinearModel {
  /** One sum an equation. */
  readonly target: readonly Sum[];
  /** For each coefficient, one sum an equation. */
  readonly terms: readonly (readonly Sum[])[];
  /** For each equation, the weight of the squared errors of each size of window. */
  readonly weights: readonly (readonly number[])[];
}

/** A fit. All errors are weighted sums of squares. */
export interface Estimate {
  readonly coefficients: readonly number[];
  /** That of the coefficients under the data's noise. */
  readonly noiseCovariance: Matrix;
  /** The same, widened by how far the unexplained error could move them. */
  readonly covariance: Matrix;
  readonly error: number;
  /** What each draw of noise alone leaves. */
  readonly noiseErrors: readonly number[];
  /** The part of the error that noise cannot account for. */
  readonly unexplained: number;
  /** The square of the target, less its noise. */
  readonly signal: number;
}

/** Relative errors below this are those of quadrature and rounding, whatever the data. */
export const PRECISION = 1e-5;

/** The error of one size of window beyond what draws of noise leave, with room for chance and for the noise's level. */
function beyondNoise(error: number, drawn: readonly number[]): number {
  if (drawn.length === 0 || error < LEAST_NOISE_SHARE * mean(drawn)) return error;
  return Math.max(
    0,
    error - NOISE_MARGIN.factor * mean(drawn) - NOISE_MARGIN.deviations * standardDeviation(drawn),
  );
}

/** The column of each term: its averages in each equation, weighted. With `draw`, how that noise changes them. */
export function weighColumns(
  weak: WeakForm,
  { terms, weights }: Pick<LinearModel, "terms" | "weights">,
  draw?: number,
): Matrix {
  const columns = draw === undefined ? weak.columns(terms.flat()) : weak.disturbances(terms.flat(), draw);
  const roots = weights.map((own) => own.map(Math.sqrt));
  return terms.map((_, i) => {
    const parts = columns.slice(i * roots.length, (i + 1) * roots.length);
    parts.forEach((part, equation) => {
      for (let row = 0; row < part.length; row++) part[row] *= roots[equation][weak.sizes[row]];
    });
    return parts.length === 1 ? parts[0] : concatenate(parts);
  });
}

/**
 * Least squares, corrected for noise in the columns, which would shrink the coefficients of high derivatives.
 * Draws of simulated noise give that correction and the covariance, so overlapping windows are not counted as
 * independent. Undefined if the terms cannot be told from each other or from their noise.
 */
export function estimate(weak: WeakForm, { target, terms, weights }: LinearModel): Estimate | undefined {
  const all = { terms: [...terms, target], weights };
  const columns = weighColumns(weak, all);
  const draws = Array.from({ length: weak.draws }, (_, draw) => weighColumns(weak, all, draw));
  const gram = combineMatrices([columns, ...draws].map(gramMatrix), [
    1,
    ...draws.map(() => -1 / draws.length),
  ]);
  const solution = leastSquares(gram);
  if (!solution) return undefined;

  const bySize = (residuals: Float64Array): number[] => {
    const squares = new Array(SIZE_COUNT).fill(0);
    for (let row = 0; row < residuals.length; row++) {
      squares[weak.sizes[row % weak.sizes.length]] += residuals[row] ** 2;
    }
    return squares;
  };
  const total = (parts: number[]): number => parts.reduce((a, b) => a + b);
  const errors = bySize(combine(columns, solution));
  const drawnResiduals = draws.map((draw) => combine(draw, solution));
  const drawnErrors = drawnResiduals.map(bySize);
  const unexplained = total(
    errors.map((error, size) => beyondNoise(error, drawnErrors.map((own) => own[size]))),
  );

  const solve = planCholeskySolve(gram.slice(0, -1))!;
  const signal = Math.max(0, gram.at(-1)!.at(-1)!);
  const shifts = drawnResiduals.map((residuals) => solve(columns.map((column) => dot(column, residuals))));
  // Dividing by two fewer than the draws gives the variance of Student's t, as befits an estimated error.
  const noiseCovariance = gramMatrix(
    terms.map((_, i) => new Float64Array(shifts.map((shift) => shift[i] / Math.sqrt(shifts.length - 2)))),
  );
  const inverse = terms.map((_, i) => solve(terms.map((_, j) => Number(i === j))));
  return {
    coefficients: solution.slice(0, -1),
    noiseCovariance,
    covariance: combineMatrices([noiseCovariance, inverse], [1, unexplained + PRECISION ** 2 * signal]),
    error: total(errors),
    noiseErrors: drawnErrors.map(total),
    unexplained,
    signal,
  };
}

/** The error that noise cannot account for, as a share of the time derivative. */
export function measureMisfit({ unexplained, signal }: Estimate): number {
  return unexplained && Math.sqrt(unexplained / signal);
}

// What a fit leaves over, and whether further terms would explain it. This is Rao's score test: it asks how well a
// term lines up with the remainder, beside how well it lines up with draws of noise, and so needs no new fit.
import type { Sum } from "../equations/terms.ts";
import {
  addScaled,
  combine,
  combineMatrices,
  DEPENDENT,
  gramMatrix,
  type Matrix,
  planCholeskySolve,
} from "../numerics/matrix.ts";
import { mean } from "../numerics/statistics.ts";
import { dot } from "../numerics/vectors.ts";
import { type Estimate, estimate, type LinearModel, PRECISION, weighColumns } from "./estimate.ts";
import { LIBRARY_DRAWS } from "./regression.ts";
import type { WeakForm } from "./weak_form.ts";

/** A term that a fit lacks. */
export interface Probe {
  /** One sum an equation. */
  readonly sums: readonly Sum[];
  /** A factor on it in each window, where its coefficient varies. */
  readonly profile?: Float64Array;
}

/** What adding a term to a fit would do. */
export interface Score {
  /** Its coefficient, and that coefficient's uncertainty: infinite if the data says nothing of it. */
  readonly coefficient: number;
  readonly uncertainty: number;
  /** How far the coefficient is from zero, in standard errors under the noise. Infinite without noise. */
  readonly significance: number;
  /** The squared error that it would remove. */
  readonly gain: number;
  /** The most squared error that it could remove, for all that the data says. */
  readonly mostGain: number;
  /** The square of the term itself, with a coefficient of 1. */
  readonly size: number;
}

/** A column as measured, followed by how each of a few draws of noise changes it. */
type Versions = readonly Float64Array[];

/** The level of the noise is known to a few per cent, and so is the bias that it causes. */
const BIAS_ERROR = 0.05;
/** The data rules out a coefficient that is so many uncertainties from the one that fits. */
export const RULED_OUT = 3;
const NOTHING_KNOWN = { coefficient: 0, uncertainty: Infinity, significance: 0, gain: 0, mostGain: 0 };

/** The product of two columns, less what their noise adds to it. */
function cleanDot([a, ...aNoise]: Versions, [b, ...bNoise]: Versions): number {
  return aNoise.reduce((sum, draw, i) => sum - dot(draw, bNoise[i]) / aNoise.length, dot(a, b));
}

export class Remainder {
  readonly model: LinearModel;
  readonly estimate: Estimate;
  readonly #weak: WeakForm;
  /** The fitted terms' columns, by version. */
  readonly #fitted: readonly Matrix[];
  readonly #solve: (right: ArrayLike<number>) => Float64Array;
  /** The target less the fit, followed by the same for every draw of noise. */
  readonly #residuals: Versions;

  /** Undefined if the terms cannot be fitted. */
  static of(weak: WeakForm, model: LinearModel): Remainder | undefined {
    const fit = estimate(weak, model);
    return fit && new Remainder(weak, model, fit);
  }

  private constructor(weak: WeakForm, model: LinearModel, fit: Estimate) {
    this.#weak = weak;
    this.model = model;
    this.estimate = fit;
    const all = { ...model, terms: [...model.terms, model.target] };
    const versions = [undefined, ...new Array(weak.draws).keys()].map((draw) =>
      weighColumns(weak, all, draw)
    );
    this.#residuals = versions.map((columns) => combine(columns, [...fit.coefficients.map((c) => -c), 1]));
    const fitted = versions.map((columns) => columns.slice(0, -1));
    this.#fitted = fitted.slice(0, 1 + LIBRARY_DRAWS);
    const weights = fitted.map((_, version) => version === 0 ? 1 : -1 / weak.draws);
    this.#solve = planCholeskySolve(combineMatrices(fitted.map(gramMatrix), weights))!;
  }

  /** What each probe would do if it alone were added. */
  score(probes: readonly Probe[]): Score[] {
    return this.#measure(probes).map(({ versions, size }) => this.#scoreColumn(versions, size));
  }

  /** The `count` probes that remove most, added one after another, and what each does beside the earlier ones. */
  scoreBest<P extends Probe>(probes: readonly P[], count: number): (Score & { probe: P })[] {
    const columns = this.#measure(probes);
    const taken: (Score & { probe: P })[] = [];
    while (taken.length < count && probes.length > 0) {
      const scores = columns.map(({ versions, size }) => this.#scoreColumn(versions, size));
      const merits = scores.map(({ gain, significance }) => significance === Infinity ? gain : significance);
      const best = merits.indexOf(Math.max(...merits));
      if (!(merits[best] > 0)) break;
      taken.push({ ...scores[best], probe: probes[best] });
      const added = columns[best].versions.map((version) => version.slice());
      const square = dot(added[0], added[0]);
      for (const { versions } of columns) {
        const share = dot(versions[0], added[0]) / square;
        versions.forEach((version, i) => addScaled(version, added[i], -share));
      }
    }
    return taken;
  }

  /** The part of each probe's column that the fitted terms cannot imitate, and the square of the whole. */
  #measure(probes: readonly Probe[]): { versions: Versions; size: number }[] {
    const terms = { terms: probes.map(({ sums }) => sums), weights: this.model.weights };
    const measured = this.#fitted.map((_, version) =>
      weighColumns(this.#weak, terms, version === 0 ? undefined : version - 1)
    );
    return probes.map(({ profile }, place) => {
      const versions = measured.map((columns) => columns[place]);
      for (const version of profile ? versions : []) {
        for (let row = 0; row < version.length; row++) version[row] *= profile![row % profile!.length];
      }
      const size = dot(versions[0], versions[0]);
      const shares = this.#solve(
        this.model.terms.map((_, term) => cleanDot(versions, this.#fitted.map((columns) => columns[term]))),
      );
      shares.forEach((share, term) =>
        versions.forEach((version, i) => addScaled(version, this.#fitted[i][term], -share))
      );
      return { versions, size };
    });
  }

  #scoreColumn(versions: Versions, size: number): Score {
    const [column, ...columnNoise] = versions;
    const [residual, ...residualNoise] = this.#residuals;
    const square = dot(column, column);
    if (!(square > 100 * DEPENDENT * size)) return { ...NOTHING_KNOWN, size };
    const overlap = cleanDot(versions, this.#residuals);
    const bias = dot(column, residual) - overlap;
    const byChance = residualNoise.map((draw) => dot(column, draw) ** 2);
    // The bias comes from a few draws, and noise that meets itself scatters more than two unrelated draws do.
    const ofBias = columnNoise.map((draw, i) => dot(draw, residualNoise.at(-1 - i)!) ** 2);
    const { unexplained, signal } = this.estimate;
    const variance = byChance.length &&
      mean(byChance) * byChance.length / (byChance.length - 2) + mean(ofBias) + (BIAS_ERROR * bias) ** 2;
    const cleanSquare = cleanDot(versions, versions);
    const gain = overlap ** 2 / square;
    const significance = variance ? Math.abs(overlap) / Math.sqrt(variance) : Infinity;
    if (cleanSquare <= 0) return { ...NOTHING_KNOWN, significance, gain, size };
    const left = Math.max(0, unexplained - gain) + PRECISION ** 2 * signal;
    const uncertainty = Math.sqrt(variance + left * cleanSquare) / cleanSquare;
    const coefficient = overlap / cleanSquare;
    const mostGain = (Math.abs(coefficient) + RULED_OUT * uncertainty) ** 2 * cleanSquare;
    return { coefficient, uncertainty, significance, gain, mostGain, size };
  }
}

import { realFft, spectrumSize } from "../numerics/fft.ts";
import { derivativeFactors, multiply, seriesNorm } from "../numerics/series.ts";
import { mean } from "../numerics/statistics.ts";
import { type Grid, planPointwise } from "./pointwise.ts";
import {
  dampingSign,
  degreeOf,
  fluxOf,
  highestOrder,
  type Monomial,
  orderOf,
  partialDerivative,
} from "./polynomial.ts";

/**
 * The method of lines: an equation on one grid, as the ODE c' = linear · c + nonlinear(c) for its series.
 * Parts of the nonlinear terms that act like constant-coefficient ones can be moved into `linear`.
 */
export class System {
  /** The diagonal linear operator, interleaved (re, im). */
  readonly linear: Float64Array;
  /** The grid values that have been transformed or multiplied so far: a measure of time spent. */
  work = 0;
  readonly #terms: readonly Monomial[];
  readonly #nonlinearTerms: readonly Monomial[];
  readonly #pointwise: (series: Float64Array) => Float64Array;
  readonly #conservative: boolean;
  readonly #cost: number;
  readonly #slope: Float64Array;
  readonly #whole: Float64Array;
  readonly #coefficientFields = new Map<number, (series: Float64Array) => Float64Array>();
  #shifts: number[] = [];
  #shift: Float64Array | undefined;

  constructor(terms: readonly Monomial[], readonly grid: Grid) {
    this.#terms = terms;
    this.#nonlinearTerms = terms.filter((term) => degreeOf(term) !== 1);
    // In flux form the mean is conserved exactly, and u u_x needs one inverse transform instead of two.
    const flux = fluxOf(this.#nonlinearTerms), evaluated = flux ?? this.#nonlinearTerms;
    this.#conservative = flux !== undefined;
    this.#pointwise = planPointwise(evaluated, grid, (order) => this.#factors(order));
    const factors = evaluated.reduce((sum, term) => sum + degreeOf(term), 0);
    this.#cost = grid.points * (1 + highestOrder(evaluated) / 2 + factors / 16);
    this.#slope = derivativeFactors(1, grid.modes, grid.length);
    this.#whole = new Float64Array(spectrumSize(grid.points));
    this.linear = this.#symbol(this.#linearCoefficients());
  }

  #factors(order: number): Float64Array {
    return this.grid.stencil?.(order) ?? derivativeFactors(order, this.grid.modes, this.grid.length);
  }

  #linearCoefficients(): number[] {
    const coefficients = Array<number>(highestOrder(this.#terms) + 2).fill(0);
    for (const term of this.#terms) if (degreeOf(term) === 1) coefficients[orderOf(term)] += term.coefficient;
    return coefficients;
  }

  #symbol(coefficients: readonly number[]): Float64Array {
    const symbol = new Float64Array(2 * this.grid.modes);
    coefficients.forEach((coefficient, order) => {
      if (coefficient === 0) return;
      const factors = this.#factors(Math.max(0, order - 1));
      if (order > 0) multiply(factors, this.#slope, factors);
      for (let i = 0; i < symbol.length; i++) symbol[i] += coefficient * factors[i];
    });
    return symbol;
  }

  /** What the nonlinear terms put in front of one derivative of a small disturbance, at each point. */
  #coefficientField(order: number, series: Float64Array): Float64Array {
    if (!this.#coefficientFields.has(order)) {
      const terms = partialDerivative(this.#nonlinearTerms, order);
      this.#coefficientFields.set(order, planPointwise(terms, this.grid, (order) => this.#factors(order)));
    }
    return this.#coefficientFields.get(order)!(series);
  }

  /** Writes the nonlinear part of c' to `out`. */
  nonlinear(series: Float64Array, out: Float64Array): void {
    this.work += this.#cost;
    realFft(this.grid.points).forward(this.#pointwise(series), out);
    if (this.#conservative) {
      const slope = this.#slope;
      for (let i = 0; i < out.length; i += 2) {
        const re = out[i], wave = slope[i + 1];
        out[i] = -wave * out[i + 1];
        out[i + 1] = wave * re;
      }
    }
    const shift = this.#shift;
    if (!shift) return;
    for (let i = 0; i < out.length; i += 2) {
      out[i] -= shift[i] * series[i] - shift[i + 1] * series[i + 1];
      out[i + 1] -= shift[i] * series[i + 1] + shift[i + 1] * series[i];
    }
  }

  /** The size that the modes beyond the grid's would reach within `time`, had they been kept. */
  truncationError(series: Float64Array, time: number): number {
    const { points, modes, length } = this.grid;
    realFft(points).forward(this.#pointwise(series), this.#whole);
    const forcing = seriesNorm(this.#whole, modes) * (this.#conservative ? 2 * Math.PI * modes / length : 1);
    return forcing / (1 / time + Math.hypot(this.linear[2 * modes - 2], this.linear[2 * modes - 1]));
  }

  /** Whether the highest derivative has a coefficient that depends on u, as in (u u_x)_x. */
  get quasilinear(): boolean {
    const order = highestOrder(this.#terms);
    return order >= 2 && highestOrder(this.#nonlinearTerms) === order;
  }

  /** Whether the highest derivative clearly feeds short waves somewhere, so that no grid would do. */
  isIllPosed(series: Float64Array): boolean {
    const order = highestOrder(this.#terms), constant = this.#linearCoefficients()[order];
    if (order < 2) return false;
    const damping = this.#coefficientField(order, series).map((value) =>
      dampingSign(order) * (value + constant)
    );
    return damping.reduce((a, b) => Math.min(a, b)) < -0.05 * damping.reduce((a, b) => Math.max(a, b), 0);
  }

  /**
   * Moves the mean advection, and the stiff part of a quasilinear term, into `linear`; without that an
   * explicit step would shrink with a power of the grid spacing. Returns whether `linear` changed.
   */
  stabilise(series: Float64Array): boolean {
    const coefficients = this.#linearCoefficients(), shifts = coefficients.map(() => 0);
    const speeds = this.#coefficientField(1, series), speed = mean(speeds);
    if (Math.abs(speed) > 1e-3 * mean(speeds.map(Math.abs))) shifts[1] = speed;
    const order = this.quasilinear ? highestOrder(this.#terms) : 1;
    if (order > 1) {
      const field = this.#coefficientField(order, series), sign = dampingSign(order);
      const low = field.reduce((a, b) => Math.min(a, b)), high = field.reduce((a, b) => Math.max(a, b));
      // Leaning towards the strongest damping keeps what remains explicit smaller than the shift.
      shifts[order] = (low + high) / 2 + sign * (high - low) / 8;
    }
    if (Math.abs(shifts[order] - (this.#shifts[order] ?? 0)) <= 0.05 * Math.abs(shifts[order])) return false;
    this.#shifts = shifts;
    this.#shift = this.#symbol(shifts);
    this.linear.set(this.#symbol(coefficients.map((coefficient, i) => coefficient + shifts[i])));
    return true;
  }
}

/** Advances a series in place by one step of a fixed size. A step that fails leaves NaN. */
export type Step = (series: Float64Array) => void;

/** A one-step method in time. */
export interface Method {
  /** The order of convergence. */
  readonly order: number;
  /** Prepares steps of size `step`. An implicit method solves its stages well within `tolerance`. */
  plan(system: System, step: number, tolerance: number): Step;
}

import { seriesSize } from "../numerics/grid_series.ts";
import { termDegree } from "../equations/system.ts";
import { InputError } from "../support/errors.ts";
import type { Dynamics } from "./dynamics.ts";
import { Fields } from "./fields.ts";
import { Gauge } from "./gauge.ts";
import { type Mesh, modesOf, multipliersOn } from "./mesh.ts";
import { addImage, type Operator, place, setImage } from "./operator.ts";
import { transformCount } from "./products.ts";
import { Stabiliser } from "./stabiliser.ts";
import { Symbols } from "./symbols.ts";
import { scaled, type Sum } from "./terms.ts";
import { planTruncation, type Truncation } from "./truncation.ts";

/** The work of one evaluation of the nonlinear terms, for each point. */
function costOf({ constraintProducts, evolutionProducts, firstWave }: Dynamics): number {
  const products = [...constraintProducts, ...evolutionProducts];
  const factors = products.flatMap(({ terms }) => terms).reduce((sum, term) => sum + termDegree(term), 0);
  return Math.max(1, transformCount(products, firstWave) / 2) + factors / 16;
}

/**
 * The method of lines: a system on one mesh, as the ODE c' = linear · c + nonlinear(c) for the stacked series of
 * its components. Parts of the nonlinear terms that act like constant-coefficient ones can be moved into `linear`.
 */
export class Ode {
  /** The linear operator. */
  linear: Operator = [];
  /** Its diagonal, stacked like the series. */
  readonly diagonal: Float64Array;
  readonly gauge: Gauge;
  /** The grid values that have been transformed or multiplied so far: a measure of time spent. */
  work = 0;
  readonly #dynamics: Dynamics;
  readonly #symbols: Symbols;
  readonly #fields: Fields;
  readonly #stabiliser: Stabiliser;
  readonly #ofProducts: Operator;
  readonly #cost: number;
  readonly #scratch: Float64Array[] = [];
  #shifts: readonly Sum[] = [];
  /** Takes back from the nonlinear part what has been moved into the linear one. */
  #unshift: Operator = [];
  #truncation: Truncation | undefined;

  constructor(dynamics: Dynamics, readonly mesh: Mesh) {
    const { exact, atPoints, ofFlux } = multipliersOn(mesh);
    this.#dynamics = dynamics;
    this.#symbols = new Symbols(dynamics, ofFlux);
    if (this.#symbols.singular.length > 0) {
      throw new InputError(
        "The operator in front of the time derivative vanishes for a wave that fits this period, so that " +
          "wave's evolution is undetermined. Change the period or the operator.",
      );
    }
    const linear = this.#symbols.linear();
    const ofProducts = this.#symbols.ofProducts(exact);
    this.#ofProducts = ofProducts.rates;
    this.#fields = new Fields(dynamics, mesh, atPoints, {
      linear: linear.auxiliaries,
      ofProducts: ofProducts.auxiliaries,
    });
    this.#stabiliser = new Stabiliser(dynamics, this.#fields.sources);
    this.#cost = this.#fields.sources.points * costOf(dynamics);
    this.gauge = new Gauge(dynamics, mesh);
    this.diagonal = new Float64Array(dynamics.components * seriesSize(modesOf(mesh)));
    this.#setLinear(linear.rates);
  }

  #setLinear(linear: Operator): void {
    this.linear = linear;
    place(linear, { diagonal: this.diagonal.fill(0), cross: [] });
  }

  /** Whether the linear operator couples components. */
  get coupled(): boolean {
    return this.linear.some(({ row, column }) => row !== column);
  }

  /** Whether a highest derivative has a coefficient that depends on the solution, as in (u u_x)_x. */
  get quasilinear(): boolean {
    return this.#stabiliser.quasilinear;
  }

  /** At least `count` arrays like the series, which all steps share. */
  scratch(count: number): Float64Array[] {
    while (this.#scratch.length < count) this.#scratch.push(new Float64Array(this.diagonal.length));
    return this.#scratch;
  }

  /** Writes the nonlinear part of c' to `out`. */
  nonlinear(series: Float64Array, out: Float64Array): void {
    this.work += this.#cost;
    this.#fields.multiply(series);
    setImage(this.#ofProducts, this.#fields.products, out);
    addImage(this.#unshift, series, out);
  }

  /**
   * For each axis and each quantity, the size that the modes beyond the mesh's would reach within `time`, from
   * the state that `nonlinear` was last given.
   */
  truncationErrors(time: number): number[][] {
    this.#truncation ??= planTruncation(this.#dynamics, this.mesh, this.#shifts);
    return this.#truncation(this.#fields.values, time);
  }

  /** Whether a highest derivative clearly feeds short waves somewhere, so that no mesh would do. */
  isIllPosed(series: Float64Array): boolean {
    if (!this.quasilinear) return false;
    this.#fields.load(series);
    return this.#stabiliser.isIllPosed();
  }

  /** Moves the mean advection and the stiff part of quasilinear terms into `linear`. Says whether it changed. */
  stabilise(series: Float64Array): boolean {
    this.#fields.load(series);
    const shifts = this.#stabiliser.update();
    if (!shifts) return false;
    this.#shifts = shifts;
    this.#truncation = undefined;
    this.#unshift = this.#symbols.responseTo(shifts.map((terms) => scaled(terms, -1))).rates;
    this.#setLinear(this.#symbols.linear(shifts).rates);
    return true;
  }
}

/**
 * Advances the stacked series in place by one step of a fixed size. A step that fails leaves NaN. Giving the
 * nonlinear `rate` at the start saves its evaluation.
 */
export type Step = (series: Float64Array, rate?: Float64Array) => void;

/** A one-step method in time. */
export interface Method {
  /** The order of convergence. */
  readonly order: number;
  /** Prepares steps of size `step`. An implicit method solves its stages well within `tolerance`. */
  plan(ode: Ode, step: number, tolerance: number): Step;
}

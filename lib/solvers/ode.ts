import type { Operator } from "../equations/operator.ts";
import { LinearSymbol } from "../equations/symbol.ts";
import { scaled, type Sum } from "../equations/terms.ts";
import { addComplexProduct, copy } from "../numerics/array_kernels.ts";
import { seriesSize } from "../numerics/grid_series.ts";
import { type Block, type Task, Workspace } from "../numerics/workspace.ts";
import { InputError } from "../support/errors.ts";
import { ErrorMeasure } from "./error_measure.ts";
import { Fields } from "./fields.ts";
import { keptModes, type Mesh, multipliersOn, steppingMesh } from "./mesh.ts";
import { type Distinct, findDistinct, planImages, writeEntries } from "./operator.ts";
import { transformCount } from "./products.ts";
import { listProductTerms, type SplitSystem } from "./split_system.ts";
import { Stabiliser } from "./stabiliser.ts";
import { planPowers, planTruncation, type Powers, type Truncation } from "./truncation.ts";

/** The work of one evaluation of the nonlinear terms, for each point. */
function estimateCost({ constraintProducts, evolutionProducts, firstWave }: SplitSystem): number {
  const products = [...constraintProducts, ...evolutionProducts];
  const factors = products.flatMap(({ terms }) => terms).reduce(
    (sum, term) => sum + term.factors.reduce((count, { power }) => count + Math.abs(power), 0),
    0,
  );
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
  readonly measure: ErrorMeasure;
  /** The grid values that have been transformed or multiplied so far: a measure of time spent. */
  work = 0;
  /** `evaluate` reads the stacked series in `state`, and writes the nonlinear part of c' to `rate`. */
  readonly state: Block;
  readonly rate: Block;
  readonly #system: SplitSystem;
  readonly #symbol: LinearSymbol;
  readonly #fieldsOn: (mesh: Mesh) => Fields;
  readonly #fields: Fields;
  readonly #stabiliser: Stabiliser;
  readonly #constrain: () => void;
  readonly #multiply: () => void;
  readonly #cost: number;
  readonly #scratch: Float64Array[] = [];
  #shifts: readonly Sum[] = [];
  /** Takes back from the nonlinear part what has been moved into the linear one. */
  #unshift: (() => void) | undefined;
  /** The entries of that operator, by row and column. Their blocks are reused, since a workspace frees nothing. */
  readonly #unshifts = new Map<string, { block: Block; task: Task }>();
  #distinct: Distinct | undefined;
  #powers: (() => Powers) | undefined;
  #truncation: Truncation | undefined;

  constructor(system: SplitSystem, readonly mesh: Mesh, readonly workspace: Workspace = new Workspace()) {
    const { exact, atPoints, ofFlux } = multipliersOn(mesh);
    this.#system = system;
    this.#symbol = new LinearSymbol(system, ofFlux);
    if (this.#symbol.singular.length > 0) {
      throw new InputError(
        "The operator in front of the time derivative vanishes for a wave that fits this period, so that " +
          "wave's evolution is undetermined. Change the period or the operator.",
      );
    }
    const linear = this.#symbol.linear();
    const ofProducts = this.#symbol.responseTo(listProductTerms(system), exact);
    const constraints = { linear: linear.auxiliaries, ofProducts: ofProducts.auxiliaries };
    this.#fieldsOn = (own) => new Fields(workspace, system, own, atPoints, constraints);
    this.#fields = this.#fieldsOn(steppingMesh(mesh));
    const size = seriesSize(keptModes(mesh));
    const { state, products, constrain } = this.#fields;
    this.state = state;
    this.rate = workspace.allocate(state.length);
    const rows = Array.from({ length: system.components }, (_, row) => this.rate.part(row, size));
    this.#constrain = workspace.program(constrain);
    this.#multiply = workspace.program([
      ...constrain,
      ...this.#fields.planSeries(),
      ...planImages([[ofProducts.rates, products]], rows),
    ]);
    this.#stabiliser = new Stabiliser(system, this.#fields.sources);
    this.#cost = this.#fields.sources.points * estimateCost(system);
    this.measure = new ErrorMeasure(system, mesh);
    this.diagonal = new Float64Array(state.length);
    this.#setLinear(linear.rates);
  }

  #setLinear(linear: Operator): void {
    this.linear = linear;
    this.#distinct = undefined;
    writeEntries(linear, { diagonal: this.diagonal.fill(0), cross: [] });
  }

  /** The diagonal without repeats, of which a grid of several axes has many. A coupled operator's is left whole. */
  get distinct(): Distinct {
    return this.#distinct ??= findDistinct(this.diagonal, !this.coupled);
  }

  /** Whether `stabilise` has changed the linear operator. */
  get shifted(): boolean {
    return this.#shifts.length > 0;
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

  evaluate(): void {
    this.work += this.#cost;
    this.#multiply();
    this.#unshift?.();
  }

  /** Writes the nonlinear part of c' to `out`. */
  nonlinear(series: Float64Array, out: Float64Array): void {
    this.state.values.set(series);
    this.evaluate();
    out.set(this.rate.values);
  }

  /** The series of each auxiliary, for the stacked series of the components. */
  solveAuxiliaries(series: Float64Array): Float64Array[] {
    this.state.values.set(series);
    // A pressure follows from the products of the evolution, so they come first.
    this.#multiply();
    this.#constrain();
    return this.#fields.auxiliaries.map((block) => block.values);
  }

  #load(series: Float64Array): void {
    this.state.values.set(series);
    this.#constrain();
  }

  #setUnshift(operator: Operator): void {
    const unshifts = this.#unshifts;
    const known = unshifts.size;
    for (const { block } of unshifts.values()) block.values.fill(0);
    for (const { row, column, values } of operator) {
      const { length } = values;
      const key = `${row},${column}`;
      if (!unshifts.has(key)) {
        const block = this.workspace.allocate(length);
        const [input, out] = [this.state.part(column, length), this.rate.part(row, length)];
        unshifts.set(key, { block, task: [addComplexProduct, block.vectors, out, block, input] });
      }
      unshifts.get(key)!.block.values.set(values);
    }
    if (unshifts.size > known) {
      this.#unshift = this.workspace.program([...unshifts.values()].map(({ task }) => task));
    }
  }

  #planPowers(): () => Powers {
    const { workspace, mesh, state } = this;
    if (mesh.axes.length === 1 && !mesh.aliasedShape) {
      return planPowers(workspace, mesh, this.#fields.values, this.#fields.anyOrder);
    }
    const unaliased = this.#fieldsOn(mesh);
    const load: Task = [copy, state.vectors, unaliased.state, state];
    const multiply = workspace.program([load, ...unaliased.constrain, ...unaliased.planValues()]);
    const powers = planPowers(workspace, mesh, unaliased.values, unaliased.anyOrder);
    return () => {
      multiply();
      return powers();
    };
  }

  /**
   * For each axis and each quantity, the size that the modes beyond the mesh's would reach within `time`, from
   * the state that `nonlinear` was last given.
   */
  truncationErrors(time: number): number[][] {
    this.#truncation ??= planTruncation(this.#system, this.mesh, this.#shifts);
    this.#powers ??= this.#planPowers();
    return this.#truncation(this.#powers(), time);
  }

  /** Whether a highest derivative clearly feeds short waves somewhere, so that no mesh would do. */
  isIllPosed(series: Float64Array): boolean {
    if (!this.quasilinear) return false;
    this.#load(series);
    return this.#stabiliser.isIllPosed();
  }

  /** Moves the mean advection and the stiff part of quasilinear terms into `linear`. Says whether it changed. */
  stabilise(series: Float64Array): boolean {
    this.#load(series);
    const shifts = this.#stabiliser.update();
    if (!shifts) return false;
    this.#shifts = shifts;
    this.#truncation = undefined;
    this.#setUnshift(this.#symbol.responseTo(shifts.map((terms) => scaled(terms, -1))).rates);
    this.#setLinear(this.#symbol.linear(shifts).rates);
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

// The engine behind every time-stepping solver: it chooses the step and the grid from error estimates.
import { modesNeeded, seriesDistance, seriesNorm, withModes } from "../numerics/series.ts";
import { DivergenceError } from "../support/errors.ts";
import type { Grid } from "./pointwise.ts";
import { degreeOf, instabilityOf, type Monomial } from "./polynomial.ts";
import { type Method, type Step, System } from "./system.ts";

/** What a march is asked to do. */
export interface MarchSettings {
  readonly terms: readonly Monomial[];
  readonly method: Method;
  readonly length: number;
  readonly startTime: number;
  /** The whole time that will be covered. */
  readonly duration: number;
  readonly tolerance: number;
  readonly maxWork: number;
  /** The most points that a chosen grid may have. */
  readonly maxPoints: number;
  /** A grid to keep, instead of choosing one. */
  readonly grid?: Grid;
}

/** The most steps between two error estimates. */
const BLOCK = 16;
/** Truncation does not add up step by step as the error in time does, so it may be this much larger. */
const TRUNCATION_ALLOWANCE = 10;
const FEWEST_POINTS = 64;
const MOST_STRICTNESS = 1000;

/** A solution on its way forward in time. */
export class March {
  /** The solution now. */
  series: Float64Array;
  readonly #settings: MarchSettings;
  readonly #degree: number;
  readonly #fewestModes: number;
  readonly #growth: number;
  readonly #plans = new Map<number, Step>();
  #system!: System;
  #step = Infinity;
  #elapsed = 0;
  #work = 0;
  #blocksOnGrid = 0;

  constructor(series: Float64Array, settings: MarchSettings) {
    this.series = series;
    this.#settings = settings;
    this.#degree = Math.max(1, ...settings.terms.map(degreeOf));
    const unstable = instabilityOf(
      settings.terms,
      settings.length,
      settings.maxPoints / (2 * this.#degree + 4),
    );
    // However small the unstable modes are now, they must not be cut off.
    this.#fewestModes = this.#degree === 1 ? series.length / 2 : 2 * unstable.modes;
    this.#growth = unstable.growth;
    const negligible = this.#tolerance * seriesNorm(series);
    this.#useGrid(settings.grid ?? this.#gridFor(modesNeeded(series, negligible)));
    this.#requireWellPosed();
  }

  /**
   * The error allowed in a step now. An instability amplifies early errors the most, and a step's cost
   * goes only as the fifth root of its error, so it pays to be strictest at the start.
   */
  get #tolerance(): number {
    const { tolerance, duration } = this.#settings;
    const strictness = Math.exp(this.#growth * (duration - this.#elapsed) / 4);
    return Math.max(1e-14, tolerance / Math.min(strictness, MOST_STRICTNESS));
  }

  /** The smallest grid of 2ⁿ or 3·2ⁿ points on which products of `modes` modes are free of aliasing. */
  #gridFor(modes: number): Grid {
    const modesOn = (points: number) => Math.floor((points - 1) / (this.#degree + 1)) + 1;
    let points = FEWEST_POINTS;
    while (modesOn(points) < Math.max(modes, this.#fewestModes)) points *= points % 3 === 0 ? 4 / 3 : 3 / 2;
    points = Math.round(points);
    return { points, modes: modesOn(points), length: this.#settings.length };
  }

  #useGrid(grid: Grid): void {
    this.series = withModes(this.series, grid.modes);
    this.#system = new System(this.#settings.terms, grid);
    this.#system.stabilise(this.series);
    this.#plans.clear();
    this.#blocksOnGrid = 0;
  }

  #plan(step: number): Step {
    let plan = this.#plans.get(step);
    if (plan) return plan;
    if (this.#plans.size >= 16) this.#plans.clear();
    this.#plans.set(step, plan = this.#settings.method.plan(this.#system, step, this.#tolerance));
    return plan;
  }

  #fail(what: string, remedy: string): never {
    const time = Number((this.#settings.startTime + this.#elapsed).toPrecision(5));
    throw new DivergenceError(`The solve stopped at t = ${time}: ${what}. ${remedy}.`);
  }

  #requireWellPosed(): void {
    if (!this.#system.isIllPosed(this.series)) return;
    this.#fail(
      "the highest derivative has the sign of backward diffusion for these values of u, which is ill-posed",
      "Try an initial condition that keeps its coefficient of one sign, for instance with a positive offset",
    );
  }

  /** Fails if the step has collapsed, or once a fair sample of the work shows that it will be too much. */
  #requireProgress(): void {
    const { duration, maxWork, tolerance } = this.#settings;
    this.#work += this.#system.work;
    this.#system.work = 0;
    if (this.#step < 1e-12 * this.#elapsed || this.#step < 1e-30 * duration) {
      this.#fail(
        `the solution blows up (its root mean square is ${seriesNorm(this.series).toPrecision(2)})`,
        "Try a shorter time span or a smaller initial condition, and check the equation's signs",
      );
    }
    const covered = Math.max(this.#elapsed / duration, 0.03);
    if (this.#work <= maxWork * covered) return;
    this.#fail(
      `tolerance ${tolerance} needs steps of ${
        this.#step.toPrecision(2)
      } on ${this.#system.grid.points} points, ` +
        `too much work for maxWork = ${maxWork.toExponential()}`,
      "Try a looser tolerance, a shorter time span, a smoother initial condition or a larger maxWork",
    );
  }

  /** Moves to a finer grid if `next` needs one, and says whether it did. */
  #refine(next: Float64Array, step: number, scale: number): boolean {
    const { tolerance, maxPoints, grid } = this.#settings, { modes, points } = this.#system.grid;
    if (grid) {
      if (seriesNorm(next, Math.ceil(2 * modes / 3)) <= 0.01 * scale) return false;
      this.#fail(
        `${points} cells do not resolve the solution`,
        "Try more cells, or stop before a shock forms",
      );
    }
    const allowed = TRUNCATION_ALLOWANCE * this.#tolerance * scale;
    if (this.#degree === 1 || this.#system.truncationError(next, BLOCK * step) <= allowed) return false;
    if (points >= maxPoints) {
      this.#fail(
        `${points} points do not resolve the solution to tolerance ${tolerance}, as when a shock or spike forms`,
        "Try stopping before that time, adding viscosity, a smaller initial condition or a looser tolerance",
      );
    }
    this.#useGrid(this.#gridFor(modes + 1));
    return true;
  }

  #coarsen(scale: number): void {
    if (this.#settings.grid || ++this.#blocksOnGrid % 8 !== 0) return;
    const negligible = TRUNCATION_ALLOWANCE * this.#tolerance * scale / 8;
    const grid = this.#gridFor(modesNeeded(this.series, negligible));
    if (grid.points < this.#system.grid.points) this.#useGrid(grid);
  }

  /** Takes `count` steps, and keeps them if the last two agree with one step of twice the size. */
  #tryBlock(step: number, count: number): boolean {
    const { method } = this.#settings, advance = this.#plan(step), next = this.series.slice();
    for (let i = 2; i < count; i++) advance(next);
    const coarse = next.slice();
    this.#plan(2 * step)(coarse);
    advance(next);
    advance(next);
    const scale = Math.max(seriesNorm(next), 1e-140);
    const ratio = seriesDistance(next, coarse) / (2 ** method.order - 1) / (this.#tolerance * scale);
    const usable = Number.isFinite(ratio) && Number.isFinite(scale);
    this.#step = step *
      (usable ? Math.min(2, Math.max(0.2, 0.85 * ratio ** (-1 / (method.order + 1)))) : 0.3);
    if (!usable || ratio > 1 || this.#refine(next, step, scale)) return false;
    this.series = next;
    this.#elapsed += count * step;
    this.#coarsen(scale);
    if (this.#system.quasilinear) {
      this.#requireWellPosed();
      if (this.#system.stabilise(this.series)) this.#plans.clear();
    }
    return true;
  }

  /** Advances by exactly `time`. */
  advance(time: number): void {
    for (let left = time; left > 0;) {
      const steps = Math.max(2, Math.ceil(left / this.#step)), step = left / steps;
      const count = steps <= 1.5 * BLOCK ? steps : BLOCK;
      if (this.#tryBlock(step, count)) left = (steps - count) * step;
      this.#requireProgress();
    }
  }
}

import { Memo } from "../support/memo.ts";
import type { Method, Ode, Step } from "./ode.ts";

const MOST_PLANS = 16;
/** The most numbers in all the plans that are kept: 256 MiB of them. */
const MOST_NUMBERS = 2 ** 25;

/** Takes blocks of equal steps on one ODE, and gives the means to judge their error. */
export interface Stepper {
  /** The order of the error that it estimates. */
  readonly order: number;
  /** How many times further off the rougher result is than a step's own error. */
  readonly excess: number;
  /** Splits `time` into equal steps of at most `longest`. */
  divide(time: number, longest: number): { count: number; step: number };
  /** Advances the last accepted `series` in place, and returns a rougher result. */
  attempt(series: Float64Array, step: number, count: number, tolerance: number): Float64Array;
  /** If the method damps waves, the series that the result of the last attempt would so lose within `time`. */
  estimateDamping?(series: Float64Array, time: number): Float64Array;
  /** Goes on from the result of the last attempt, which it leaves as the ODE's state. */
  accept(series: Float64Array): void;
}

/** A one-step method, whose last two steps are compared with one of twice the size. */
export class StepDoubling implements Stepper {
  readonly order: number;
  readonly excess: number;
  readonly #method: Method;
  readonly #ode: Ode;
  readonly #plans: Memo<number, Step>;
  /** Whether a plan costs enough to be worth a step somewhat shorter than the error allows. */
  readonly #costly: boolean;
  /** The nonlinear rate of the accepted series. */
  readonly #rate: Float64Array;
  readonly #laterRate: Float64Array;
  readonly #coarse: Float64Array;

  constructor(method: Method, ode: Ode, series: Float64Array) {
    const entries = ode.linear.reduce((sum, { values }) => sum + values.length, 0);
    this.order = method.order;
    this.excess = 2 ** method.order - 1;
    this.#method = method;
    this.#ode = ode;
    const numbers = 8 * (ode.diagonal.length + entries);
    this.#plans = new Memo(Math.min(MOST_PLANS, Math.max(2, Math.floor(MOST_NUMBERS / numbers))));
    this.#costly = ode.coupled;
    [this.#rate, this.#laterRate, this.#coarse] = [0, 1, 2].map(() => new Float64Array(series.length));
    this.accept(series);
  }

  divide(time: number, longest: number): { count: number; step: number } {
    const fewest = Math.max(2, Math.ceil(time / longest));
    if (!this.#costly) return { count: fewest, step: time / fewest };
    for (const step of this.#plans.keys().sort((a, b) => b - a)) {
      const count = Math.round(time / step);
      const divides = Math.abs(count * step - time) <= 1e-15 * time;
      if (divides && count >= fewest && count <= 1.3 * fewest) return { count, step };
    }
    // A little to spare lets the plan outlast small changes of the error.
    const count = Math.floor(1.1 * fewest);
    return { count, step: time / count };
  }

  #plan(step: number, tolerance: number): Step {
    return this.#plans.get(step, () => this.#method.plan(this.#ode, step, tolerance));
  }

  attempt(series: Float64Array, step: number, count: number, tolerance: number): Float64Array {
    const advance = this.#plan(step, tolerance);
    for (let i = 2; i < count; i++) advance(series, i === 2 ? this.#rate : undefined);
    const rate = count > 2 ? this.#laterRate : this.#rate;
    if (count > 2) this.#ode.nonlinear(series, rate);
    this.#coarse.set(series);
    this.#plan(2 * step, tolerance)(this.#coarse, rate);
    advance(series, rate);
    advance(series);
    return this.#coarse;
  }

  accept(series: Float64Array): void {
    this.#ode.nonlinear(series, this.#rate);
  }
}

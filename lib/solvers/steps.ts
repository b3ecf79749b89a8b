import type { Method, Ode, Step } from "./ode.ts";

const MOST_PLANS = 16;
/** The most numbers in all the plans that are kept: 256 MiB of them. */
const MOST_NUMBERS = 2 ** 25;

/** The steps that have been planned for one ODE, by size. */
export class Steps {
  readonly #method: Method;
  readonly #ode: Ode;
  readonly #plans = new Map<number, Step>();
  readonly #mostPlans: number;
  /** Whether a plan costs enough to be worth a step somewhat shorter than the error allows. */
  readonly #costly: boolean;

  constructor(method: Method, ode: Ode) {
    this.#method = method;
    this.#ode = ode;
    const numbers = 8 * ode.diagonal.length +
      8 * ode.linear.reduce((sum, { values }) => sum + values.length, 0);
    this.#mostPlans = Math.min(MOST_PLANS, Math.max(2, Math.floor(MOST_NUMBERS / numbers)));
    this.#costly = ode.coupled;
  }

  /** Splits `time` into at least two equal steps of at most `longest`. */
  divide(time: number, longest: number): { count: number; step: number } {
    const fewest = Math.max(2, Math.ceil(time / longest));
    if (!this.#costly) return { count: fewest, step: time / fewest };
    for (const step of [...this.#plans.keys()].sort((a, b) => b - a)) {
      const count = Math.round(time / step);
      const divides = Math.abs(count * step - time) <= 1e-15 * time;
      if (divides && count >= fewest && count <= 1.3 * fewest) return { count, step };
    }
    // A little to spare lets the plan outlast small changes of the error.
    const count = Math.floor(1.1 * fewest);
    return { count, step: time / count };
  }

  /** The step of one size. */
  plan(step: number, tolerance: number): Step {
    if (!this.#plans.has(step)) {
      if (this.#plans.size >= this.#mostPlans) this.#plans.clear();
      this.#plans.set(step, this.#method.plan(this.#ode, step, tolerance));
    }
    return this.#plans.get(step)!;
  }
}

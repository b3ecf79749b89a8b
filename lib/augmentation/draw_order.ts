// The order in which training takes a sampler's copies.
import { Random } from "../numerics/random.ts";

/** One copy of one trajectory. */
export interface Copy {
  readonly source: number;
  readonly copy: number;
}

/**
 * Passes over the data, each in a fresh random order. With equal weights, pass n holds copy n of every trajectory,
 * so that k passes are the windows that `augment` makes with k copies. Otherwise a pass holds each trajectory as
 * often as its weight says, rounded up or down at random.
 */
export class DrawOrder {
  /** How often each trajectory comes up in a pass, on average. */
  private readonly rates: number[];
  private readonly mostRepeats: number;
  private current?: { pass: number; copies: Copy[] };

  constructor(weights: readonly number[], private readonly seed: number) {
    const total = weights.reduce((sum, weight) => sum + weight, 0);
    const equal = weights.every((weight) => weight === weights[0]);
    this.rates = weights.map((weight) => equal ? 1 : weight * weights.length / total);
    this.mostRepeats = Math.ceil(this.rates.reduce((most, rate) => Math.max(most, rate)));
  }

  /** The window with this number, counting from the start of training. */
  at(number: number): Copy {
    const { length } = this.rates;
    const pass = Math.floor(number / length);
    if (this.current?.pass !== pass) this.current = { pass, copies: this.drawPass(pass) };
    return this.current.copies[number % length];
  }

  private drawPass(pass: number): Copy[] {
    const random = new Random(this.seed, "pass", pass);
    // Systematic sampling: the rates are laid end to end, and read at every whole number from a random offset.
    const copies: Copy[] = [];
    let reached = -random.uniform();
    this.rates.forEach((rate, source) => {
      reached = source === this.rates.length - 1 ? this.rates.length : reached + rate;
      for (let repeat = 0; copies.length < Math.min(reached, this.rates.length); repeat++) {
        copies.push({ source, copy: pass * this.mostRepeats + repeat });
      }
    });
    for (let last = copies.length - 1; last > 0; last--) {
      const other = random.integer(last + 1);
      [copies[last], copies[other]] = [copies[other], copies[last]];
    }
    return copies;
  }
}

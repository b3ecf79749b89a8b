import { InputError } from "../support/errors.ts";
import { heartbeat } from "../support/heartbeat.ts";

/** Thrown when a derivation has used up its budget. */
export class TooMuchWork extends InputError {}

/** Counts the steps of a derivation, so that it ends at the same point on every machine. */
export class Budget {
  #left: number;

  constructor(private readonly steps: number) {
    this.#left = steps;
  }

  /** Allows as many steps again, for a further search that builds on the last. */
  renew(): void {
    this.#left = this.steps;
  }

  spend(steps: number): void {
    heartbeat();
    this.#left -= steps;
    if (this.#left >= 0) return;
    throw new TooMuchWork(
      `This equation is too large to derive its symmetries: one search would pass the budget of ${this.steps} ` +
        "operations on terms, which is some seconds. Give it fewer terms or unknowns, or select no symmetries.",
    );
  }
}

/** One term on the right side of a discovered equation. */
export interface DiscoveredTerm {
  /** The left side of its equation, such as "u_t" or "v_tt". */
  readonly left: string;
  /** Such as "u*u_x", "(u_xx + u_yy)" or "i*|u|^2*u". A constant is "1". */
  readonly term: string;
  /** As in the equation's text: to the digits that its uncertainty supports. */
  readonly coefficient: number;
  /** One standard error under the noise, plus what an error that noise does not explain could move it by. */
  readonly uncertainty: number;
}

/** How a discovered equation was tested on data that it was not fitted to. */
export interface Verification {
  /** "solve": the last frames were solved again. "weak": they cannot be, so the weak form was tested. */
  readonly method: "solve" | "weak";
  /**
   * The error on the last frames beyond the noise: a share of the data's change for "solve", and of the largest
   * term for "weak". Absent if they could not be tested, which leaves only the held-out windows.
   */
  readonly miss?: number;
  /** The same in a sentence. */
  readonly text: string;
}

/** What `discover` found. Plain data. */
export interface Discovery {
  /** Text that every function and `--equation` take, or null if nothing fits. */
  readonly equation: string | null;
  /**
   * The weak form's error on held-out windows, noise included, as a share of the time derivative: near 0 is a
   * fit, and 1 is none. Without an equation, it is that of the best attempt.
   */
  readonly residual: number;
  /** The terms of the equation. */
  readonly terms: readonly DiscoveredTerm[];
  /** Each set of terms that was given one coefficient, up to its sign, as the data cannot tell theirs apart. */
  readonly ties: readonly string[];
  /** Other equations that fit as well. If there are any, the data does not decide, and `equation` is only the simplest. */
  readonly alternatives: readonly string[];
  /**
   * Each reason to doubt that `equation` is the data's law, in a sentence. Empty if it passed every test, and
   * never empty if there are alternatives.
   */
  readonly doubts?: readonly string[];
  /**
   * The usable symmetries of `equation` that hold whatever the doubts, by their names for `equation`. Pass these
   * names as `symmetries` to augment or train.
   */
  readonly symmetries: readonly { readonly name: string; readonly label: string }[];
  /** The white noise in the data as a share of its spread without the noise, for the noisiest component. */
  readonly noise: number;
  /** How the equation was tested, if there is one. */
  readonly verification?: Verification;
  /** If nothing fits: the test that failed, and the likely cause if there is one. */
  readonly cause?: string;
  /** The doubts, and what else to know about the result, in sentences. */
  readonly notes: readonly string[];
}

/** One monomial: `coefficient` times the product over k of (the k-th x-derivative of u) ^ `powers[k]`. */
export interface Term {
  /** The factor in front. */
  readonly coefficient: number;
  /** The same factor as an exact fraction, such as "-1/100". */
  readonly fraction: string;
  /** Exponents by derivative order, without trailing zeros: u u_x is [1, 1], u_xxx is [0, 0, 0, 1]. */
  readonly powers: readonly number[];
}

/** A scalar evolution equation on a periodic domain: u_t equals the sum of `terms`. Plain data. */
export interface Equation {
  /** What to call it: "kdv", "ks", "burgers", or else its `text`. */
  readonly name: string;
  /** Canonical text, which parses back to this equation. Equal equations have equal text. */
  readonly text: string;
  /** The right-hand side. */
  readonly terms: readonly Term[];
}

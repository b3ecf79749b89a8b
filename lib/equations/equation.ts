/** A power of a spatial derivative of one real field. */
export interface Factor {
  /** The field's place among the system's components, which its auxiliaries follow. */
  readonly field: number;
  /** How often it is differentiated along each axis: u_xxy is [2, 1]. */
  readonly orders: readonly number[];
  /** The exponent, at least 1. */
  readonly power: number;
}

/** The cosine or sine of k·x. The first nonzero entry of k is positive. */
export interface Wave {
  /** Which of the two. */
  readonly kind: "cos" | "sin";
  /** k, with one entry an axis. */
  readonly vector: readonly number[];
  /** The same entries as exact fractions. */
  readonly fractions: readonly string[];
}

/** A coefficient times its factors, and times a wave if it has one. Without factors it is a forcing. */
export interface SystemTerm {
  /** The factor in front. */
  readonly coefficient: number;
  /** The same factor as an exact fraction. */
  readonly fraction: string;
  /** Ordered by field, then by orders. No two have the same field and orders. */
  readonly factors: readonly Factor[];
  /** What makes the coefficient vary in space. */
  readonly wave?: Wave;
}

/** One real equation: the sum of `left` equals the sum of `right`. */
export interface Row {
  /** Linear, with constant coefficients: each term has one factor, of power 1, and no wave. */
  readonly left: readonly SystemTerm[];
  /** Polynomial in the fields and their spatial derivatives. */
  readonly right: readonly SystemTerm[];
}

/** An unknown as it was typed. */
export interface Unknown {
  /** Such as "u" or "psi". */
  readonly name: string;
  /** Whether it is complex, and so two real fields. */
  readonly complex: boolean;
  /** Its order in time: 0 if a constraint gives it. */
  readonly order: 0 | 1 | 2;
}

/** Any equation, as real fields of first order in time. Plain data. */
export interface System {
  /** The number of space dimensions. */
  readonly dimensions: 1 | 2;
  /** The evolving unknowns, then the auxiliary ones. */
  readonly unknowns: readonly Unknown[];
  /** The real fields that evolve, named and ordered as in a trajectory. */
  readonly components: readonly string[];
  /** The real fields that constraints give. Each is periodic, and zero in the modes that they leave free. */
  readonly auxiliaries: readonly string[];
  /**
   * One row for each component. Its `left` acts on the time derivatives of the components, and is plainly the
   * row's own component unless an operator stands in front. An unknown u of second order has the row
   * "u evolves by the component u_t" before the row of u_t.
   */
  readonly evolution: readonly Row[];
  /** One row for each auxiliary. Its `left` acts on auxiliaries, and its `right` holds components only. */
  readonly constraints: readonly Row[];
}

/** An evolution equation, or a system of them. Plain data. */
export interface Equation {
  /** What to call it: a name such as "kdv", or else its `text`. */
  readonly name: string;
  /** Canonical text, which parses back to this equation. Equal equations have equal text. */
  readonly text: string;
  /** The equation as real fields of first order in time. */
  readonly system: System;
}

import type { GivenField } from "../grids/trajectory.ts";

/** A power of a spatial derivative of one real field. */
export interface Factor {
  /** The field's place among the system's components, auxiliaries, given fields and functions, in that order. */
  readonly field: number;
  /** How often it is differentiated along each axis: u_xxy is [2, 1]. */
  readonly orders: readonly number[];
  /** The exponent. It is never 0, and in a polynomial equation it is whole and positive. */
  readonly power: number;
  /** The same as an exact fraction, such as "-4/3", where it is not whole. */
  readonly exponent?: string;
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
  /** Linear, with constant coefficients: each term has one factor, of power 1, and no wave. Empty in an implicit constraint. */
  readonly left: readonly SystemTerm[];
  /** A sum of products of powers of the fields and of their spatial derivatives. */
  readonly right: readonly SystemTerm[];
}

/** An unknown as it was typed. */
export interface Unknown {
  /** Such as "u" or "psi". */
  readonly name: string;
  /** Whether it is complex, and so two real fields. */
  readonly complex: boolean;
  /** Its order in time: 0 if a constraint gives it, or the equation is steady. */
  readonly order: 0 | 1 | 2;
}

/** An elementary function of one argument. A "bracket" is its argument itself, as the base of a power. */
export type FunctionKind = "bracket" | "exp" | "log" | "sin" | "cos" | "tan" | "tanh" | "atan" | "abs";

/**
 * A coordinate, or a function of other fields. It counts as one more field, so that every right side is a sum of
 * products of powers. Its factors have no derivatives, since the chain rule has been applied.
 */
export interface FunctionField {
  /** Which coordinate, or which function. */
  readonly kind: "t" | "x" | "y" | "z" | FunctionKind;
  /** What the function is taken of, in fields that come before this one. Empty for a coordinate. */
  readonly argument: readonly SystemTerm[];
  /** The function's derivative by its argument, in any of the system's fields. Empty for a coordinate. */
  readonly slope: readonly SystemTerm[];
}

/** A derivative of a sum, such as (rho*u^2 + p)_x. */
export interface BalanceTerm {
  /** How often it is differentiated along t, and then along each axis. */
  readonly outer: readonly number[];
  /** The density, flux or source. */
  readonly terms: readonly SystemTerm[];
}

/** Any equation, as real fields of first order in time. Plain data. In three dimensions, it is a `System<3>`. */
export interface SystemIn<Dimensions = 1 | 2> {
  /** The number of space dimensions. */
  readonly dimensions: Dimensions;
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
  /**
   * One row for each auxiliary. Its `left` acts on auxiliaries, and its `right` holds none. Constraints that do not
   * have that form are implicit: `left` is empty, as in 0 = u_x + v_y, and there may be more rows than auxiliaries.
   */
  readonly constraints: readonly Row[];
  /** The parameters and static fields that come with the data, in alphabetical order, if there are any. */
  readonly given?: readonly GivenField[];
  /** The coordinates and functions that the terms hold, if there are any. */
  readonly functions?: readonly FunctionField[];
  /**
   * The equations as they were typed, each a sum that is zero, where they are more than polynomial. Their
   * divergence form decides how shocks move.
   */
  readonly balances?: readonly (readonly BalanceTerm[])[];
  /** True if there is no time. The components are then the solution, and all rows are implicit constraints. */
  readonly steady?: true;
}

/** A system in any number of dimensions. */
export type System = SystemIn<1 | 2 | 3>;

/** An evolution equation, or a system of them. Plain data. */
export interface Equation {
  /** What to call it: a name such as "kdv", or else its `text`. */
  readonly name: string;
  /** Canonical text, which parses back to this equation. Equal equations have equal text. */
  readonly text: string;
  /** The equation as real fields of first order in time. */
  readonly system: System;
}

// Symmetry algebras and their checks, with equations, symmetries and trajectories in their released forms.
import * as display from "../display/algebra.ts";
import { watchTime } from "../display/watch.ts";
import * as checking from "../inspection/check_symmetry.ts";
import * as general from "../symmetries/algebra.ts";
import type { Formula } from "../symmetries/algebra.ts";
import type { PointSymmetry as GeneralPointSymmetry } from "../symmetries/symmetry.ts";
import { parseEquation } from "../equations/parse.ts";
import { type Equation, fromPublicEquation, toPublicEquation, typedText } from "./equation.ts";
import { fromPublicSymmetry, toPublicSymmetry } from "./symmetries.ts";
import type { MixingSymmetry, PointSymmetry, Symmetry } from "./symmetry_types.ts";
import { fromFlat, type Trajectory } from "./trajectory.ts";

/** A basis vector τ ∂t + ξ ∂x + η ∂u of a symmetry algebra. */
export interface SymmetryGenerator extends Formula {
  /** g1, g2, ... if it keeps a periodic, uniform grid, else h1, h2, ... */
  readonly name: string;
  /** What it does in words, such as "Galilean boost". */
  readonly label: string;
  /** The coefficient of ∂t, as exact text. */
  readonly tau: string;
  /** The coefficient of ∂x, as exact text. */
  readonly xi: string;
  /** The coefficient of ∂u, or of the first field, as exact text. */
  readonly eta: string;
  /** Where there are more variables than t, x and u: the coefficient of each, by its name. */
  readonly coefficients?: Readonly<Record<string, string>>;
  /** Its exact flow, unless it is left out. */
  readonly group?: PointSymmetry;
  /** Where the group's element ε sends (x, t, u), unless it is left out. */
  readonly flow?: Formula;
  /** Why it cannot augment data on a periodic grid, if it cannot. */
  readonly leftOut?: string;
}

/** A discrete symmetry: signs change, axes or components change places, or a forcing moves by its period. */
export interface SignChange {
  /** What selects it, such as "flip-xu" for the variables whose sign changes, "turn-left" or "shift-y". */
  readonly name: string;
  /** What it does in words. */
  readonly label: string;
  /** Where it sends (x, t, u), such as "(-x, t, -u)". */
  readonly image: string;
  /** The symmetry, unless it is left out. */
  readonly group?: PointSymmetry;
  /** Why it cannot augment data, if it cannot. */
  readonly leftOut?: string;
}

/** The point symmetries of an equation. */
export interface SymmetryAlgebra {
  /** The equation that they belong to. */
  readonly equation: Equation;
  /** The total degree in time, space and the fields of the polynomial ansatz. */
  readonly degree: number;
  /** The number of `generators`, and so a lower bound. For a linear equation, the solutions that can be added to u are not counted. */
  readonly dimension: number;
  /** A basis of what the ansatz holds. */
  readonly generators: readonly SymmetryGenerator[];
  /** For a linear equation: the shift of u, if it is among the solutions that can be added. */
  readonly addedSolutions: readonly SymmetryGenerator[];
  /** Whether the whole algebra is infinite-dimensional: the equation is linear, or the ansatz holds ever more. */
  readonly infinite: boolean;
  /**
   * `commutators[i][j]` is the bracket of generators i and j. Where the ansatz holds more at each degree, the
   * generators do not close, and the table covers those with a group.
   */
  readonly commutators: readonly (readonly Formula[])[];
  /** The discrete symmetries: all of a small group, and otherwise enough to generate the rest. */
  readonly discrete: readonly SignChange[];
  /** The rules that make one solution out of two. */
  readonly mixing: readonly MixingSymmetry[];
  /** What the result leaves unsaid, in sentences. */
  readonly notes: readonly string[];
}

/** What `checkSymmetry` takes. */
export interface CheckOptions {
  /** The solution to transform. The default is a small, smooth one on which every term of the equation matters. */
  trajectory?: Trajectory;
  /** The second solution, for a rule that mixes two. The default is another small one. */
  partner?: Trajectory;
  /** The group parameter or the weight. The default lies near the end of the range that training draws from. */
  parameter?: number;
  /** The largest error that passes. The default is 1e-6, or ten times the baseline if that is more. */
  tolerance?: number;
}

function withPublicGroup<Entry extends { readonly group?: GeneralPointSymmetry }>(
  entry: Entry,
): Omit<Entry, "group"> & { group?: PointSymmetry } {
  const { group, ...description } = entry;
  return group ? { ...entry, group: toPublicSymmetry(group) } : description;
}

/**
 * Derives the Lie point symmetry algebra of an equation: the determining equations of an ansatz (polynomials
 * of `degree` 1 to 5, by default 3, times functions of the coordinates) are solved in exact arithmetic.
 *
 * ```ts
 * import { deriveSymmetries } from "@lpsda/lpsda";
 * const algebra = deriveSymmetries("u_t + u^2*u_x + u_xxx = 0");
 * algebra.generators.map(({ text }) => text); // ["∂t", "∂x", "3*t*∂t + x*∂x - u*∂u"]
 * ```
 */
export function deriveSymmetries(
  equation: Equation | string,
  options: { degree?: number } = {},
): SymmetryAlgebra {
  const algebra = watchTime(
    "deriveSymmetries",
    () => general.deriveSymmetries(fromPublicEquation(equation), options),
  );
  return {
    ...algebra,
    equation: toPublicEquation(algebra.equation),
    generators: algebra.generators.map(withPublicGroup),
    addedSolutions: algebra.addedSolutions.map(withPublicGroup),
    discrete: algebra.discrete.map(withPublicGroup),
    mixing: algebra.mixing.map((rule) => toPublicSymmetry(rule) as MixingSymmetry),
  };
}

/**
 * The usable symmetries of an equation, to be shown: as the last value of a notebook cell, or with `console.log`.
 * With `full`, also those that are left out and why, and the commutator table.
 *
 * ```ts
 * import { deriveSymmetries } from "@lpsda/lpsda";
 * import { algebraView } from "@lpsda/lpsda/plot";
 * const view = algebraView(deriveSymmetries("kdv"));
 * view.text.includes("Galilean boost"); // true
 * ```
 */
export function algebraView(
  source: SymmetryAlgebra | Equation | string,
  options: { full?: boolean } = {},
): display.AlgebraView {
  const algebra = typeof source === "object" && "generators" in source ? source : deriveSymmetries(source);
  return display.algebraView(
    { ...algebra, equation: fromPublicEquation(algebra.equation) },
    { full: options.full, askFor: "{ full: true }", typed: typedText(algebra.equation) },
  );
}

/**
 * Checks a symmetry numerically: transforms a solution, solves the equation again from the transformed first
 * frame, and compares the two. Without a `trajectory`, an equation that is not polynomial or cannot be solved is
 * checked on the Taylor coefficients of solutions at random points.
 *
 * ```ts
 * import { checkSymmetry, symmetryOf } from "@lpsda/lpsda";
 * checkSymmetry("kdv", "g4").holds; // true
 * checkSymmetry("ks", symmetryOf("kdv", "g4")).holds; // false
 * ```
 */
export function checkSymmetry(
  equation: Equation | string,
  symmetry: Symmetry | string,
  options: CheckOptions = {},
): checking.SymmetryCheck {
  const parsed = parseEquation(fromPublicEquation(equation));
  const chosen = typeof symmetry === "string" ? symmetry : fromPublicSymmetry(symmetry, parsed.system);
  const trajectory = options.trajectory && fromFlat(options.trajectory);
  const partner = options.partner && fromFlat(options.partner);
  return watchTime(
    "checkSymmetry",
    () => checking.checkSymmetry(parsed, chosen, { ...options, trajectory, partner }),
  );
}

import type { Equation } from "../equations/equation.ts";
import { orderOf, rightSideOf, U } from "../equations/jet.ts";
import { parseEquation } from "../equations/parse.ts";
import { type Notation, printPolynomial, printSum } from "../equations/print.ts";
import type { Rational } from "../numerics/rational.ts";
import { requireInteger, requireKnownKeys } from "../support/checks.ts";
import { type BasisField, DEFAULT_DEGREE } from "./basis.ts";
import { catalogueOf } from "./catalogue.ts";
import type { SignChange } from "./discrete.ts";
import { printFlow } from "./flow_text.ts";
import type { MixingSymmetry, PointSymmetry } from "./symmetry.ts";
import { bracket, coefficientOf, printField } from "./vector_field.ts";

/** One piece of mathematics, for a terminal and for a page. */
export interface Formula {
  /** As plain text. */
  readonly text: string;
  /** As LaTeX, without dollar signs. */
  readonly latex: string;
}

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
  /** The coefficient of ∂u, as exact text. */
  readonly eta: string;
  /** Its exact flow, unless it is left out. */
  readonly group?: PointSymmetry;
  /** Where the group's element ε sends (x, t, u), unless it is left out. */
  readonly flow?: Formula;
  /** Why it cannot augment data on a periodic grid, if it cannot. */
  readonly leftOut?: string;
}

/** The point symmetries of an equation. */
export interface SymmetryAlgebra {
  /** The equation that they belong to. */
  readonly equation: Equation;
  /** The total degree in t, x and u of the polynomial ansatz. */
  readonly degree: number;
  /** The number of `generators`. For a linear equation, the solutions that can be added to u are not counted. */
  readonly dimension: number;
  /** A basis of what the ansatz holds. */
  readonly generators: readonly SymmetryGenerator[];
  /** For a linear equation: the shift of u, if it is among the solutions that can be added. */
  readonly addedSolutions: readonly SymmetryGenerator[];
  /** Whether the whole algebra is known to be infinite-dimensional: the equation is linear, or u_t = a(u) u_x + b(u). */
  readonly infinite: boolean;
  /**
   * `commutators[i][j]` is the bracket of generators i and j. For u_t = a(u) u_x + b(u) the generators do
   * not close, and the table covers those with a group, which do.
   */
  readonly commutators: readonly (readonly Formula[])[];
  /** The sign changes of x, t and u that leave the equation as it is. */
  readonly discrete: readonly SignChange[];
  /** The rules that make one solution out of two. */
  readonly mixing: readonly MixingSymmetry[];
  /** What the result leaves unsaid, in sentences. */
  readonly notes: readonly string[];
}

const HIGHEST_DEGREE = 5;

/** "g1" as LaTeX. */
export function latexName(name: string): string {
  return name.replace(/\d+/, "_{$&}");
}

function formula(print: (notation: Notation) => string): Formula {
  return { text: print("text"), latex: print("latex") };
}

function describe({ name, label, field, group, leftOut }: BasisField): SymmetryGenerator {
  const [tau, xi, eta] = field.map((part) => printPolynomial(part));
  const outcome = group ? { group, flow: formula((notation) => printFlow(field, notation)) } : { leftOut };
  return { name, label, ...formula((notation) => printField(field, notation)), tau, xi, eta, ...outcome };
}

/** [a, b] in terms of the basis. What is left over, such as an added solution, is written out. */
function commutator(a: BasisField, b: BasisField, basis: readonly BasisField[]): Formula {
  let rest = bracket(a.field, b.field);
  const parts: [Rational, string][] = [];
  for (const { name, field, pivot } of basis) {
    const share = coefficientOf(rest, pivot).over(coefficientOf(field, pivot));
    if (share.sign === 0) continue;
    parts.push([share, name]);
    rest = rest.map((part, direction) => part.minus(field[direction].scaled(share)));
  }
  return formula((notation) => {
    const named = parts.map(([share, name]): [Rational, string[]] => [
      share,
      [notation === "text" ? name : latexName(name)],
    ]);
    const sums = [printSum(named, notation), printField(rest, notation)].filter((sum) => sum !== "0");
    return sums.join(" + ").replace("+ -", "- ") || "0";
  });
}

function notesOf(degree: number, linear: boolean, transport: boolean): string[] {
  return [
    `The ansatz is polynomial in t, x and u, of total degree ${degree}. It cannot find generators of higher ` +
    "degree, those with exponential, trigonometric or rational coefficients (such as the boost of a damped " +
    "equation), or contact, higher-order and nonlocal symmetries. Of discrete symmetries, only sign changes are tried.",
    linear &&
    "The equation is linear, so b(t, x)*∂u is a generator for every solution b of its homogeneous part. " +
      "The dimension does not count this infinite family; superposition stands for it.",
    transport &&
    "The equation has the form u_t = a(u)*u_x + b(u), so its algebra is infinite-dimensional. The dimension " +
      "counts what the ansatz holds, and grows " +
      "with its degree. The commutator table covers the generators that keep the grid.",
  ].filter((note) => note !== false);
}

/**
 * Derives the Lie point symmetry algebra of an equation: the determining equations of a polynomial ansatz
 * (of `degree` 1 to 5, by default 3) are solved in exact arithmetic.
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
  requireKnownKeys("deriveSymmetries", options, ["degree"]);
  const degree = requireInteger("degree", options.degree ?? DEFAULT_DEGREE, 1, HIGHEST_DEGREE);
  const parsed = parseEquation(equation), rightSide = rightSideOf(parsed);
  const linear = rightSide.degree() <= 1, transport = orderOf(rightSide) < 2 && rightSide.degree(U + 1) < 2;
  const { basis, mixing, signChanges } = catalogueOf(parsed, degree);
  const counted = basis.filter(({ superposes }) => !superposes);
  const tabled = counted.filter(({ group }) => group || !transport);
  return {
    equation: parsed,
    degree,
    dimension: counted.length,
    generators: counted.map(describe),
    addedSolutions: basis.filter(({ superposes }) => superposes).map(describe),
    infinite: linear || transport,
    commutators: tabled.map((a) => tabled.map((b) => commutator(a, b, basis))),
    discrete: [...signChanges],
    mixing: [...mixing],
    notes: notesOf(degree, linear, transport),
  };
}

import type { Equation } from "../equations/equation.ts";
import { parseEquation } from "../equations/parse.ts";
import { type Notation, printSum } from "../equations/print.ts";
import type { Rational } from "../numerics/rational.ts";
import { requireInteger, requireKnownKeys } from "../support/checks.ts";
import { type BasisField, DEFAULT_DEGREE } from "./basis.ts";
import { catalogueOf } from "./catalogue.ts";
import type { SignChange } from "./discrete.ts";
import { printField, printPart } from "./field_text.ts";
import { printFlow } from "./flow_text.ts";
import type { Graph } from "./graph.ts";
import { motionOf } from "./motion.ts";
import { isTransport, notesOf } from "./notes.ts";
import type { MixingSymmetry, PointSymmetry } from "./symmetry.ts";
import { bracket, coefficientOf } from "./vector_field.ts";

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

/** The point symmetries of an equation. */
export interface SymmetryAlgebra {
  /** The equation that they belong to. */
  readonly equation: Equation;
  /** The total degree in time, space and the fields of the polynomial ansatz. */
  readonly degree: number;
  /** The number of `generators`. For a linear equation, the solutions that can be added to u are not counted. */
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

const HIGHEST_DEGREE = 5;

/** "g1" as LaTeX. */
export function latexName(name: string): string {
  return name.replace(/\d+/, "_{$&}");
}

function formula(print: (notation: Notation) => string): Formula {
  return { text: print("text"), latex: print("latex") };
}

function describe(graph: Graph, { name, label, field, group, leftOut }: BasisField): SymmetryGenerator {
  const parts = field.map((part) => printPart(graph, part, "text"));
  const coefficients = Object.fromEntries(graph.names.map((variable, i) => [variable, parts[i]]));
  const flow = (notation: Notation): string =>
    printFlow(graph, motionOf(graph, field), notation === "text" ? name : latexName(name), notation);
  return {
    name,
    label,
    ...formula((notation) => printField(graph, field, notation)),
    tau: parts[0],
    xi: parts[1],
    eta: parts[graph.fields[0].variable],
    ...parts.length > 3 && { coefficients },
    ...group ? { group, flow: formula(flow) } : { leftOut },
  };
}

/** [a, b] in terms of the basis. What is left over, such as an added solution, is written out. */
function commutator(graph: Graph, a: BasisField, b: BasisField, basis: readonly BasisField[]): Formula {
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
    const sums = [printSum(named, notation), printField(graph, rest, notation)].filter((sum) => sum !== "0");
    return sums.join(" + ").replace("+ -", "- ") || "0";
  });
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
  const parsed = parseEquation(equation);
  const { graph, basis, remainder, mixing, signChanges } = catalogueOf(parsed, degree);
  const open = remainder.grows || isTransport(graph);
  const counted = basis.filter(({ superposes }) => !superposes);
  const tabled = counted.filter(({ group }) => group || !open);
  return {
    equation: parsed,
    degree,
    dimension: counted.length,
    generators: counted.map((field) => describe(graph, field)),
    addedSolutions: basis.filter(({ superposes }) => superposes).map((field) => describe(graph, field)),
    infinite: graph.linear || open,
    commutators: tabled.map((a) => tabled.map((b) => commutator(graph, a, b, basis))),
    discrete: [...signChanges],
    mixing: [...mixing],
    notes: notesOf(graph, degree, remainder),
  };
}

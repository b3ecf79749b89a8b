import type { Equation } from "../equations/equation.ts";
import { parseEquation } from "../equations/parse.ts";
import { type Notation, printSum } from "../equations/print.ts";
import type { Rational } from "../numerics/rational.ts";
import { requireInteger, requireKnownKeys } from "../support/checks.ts";
import { type BasisField, DEFAULT_DEGREE } from "./basis.ts";
import { deriveCatalogue } from "./catalogue.ts";
import type { SignChange } from "./discrete.ts";
import { printField, printPart } from "./field_text.ts";
import { printFlow } from "./flow_text.ts";
import type { Graph } from "./graph.ts";
import { findWeights } from "./normal_form.ts";
import { isTransport, writeNotes } from "./notes.ts";
import type { MixingSymmetry, PointSymmetry } from "./symmetry.ts";
import { bracket, coefficientOf, isPolynomialTerm, type VectorField } from "./vector_field.ts";

/** One piece of mathematics, for a terminal and for a page. */
export interface Formula {
  /** As plain text. */
  readonly text: string;
  /** As LaTeX, without dollar signs. */
  readonly latex: string;
}

/** A basis vector τ ∂t + ξ ∂x + η ∂u of a symmetry algebra. Its members are explained in api/algebra.ts. */
export interface SymmetryGenerator<Group = PointSymmetry> extends Formula {
  readonly name: string;
  readonly label: string;
  readonly tau: string;
  readonly xi: string;
  readonly eta: string;
  readonly coefficients?: Readonly<Record<string, string>>;
  readonly group?: Group;
  readonly flow?: Formula;
  readonly leftOut?: string;
}

/** The point symmetries of an equation. Its members are explained in api/algebra.ts. */
export interface SymmetryAlgebra<Group = PointSymmetry, Rule = MixingSymmetry> {
  readonly equation: Equation;
  readonly degree: number;
  readonly dimension: number;
  readonly generators: readonly SymmetryGenerator<Group>[];
  readonly addedSolutions: readonly SymmetryGenerator<Group>[];
  readonly infinite: boolean;
  readonly commutators: readonly (readonly Formula[])[];
  readonly discrete: readonly (Omit<SignChange, "group"> & { readonly group?: Group })[];
  readonly mixing: readonly Rule[];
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

function describe(
  graph: Graph,
  { name, label, field, group, motion, leftOut }: BasisField,
): SymmetryGenerator {
  const parts = field.map((part) => printPart(graph, part, "text"));
  const coefficients = Object.fromEntries(graph.names.map((variable, i) => [variable, parts[i]]));
  const flow = (notation: Notation): string =>
    printFlow(graph, motion!, notation === "text" ? name : latexName(name), notation);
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

/**
 * A field as shares of the basis, and what is left over. With multipliers one function may be written in several
 * ways, so that the pivots do not tell the shares, and these are solved for.
 */
function decompose(
  graph: Graph,
  whole: VectorField,
  basis: readonly BasisField[],
): { shares: Rational[]; rest: VectorField } {
  if (whole.every(({ isZero }) => isZero)) return { shares: [], rest: [] };
  let rest = whole;
  const shares = basis.every(({ pivot }) => isPolynomialTerm(graph, pivot))
    ? undefined
    : findWeights(graph.symbols, whole, basis.map(({ field }) => field));
  if (shares) return { shares, rest: [] };
  const byPivot = basis.map(({ field, pivot }) => {
    const share = coefficientOf(rest, pivot).over(coefficientOf(field, pivot));
    if (share.sign !== 0) rest = rest.map((part, direction) => part.minus(field[direction].scaled(share)));
    return share;
  });
  return { shares: byPivot, rest };
}

/** [a, b] in terms of the basis. What is left over, such as an added solution, is written out. */
function commutator(graph: Graph, a: BasisField, b: BasisField, basis: readonly BasisField[]): Formula {
  const { shares, rest } = decompose(graph, bracket(graph, a.field, b.field), basis);
  const parts = shares.flatMap((share, i): [Rational, string][] =>
    share.sign === 0 ? [] : [[share, basis[i].name]]
  );
  return formula((notation) => {
    const named = parts.map(([share, name]): [Rational, string[]] => [
      share,
      [notation === "text" ? name : latexName(name)],
    ]);
    const sums = [printSum(named, notation), printField(graph, rest, notation)].filter((sum) => sum !== "0");
    return sums.join(" + ").replace("+ -", "- ") || "0";
  });
}

/** Solves the determining equations of an ansatz exactly, and describes the algebra that results. */
export function deriveSymmetries(
  equation: Equation | string,
  options: { degree?: number } = {},
): SymmetryAlgebra {
  requireKnownKeys("deriveSymmetries", options, ["degree"]);
  const degree = requireInteger("degree", options.degree ?? DEFAULT_DEGREE, 1, HIGHEST_DEGREE);
  const parsed = parseEquation(equation);
  const { graph, basis, remainder, mixing, signChanges } = deriveCatalogue(parsed, degree);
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
    notes: writeNotes(graph, degree, remainder),
  };
}

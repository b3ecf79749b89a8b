// Using constraints to write terms in other fields.
import type { Row } from "../equations/equation.ts";
import {
  collect,
  dampingSign,
  derivative,
  distinctJets,
  repeatFactors,
  scaled,
  type Sum,
  type Term,
  termDegree,
  times,
  totalOrder,
} from "../equations/terms.ts";

/** A term that would grow past this many is left as it is. */
const MOST_TERMS = 500;

function substitutedIn(term: Term, field: number, value: Sum): Sum | undefined {
  const factors = term.factors.filter((factor) => factor.field !== field);
  let product: Sum = [{ coefficient: term.coefficient, factors }];
  for (const jet of repeatFactors(term).filter((jet) => jet.field === field)) {
    const factor = derivative(value, jet.orders);
    if (product.length * factor.length > MOST_TERMS) return undefined;
    product = times(product, factor);
  }
  return product;
}

/** Rows with a sum in place of a field; undefined if they would be too long. */
function substituted(rows: readonly Sum[], field: number, value: Sum): Sum[] | undefined {
  const expanded = rows.map((terms) => terms.map((term) => substitutedIn(term, field, value)));
  return expanded.flat().includes(undefined)
    ? undefined
    : expanded.map((sums) => collect((sums as Sum[]).flat()));
}

/** Puts in the auxiliaries that are mere abbreviations, so that the stiff terms in them come to light. */
export function withoutAbbreviations(
  left: readonly Sum[],
  right: readonly Sum[],
  components: number,
): readonly Sum[] {
  for (let row = components; row < left.length; row++) {
    const [{ coefficient, factors: [jet] }] = left[row];
    const mentions = left.flat().filter(({ factors }) => factors[0].field === jet.field);
    if (left[row].length > 1 || totalOrder(jet) > 0 || mentions.length > 1) continue;
    right = substituted(right, jet.field, scaled(right[row], 1 / coefficient))?.with(row, []) ?? right;
  }
  return right;
}

/** Whether linear terms in one field, like the Laplacian, vanish for no wave. */
function isElliptic(terms: Sum): boolean {
  const jets = distinctJets(terms);
  const signs = new Set(
    terms.map(({ coefficient, factors }) => Math.sign(coefficient) * dampingSign(factors[0])),
  );
  const coversAxes = jets[0].orders.every((_, axis) =>
    jets.some((jet) => jet.orders[axis] === totalOrder(jet))
  );
  return coversAxes && signs.size === 1 && !signs.has(0) &&
    jets.every(({ field }) => field === jets[0].field);
}

/** The same rows with components written as the constraints give them, such as vorticity by the stream function. */
export function inPotentials(rows: readonly Sum[], constraints: readonly Row[]): readonly Sum[] {
  for (const { left, right: [term, ...others] } of constraints) {
    if (!term || others.length > 0 || term.wave || termDegree(term) !== 1 || !isElliptic(left)) continue;
    const [component] = term.factors;
    // A potential need not know the component's mean, so only derivatives can be replaced.
    const needsMean = distinctJets(rows.flat()).some((jet) =>
      jet.field === component.field && totalOrder(jet) === 0
    );
    if (needsMean || totalOrder(component) > 0) continue;
    rows = substituted(rows, component.field, scaled(left, 1 / term.coefficient)) ?? rows;
  }
  return rows;
}

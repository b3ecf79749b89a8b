// Data from a coarse scheme obeys that scheme's modified equation, whose extra terms belong to the grid.
import { totalOrder } from "../equations/terms.ts";
import type { Candidate } from "./library.ts";
import type { Sum } from "./monomials.ts";

/** A term and its coefficient. */
type Weighted = Pick<Candidate, "sums"> & { readonly coefficient: number };

/** Central differences err by up to a third of the spacing squared, and upwind ones by half the spacing. */
const MOST_SHARE = 0.6;

function shapeOf(sums: readonly Sum[]): { fields: string; inTime: number; order: number; degree: number } {
  const { jets } = sums.flat()[0];
  return {
    fields: jets.map(({ field }) => field).sort().join(),
    inTime: jets.reduce((sum, { orders }) => sum + orders[0], 0),
    order: jets.reduce((sum, jet) => sum + totalOrder(jet), 0),
    degree: jets.length,
  };
}

/** Whether a term is a higher derivative of another, and as small as the error of that one's difference quotient. */
export function isTruncationOf(term: Weighted, other: Weighted, spacing: number): boolean {
  const high = shapeOf(term.sums);
  const low = shapeOf(other.sums);
  const more = high.order - low.order;
  if (high.fields !== low.fields || high.inTime !== low.inTime || low.order === 0 || more <= 0) return false;
  // A little diffusion beside advection is as often the equation's as the scheme's.
  if (more % 2 === 1 && high.degree === 1) return false;
  return Math.abs(term.coefficient) < Math.abs(other.coefficient) * (MOST_SHARE * spacing) ** more;
}

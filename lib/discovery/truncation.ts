// Data from a coarse scheme obeys that scheme's modified equation, whose extra terms belong to the grid.
import { type Candidate, countDerivatives } from "./library.ts";

/** A term and its coefficient. */
type Weighted = Pick<Candidate, "sums"> & { readonly coefficient: number };

/** Central differences err by up to a third of the spacing squared, and upwind ones by half the spacing. */
const MOST_SHARE = 0.6;

/** Whether a term is a higher derivative of another, and as small as the error of that one's difference quotient. */
export function isTruncationOf(term: Weighted, other: Weighted, spacing: number): boolean {
  const high = countDerivatives(term);
  const low = countDerivatives(other);
  const more = high.inSpace - low.inSpace;
  if (high.fields.join() !== low.fields.join() || high.inTime !== low.inTime) return false;
  if (low.inTime + low.inSpace === 0 || more <= 0) return false;
  // A little diffusion beside advection is as often the equation's as the scheme's.
  if (more % 2 === 1 && high.fields.length === 1) return false;
  return Math.abs(term.coefficient) < Math.abs(other.coefficient) * (MOST_SHARE * spacing) ** more;
}

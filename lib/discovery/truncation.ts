// Data from a coarse scheme obeys that scheme's modified equation, whose extra terms belong to the grid.
import {
  dampingSign,
  derivative,
  distinctJets,
  linearTerm,
  partial,
  raised,
  raisedJet,
  type Sum,
  times,
  totalOrder,
} from "../equations/terms.ts";
import { type Estimate, type LinearModel, measureMisfit, PRECISION } from "./estimate.ts";
import { type Candidate, countDerivatives } from "./library.ts";
import { type Probe, Remainder } from "./remainder.ts";
import type { WeakForm } from "./weak_form.ts";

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

/** A term of a scheme's error, and the largest coefficient that a scheme on the data's grid could give it. */
interface SchemeTerm extends Probe {
  readonly most: number;
}

/** The weak form measures derivatives up to these orders. */
const HIGHEST = { inTime: 4, inSpace: 8 };
const MOST_SCHEME_TERMS = 6;
/** At each step, so many of the terms that would remove most are tried. */
const TRIED = 3;
/** Standard errors from zero at which a term of the scheme is fitted. It is not reported, so few will do. */
const SIGNIFICANCE = 3;
/** A small term of the law must remove this many times the error that is left beside it. */
const NEEDED = 3;

/** The errors that differences make of a term: its higher derivatives, as a whole and factor by factor. */
function listTruncationTerms(term: Weighted, steps: readonly number[]): SchemeTerm[] {
  const { inTime, inSpace, fields } = countDerivatives(term);
  const jets = distinctJets(term.sums.flat()).filter((jet) => totalOrder(jet) > 0);
  return steps.flatMap((step, axis) => {
    const isAlong = jets.some(({ orders }) => orders[axis] > 0);
    // One-sided differences err at first order, and finite elements smooth the time derivative in space.
    const orders = axis === 0 ? [1, 2] : !isAlong ? [2] : inSpace === 1 ? [1, 2, 4] : [2, 4];
    if (!isAlong && (axis === 0 || inTime === 0)) return [];
    const room = axis === 0 ? HIGHEST.inTime - inTime : HIGHEST.inSpace - inSpace;
    return orders.filter((order) => order <= room).flatMap((order) => {
      const along = raised(steps.map(() => 0), axis, order);
      const whole = term.sums.map((sum) => derivative(sum, along));
      const byFactor = term.sums.map((sum) =>
        jets.filter(({ orders }) => orders[axis] > 0)
          .flatMap((jet) => times(partial(sum, jet), [linearTerm(1, raisedJet(jet, axis, order))]))
      );
      const forms = jets.length === 1 && fields.length === 1 ? [whole] : order <= 2 ? [whole, byFactor] : [];
      return forms.map((sums) => ({ sums, most: Math.abs(term.coefficient) * (MOST_SHARE * step) ** order }));
    });
  });
}

/** A fit with the terms added that the truncation error of a scheme on the data's grid would have. They come last. */
export function addSchemeError(weak: WeakForm, plain: Remainder): Remainder {
  const { target, terms } = plain.model;
  const steps = [
    Math.max(...weak.samples.map(({ steps }) => steps[0])),
    ...weak.samples[0].spacings.map((_, i) => Math.max(...weak.samples.map(({ spacings }) => spacings[i]))),
  ];
  const weighted = terms.map((sums, i) => ({ sums, coefficient: plain.estimate.coefficients[i] }));
  const errors = [...weighted, { sums: target, coefficient: 1 }]
    .flatMap((term) => listTruncationTerms(term, steps));
  function extend(fit: Remainder, added: readonly SchemeTerm[]): Remainder {
    const least = PRECISION ** 2 * fit.estimate.signal;
    if (added.length === MOST_SCHEME_TERMS) return fit;
    const promising = fit.score(errors).map((score, i) => ({ ...score, term: errors[i] }))
      .filter(({ significance, gain, coefficient, term }) =>
        significance > SIGNIFICANCE && gain > least && Math.abs(coefficient) < term.most
      )
      .sort((a, b) => b.gain - a.gain);
    for (const { term } of promising.slice(0, TRIED)) {
      const larger = Remainder.of(weak, { ...fit.model, terms: [...fit.model.terms, term.sums] });
      const all = [...added, term];
      const isPlausible = all.every(({ most }, i) =>
        Math.abs(larger?.estimate.coefficients[terms.length + i] ?? NaN) < most
      );
      if (isPlausible) return extend(larger!, all);
    }
    return fit;
  }
  return extend(plain, []);
}

/** Whether a term is plain diffusion. A little of it is as often the equation's as the scheme's. */
function isDiffusion(term: Weighted, target: readonly Sum[]): boolean {
  const { fields, inTime, inSpace } = countDerivatives(term);
  const [{ factors: [jet] }] = term.sums.flat();
  const isOwn = fields.length === 1 && fields[0] === target[0][0].factors[0].field;
  return isOwn && inTime === 0 && inSpace === 2 && term.coefficient * dampingSign(jet) > 0;
}

/** The terms without any that explains less than `mostShare` of the target, and nothing that a scheme's error cannot. */
export function dropSchemeTerms(
  weak: WeakForm,
  model: Omit<LinearModel, "terms">,
  terms: readonly Candidate[],
  mostShare: number,
): readonly Candidate[] {
  const fit = (some: readonly Candidate[]): Remainder | undefined =>
    Remainder.of(weak, { ...model, terms: some.map(({ sums }) => sums) });
  const whole = terms.length > 1 ? fit(terms) : undefined;
  if (!whole) return terms;
  let best: Estimate | undefined;
  for (const [place, { sums }] of terms.entries()) {
    if (isDiffusion({ sums, coefficient: whole.estimate.coefficients[place] }, model.target)) continue;
    const fewer = terms.toSpliced(place, 1);
    const without = fit(fewer);
    const misfit = without ? measureMisfit(without.estimate) : 0;
    if (misfit === 0 || misfit > mostShare) continue;
    best ??= addSchemeError(weak, whole).estimate;
    const loss = addSchemeError(weak, without!).estimate.error - best.error;
    const isNeeded = loss > NEEDED ** 2 * (best.unexplained + PRECISION ** 2 * best.signal);
    if (!isNeeded) return dropSchemeTerms(weak, model, fewer, mostShare);
  }
  return terms;
}

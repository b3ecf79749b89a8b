import type { Data } from "./data.ts";
import { estimate, measureMisfit, PRECISION } from "./estimate.ts";
import { partial, type Variable } from "./written_terms.ts";
import { type Candidate, COMMON, listCandidates, splitByField } from "./library.ts";
import { type Jet, type Sum, termKey } from "../equations/terms.ts";
import { Regression } from "./regression.ts";
import type { Subset } from "./search.ts";
import { Selector } from "./selector.ts";
import { dropSchemeTerms, isTruncationOf } from "./truncation.ts";
import { SIZE_COUNT } from "./windows.ts";

/** How well some terms fit, in shares of the time derivative. */
export interface Fit {
  /** The error on held-out windows. */
  readonly residual: number;
  /** The error that noise cannot account for. */
  readonly misfit: number;
}

/** The sparsest equation for one unknown that held-out windows support. It may still be a poor one. */
export interface Law extends Fit {
  readonly variable: Variable;
  /** Its order in time. */
  readonly order: number;
  /** The highest time derivative, such as "u_tt". */
  readonly left: string;
  readonly target: readonly Sum[];
  readonly terms: readonly Candidate[];
  /** Terms that fit too, but look like the truncation error of a scheme. */
  readonly leftOut: readonly Candidate[];
  /** Whether it fits well enough to be tested further. */
  readonly fits: boolean;
  /** All the terms that it was chosen from. */
  readonly library: readonly Candidate[];
  /** The weight of each size of window. They make the error of the terms about 1, so that laws can be fitted together. */
  readonly weights: readonly number[];
  /** The terms that come closest, supported or not, and how close. */
  closest(): Fit & { readonly terms: readonly Candidate[] };
  /** Searches for other terms that fit as well. */
  rivals(): Candidate[][];
}

/**
 * The largest share of the time derivative that a fit may leave beyond the noise. A coarse scheme leaves this
 * much.
 */
export const MOST_MISFIT = 0.03;
/** The largest share that it may leave with the noise included. More could hide a wrong term. */
export const MOST_RESIDUAL = 0.35;
/** The share that may be put down to the truncation error of a scheme. */
const MOST_TRUNCATION = 0.1;
/** A misfit above this is more than quadrature leaves on resolved data. */
export const ROUGH_MISFIT = 1e-3;
/** How many times smaller the residual of second order must be than that of a first-order law that fits, or does not. */
const SECOND_ORDER_GAIN = { overFit: 10, overMisfit: 1.5 };

function isConvincing(terms: readonly Candidate[], { residual, misfit }: Fit): boolean {
  return terms.length > 0 && residual <= MOST_RESIDUAL && misfit <= MOST_MISFIT;
}

/** Whether any of some fields changes along an axis. */
export function changesAlong({ weak }: Data, axis: number, fields: readonly number[]): boolean {
  return weak.samples.some(({ varies }) => fields.some((field) => varies[field][axis]));
}

/** A derivative that vanishes leaves rounding errors, which a huge coefficient would turn into a term. */
function isMeasurable(data: Data, { field, orders }: Jet): boolean {
  const fields = data.setting.variables.find((variable) => variable.fields.includes(field))?.fields ??
    [field];
  return orders.every((order, axis) => order === 0 || changesAlong(data, axis, fields));
}

/**
 * Whether a rival has all the chosen terms and only says more: another description of the scheme's error, or a
 * polynomial through the few values that a parameter takes.
 */
function onlyAddsTo(rival: readonly Candidate[], chosen: readonly Candidate[], { weak }: Data): boolean {
  const fields = rival.length > chosen.length ? weak.samples[0].fields.length : Infinity;
  const listProducts = (terms: readonly Candidate[]): Set<string> =>
    new Set(
      terms.flatMap(({ sums }) => sums.flat())
        .map((term) => termKey({ ...term, factors: term.factors.filter(({ field }) => field < fields) })),
    );
  return listProducts(rival).isSupersetOf(listProducts(chosen));
}

function fitLawOfOrder(data: Data, variable: Variable, order: number): Law {
  const left = partial(variable, ...new Array(order).fill(0));
  const target = splitByField(left, variable);
  const library = listCandidates(variable, order, data.setting)
    .filter(({ sums }) =>
      sums.flat().every(({ factors }) => factors.every((jet) => isMeasurable(data, jet)))
    );
  const regression = new Regression(data.weak, target, library.map(({ sums }) => sums));
  const selector = new Selector(regression, library);
  const whole = selector.choose();
  const lookUpTerms = (subset: Subset): Candidate[] => subset.map((place) => library[place]);
  const measureFit = (subset: Subset): Fit => {
    const fit = regression.estimate(subset);
    return {
      residual: Math.min(1, ...regression.measureResiduals(subset)),
      misfit: fit ? measureMisfit(fit) : 0,
    };
  };
  const weighted = lookUpTerms(whole).map(({ sums }, i) => ({
    sums,
    coefficient: regression.estimate(whole)!.coefficients[i],
  }));
  const parents = [...weighted, { sums: target, coefficient: 1 }];
  const spacing = Math.max(...data.weak.samples[0].spacings);
  const physical = whole.filter((_, i) =>
    !parents.some((other) => isTruncationOf(weighted[i], other, spacing))
  );
  const plain = measureFit(physical).misfit <= MOST_TRUNCATION ? physical : whole;
  const weights = target.map(() => regression.weights);
  const kept = dropSchemeTerms(data.weak, { target, weights }, lookUpTerms(plain), MOST_MISFIT);
  const chosen = plain.filter((place) => kept.includes(library[place]));
  const { error, signal } = regression.estimate(chosen) ?? { error: 1, signal: 0 };
  return {
    variable,
    order,
    left: left.label,
    target,
    terms: lookUpTerms(chosen),
    leftOut: lookUpTerms(whole.filter((place) => !chosen.includes(place))),
    weights: regression.weights.map((weight) => weight / (error + PRECISION ** 2 * signal)),
    ...measureFit(chosen),
    fits: isConvincing(lookUpTerms(chosen), measureFit(whole)),
    library,
    closest: () => ({ ...measureFit(selector.closest), terms: lookUpTerms(selector.closest) }),
    rivals: () =>
      selector.findRivals(whole).filter((rival) => !onlyAddsTo(lookUpTerms(rival), lookUpTerms(chosen), data))
        .map((rival) =>
          lookUpTerms(rival.filter((place) => chosen.includes(place) || !whole.includes(place)))
        ),
  };
}

/** Whether an unknown is carried along at one speed, to within its noise. A law of second order does not show that. */
export function isCarriedAlong({ weak, setting }: Data, variable: Variable): boolean {
  const axes = setting.axes.filter((axis) =>
    weak.samples.some(({ varies }) => varies[variable.fields[0]][axis])
  );
  const [target, ...slopes] = [0, ...axes].map((axis) => splitByField(partial(variable, axis), variable));
  const fit = estimate(weak, {
    target,
    terms: slopes,
    weights: target.map(() => new Array(SIZE_COUNT).fill(1)),
  });
  return fit !== undefined && measureMisfit(fit) <= MOST_MISFIT && fit.error < fit.signal;
}

function totalCost({ terms }: Law): number {
  return terms.reduce((sum, { cost }) => sum + cost, 0);
}

/** Whether a law of second order fits as well with fewer terms, and is not just the time derivative of another law. */
function isSimpler(second: Law, first: Law): boolean {
  const differentiated = second.terms.every(({ sums }) =>
    sums.flat()[0].factors.some(({ orders }) => orders[0] > 0)
  );
  const asClose = second.residual <= 2 * first.residual + PRECISION;
  return second.fits && asClose && !differentiated && totalCost(second) < totalCost(first);
}

/** The equation of first order in time, unless one of second order is simpler or far closer, or the data holds the rate. */
export function fitLaw(data: Data, variable: Variable): Law {
  if (variable.hasRate) return fitLawOfOrder(data, variable, 2);
  const first = fitLawOfOrder(data, variable, 1);
  // Enough unusual terms can mimic a standing wave.
  const usual = first.terms.length <= 4 && first.terms.every(({ cost }) => cost === COMMON);
  if (first.fits && usual && first.misfit <= ROUGH_MISFIT) return first;
  const second = fitLawOfOrder(data, variable, 2);
  if (first.fits && isSimpler(second, first)) return second;
  if (first.fits && first.misfit <= ROUGH_MISFIT) return first;
  const [firstResidual, secondResidual] = [first, second].map((law) => law.closest().residual);
  return secondResidual <
      firstResidual / (first.fits ? SECOND_ORDER_GAIN.overFit : SECOND_ORDER_GAIN.overMisfit)
    ? second
    : first;
}

// The terms that an equation is put together from.
import type { Layout } from "../grids/trajectory.ts";
import {
  addUp,
  conjugate,
  IMAGINARY_UNIT,
  modulus,
  partial,
  power,
  product,
  quotient,
  sinusoid,
  UNIT,
  type Variable,
  type WrittenTerm,
} from "./written_terms.ts";
import { type Jet, type Sum, termKey, totalOrder } from "../equations/terms.ts";

/** A term that the equation of one unknown may have. */
export interface Candidate {
  readonly label: string;
  /** What it adds to the equation of each real field of the unknown. */
  readonly sums: readonly Sum[];
  /** COMMON or RARE: how much it counts against sparsity. */
  readonly cost: number;
  /** The terms that it holds under one coefficient, if it has several. */
  readonly tied?: readonly string[];
  /** Whether only a positive coefficient makes sense. */
  readonly positive?: boolean;
}

/** What decides the units of a candidate's coefficient. */
export interface Dimensions {
  /** The field of each factor, as often as its power says. A divisor f counts as −1 − f. */
  readonly fields: readonly number[];
  /** Its derivatives in all. */
  readonly inTime: number;
  readonly inSpace: number;
}

export function countDerivatives({ sums }: Pick<Candidate, "sums">): Dimensions {
  const jets = sums.flat()[0].factors.flatMap(({ field, orders, power }) =>
    new Array<Jet>(Math.abs(power)).fill({ field: power > 0 ? field : -1 - field, orders })
  );
  const inTime = jets.reduce((sum, { orders }) => sum + orders[0], 0);
  const inSpace = jets.reduce((sum, jet) => sum + totalOrder(jet), 0) - inTime;
  return { fields: jets.map(({ field }) => field), inTime, inSpace };
}

/** What the library of terms is built from: the unknowns, the given fields and the axes. */
export interface Setting {
  readonly layout: Layout;
  readonly variables: readonly Variable[];
  /** The unknowns that stay clear of zero, so that a term may be divided by them. */
  readonly positives: readonly Variable[];
  /** The given fields that vary in space. */
  readonly statics: readonly Variable[];
  /** The given numbers that differ between the trajectories, each with whether it is always positive. */
  readonly parameters: readonly (Variable & { readonly positive: boolean })[];
  /** The axes of space: [1] or [1, 2]. */
  readonly axes: readonly number[];
  /** For each of them, the period that all trajectories share, if they do. */
  readonly periods: readonly (number | undefined)[];
}

/** The costs of terms. Two rare terms count as much against sparsity as three common ones. */
export const COMMON = 2;
export const RARE = 3;
/** A forcing may be a sine or cosine with so many waves in the period. */
const FORCED_MODES = [1, 2, 3, 4];

type Entry = WrittenTerm & Omit<Candidate, "sums">;

const common = (term: WrittenTerm): Entry => ({ ...term, cost: COMMON });
const rare = (term: WrittenTerm): Entry => ({ ...term, cost: RARE });

/** Every way to choose `count` items, with repeats and without order. */
function listCombinations<T>(items: readonly T[], count: number): T[][] {
  if (count === 0) return [[]];
  return items.flatMap((item, i) =>
    listCombinations(items.slice(i), count - 1).map((rest) => [item, ...rest])
  );
}

/** Some terms under one coefficient, as u_xx + u_yy. */
function tied(terms: readonly WrittenTerm[]): WrittenTerm & Pick<Candidate, "tied"> {
  return terms.length === 1
    ? terms[0]
    : { ...addUp(terms), tied: [...new Set(terms.map(({ label }) => label))] };
}

/** A term along each axis, and their sum, which favours no direction. */
function alongAxes({ axes }: Setting, term: (axis: number) => WrittenTerm): WrittenTerm[] {
  return [tied(axes.map(term)), ...axes.map(term)];
}

function linearTerms(u: Variable, setting: Setting): Entry[] {
  const { axes, variables } = setting;
  const derivatives = (v: Variable, orders: number[]): WrittenTerm[] =>
    orders.flatMap((order) => listCombinations(axes, order)).map((along) => partial(v, ...along));
  const laplacians = (v: Variable): WrittenTerm[] => alongAxes(setting, (a) => partial(v, a, a));
  const squaredLaplacian = (v: Variable): WrittenTerm =>
    tied(axes.flatMap((a) => axes.map((b) => partial(v, ...[a, a, b, b].sort()))));
  const alike = variables.filter(({ fields }) => fields.length <= u.fields.length);
  return [
    ...[UNIT, ...alike].map(common),
    ...alike.flatMap((v) => [...derivatives(v, [1]), ...laplacians(v)]).map(common),
    ...[squaredLaplacian(u), ...axes.flatMap((a) => [partial(u, a, a, a), partial(u, a, a, a, a)])].map(
      common,
    ),
    ...alike.flatMap((v) => [squaredLaplacian(v), ...derivatives(v, v === u ? [2, 3, 4] : [2, 3])]).map(rare),
    ...derivatives(u, axes.length === 1 ? [5, 6] : []).map(rare),
  ];
}

function realTerms(u: Variable, setting: Setting): Entry[] {
  const { axes, variables } = setting;
  const reals = variables.filter(({ fields }) => fields.length === 1);
  const intensities = variables.filter(({ fields }) => fields.length === 2).map((v) => modulus(v, 2));
  const pairs = listCombinations(reals, 2);
  const slopes = reals.flatMap((v) => axes.map((a) => partial(v, a)));
  const fluxes = [power(u, 2), power(u, 3), ...intensities];
  const onLine = [product(u, partial(u, 1, 1, 1)), product(partial(u, 1), partial(u, 1, 1))];
  return [
    ...[...pairs, ...listCombinations(reals, 3)].map((factors) => common(product(...factors))),
    ...reals.flatMap((v) => slopes.map((slope) => common(product(v, slope)))),
    ...axes.map((a) => common(product(u, u, partial(u, a)))),
    ...alongAxes(setting, (a) => power(partial(u, a), 2)).map(common),
    ...[
      ...intensities.flatMap((w) => [w, product(w, u), ...axes.map((a) => partial(w, a))]),
      ...[4, 5].map((exponent) => power(u, exponent)),
      ...axes.map((a) => product(u, u, u, partial(u, a))),
      ...(reals.length <= 2 ? pairs : []).flatMap((pair) => slopes.map((slope) => product(...pair, slope))),
      ...pairs.filter(([v, w]) => v !== w).flatMap((pair) => axes.map((a) => partial(product(...pair), a))),
      ...listCombinations(axes, 2).map(([a, b]) => product(partial(u, a), partial(u, b))),
      ...fluxes.flatMap((flux) => alongAxes(setting, (a) => partial(flux, a, a))),
      ...reals.flatMap((v) => alongAxes(setting, (a) => product(v, partial(u, a, a)))),
      ...reals.filter((v) => v !== u).flatMap((v) => [
        ...alongAxes(setting, (a) => product(partial(u, a), partial(v, a))),
        ...alongAxes(setting, (a) => partial(product(u, partial(v, a)), a)),
      ]),
      ...(axes.length === 1 ? onLine : []),
    ].map(rare),
  ];
}

/** Forces over a density, as in the equation of a velocity, and rates over a concentration. */
function quotientTerms(u: Variable, setting: Setting): Entry[] {
  const { axes, variables, positives } = setting;
  const reals = variables.filter(({ fields }) => fields.length === 1);
  return positives.flatMap((divisor) => {
    const others = reals.filter((v) => v !== divisor);
    const slopes = reals.flatMap((v) => axes.map((a) => partial(v, a)));
    const numerators = [
      ...slopes,
      ...alongAxes(setting, (a) => partial(u, a, a)),
      ...alongAxes(setting, (a) => product(partial(divisor, a), partial(u, a))),
      ...[UNIT, ...others, ...others.map((v) => power(v, 2))],
    ];
    return numerators.map((term: WrittenTerm & Pick<Candidate, "tied">) => ({
      ...rare(quotient(term, divisor)),
      tied: term.tied?.map((label) => `${label}/${divisor.label}`),
    }));
  });
}

/** A static field as a source, a rate, a velocity or a conductivity. */
function staticTerms(u: Variable, setting: Setting): Entry[] {
  const { axes, statics } = setting;
  return statics.flatMap((k) => [
    ...[k, product(k, u), ...axes.map((a) => product(k, partial(u, a)))].map(common),
    common(tied(axes.map((a) => partial(product(k, partial(u, a)), a)))),
    common(product(k, tied(axes.map((a) => partial(u, a, a))))),
    ...axes.flatMap((a) => [partial(k, a), partial(product(k, u), a), product(partial(k, a), partial(u, a))])
      .map(rare),
    rare(product(k, k, tied(axes.map((a) => partial(u, a, a))))),
    rare(product(k, u, u)),
  ]);
}

/** A parameter as the coefficient of each common term: as a viscosity is, or a wave speed, or a Reynolds number. */
function parameterTerms(terms: readonly Entry[], { parameters }: Setting): Entry[] {
  return parameters.flatMap((parameter) =>
    terms.filter(({ cost }) => cost === COMMON).flatMap((term) => [
      { ...common(product(parameter, term)), tied: term.tied?.map((label) => `${parameter.label}*${label}`) },
      rare(product(parameter, parameter, term)),
      ...parameter.positive ? [rare(quotient(term, parameter))] : [],
    ])
  );
}

function complexTerms(u: Variable, { axes, variables }: Setting): Entry[] {
  const potentials = variables.map((v) => v.fields.length === 2 ? modulus(v, 2) : v);
  const intensity = modulus(u, 2);
  return [
    ...potentials.map((potential) => common(product(potential, u))),
    ...[
      conjugate(u),
      intensity,
      power(u, 2),
      power(u, 3),
      product(modulus(u, 4), u),
      ...axes.flatMap((a) => [
        product(u, partial(u, a)),
        product(intensity, partial(u, a)),
        product(u, u, conjugate(partial(u, a))),
        partial(product(intensity, u), a),
      ]),
    ].map(rare),
  ];
}

/** Damping, at second order, and the operator 1 − aΔ in front of the highest time derivative. */
function rateTerms(u: Variable, order: number, setting: Setting): Entry[] {
  const laplacianOfRate = (times: number[]): Entry => ({
    ...rare(tied(setting.axes.map((a) => partial(u, a, a, ...times)))),
    positive: true,
  });
  return order === 1
    ? [laplacianOfRate([0])]
    : [common(partial(u, 0)), laplacianOfRate([0]), laplacianOfRate([0, 0])];
}

function forcings({ periods }: Setting): Entry[] {
  return periods.flatMap((period, axis) =>
    (period ? FORCED_MODES : []).flatMap((mode) => {
      const vector = periods.map((_, other) => other === axis ? 2 * Math.PI * mode / period! : 0);
      return [rare(sinusoid("cos", vector)), rare(sinusoid("sin", vector))];
    })
  );
}

/** What a term adds to the equation of each real field of an unknown. */
export function splitByField(term: WrittenTerm, u: Variable): Sum[] {
  return [term.real, term.imaginary].slice(0, u.fields.length);
}

/** The candidates for the right side of an unknown's equation, of first or second order in time. */
export function listCandidates(u: Variable, order: number, setting: Setting): Candidate[] {
  const complex = u.fields.length === 2;
  const plain = [
    ...linearTerms(u, setting),
    ...complex ? complexTerms(u, setting) : [...realTerms(u, setting), ...quotientTerms(u, setting)],
  ];
  const terms = [...plain, ...staticTerms(u, setting), ...parameterTerms(plain, setting)];
  const timesI = terms.map((term): Entry => ({
    ...term,
    ...product(IMAGINARY_UNIT, term),
    tied: term.tied?.map((label) => `i*${label}`),
  }));
  const entries = [...terms, ...rateTerms(u, order, setting), ...(complex ? timesI : forcings(setting))];
  const distinct = Map.groupBy(
    entries,
    (entry) =>
      splitByField(entry, u).map((sum) => sum.map((part) => `${part.coefficient} ${termKey(part)}`).sort())
        .join(
          "|",
        ),
  );
  return [...distinct.values()].map(([entry]) => {
    const { label, cost, tied, positive } = entry;
    return { label, cost, tied, positive, sums: splitByField(entry, u) };
  });
}

// Fits the coefficients of a given equation to data that disobeys it, to show which are off.
import { heldComponents } from "../inspection/held_components.ts";
import type { Equation } from "../equations/equation.ts";
import { isPolynomial } from "../equations/system.ts";
import type { Sum } from "../equations/terms.ts";
import type { Trajectory } from "../grids/trajectory.ts";
import { unfold } from "../grids/unfold.ts";
import { withAuxiliaries } from "./auxiliaries.ts";
import { type Data, isLargeEnough, prepareData } from "./data.ts";
import { measureMisfit } from "./estimate.ts";
import { type GivenLaw, listGivenLaws } from "./given_terms.ts";
import { MOST_MISFIT, MOST_RESIDUAL } from "./laws.ts";
import { Regression } from "./regression.ts";
import { chooseTrajectories } from "./survey.ts";

/** One coefficient of a given equation beside the one that fits the data. Signs are such that `given` is positive. */
export interface RefittedTerm {
  readonly left: string;
  readonly term: string;
  readonly given: number;
  readonly fitted: number;
  readonly uncertainty: number;
  /** Whether the two differ by more than the uncertainty allows. */
  readonly off: boolean;
  /** How many more derivatives it has than the left side, in time and then along each axis. */
  readonly orders: readonly number[];
}

/** What fitting a given equation's own coefficients shows. */
export interface Refit {
  /** Empty if no coefficients make the equation fit, since they then mean nothing. */
  readonly terms: readonly RefittedTerm[];
  /** Such as "u*u_x fits with 2.00, not 1". */
  readonly text: string;
}

/** A coefficient is off if it is this many standard errors, and this share of itself, from the one that fits. */
export const OFF = { errors: 4, share: 0.002 };

/** The derivatives of the first monomial, in time and then along each axis. */
function listDerivativeOrders(sums: readonly Sum[], dimensions: number): number[] {
  const [{ factors }] = sums.flat();
  return Array.from(
    { length: 1 + dimensions },
    (_, axis) => factors.reduce((count, { orders, power }) => count + orders[axis] * power, 0),
  );
}

function refitLaw({ weak, setting }: Data, { left, target, terms }: GivenLaw): RefittedTerm[] | undefined {
  const dimensions = setting.axes.length;
  const all = terms.map((_, place) => place);
  const regression = new Regression(weak, target, terms.map(({ sums }) => sums));
  regression.weighOnly(1);
  regression.weighBy(all);
  const estimate = regression.estimate(all);
  if (!estimate || measureMisfit(estimate) > MOST_MISFIT) return undefined;
  if (terms.length > 0 && Math.min(...regression.measureResiduals(all)) > MOST_RESIDUAL) return undefined;
  return terms.map(({ label, coefficient, sums }, i) => {
    const orders = listDerivativeOrders(sums, dimensions).map((order, axis) =>
      order - listDerivativeOrders(target, dimensions)[axis]
    );
    const given = Math.abs(coefficient);
    const fitted = Math.sign(coefficient) * estimate.coefficients[i];
    const uncertainty = Math.sqrt(estimate.covariance[i][i]);
    const off = Math.abs(fitted - given) > Math.max(OFF.errors * uncertainty, OFF.share * given);
    return { left, term: label, given, fitted, uncertainty, off, orders };
  });
}

function describe({ left, term, given, fitted, uncertainty }: RefittedTerm, several: boolean): string {
  const digits = Math.abs(fitted / given - 1) < 0.02 ? 4 : 3;
  const value = Math.abs(fitted) < uncertainty ? "0" : fitted.toPrecision(digits);
  const name = term === "1" ? "the constant" : term;
  return `${name}${several ? ` in ${left}` : ""} fits with ${value}, not ${Number(given.toPrecision(6))}`;
}

/** Those of an equation's coefficients that are off, in words. */
export function describeTerms(terms: readonly RefittedTerm[]): string {
  const several = terms.some(({ left }) => left !== terms[0].left);
  return terms.filter((term) => term.off).map((term) => describe(term, several)).join("; ");
}

function describeRefit(terms: readonly RefittedTerm[]): string {
  const off = terms.filter((term) => term.off);
  if (off.length === 0) return "none is clearly off";
  const ratios = terms.map(({ fitted, given }) => fitted / given);
  const alike = off.length === terms.length &&
    ratios.every((ratio) => Math.abs(ratio / ratios[0] - 1) < Math.min(0.01, Math.abs(ratios[0] - 1) / 3));
  const hint = terms.length > 1 && alike ? ["all are off by one factor, as a wrong dt would make them"] : [];
  return [describeTerms(terms), ...hint].join("; ");
}

/**
 * Fits the coefficients of an equation that suits the trajectories, and says which are off. Undefined if the
 * equation is more than polynomial, the data is too small for a fit, or a constraint is not one that `withAuxiliaries` solves.
 */
export function refit(trajectories: readonly Trajectory[], equation: Equation): Refit | undefined {
  const { system } = equation;
  if (!isPolynomial(system)) return undefined;
  const usable = trajectories.map(unfold).filter(isLargeEnough);
  if (usable.length === 0) return undefined;
  const whole = chooseTrajectories(usable).map((one) =>
    withAuxiliaries(system, heldComponents(equation, one))
  );
  if (!whole.every((one) => one !== undefined)) return undefined;
  const data = prepareData(whole);
  const laws = listGivenLaws(system, data.setting).map((law) => refitLaw(data, law));
  if (laws.every((terms) => terms !== undefined)) {
    return { terms: laws.flat(), text: describeRefit(laws.flat()) };
  }
  return { terms: [], text: "the data singles out none that fit; --equation auto looks for other terms" };
}

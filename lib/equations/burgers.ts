import type { System } from "./equation.ts";
import { isPlain, isPolynomial } from "./system.ts";
import { repeatFactors } from "./terms.ts";

/** The coefficients of u_t + (drift + steepening · u) u_x = viscosity · u_xx. */
export interface BurgersForm {
  readonly steepening: number;
  readonly drift: number;
  readonly viscosity: number;
}

/** A system as Burgers' equation, if it is that: the Cole-Hopf transformation then makes it the heat equation. */
export function findBurgersForm(system: System): BurgersForm | undefined {
  if (!isPolynomial(system)) return undefined;
  const { dimensions, evolution, constraints } = system;
  const [{ left, right }] = evolution;
  if (dimensions > 1 || evolution.length + constraints.length > 1 || !isPlain(left, 0)) return undefined;
  // Each term goes by the orders of its factors, so u·u_x is "0,1".
  const coefficients = new Map(right.map((term) => [
    repeatFactors(term).map(({ orders }) => orders[0]).join(),
    term.coefficient,
  ]));
  const [nonlinear, advection, viscosity] = ["0,1", "1", "2"].map((orders) => coefficients.get(orders) ?? 0);
  const hasOtherTerms = right.length > (advection === 0 ? 2 : 3) || right.some(({ wave }) => wave);
  if (hasOtherTerms || nonlinear === 0 || viscosity <= 0) return undefined;
  return { steepening: -nonlinear, drift: -advection, viscosity };
}

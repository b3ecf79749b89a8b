import type { Monomial } from "./monomials.ts";

/** The coefficients of u_t + (drift + steepening · u) u_x = viscosity · u_xx. */
export interface BurgersForm {
  readonly steepening: number;
  readonly drift: number;
  readonly viscosity: number;
}

/** The equation as a Burgers equation, if it is one. */
export function burgersFormOf(terms: readonly Monomial[]): BurgersForm | undefined {
  const shapes = ["1,1", "0,1", "0,0,1"];
  if (!terms.every(({ powers }) => shapes.includes(powers.join()))) return undefined;
  const [nonlinear, advection, viscosity] = shapes.map((shape) =>
    terms.find(({ powers }) => powers.join() === shape)?.coefficient ?? 0
  );
  return nonlinear !== 0 && viscosity > 0
    ? { steepening: -nonlinear, drift: -advection, viscosity }
    : undefined;
}

import type { Equation, System, SystemTerm, Term, Unknown } from "./equation.ts";

/** The real fields of an unknown: u; u_re and u_im if it is complex; and then the same of u_t at second order. */
export function fieldNamesOf({ name, complex, order }: Unknown): string[] {
  const stems = order === 2 ? [name, `${name}_t`] : [name];
  return stems.flatMap((stem) => complex ? [`${stem}_re`, `${stem}_im`] : [stem]);
}

/** The number of factors in a term, counted with their powers. */
export function termDegree({ factors }: Pick<SystemTerm, "factors">): number {
  return factors.reduce((sum, { power }) => sum + power, 0);
}

/**
 * The right-hand side of an equation u_t = F(u, u_x, ...) for one real unknown of any name on a line. Undefined
 * for any other equation.
 */
export function scalarTermsOf({ system }: Equation): readonly Term[] | undefined {
  const { dimensions, components, auxiliaries, evolution: [{ left, right }] } = system;
  if (dimensions > 1 || components.length + auxiliaries.length > 1 || right.some(({ wave }) => wave)) {
    return undefined;
  }
  if (left.length > 1 || left[0].coefficient !== 1 || left[0].factors[0].orders[0] > 0) return undefined;
  return right.map(({ coefficient, fraction, factors }) => {
    const powers = Array<number>((factors.at(-1)?.orders[0] ?? -1) + 1).fill(0);
    for (const { orders, power } of factors) powers[orders[0]] = power;
    return { coefficient, fraction, powers };
  });
}

/** Whether no term multiplies unknowns together. Forcing and varying coefficients may be there. */
export function isLinear({ evolution, constraints }: System): boolean {
  return [...evolution, ...constraints].every(({ right }) => right.every((term) => termDegree(term) <= 1));
}

/** How often a field is differentiated in all. */
export function totalOrder({ orders }: { readonly orders: readonly number[] }): number {
  return orders.reduce((sum, order) => sum + order, 0);
}

/** The orders with `by` added along one axis. */
export function raised(orders: readonly number[], axis: number, by = 1): number[] {
  return orders.with(axis, orders[axis] + by);
}

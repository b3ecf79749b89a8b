import type { Equation, System, SystemTerm, Term, Unknown } from "./equation.ts";
import { type Sum, termDegree, totalOrder } from "./terms.ts";

/** The real fields of an unknown: u; u_re and u_im if it is complex; and then the same of u_t at second order. */
export function fieldNamesOf({ name, complex, order }: Unknown): string[] {
  const stems = order === 2 ? [name, `${name}_t`] : [name];
  return stems.flatMap((stem) => complex ? [`${stem}_re`, `${stem}_im`] : [stem]);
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

/** The terms on the right sides of all rows. */
export function rightTerms({ evolution, constraints }: System): SystemTerm[] {
  return [...evolution, ...constraints].flatMap(({ right }) => right);
}

/** Whether no term multiplies unknowns together. Forcing and varying coefficients may be there. */
export function isLinear(system: System): boolean {
  return rightTerms(system).every((term) => termDegree(term) <= 1);
}

/** Whether the left side of a row is just its own field. */
export function isPlain(left: Sum, row: number): boolean {
  const [jet] = left[0].factors;
  return left.length === 1 && left[0].coefficient === 1 && jet.field === row && totalOrder(jet) === 0;
}

export { raised, termDegree, totalOrder } from "./terms.ts";

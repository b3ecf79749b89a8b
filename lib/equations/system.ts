import type { System, SystemTerm, Unknown } from "./equation.ts";
import { type Sum, termDegree, totalOrder } from "./terms.ts";

/** The real fields of an unknown: u; u_re and u_im if it is complex; and then the same of u_t at second order. */
export function fieldNamesOf({ name, complex, order }: Unknown): string[] {
  const stems = order === 2 ? [name, `${name}_t`] : [name];
  return stems.flatMap((stem) => complex ? [`${stem}_re`, `${stem}_im`] : [stem]);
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

import type { FunctionField, System, SystemTerm, Unknown } from "./equation.ts";
import { type Sum, type Term, totalOrder } from "./terms.ts";

/** The real fields of an unknown: u; u_re and u_im if it is complex; and then the same of u_t at second order. */
export function listRealFields({ name, complex, order }: Unknown): string[] {
  const stems = order === 2 ? [name, `${name}_t`] : [name];
  return stems.flatMap((stem) => complex ? [`${stem}_re`, `${stem}_im`] : [stem]);
}

/** The terms on the right sides of all rows. */
export function rightTerms({ evolution, constraints }: System): SystemTerm[] {
  return [...evolution, ...constraints].flatMap(({ right }) => right);
}

/** How many fields are unknown: the components and the auxiliaries. The given fields are numbered from here on. */
export function countUnknownFields({ components, auxiliaries }: System): number {
  return components.length + auxiliaries.length;
}

/** The names of the fields that have values of their own, in the order of their numbers. The functions follow them. */
export function listFieldNames({ components, auxiliaries, given = [] }: System): string[] {
  return [...components, ...auxiliaries, ...given.map(({ name }) => name)];
}

/** The coordinate or function that a field is, if it is one. */
export function functionAt(system: System, field: number): FunctionField | undefined {
  return system.functions?.[field - countUnknownFields(system) - (system.given?.length ?? 0)];
}

/** Whether a field is an unknown, or a function of one. */
export function dependsOnUnknowns(system: System, field: number): boolean {
  if (field < countUnknownFields(system)) return true;
  const factors = functionAt(system, field)?.argument.flatMap(({ factors }) => factors) ?? [];
  return factors.some((factor) => dependsOnUnknowns(system, factor.field));
}

/** Whether a term is a constant times one derivative of an unknown. */
export function isConstantLinear(system: System, { factors, wave }: Term): boolean {
  return !wave && factors.length === 1 && factors[0].power === 1 &&
    factors[0].field < countUnknownFields(system);
}

/** Whether the unknowns enter every term linearly or not at all. Forcing and varying coefficients may be there. */
export function isLinear(system: System): boolean {
  return rightTerms(system).every(({ factors }) => {
    const unknown = factors.filter(({ field }) => dependsOnUnknowns(system, field));
    return unknown.length === 0 || isConstantLinear(system, { coefficient: 1, factors: unknown });
  });
}

/**
 * Whether a system is a polynomial in its unknowns alone, on a line or a plane, that evolves and whose
 * constraints give its auxiliaries. Any other keeps its equations as they were typed too.
 */
export function isPolynomial(system: System): boolean {
  return !system.balances;
}

/** Whether the left side of a row is just its own field. */
export function isPlain(left: Sum, row: number): boolean {
  const [jet] = left[0].factors;
  return left.length === 1 && left[0].coefficient === 1 && jet.field === row && totalOrder(jet) === 0;
}

import type { Equation, Factor, System, SystemTerm, Term, Unknown } from "./equation.ts";

/** The real fields of an unknown: u; u_re and u_im if it is complex; and then the same of u_t at second order. */
export function fieldNamesOf({ name, complex, order }: Unknown): string[] {
  const stems = order === 2 ? [name, `${name}_t`] : [name];
  return stems.flatMap((stem) => complex ? [`${stem}_re`, `${stem}_im`] : [stem]);
}

function systemTermOf({ coefficient, fraction, powers }: Term): SystemTerm {
  const factors = powers.map((power, order): Factor => ({ field: 0, orders: [order], power }));
  return { coefficient, fraction, factors: factors.filter(({ power }) => power > 0) };
}

/** Any equation as a system. A scalar equation on a line is the system of one component and one axis. */
export function systemOf({ system, terms }: Equation): System {
  return system ?? {
    dimensions: 1,
    unknowns: [{ name: "u", complex: false, order: 1 }],
    components: ["u"],
    auxiliaries: [],
    evolution: [{
      left: [systemTermOf({ coefficient: 1, fraction: "1", powers: [1] })],
      right: terms.map(systemTermOf),
    }],
    constraints: [],
  };
}

/** The number of factors in a term, counted with their powers. */
export function termDegree({ factors }: Pick<SystemTerm, "factors">): number {
  return factors.reduce((sum, { power }) => sum + power, 0);
}

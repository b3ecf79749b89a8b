// How the solvers keep a constraint such as ∇·u = 0, for u_t = F − ∇p. The pressure's row is Δp = ∇·F. It takes the
// same products as the evolution does, so the two cancel to rounding whatever the mesh.
import { isPolynomialTerm } from "../equations/chain_rule.ts";
import type { System } from "../equations/equation.ts";
import { applyConstraint } from "../equations/pressure.ts";
import { collect, linearTerm, scaled, type Sum, type Term, termKey, times } from "../equations/terms.ts";
import type { Product } from "./products.ts";

/** The right side of a pressure's row. Its nonlinear terms only tell how large the pressure is. */
export function listPressureSources(
  system: System,
  constraint: Sum,
  linear: readonly Sum[],
  nonlinear: readonly Sum[],
): Record<"linear" | "nonlinear", Sum> {
  const rows = constraint.map(({ factors: [{ field }] }) => field);
  // What acts alike on each of the constraint's components, as viscosity does, keeps the constraint by itself.
  // Leaving it out keeps the components uncoupled, which makes steps far cheaper to plan.
  const actsAlike = ({ coefficient, factors: [jet] }: Term, row: number): boolean =>
    jet.field === row && rows.every((other) => {
      const key = termKey(linearTerm(1, { ...jet, field: other }));
      return linear[other].some((term) => termKey(term) === key && term.coefficient === coefficient);
    });
  const ofComponents = linear.map((terms, row) =>
    terms.filter((term) => term.factors[0].field < system.components.length && !actsAlike(term, row))
  );
  return {
    linear: applyConstraint(constraint, ofComponents),
    nonlinear: applyConstraint(
      constraint,
      nonlinear.map((terms) => terms.filter((term) => isPolynomialTerm(system, term))),
    ),
  };
}

/** A product of the evolution, which the pressures' rows from `firstRow` on then use too. */
export function withPressureUses(
  { terms, uses }: Product,
  constraints: readonly Sum[],
  firstRow: number,
): Product {
  const added = constraints.flatMap((constraint, place) =>
    constraint.flatMap(({ coefficient, factors: [{ field, orders }] }) =>
      uses.filter(({ row }) => row === field).map((use) => ({
        row: firstRow + place,
        coefficient: coefficient * use.coefficient,
        orders: orders.map((order, axis) => order + use.orders[axis]),
      }))
    )
  );
  return { terms, uses: [...uses, ...added] };
}

/** The rows with u·∇f written as ∇·(u f), which is the same where ∇·u = 0, and takes fewer transforms. */
export function inDivergenceForm(rows: readonly Sum[], constraint: Sum): Sum[] {
  const [{ coefficient, factors: [first] }] = constraint;
  const atRest = first.orders.map(() => 0);
  return rows.map((terms, field) => {
    const [advection] = times([linearTerm(1, { ...first, orders: atRest })], [
      linearTerm(1, { ...first, field }),
    ]);
    const speed = terms.find((term) => termKey(term) === termKey(advection))?.coefficient ?? 0;
    return collect([
      ...terms,
      ...scaled(times([linearTerm(1, { field, orders: atRest })], constraint), speed / coefficient),
    ]);
  });
}

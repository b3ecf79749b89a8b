// A constraint such as u_x + v_y = 0 does not hold the auxiliary that it determines. Its time derivative does:
// with u_t = F − ∇p it reads Δp = ∇·F, and to solve that is to project F onto the fields that keep the constraint.
import { listInputJets } from "./chain_rule.ts";
import type { System } from "./equation.ts";
import { countUnknownFields, isConstantLinear, isPlain } from "./system.ts";
import { collect, derivative, distinctJets, scaled, type Sum, type Term } from "./terms.ts";

/** An implicit constraint that a pressure keeps. */
export interface Projection {
  /** The sum that stays zero, such as u_x + v_y. */
  readonly constraint: Sum;
  /** The operator on the auxiliaries in its time derivative, such as Δp. */
  readonly left: Sum;
}

/** A constraint with a sum in place of each component, as ∇·F is for ∇·u. */
export function applyConstraint(constraint: Sum, rows: readonly Sum[]): Term[] {
  return collect(
    constraint.flatMap(({ coefficient, factors: [{ field, orders }] }) =>
      scaled(derivative(rows[field], orders), coefficient)
    ),
  );
}

/** The system with each implicit constraint that is linear in auxiliaries, such as 0 = Δφ + q, solved for them. */
export function withExplicitConstraints(system: System): System {
  const holdsAuxiliary = (term: Term): boolean =>
    listInputJets(system, [term]).some(({ field }) =>
      field >= system.components.length && field < countUnknownFields(system)
    );
  const constraints = system.constraints.map((row) => {
    const own = row.right.filter(holdsAuxiliary);
    if (row.left.length > 0 || !own.every((term) => isConstantLinear(system, term))) return row;
    const left = own.map((term) => ({
      ...term,
      coefficient: -term.coefficient,
      fraction: `-${term.fraction}`.replace("--", ""),
    }));
    return { left, right: row.right.filter((term) => !own.includes(term)) };
  });
  return { ...system, constraints };
}

/** The fields of the auxiliaries that no explicit constraint gives. */
export function listPressures({ components, auxiliaries, constraints }: System): number[] {
  const explicit = distinctJets(constraints.flatMap(({ left }) => left)).map(({ field }) => field);
  return auxiliaries.map((_, i) => components.length + i).filter((field) => !explicit.includes(field));
}

function listImplicit({ constraints }: System): Sum[] {
  return constraints.filter(({ left }) => left.length === 0).map(({ right }) => right);
}

/** The constraints that pressures keep. Any other implicit one, such as ∇·B = 0, is left to the evolution to keep. */
export function listProjections(system: System): Projection[] {
  const pressures = listPressures(system);
  const ofAuxiliaries = system.evolution.map(({ right }) =>
    right.filter((term) =>
      isConstantLinear(system, term) && term.factors[0].field >= system.components.length
    )
  );
  return listImplicit(system)
    .map((constraint) => ({ constraint, left: scaled(applyConstraint(constraint, ofAuxiliaries), -1) }))
    .filter(({ left }) => left.some(({ factors }) => pressures.includes(factors[0].field)));
}

/** Why a system's implicit constraints cannot be kept by projection, if they cannot. */
export function whyNoProjection(system: System): string | undefined {
  const { components, auxiliaries, evolution, constraints } = system;
  const isKept = (term: Term): boolean => {
    const field = term.factors[0]?.field;
    return isConstantLinear(system, term) && field < components.length &&
      isPlain(evolution[field].left, field);
  };
  if (!listImplicit(system).flat().every(isKept)) {
    return "a constraint must give its unknown, as Δpsi = -w does, or be linear in the evolving unknowns with " +
      "constant coefficients, as u_x + v_y = 0 is";
  }
  const pressures = listPressures(system);
  const names = pressures.map((field) => auxiliaries[field - components.length]).join(" and ");
  const others = [
    ...evolution.flatMap(({ right }) => right.filter((term) => !isConstantLinear(system, term))),
    ...constraints.flatMap(({ right }) => right),
  ];
  if (listInputJets(system, others).some(({ field }) => pressures.includes(field))) {
    return `${names} must enter linearly with constant coefficients, as in a fluid of one density`;
  }
  const explicit = constraints.filter(({ left }) => left.length > 0).length;
  if (
    listProjections(system).length !== pressures.length || explicit + pressures.length !== auxiliaries.length
  ) {
    return `its constraints do not determine ${auxiliaries.join(" and ")}`;
  }
}

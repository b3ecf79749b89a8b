// Matching an initial condition to an equation's components.
import type { Equation, System } from "../equations/equation.ts";
import { equationFor } from "../equations/equation_for.ts";
import { withAnyParameters } from "../equations/parameters.ts";
import { listPressures, withExplicitConstraints } from "../equations/pressure.ts";
import { listFieldNames, listRealFields } from "../equations/system.ts";
import { isPeriodic } from "../grids/axis.ts";
import { fieldSize } from "../grids/trajectory.ts";
import { InputError } from "../support/errors.ts";
import { type Problem, requireProblem } from "./problem.ts";

/** Refuses a start that lacks a component. */
function requireAll(equation: Equation, given: readonly string[], remedy: string): void {
  const { components, unknowns } = equation.system;
  const missing = components.filter((name) => !given.includes(name));
  if (missing.length === 0) return;
  const values = unknowns.flatMap((unknown) => listRealFields({ ...unknown, order: 1 }));
  const reason = missing.some((name) => values.includes(name)) ? "" : " is of second order in time, and so";
  throw new InputError(
    `The equation ${equation.name}${reason} needs ${missing.join(", ")} at the start. ${remedy}.`,
  );
}

/** One frame of the equation's components, from their values by name. */
export function joinNamedFields(
  equation: Equation,
  initial: Readonly<Record<string, ArrayLike<number>>>,
): Float64Array {
  const { components } = equation.system;
  const fields = new Map<string, ArrayLike<number>>();
  const [[firstName, first] = []] = Object.entries(initial);
  for (const [name, values] of Object.entries(initial)) {
    const isComplex = components.includes(`${name}_re`) &&
      !(`${name}_re` in initial || `${name}_im` in initial);
    if (!isComplex && !components.includes(name)) {
      throw new InputError(`initial has "${name}", but it takes ${components.join(", ")}, each once.`);
    }
    if (typeof values !== "object" || typeof values?.length !== "number" || values.length !== first!.length) {
      throw new InputError(
        `initial.${name} must be an array with a value for each point, like initial.${firstName}.`,
      );
    }
    fields.set(isComplex ? `${name}_re` : name, values);
    if (isComplex) fields.set(`${name}_im`, new Float64Array(values.length));
  }
  requireAll(equation, [...fields.keys()], "Add its values to initial");
  const frame = new Float64Array(components.length * first!.length);
  components.forEach((name, i) => frame.set(fields.get(name)!, i * first!.length));
  return frame;
}

/** The auxiliaries that a solve returns after the components, unless its problem names some: the pressures. */
export function listReturnedAuxiliaries(system: System): string[] {
  return listPressures(withExplicitConstraints(withAnyParameters(system))).map((field) =>
    listFieldNames(system)[field]
  );
}

/**
 * The problem in the equation's own names, after refusing one that does not suit it. A lone unknown may be renamed.
 * Auxiliaries may follow the components. Their values at the start are not read, since the components give them.
 */
export function matchProblem(equation: Equation, problem: Problem): Problem {
  const { components, auxiliaries, unknowns } = equation.system;
  requireProblem(problem);
  const named = problem.components.filter((name, place) =>
    place >= components.length && auxiliaries.includes(name)
  );
  const evolving = problem.components.slice(0, problem.components.length - named.length);
  equationFor(equation, { ...problem, components: evolving });
  if (evolving.length < components.length) {
    const values = unknowns.flatMap((unknown) => listRealFields({ ...unknown, order: 1 }));
    requireAll(equation, values, "Give data that holds the rate too, as generated data does");
  }
  // Nothing says what holds for a pressure at walls, unless the problem names it.
  const added = named.length === 0 && problem.axes.every(isPeriodic)
    ? listReturnedAuxiliaries(equation.system)
    : [];
  const initial = new Float64Array(problem.initial.length + added.length * fieldSize(problem));
  initial.set(problem.initial);
  return { ...problem, components: [...components, ...named, ...added], initial };
}

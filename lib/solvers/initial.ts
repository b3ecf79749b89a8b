// Matching an initial condition to an equation's components.
import type { Equation } from "../equations/equation.ts";
import { equationFor } from "../equations/equation_for.ts";
import { fieldNamesOf } from "../equations/system.ts";
import { InputError } from "../support/errors.ts";
import { type Problem, requireProblem } from "./problem.ts";

/** Refuses a start that lacks a component. */
function requireAll(equation: Equation, given: readonly string[], remedy: string): void {
  const { components, unknowns } = equation.system;
  const missing = components.filter((name) => !given.includes(name));
  if (missing.length === 0) return;
  const values = unknowns.flatMap((unknown) => fieldNamesOf({ ...unknown, order: 1 }));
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

/** The problem in the equation's own names, after refusing one that does not suit it. A lone unknown may be renamed. */
export function matchProblem(equation: Equation, problem: Problem): Problem {
  const { components, unknowns } = equation.system;
  requireProblem(problem);
  equationFor(equation, problem);
  if (problem.components.length < components.length) {
    const values = unknowns.flatMap((unknown) => fieldNamesOf({ ...unknown, order: 1 }));
    requireAll(equation, values, "Give data that holds the rate too, as generated data does");
  }
  return { ...problem, components };
}

// Matching an initial condition to an equation's components.
import type { Equation } from "../equations/equation.ts";
import { equationFor } from "../equations/equation_for.ts";
import { fieldNamesOf, systemOf } from "../equations/system.ts";
import { layoutOf } from "../grids/trajectory.ts";
import { InputError } from "../support/errors.ts";
import { type Problem, requireProblem } from "./problem.ts";

/** A problem whose initial condition is given by name. */
export interface NamedProblem extends Omit<Problem, "initial" | "components"> {
  /** Each component's values, laid out [x, y]. Real values of a complex unknown may go under its own name. */
  readonly initial: Readonly<Record<string, ArrayLike<number>>>;
}

function isNamed(problem: Problem | NamedProblem): problem is NamedProblem {
  const initial = problem?.initial;
  return typeof initial === "object" && initial !== null && typeof initial.length !== "number";
}

/** Refuses a start that lacks a component. */
function requireAll(equation: Equation, given: readonly string[], remedy: string): void {
  const { components, unknowns } = systemOf(equation);
  const missing = components.filter((name) => !given.includes(name));
  if (missing.length === 0) return;
  const values = unknowns.flatMap((unknown) => fieldNamesOf({ ...unknown, order: 1 }));
  const reason = missing.some((name) => values.includes(name)) ? "" : " is of second order in time, and so";
  throw new InputError(
    `The equation ${equation.name}${reason} needs ${missing.join(", ")} at the start. ${remedy}.`,
  );
}

function framed(equation: Equation, { initial }: NamedProblem): Float64Array {
  const { components } = systemOf(equation);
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

/** The problem with one frame of the equation's own components, after refusing one that does not suit it. */
export function problemFor(equation: Equation, problem: Problem | NamedProblem): Problem {
  const { components } = systemOf(equation);
  const flat = isNamed(problem) ? { ...problem, components, initial: framed(equation, problem) } : problem;
  const given = flat?.components ?? components;
  equationFor(equation, layoutOf(requireProblem(flat, given), given));
  if (given.length < components.length) {
    const values = systemOf(equation).unknowns.flatMap((unknown) => fieldNamesOf({ ...unknown, order: 1 }));
    requireAll(equation, values, "Give data that holds the rate too, as generated data does");
  }
  return { ...flat, components };
}

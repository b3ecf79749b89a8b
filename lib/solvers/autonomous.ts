// The solvers know only fields that evolve. A static field is one whose rate is 0, and the time is one whose rate
// is 1. So meshes come to resolve a medium as they do a solution, and each stage of a step gets its own time.
import { AXIS_NAMES } from "../grids/axis.ts";
import type { Row, System, SystemTerm } from "../equations/equation.ts";
import { changeSums, withParameters } from "../equations/parameters.ts";
import { withExplicitConstraints } from "../equations/pressure.ts";
import { countUnknownFields } from "../equations/system.ts";
import { compareJets } from "../equations/terms.ts";
import { fieldSize } from "../grids/trajectory.ts";
import { InputError } from "../support/errors.ts";
import type { Problem } from "./problem.ts";

/** A system without given fields or explicit time, and the first frame of all its components. */
export interface Autonomous {
  readonly system: System;
  readonly start: Float64Array;
}

/** The values that a problem gives for a name: one number for a parameter, or as many as a static field has. */
function lookUpGiven(problem: Problem, name: string, count: number): Float64Array {
  const values = problem.givenValues?.[problem.given?.findIndex((own) => own.name === name) ?? -1];
  const what = count === 1 ? "one finite number" : `a finite number at each of the ${count} points`;
  if (!values) throw new InputError(`The equation needs ${name} with the problem. Give it, as ${what}.`);
  if (![1, count].includes(values.length) || !values.every(Number.isFinite)) {
    throw new InputError(`The given ${name} must be ${what}.`);
  }
  return values.length === count ? values : new Float64Array(count).fill(values[0]);
}

/** Puts in the parameters, and makes components of the static fields and of the time. They follow the others. */
export function makeAutonomous(original: System, problem: Problem): Autonomous {
  const { components, given = [], functions = [], dimensions } = original;
  const size = fieldSize(problem);
  const firstGiven = countUnknownFields(original);
  const firstFunction = firstGiven + given.length;
  const added = [
    ...given.flatMap(({ name, kind }, i) =>
      kind === "static"
        ? [{ name, field: firstGiven + i, rate: 0, values: lookUpGiven(problem, name, size) }]
        : []
    ),
    ...functions.flatMap(({ kind }, i) =>
      kind === "t"
        ? [{
          name: "t",
          field: firstFunction + i,
          rate: 1,
          values: new Float64Array(size).fill(problem.startTime),
        }]
        : []
    ),
  ];
  const start = new Float64Array((components.length + added.length) * size);
  start.set(problem.initial.subarray(0, components.length * size));
  added.forEach(({ values }, i) => start.set(values, (components.length + i) * size));

  function renumber(field: number): number {
    if (field < components.length) return field;
    const place = added.findIndex((own) => own.field === field);
    if (place >= 0) return components.length + place;
    return field + added.length - (field < firstFunction ? 0 : given.length);
  }

  const system = changeSums(
    withExplicitConstraints(withParameters(original, (name) => lookUpGiven(problem, name, 1)[0])),
    (terms) =>
      terms.map((term) => ({
        ...term,
        factors: term.factors.map((factor) => ({ ...factor, field: renumber(factor.field) })).sort(
          compareJets,
        ),
      })),
  );
  const one: SystemTerm = { coefficient: 1, fraction: "1", factors: [] };
  const orders = AXIS_NAMES.slice(0, dimensions).map(() => 0);
  const rows = added.map(({ field, rate }): Row => ({
    left: [{ ...one, factors: [{ field: renumber(field), orders, power: 1 }] }],
    right: rate === 0 ? [] : [one],
  }));
  return {
    start,
    system: {
      ...system,
      unknowns: [
        ...system.unknowns,
        ...added.map(({ name }) => ({ name, complex: false, order: 1 as const })),
      ],
      components: [...components, ...added.map(({ name }) => name)],
      evolution: [...system.evolution, ...rows],
      given: [],
    },
  };
}

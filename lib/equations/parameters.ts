// A system for one trajectory, whose parameters have values.
import type { Factor, Row, System, SystemTerm } from "./equation.ts";
import { Evaluation } from "./evaluate.ts";
import { countUnknownFields, functionAt } from "./system.ts";
import { collect } from "./terms.ts";

/** The system with each of its sums changed: in its rows, its functions and its balances. */
export function changeSums(system: System, change: (terms: readonly SystemTerm[]) => SystemTerm[]): System {
  const changeRow = ({ left, right }: Row): Row => ({ left: change(left), right: change(right) });
  return {
    ...system,
    evolution: system.evolution.map(changeRow),
    constraints: system.constraints.map(changeRow),
    functions: system.functions?.map(({ kind, argument, slope }) => ({
      kind,
      argument: change(argument),
      slope: change(slope),
    })),
    balances: system.balances?.map((parts) =>
      parts.map(({ outer, terms }) => ({ outer, terms: change(terms) }))
    ),
  };
}

/**
 * The system with its parameters, and the functions of them alone, multiplied into the coefficients. Its fields
 * keep their numbers. It is for computing in floating point, so its terms' fractions are only decimals.
 */
export function withParameters(system: System, lookUp: (name: string) => number): System {
  const { given = [] } = system;
  if (!given.some(({ kind }) => kind === "parameter")) return system;
  const first = countUnknownFields(system);

  function isConstant({ field }: Factor): boolean {
    const argument = functionAt(system, field)?.argument;
    if (!argument) return given[field - first]?.kind === "parameter";
    return argument.length > 0 && argument.every(({ factors, wave }) => !wave && factors.every(isConstant));
  }

  const constants = new Evaluation(system, {
    count: 1,
    jet: ({ field }) => lookUp(given[field - first].name),
    position: () => NaN,
    time: () => NaN,
  });
  return changeSums(system, (terms) =>
    collect(terms.map((term) => ({
      ...term,
      coefficient:
        constants.sum([{ coefficient: term.coefficient, factors: term.factors.filter(isConstant) }])[0],
      factors: term.factors.filter((factor) => !isConstant(factor)),
    }))).map((term) => ({ ...term, fraction: String(term.coefficient) })));
}

/** The system with stand-ins for its parameters, to judge its form by. Being logarithms, they seldom cancel. */
export function withAnyParameters(system: System): System {
  return withParameters(system, (name) => Math.log(4 + system.given!.findIndex((own) => own.name === name)));
}

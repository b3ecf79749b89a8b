import type { Equation } from "../equations/equation.ts";
import { listRealFields } from "../equations/system.ts";
import { selectComponents, type Trajectory } from "../grids/trajectory.ts";

/** For each component of second order in time, the name of its rate. */
export function findRateNames(equation: Equation): Map<string, string> {
  const secondOrder = equation.system.unknowns.filter(({ order }) => order === 2).map(listRealFields);
  return new Map(secondOrder.flatMap((names) => {
    const count = names.length / 2;
    return names.slice(0, count).map((name, i): [string, string] => [name, names[count + i]]);
  }));
}

/** A trajectory with its components named as the equation's are. It may lack the rates, and may end with auxiliaries. */
export function withEquationNames(equation: Equation, trajectory: Trajectory): Trajectory {
  const { components, auxiliaries } = equation.system;
  const stored = trajectory.components.slice(1).filter((name) => auxiliaries.includes(name));
  const rates = [...findRateNames(equation).values()];
  const isWhole = trajectory.components.length - stored.length === components.length;
  return {
    ...trajectory,
    components: [...components.filter((name) => isWhole || !rates.includes(name)), ...stored],
  };
}

/** The same without any auxiliaries. */
export function heldComponents(equation: Equation, trajectory: Trajectory): Trajectory {
  const named = withEquationNames(equation, trajectory);
  const evolving = named.components.filter((name) => equation.system.components.includes(name));
  return evolving.length === named.components.length ? named : selectComponents(named, ...evolving);
}

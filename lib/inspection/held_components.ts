import type { Equation } from "../equations/equation.ts";
import { fieldNamesOf } from "../equations/system.ts";
import type { Trajectory } from "../grids/trajectory.ts";

/** For each component of second order in time, the name of its rate. */
export function findRateNames(equation: Equation): Map<string, string> {
  const secondOrder = equation.system.unknowns.filter(({ order }) => order === 2).map(fieldNamesOf);
  return new Map(secondOrder.flatMap((names) => {
    const count = names.length / 2;
    return names.slice(0, count).map((name, i): [string, string] => [name, names[count + i]]);
  }));
}

/** A trajectory of an equation, with its components named as the equation's are. It may lack the rates. */
export function heldComponents(equation: Equation, trajectory: Trajectory): Trajectory {
  const { components } = equation.system;
  const rates = [...findRateNames(equation).values()];
  const isWhole = trajectory.components.length === components.length;
  return { ...trajectory, components: components.filter((name) => isWhole || !rates.includes(name)) };
}

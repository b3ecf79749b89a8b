import type { Equation } from "../equations/equation.ts";
import { fieldNamesOf, systemOf } from "../equations/system.ts";
import {
  componentsOf,
  gridOf,
  layoutOf,
  selectComponents,
  type Trajectory,
} from "../equations/trajectory.ts";
import { InputError } from "../support/errors.ts";

/** For each component of second order in time, the name of its rate. */
export function rateNamesOf(equation: Equation): Map<string, string> {
  const secondOrder = systemOf(equation).unknowns.filter(({ order }) => order === 2).map(fieldNamesOf);
  return new Map(secondOrder.flatMap((names) => {
    const count = names.length / 2;
    return names.slice(0, count).map((name, i): [string, string] => [name, names[count + i]]);
  }));
}

/** A trajectory of the equation's components, in its order. Only the rates of second order may be missing. */
export function heldComponents(equation: Equation, trajectory: Trajectory): Trajectory {
  const { components } = systemOf(equation);
  const own = componentsOf(trajectory);
  const rates = [...rateNamesOf(equation).values()];
  const needed = components.filter((name) => !rates.includes(name));
  if (needed.every((name) => own.includes(name))) {
    const held = components.filter((name) => own.includes(name));
    return held.join() === own.join() ? trajectory : selectComponents(trajectory, ...held);
  }
  // One field and one unknown are each other's, whatever their names.
  if (own.length === 1 && needed.length === 1) {
    const { components: _, ...rest } = trajectory;
    return { ...rest, ...layoutOf(gridOf(trajectory), needed) };
  }
  throw new InputError(`The equation needs ${needed.join(", ")}, but the data holds ${own.join(", ")}.`);
}

import { InputError } from "../support/errors.ts";
import type { Equation } from "./equation.ts";
import { parseWith } from "./parse.ts";
import { fieldNamesOf } from "./system.ts";
import { describeFrame, type Layout } from "../grids/trajectory.ts";

function countDimensions(layout: Layout): 1 | 2 {
  const { length } = layout.axes;
  if (length === 1 || length === 2) return length;
  throw new InputError(
    `Equations are on a line or a plane, but the data has ${describeFrame(layout)}. Take a slice of it.`,
  );
}

function requireDimensions(equation: Equation, layout: Layout): void {
  const { dimensions, unknowns } = equation.system;
  if (dimensions === countDimensions(layout)) return;
  const remedy = dimensions === 2
    ? "Give an equation without y, or data in two dimensions."
    : `Give one with Δ or y in it, or add 0*${unknowns[0].name}_y if it truly has no derivative in y.`;
  throw new InputError(
    `The equation ${equation.name} is ${dimensions === 2 ? "in two dimensions" : "on a line"}, ` +
      `but the data has ${describeFrame(layout)}. ${remedy}`,
  );
}

/** Whether all of the data's components are the equation's, but in another order. */
export function isMisordered({ system }: Equation, { components }: Layout): boolean {
  const places = components.map((name) => system.components.indexOf(name));
  return !places.includes(-1) && places.some((place, i) => i > 0 && place < places[i - 1]);
}

function requireComponents(equation: Equation, layout: Layout): void {
  const { components, unknowns } = equation.system;
  const evolving = unknowns.filter(({ order }) => order > 0);
  const withoutRates = evolving.flatMap((unknown) => fieldNamesOf({ ...unknown, order: 1 }));
  const found = layout.components;
  // The name of a lone unknown does not matter.
  const shapeOf = (names: readonly string[]): string => {
    const [stem] = names[0].split("_");
    const isLone = evolving.length === 1 && names.every((name) => name.startsWith(stem));
    return names.length === 1 ? "" : names.map((name) => isLone ? name.slice(stem.length) : name).join();
  };
  if ([components, withoutRates].some((names) => shapeOf(names) === shapeOf(found))) return;
  const remedy = isMisordered(equation, layout)
    ? "Put the data's in the equation's order, as --variable or selectComponents does."
    : "Give the equation of the data, with its unknowns named as the data's are.";
  throw new InputError(
    `The equation ${equation.name} has the components ${components.join(", ")}, but the data has ` +
      `${found.join(", ")}. ${remedy}`,
  );
}

/**
 * The equation for some data. Text with only Δ or ∇ takes the data's dimension. The data must have the
 * equation's components, in order, though it may lack the rates of a second-order equation, and a lone unknown
 * may have another name.
 */
export function equationFor(
  source: Equation | string,
  layout: Layout,
  parameters: Readonly<Record<string, number>> = {},
): Equation {
  const equation = parseWith(source, { parameters, preferred: countDimensions(layout) });
  requireDimensions(equation, layout);
  requireComponents(equation, layout);
  return equation;
}

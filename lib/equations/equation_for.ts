import { AXIS_NAMES } from "../grids/axis.ts";
import { describeFrame, type Layout } from "../grids/trajectory.ts";
import { InputError } from "../support/errors.ts";
import type { Equation, System } from "./equation.ts";
import { parseWith } from "./parse.ts";
import type { Setting } from "./read_text.ts";
import { listRealFields } from "./system.ts";

const WHERE = ["on a line", "in two dimensions", "in three dimensions"];

function requireDimensions({ name, system: { dimensions, unknowns } }: Equation, layout: Layout): void {
  const { length } = layout.axes;
  if (dimensions === length) return;
  const axis = AXIS_NAMES[Math.max(dimensions, length) - 1];
  const remedy = dimensions > length
    ? `Give an equation without ${axis}, or data ${WHERE[dimensions - 1]}.`
    : `Give one with Δ or ${axis} in it, or add 0*${
      unknowns[0].name
    }_${axis} if it truly has no derivative in ${axis}.`;
  throw new InputError(
    `The equation ${name} is ${WHERE[dimensions - 1]}, but the data has ${describeFrame(layout)}. ${remedy}`,
  );
}

function requireSameTime({ name, system }: Equation, { steady }: Layout): void {
  if (Boolean(system.steady) === Boolean(steady)) return;
  throw new InputError(
    steady
      ? `The equation ${name} evolves, but the data is steady. Give an equation without t, or name the data's ` +
        "time axis with --axes."
      : `The equation ${name} has no u_t, so it is steady, but the data has frames in time. Give it a time ` +
        "derivative, or name the data's axes without t, as in --axes nxy.",
  );
}

function requireGiven({ name, system }: Equation, { given = [] }: Layout): void {
  for (const wanted of system.given ?? []) {
    const held = given.find((field) => field.name === wanted.name);
    if (held?.kind === wanted.kind) continue;
    throw new InputError(
      held
        ? `The equation ${name} takes ${wanted.name} as a number, but the data holds a field. Declare it with its ` +
          `axes, as in ${wanted.name}(x).`
        : `The equation ${name} takes ${wanted.name} from the data, which does not hold it. Give it a value, or data that has it.`,
    );
  }
}

/** Whether all of the data's components are the equation's, but in another order. */
export function isMisordered({ system }: Equation, { components }: Layout): boolean {
  const places = components.map((name) => [...system.components, ...system.auxiliaries].indexOf(name));
  return !places.includes(-1) && places.some((place, i) => i > 0 && place < places[i - 1]);
}

function requireComponents(equation: Equation, layout: Layout): void {
  const { components, auxiliaries, unknowns, steady } = equation.system;
  const evolving = unknowns.filter(({ order }) => order > 0 || steady);
  const withoutRates = evolving.flatMap((unknown) => listRealFields({ ...unknown, order: 1 }));
  const firstAuxiliary = layout.components.findLastIndex((name) => !auxiliaries.includes(name)) + 1;
  const found = layout.components.slice(0, firstAuxiliary || undefined);
  // The name of a lone unknown does not matter.
  const describeNames = (names: readonly string[]): string => {
    const [stem] = names[0].split("_");
    const isLone = evolving.length === 1 && names.every((name) => name.startsWith(stem));
    return names.length === 1 ? "" : names.map((name) => isLone ? name.slice(stem.length) : name).join();
  };
  if ([components, withoutRates].some((names) => describeNames(names) === describeNames(found))) return;
  const remedy = isMisordered(equation, layout)
    ? "Put the data's in the equation's order, as --variable or selectComponents does."
    : "Give the equation of the data, with its unknowns named as the data's are.";
  throw new InputError(
    `The equation ${equation.name} has the components ${components.join(", ")}, but the data has ` +
      `${layout.components.join(", ")}. ${remedy}`,
  );
}

/**
 * The equation for some data. Text with only Δ or ∇ takes the data's dimension, and names without a value are the
 * data's given fields. The data must have the equation's components, in order, and then may have auxiliaries. It
 * may lack the rates of a second-order equation, and a lone unknown may have another name.
 */
export function equationFor(
  source: Equation | string,
  layout: Layout,
  parameters: Setting["parameters"] = {},
  given: readonly string[] = [],
  dimensions?: System["dimensions"],
): Equation {
  const preferred = layout.axes.length as System["dimensions"];
  const stores = (name: string): boolean => layout.components.includes(name);
  const setting = { parameters, given, dimensions, preferred, held: layout.given, stores };
  let equation = parseWith(source, setting);
  // What may be a field may also be one number, which only the data tells.
  const isNumberInData = equation.system.given?.some(({ name, kind }) =>
    kind === "static" && layout.given?.some((held) => held.name === name && held.kind === "parameter")
  );
  if (isNumberInData) equation = parseWith(equation.text, { parameters: {}, held: layout.given });
  requireSameTime(equation, layout);
  requireDimensions(equation, layout);
  requireComponents(equation, layout);
  requireGiven(equation, layout);
  return equation;
}

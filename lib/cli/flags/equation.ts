import type { Equation } from "../../equations/equation.ts";
import { equationFor } from "../../equations/equation_for.ts";
import { readDeclarations } from "../../equations/given.ts";
import { NAMED_EQUATIONS } from "../../equations/named.ts";
import { parseForReading, parseWith } from "../../equations/parse.ts";
import type { Setting } from "../../equations/read_text.ts";
import type { Layout } from "../../grids/trajectory.ts";
import { InputError } from "../../support/errors.ts";
import { parseAssignments } from "../arguments.ts";
import type { Flags } from "../verb.ts";

/** For verbs that can do without an equation. */
export const optionalEquationFlags = {
  equation: {
    type: "text",
    value: "E",
    help: `${[...NAMED_EQUATIONS.keys()].join(", ")}, or text such as "u_t + u*u_x = nu*u_xx"`,
  },
  parameter: {
    type: "list",
    value: "NAME=X",
    help: "a parameter of the equation, such as nu=0.1; repeatable",
  },
  given: {
    type: "list",
    value: "NAMES",
    help: "names without a value, which come with the data: nu,k or, for a field, k(x,y)",
  },
  dimensions: {
    type: "integer",
    value: "N",
    least: 1,
    help: "1, 2 or 3, for an equation with only Δ or ∇; the data's, or else 1, unless given",
  },
} as const satisfies Flags;

export const equationFlags = {
  ...optionalEquationFlags,
  equation: { ...optionalEquationFlags.equation, required: true },
} as const satisfies Flags;

/** The values of these flags. */
export interface EquationValues {
  readonly equation?: string;
  readonly parameter: readonly string[];
  readonly given?: readonly string[];
  readonly dimensions?: number;
}

/** The names that --given declares. */
export function givenFrom({ given = [] }: Pick<EquationValues, "given">): string[] {
  return readDeclarations(given).map(({ name }) => name);
}

function settingFrom({ equation, parameter, given, dimensions }: EquationValues): Setting {
  const parameters = parseAssignments("--parameter", "nu=0.1", parameter);
  if (dimensions !== undefined && dimensions !== 1 && dimensions !== 2 && dimensions !== 3) {
    throw new InputError(`--dimensions must be 1, 2 or 3, but is ${dimensions}.`);
  }
  if (equation === undefined) {
    if (parameter.length > 0) throw new InputError("--parameter needs --equation.");
    if (dimensions !== undefined) throw new InputError("--dimensions needs --equation.");
  }
  return { parameters, given, dimensions };
}

/** The equation that the flags name, for a file that is still to be read. It may hold any name without a value. */
export function equationForReading(
  values: EquationValues,
  preferred?: Setting["preferred"],
): Equation | undefined {
  const setting = settingFrom(values);
  return values.equation === undefined
    ? undefined
    : parseForReading(values.equation, { ...setting, preferred });
}

/** The equation that the flags name. With the `layout` of some data, it is that data's, and must suit it. */
export function equationFrom(values: EquationValues & { equation: string }, layout?: Layout): Equation;
export function equationFrom(values: EquationValues, layout?: Layout): Equation | undefined;
export function equationFrom(values: EquationValues, layout?: Layout): Equation | undefined {
  const setting = settingFrom(values);
  if (values.equation === undefined) return undefined;
  if (!layout) return parseWith(values.equation, setting);
  return equationFor(values.equation, layout, setting.parameters, setting.given, setting.dimensions);
}

import type { Equation } from "../../equations/equation.ts";
import { equationFor } from "../../equations/equation_for.ts";
import { NAMED_EQUATIONS } from "../../equations/named.ts";
import { parseEquation } from "../../equations/parse.ts";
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
  dimensions: {
    type: "integer",
    value: "N",
    least: 1,
    help: "1 or 2, for an equation with only Δ or ∇; the data's, or else 1, unless given",
  },
} as const satisfies Flags;

export const equationFlags = {
  ...optionalEquationFlags,
  equation: { ...optionalEquationFlags.equation, required: true },
} as const satisfies Flags;

/** The values of these flags. */
interface EquationValues {
  readonly equation?: string;
  readonly parameter: readonly string[];
  readonly dimensions?: number;
}

/** The equation that the flags name. With the `layout` of some data, it is that data's, and must suit it. */
export function equationFrom(values: EquationValues & { equation: string }, layout?: Layout): Equation;
export function equationFrom(values: EquationValues, layout?: Layout): Equation | undefined;
export function equationFrom(values: EquationValues, layout?: Layout): Equation | undefined {
  const { equation, dimensions } = values;
  const parameters = parseAssignments("--parameter", "nu=0.1", values.parameter);
  if (dimensions !== undefined && dimensions !== 1 && dimensions !== 2) {
    throw new InputError(`--dimensions must be 1 or 2, but is ${dimensions}.`);
  }
  if (equation === undefined) {
    if (values.parameter.length > 0) throw new InputError("--parameter needs --equation.");
    if (dimensions !== undefined) throw new InputError("--dimensions needs --equation.");
    return undefined;
  }
  if (layout && dimensions === undefined) return equationFor(equation, layout, parameters);
  const parsed = parseEquation(equation, parameters, { dimensions });
  return layout ? equationFor(parsed, layout) : parsed;
}

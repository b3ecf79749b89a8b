import type { Equation } from "../../equations/equation.ts";
import { parseEquation } from "../../equations/parse.ts";
import { InputError } from "../../support/errors.ts";
import { parseNumber } from "../arguments.ts";
import type { Flags } from "../verb.ts";

/** For verbs that can do without an equation. */
export const optionalEquationFlags = {
  equation: { type: "text", value: "E", help: 'kdv, ks, burgers, or text such as "u_t + u*u_x = nu*u_xx"' },
  parameter: {
    type: "list",
    value: "NAME=X",
    help: "a parameter of the equation, such as nu=0.1; repeatable",
  },
} as const satisfies Flags;

export const equationFlags = {
  ...optionalEquationFlags,
  equation: { ...optionalEquationFlags.equation, required: true },
} as const satisfies Flags;

/** The equation that the flags name. */
export function equationFrom(values: { equation: string; parameter: string[] }): Equation;
export function equationFrom(values: { equation?: string; parameter: string[] }): Equation | undefined;
export function equationFrom(values: { equation?: string; parameter: string[] }): Equation | undefined {
  const parameters = new Map<string, number>();
  for (const assignment of values.parameter.flatMap((text) => text.split(/[,;]/))) {
    const [name, value, ...rest] = assignment.split("=").map((part) => part.trim());
    if (!name || !value || rest.length) {
      throw new InputError(`--parameter must look like nu=0.1, but is ${JSON.stringify(assignment)}.`);
    }
    if (parameters.has(name)) throw new InputError(`--parameter ${name} is given twice.`);
    parameters.set(name, parseNumber(`--parameter ${name}`, value));
  }
  if (values.equation !== undefined) return parseEquation(values.equation, Object.fromEntries(parameters));
  if (parameters.size) throw new InputError("--parameter needs --equation.");
  return undefined;
}

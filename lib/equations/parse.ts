import { clearingFactor, Rational } from "../numerics/rational.ts";
import { Polynomial } from "../numerics/rational_polynomial.ts";
import { InputError } from "../support/errors.ts";
import type { Equation } from "./equation.ts";
import { isTooLong, U_T } from "./expression.ts";
import { U } from "./jet.ts";
import { LIMITS } from "./limits.ts";
import { readStatements, splitStatements } from "./parameters.ts";
import { printPolynomial, sortedMonomials } from "./print.ts";
import { errorAt } from "./source.ts";
import { requireWellPosed } from "./well_posed.ts";

interface BuiltIn {
  readonly source: string;
  readonly defaults?: Readonly<Record<string, number>>;
}

const BUILT_IN: ReadonlyMap<string, BuiltIn> = new Map([
  ["kdv", { source: "u_t + u*u_x + u_xxx = 0" }],
  ["ks", { source: "u_t + u*u_x + u_xx + u_xxxx = 0" }],
  ["burgers", { source: "u_t + u*u_x = nu*u_xx", defaults: { nu: 0.01 } }],
]);

let namesByText: ReadonlyMap<string, string> | undefined;

/** F in u_t = F, from an expression that equals zero. */
function solveForRate(expression: Polynomial): Polynomial {
  const factor = expression.derivative(U_T);
  if (factor.isZero) {
    throw new InputError(
      'The equation has no u_t. Give an evolution equation, such as "u_t + u*u_x = 0.1*u_xx".',
    );
  }
  if (factor.degree() > 0) {
    throw new InputError(
      "A product or power of u_t is out of scope. Write the equation as u_t = F(u, u_x, ...).",
    );
  }
  const rightSide = Polynomial.variable(U_T).minus(
    expression.scaled(Rational.one.over(factor.coefficient())),
  );
  if (rightSide.isZero) {
    throw new InputError("The equation is u_t = 0, in which nothing evolves. Add a term.");
  }
  if (rightSide.terms.size > LIMITS.terms) {
    throw new InputError(
      `The equation has ${rightSide.terms.size} terms when multiplied out, past the limit of ${LIMITS.terms}.`,
    );
  }
  if (rightSide.monomials.some((term) => isTooLong(term.coefficient))) {
    throw new InputError(
      `A coefficient is past the limit of ${LIMITS.digits} digits as a fraction. Round it.`,
    );
  }
  const common = clearingFactor([Rational.one, ...rightSide.monomials.map((term) => term.coefficient)]);
  if (common.toString().length > LIMITS.commonDigits) {
    throw new InputError(
      `The coefficients' common denominator is past the limit of ${LIMITS.commonDigits} digits. Write them as decimals.`,
    );
  }
  return rightSide;
}

function readRightSide(
  text: string,
  parameters: Readonly<Record<string, number>>,
  defaults = {},
): Polynomial {
  const statements = splitStatements(text), { start, end } = statements.equation;
  const word = text.slice(start, end).trim(), builtIn = BUILT_IN.get(word.toLowerCase());
  if (builtIn) {
    return readRightSide(
      text.slice(0, start) + builtIn.source + text.slice(end),
      parameters,
      builtIn.defaults,
    );
  }
  if (/^[a-z][a-z-]+$/i.test(word) && !/^u[xt]*(?:-|$)/.test(word)) {
    const choices = [...BUILT_IN.keys()].join(", ");
    throw errorAt(text, start, `no equation has this name. Give ${choices}, or text such as "u_t = u_xx".`);
  }
  return solveForRate(readStatements(text, statements, parameters, defaults));
}

function textOf(rightSide: Polynomial): string {
  return `u_t = ${printPolynomial(rightSide)}`;
}

/**
 * The equation that a name (kdv, ks, burgers) or typed text stands for. Text is parsed, never evaluated, and
 * must be polynomial in u and its x-derivatives up to order 6. Parameters get their values after a ";" or from
 * `parameters`, which wins. Text that equals a built-in equation is that equation.
 *
 * ```ts
 * import { parseEquation } from "@lpsda/lpsda";
 *
 * parseEquation("u_t + (u^2/2)_x + u_xxx").name; // "kdv"
 * parseEquation("u_t + uu_x = ν u_xx", { nu: 0.1 }).text; // "u_t = -u*u_x + 0.1*u_xx"
 * ```
 */
export function parseEquation(source: string | Equation, parameters: Record<string, number> = {}): Equation {
  if (typeof source !== "string") {
    if (typeof source?.text !== "string" || !Array.isArray(source.terms)) {
      throw new InputError('equation must be kdv, ks, burgers, or text such as "u_t = u_xx".');
    }
    if (Object.keys(parameters).length === 0) return source;
    throw new InputError("A parsed equation has no parameters left. Pass them with its text.");
  }
  if (source.length > LIMITS.characters) {
    throw new InputError(
      `The equation has ${source.length} characters, past the limit of ${LIMITS.characters}.`,
    );
  }
  const rightSide = readRightSide(source, parameters), text = textOf(rightSide);
  requireWellPosed(rightSide);
  namesByText ??= new Map([...BUILT_IN.keys()].map((name) => [textOf(readRightSide(name, {})), name]));
  return {
    name: namesByText.get(text) ?? text,
    text,
    terms: sortedMonomials(rightSide).map(({ coefficient, powers }) => ({
      coefficient: coefficient.toNumber(),
      fraction: coefficient.toString(),
      powers: powers.slice(U),
    })),
  };
}

// The released form of an equation, which has `terms` if it is u_t = F(u, u_x, ...) on a line, and else a
// `system`. Inside the library every equation has a system.
import type * as general from "../equations/equation.ts";
import type { System, SystemIn, SystemTerm } from "../equations/equation.ts";
import * as parser from "../equations/parse.ts";
import { isPolynomial } from "../equations/system.ts";

/** One monomial: `coefficient` times the product over k of (the k-th x-derivative of u) ^ `powers[k]`. */
export interface Term {
  /** The factor in front. */
  readonly coefficient: number;
  /** The same factor as an exact fraction, such as "-1/100". */
  readonly fraction: string;
  /** Exponents by derivative order, without trailing zeros: u u_x is [1, 1], u_xxx is [0, 0, 0, 1]. */
  readonly powers: readonly number[];
}

/** An evolution equation, or a system of them. Plain data. */
export interface Equation {
  /** What to call it: a name such as "kdv", or else its `text`. */
  readonly name: string;
  /** Canonical text, which parses back to this equation. Equal equations have equal text. */
  readonly text: string;
  /** The right-hand side of u_t = F(u, u_x, ...). Empty for any other equation, which has a `system`. */
  readonly terms: readonly Term[];
  /** The whole equation, where it is not one real u of first order in time on a line. */
  readonly system?: SystemIn;
}

/** What is derived from an equation is cached by object, so one equation always converts to the same object. */
const generalForms = new WeakMap<Equation, general.Equation>();
const publicForms = new WeakMap<general.Equation, Equation>();

/** Whether a system is one real u of first order in time on a line, with nothing that `terms` cannot say. */
function fitsInTerms(system: System): boolean {
  if (!isPolynomial(system)) return false;
  const { dimensions, components, auxiliaries, evolution: [{ left, right }] } = system;
  const isPlainRate = left.length === 1 && left[0].factors[0].orders[0] === 0;
  return dimensions === 1 && components.join() === "u" && auxiliaries.length === 0 && isPlainRate &&
    right.every(({ wave }) => !wave);
}

function toPublicTerm({ coefficient, fraction, factors }: SystemTerm): Term {
  const powers: number[] = Array((factors.at(-1)?.orders[0] ?? -1) + 1).fill(0);
  for (const { orders, power } of factors) powers[orders[0]] = power;
  return { coefficient, fraction, powers };
}

function fromPublicTerm({ coefficient, fraction, powers }: Term): SystemTerm {
  const factors = powers.map((power, order) => ({ field: 0, orders: [order], power }));
  return { coefficient, fraction, factors: factors.filter(({ power }) => power > 0) };
}

function systemOfTerms(terms: readonly Term[]): System {
  const rate = fromPublicTerm({ coefficient: 1, fraction: "1", powers: [1] });
  return {
    dimensions: 1,
    unknowns: [{ name: "u", complex: false, order: 1 }],
    components: ["u"],
    auxiliaries: [],
    evolution: [{ left: [rate], right: terms.map(fromPublicTerm) }],
    constraints: [],
  };
}

/** Text that parses to an equation. Its terms decide, since one that was made by hand may have any text. */
export function typedText({ text, terms, system }: Equation): string {
  if (system) return text;
  const products = terms.map(({ fraction, powers }) =>
    [fraction, ...powers.map((power, order) => `(∂_x^${order} u)^${power}`)].join("*")
  );
  return `u_t = ${products.join(" + ")}`;
}

/** One of the library's equations, as callers get it. */
export function toPublicEquation(equation: general.Equation): Equation {
  const known = publicForms.get(equation);
  if (known) return known;
  const { name, text, system } = equation;
  const converted = fitsInTerms(system)
    ? { name, text, terms: system.evolution[0].right.map(toPublicTerm) }
    : { name, text, terms: [], system: system as SystemIn };
  publicForms.set(equation, converted);
  generalForms.set(converted, equation);
  return converted;
}

/**
 * A caller's equation in the library's own form. Text passes through, and so does anything that is no equation,
 * for the function that is called to refuse in its own words.
 */
export function fromPublicEquation<Source extends Equation | general.Equation | string | undefined>(
  source: Source,
): general.Equation | Extract<Source, string | undefined>;
export function fromPublicEquation(source: unknown): unknown {
  const equation = source as Equation;
  if (!Array.isArray(equation?.terms)) return source;
  const known = generalForms.get(equation);
  if (known) return known;
  const { name, text, terms, system = systemOfTerms(terms) } = equation;
  const converted = { name, text, system };
  generalForms.set(equation, converted);
  publicForms.set(converted, equation);
  return converted;
}

/**
 * The equation that a name (such as kdv, nls or navier-stokes) or typed text stands for. Text is parsed, never
 * evaluated. It may hold quotients, powers, elementary functions, coordinates and vectors. Statements are set apart by ";" or by
 * lines. Parameters get their values there or from `parameters`, which wins. Text that equals a named equation
 * is that equation.
 *
 * ```ts
 * import { parseEquation } from "@lpsda/lpsda";
 *
 * parseEquation("u_t + (u^2/2)_x + u_xxx").name; // "kdv"
 * parseEquation("u_t + uu_x = ν u_xx", { nu: 0.1 }).text; // "u_t = -u*u_x + 0.1*u_xx"
 * parseEquation("h_tt = Δh", {}, { dimensions: 2 }).system?.components; // ["h", "h_t"]
 * ```
 */
export function parseEquation(
  source: string | Equation,
  parameters: Record<string, number> = {},
  options: parser.ParseOptions<1 | 2 | 3> = {},
): Equation {
  return toPublicEquation(parser.parseEquation(fromPublicEquation(source), parameters, options));
}

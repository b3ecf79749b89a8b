import { Rational } from "../numerics/rational.ts";
import type { Polynomial } from "../numerics/rational_polynomial.ts";
import { InputError } from "../support/errors.ts";
import { ExpressionReader } from "./expression.ts";
import { canonicalName, errorAt } from "./source.ts";
import { NAME, type Token, tokenize } from "./tokens.ts";

/** A stretch of the typed text. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** Typed text, split into its one equation and the values of its parameters by canonical name. */
export interface Statements {
  readonly equation: Span;
  readonly definitions: ReadonlyMap<string, Span>;
}

// A line break separates only next to a definition, so that a long equation can be wrapped.
const DEFINING = `[ \\t]*${NAME.source} *=`;
const SEPARATOR = new RegExp(
  `(?<!\\\\)[;,]|\\b(?:with|where|and)\\b|\\n(?:(?=${DEFINING})|(?<=(?:^|\\n)${DEFINING}[^\\n]*\\n))|$`,
  "gu",
);
const DEFINITION = new RegExp(`^\\s*(${NAME.source})\\s*=(?!=)`, "u");
const RESERVED = /^(?:u[xt]*|x|t)$/;

/** Splits "u_t = nu*u_xx; nu = 0.1" into its statements. */
export function splitStatements(text: string): Statements {
  const definitions = new Map<string, Span>();
  let equation: Span | undefined, start = 0;
  for (const { index: end, 0: separator } of text.matchAll(SEPARATOR)) {
    const part = text.slice(start, end), first = start + part.search(/\S|$/);
    const definition = part.match(DEFINITION), name = definition && canonicalName(definition[1]);
    if (
      definition && name && !RESERVED.test(name) && !/u_|_\{?t|[ₜ∂]/.test(part.slice(definition[0].length))
    ) {
      if (definitions.has(name)) throw errorAt(text, first, `${name} is given a value twice.`);
      definitions.set(name, { start: start + definition[0].length, end });
    } else if (first < end) {
      if (equation) {
        throw errorAt(
          text,
          first,
          'expected a parameter such as "nu = 0.1". There can be one equation only, and decimals take a point.',
        );
      }
      equation = { start, end };
    }
    start = end + separator.length;
  }
  if (equation) return { equation, definitions };
  throw new InputError(
    'There is no equation. Give kdv, ks, burgers, or text such as "u_t + u*u_x + u_xxx = 0".',
  );
}

/** The left side minus the right side, with every parameter put in. `given` values override those in the text. */
export function readStatements(
  text: string,
  { equation, definitions }: Statements,
  given: Readonly<Record<string, number>>,
  defaults: Readonly<Record<string, number>>,
): Polynomial {
  const values = new Map<string, Rational>();
  for (const [name, value] of Object.entries({ pi: Math.PI, ...defaults })) {
    if (!definitions.has(name)) values.set(name, Rational.parse(value));
  }
  for (const [name, value] of Object.entries(given)) {
    if (RESERVED.test(name)) throw new InputError(`${name} cannot be a parameter. Choose another name.`);
    if (!Number.isFinite(value)) {
      throw new InputError(`The parameter ${name} must be a finite number, but is ${String(value)}.`);
    }
    values.set(canonicalName(name), Rational.parse(value));
  }
  const names = new Set([...values.keys(), ...definitions.keys()]), used = new Set<string>();
  const read = ({ start, end }: Span): Polynomial => reader.read(tokenize(text, start, end, names));
  const reader = new ExpressionReader(text, ({ value: name, position }: Token): Rational => {
    if (!values.has(name)) {
      if (used.has(name)) throw errorAt(text, position, `${name} is defined by itself.`);
      used.add(name);
      const span = definitions.get(name)!, value = read(span);
      if (value.degree() > 0 || text.slice(span.start, span.end).includes("=")) {
        throw errorAt(text, span.start, `the value of ${name} must be one constant.`);
      }
      values.set(name, value.coefficient());
    }
    used.add(name);
    return values.get(name)!;
  });
  const result = read(equation);
  const unused = [...definitions.keys(), ...Object.keys(given).map(canonicalName)].find((n) => !used.has(n));
  if (unused === undefined) return result;
  throw new InputError(
    `The parameter ${unused} does not occur in the equation. Check its spelling, or drop it.`,
  );
}

import { InputError } from "../support/errors.ts";
import { Arithmetic } from "./arithmetic.ts";
import { Cursor } from "./cursor.ts";
import type { Expression } from "./expression.ts";
import { NAMED_EQUATIONS } from "./named.ts";
import { Reader } from "./reader.ts";
import { Scope } from "./scope.ts";
import { canonicalName } from "./source.ts";
import { RESERVED, splitStatements } from "./statements.ts";
import { evolvingWords, isSymbol, type Token, Tokenizer } from "./tokens.ts";
import { Calculus, type Value } from "./values.ts";
import { splitWords } from "./words.ts";

type Values = Readonly<Record<string, number>>;

/** How to read a text. */
export interface Setting {
  /** Values that override those in the text. */
  readonly parameters: Values;
  /** Values that those in the text override. */
  readonly defaults?: Values;
  /** The number of dimensions that is asked for. */
  readonly dimensions?: 1 | 2 | 3;
  /** The number to take if the text leaves it open. */
  readonly preferred?: 1 | 2;
}

/** Typed text, multiplied out with every parameter put in. */
export interface Reading {
  /** For each equation, its left side minus its right side. */
  readonly expressions: readonly Expression[];
  readonly dimensions: 1 | 2 | 3;
  readonly tokens: readonly Token[];
  /** The names inside each conj, re and im. */
  readonly conjugated: readonly (readonly string[])[];
  /** The first parameter that has a value and is not used. */
  readonly unused?: string;
  readonly arithmetic: Arithmetic;
}

function givenValues(parameters: Values): Map<string, number> {
  return new Map(
    Object.entries(parameters).map(([name, value]) => {
      if (!Number.isFinite(value)) {
        throw new InputError(`The parameter ${name} must be a finite number, but is ${String(value)}.`);
      }
      return [canonicalName(name), value];
    }),
  );
}

function dimensionsIn(tokens: readonly Token[], valued: ReadonlySet<string>, setting: Setting): 1 | 2 | 3 {
  const names = (axis: string): boolean =>
    tokens.some(({ kind, value }) =>
      kind === "word"
        ? value === axis && !valued.has(axis)
        : (kind === "subscript" || kind === "partial") && value.includes(axis)
    );
  // A comma that is not among the arguments of u(x, t) is that of a Jacobian.
  const hasJacobian = tokens.some((token, place) =>
    isSymbol(token, ",") && !/^[xyt]$/.test(tokens[place + 1].value)
  );
  if (names("y") || hasJacobian) {
    if (setting.dimensions !== 1) return 2;
    throw new InputError("The equation has y in it, and so two dimensions, but one was asked for.");
  }
  const isOpen = !names("x") || tokens.some((token) => isSymbol(token, "Δ", "∇"));
  return setting.dimensions ?? (isOpen ? setting.preferred : undefined) ?? 1;
}

/** Reads the equations of a text. */
export function readText(text: string, setting: Setting): Reading {
  const given = givenValues(setting.parameters);
  const defaults = Object.entries({ pi: Math.PI, ...setting.defaults });
  const { equations, definitions } = splitStatements(text, [
    ...given.keys(),
    ...defaults.map(([name]) => name),
  ]);
  if (equations.length === 0) {
    const choices = [...NAMED_EQUATIONS.keys()].join(", ");
    throw new InputError(`There is no equation. Give ${choices}, or text such as "u_t + u*u_x + u_xxx = 0".`);
  }
  const numbers = new Map([...defaults.filter(([name]) => !definitions.has(name)), ...given]);
  const valued = new Set([...numbers.keys(), ...definitions.keys()]);
  const tokenizer = new Tokenizer(text, valued);
  const spans = [...equations, ...definitions.values()];
  const lists = splitWords(text, spans.map((span) => tokenizer.tokenize(span)), valued);
  const tokens = lists.flat();
  const taken = [...given.keys()].find((name) => RESERVED.test(name) || evolvingWords(tokens).includes(name));
  if (taken) throw new InputError(`${taken} cannot be a parameter. Choose another name.`);

  const dimensions = dimensionsIn(tokens, valued, setting);
  const arithmetic = new Arithmetic(text);
  const calculus = new Calculus(arithmetic, dimensions);
  const read = (list: readonly Token[]): Value => new Reader(new Cursor(list, calculus), scope).read();
  const readers = [...definitions.keys()].map((name, place) =>
    [name, () => read(lists[equations.length + place])] as const
  );
  const scope: Scope = new Scope(calculus, numbers, new Map(readers), tokens);
  const expressions = lists.slice(0, equations.length).map((list) => calculus.scalar(read(list)));
  arithmetic.position = undefined;
  const unused = [...definitions.keys(), ...given.keys()].find((name) => !scope.used.has(name));
  return { expressions, dimensions, tokens, conjugated: scope.conjugated, unused, arithmetic };
}

import { AXIS_NAMES } from "../grids/axis.ts";
import type { GivenField } from "../grids/trajectory.ts";
import { InputError } from "../support/errors.ts";
import { Arithmetic, OPERAND } from "./arithmetic.ts";
import { Cursor } from "./cursor.ts";
import type { System } from "./equation.ts";
import { type Atom, Expression } from "./expression.ts";
import { CONJUGATING } from "./functions.ts";
import { type Declaration, readDeclarations } from "./given.ts";
import { isDifferentiated } from "./hints.ts";
import { LIMITS } from "./limits.ts";
import { NAMED_EQUATIONS } from "./named.ts";
import { Reader } from "./reader.ts";
import { Scope } from "./scope.ts";
import { canonicalName } from "./source.ts";
import { RESERVED, splitStatements } from "./statements.ts";
import { totalOrder } from "./terms.ts";
import { evolvingWords, isSymbol, isTimeDerivative, type Token, Tokenizer } from "./tokens.ts";
import { Calculus, type Value } from "./values.ts";
import { splitWords } from "./words.ts";

type Dimensions = System["dimensions"];
type Values = Readonly<Record<string, number>>;

/** How to read a text. */
export interface Setting {
  /** Values that override those in the text. */
  readonly parameters: Values;
  /** Values that those in the text override. */
  readonly defaults?: Values;
  /** The number of dimensions that is asked for. */
  readonly dimensions?: Dimensions;
  /** The number to take if the text leaves it open. */
  readonly preferred?: Dimensions;
  /** The names that come with the data, as in "nu" or "nu, k(x,y)". Each must occur. */
  readonly given?: readonly string[];
  /** What some data holds. It says what kind a given name is, and any name without a value may be one of these. */
  readonly held?: readonly GivenField[];
  /** Whether the data stores an abbreviation, as it may store p beside the E of p = 0.4*(E - ...). */
  readonly stores?: (name: string) => boolean;
  /** Whether a formula for a name with a time derivative defines that name. */
  readonly definesEvolving?: boolean;
}

/** A name, and what stands in its place. */
export type Substitution = readonly [name: string, value: Expression];

/** Typed text, multiplied out with every parameter put in. */
export interface Reading {
  /** For each equation, its left side minus its right side. */
  readonly expressions: readonly Expression[];
  /** The same, read again with the derivatives of products deferred, and with some auxiliaries substituted. */
  readonly readAsTyped: (substituted: readonly Substitution[]) => readonly Expression[];
  /** The abbreviations that the data stores, and what they stand for. */
  readonly stored: readonly Substitution[];
  readonly dimensions: Dimensions;
  /** The names of the components of each unknown that is a vector. */
  readonly vectors: ReadonlyMap<string, readonly string[]>;
  readonly tokens: readonly Token[];
  /** The names inside each conj, re and im. */
  readonly conjugated: readonly (readonly string[])[];
  /** The first parameter that has a value, or is declared as given, and is not used. */
  readonly unused?: string;
  readonly arithmetic: Arithmetic;
}

function passedValues(parameters: Values): Map<string, number> {
  return new Map(
    Object.entries(parameters).map(([name, value]) => {
      if (!Number.isFinite(value)) {
        throw new InputError(`The parameter ${name} must be a finite number, but is ${String(value)}.`);
      }
      return [canonicalName(name), value];
    }),
  );
}

/** A text cut into tokens, and what its names are. */
interface Lexed {
  readonly text: string;
  readonly equations: readonly (readonly Token[])[];
  readonly definitions: ReadonlyMap<string, readonly Token[]>;
  readonly tokens: readonly Token[];
  readonly numbers: ReadonlyMap<string, number>;
  /** The coordinates and the given fields. */
  readonly roles: ReadonlyMap<string, Atom["role"]>;
  /** The names that must occur. */
  readonly promised: readonly string[];
}

/** The coordinates and the given fields among a text's names. */
function assignRoles(
  tokens: readonly Token[],
  equations: Lexed["equations"],
  valued: ReadonlySet<string>,
  declared: readonly Declaration[],
  held: readonly GivenField[],
): Map<string, Atom["role"]> {
  const roles = new Map<string, Atom["role"]>();
  const occurs = (name: string, holds: (place: number) => boolean): boolean =>
    tokens.some(({ kind, value }, place) => kind === "word" && value === name && holds(place));
  for (const name of [...AXIS_NAMES, "t"].filter((name) => !valued.has(name))) roles.set(name, "coordinate");
  // Unlike x and y, z may name an unknown: one that is differentiated, or that a constraint gives where no z axis is.
  const constraints = equations.filter((list) => !list.some((token) => isTimeDerivative(token)));
  const hasAxis = tokens.some(({ kind, value }) =>
    (kind === "subscript" || kind === "partial") && value.includes("z")
  );
  const isConstrained = !hasAxis && constraints.length < equations.length &&
    constraints.flat().some(({ kind, value }) => kind === "word" && value === "z");
  if (isConstrained || occurs("z", (place) => isDifferentiated(tokens, place))) roles.delete("z");
  const hasAxes = (place: number): boolean =>
    isSymbol(tokens[place + 1], "(") && /^[xyz]$/.test(tokens[place + 2].value) &&
    isSymbol(tokens[place + 3], ",", ")");
  for (const { name, axes } of declared) {
    roles.set(name, axes > 0 || occurs(name, hasAxes) ? "static" : "parameter");
  }
  for (const { name, kind } of held) roles.set(name, kind);
  return roles;
}

function lex(text: string, setting: Setting): Lexed {
  const passed = passedValues(setting.parameters);
  const declared = readDeclarations(setting.given ?? []);
  const offered = (setting.held ?? []).map(({ name, kind }) => ({ name: canonicalName(name), kind }));
  const fromData = [...declared, ...offered].map(({ name }) => name);
  const defaults = Object.entries({ pi: Math.PI, ...setting.defaults }).filter(([name]) =>
    !fromData.includes(name)
  );
  const statements = splitStatements(text, {
    valued: [...passed.keys(), ...defaults.map(([name]) => name)],
    given: fromData,
    definesEvolving: setting.definesEvolving,
  });
  if (statements.equations.length === 0) {
    const choices = [...NAMED_EQUATIONS.keys()].join(", ");
    throw new InputError(`There is no equation. Give ${choices}, or text such as "u_t + u*u_x + u_xxx = 0".`);
  }
  const numbers = new Map([...defaults.filter(([name]) => !statements.definitions.has(name)), ...passed]);
  const valued = new Set([...numbers.keys(), ...statements.definitions.keys()]);
  const twice = declared.find(({ name }) => valued.has(name));
  if (twice) {
    throw new InputError(`${twice.name} has a value, and is declared as given too. Drop one of them.`);
  }
  const known = new Set([...valued, ...fromData]);
  const tokenizer = new Tokenizer(text, known);
  const spans = [...statements.equations, ...statements.definitions.values()];
  const lists = splitWords(text, spans.map((span) => tokenizer.tokenize(span)), known);
  const tokens = lists.flat();
  const isTaken = (name: string): boolean => RESERVED.test(name) || evolvingWords(tokens).includes(name);
  const promised = [...passed.keys(), ...declared.map(({ name }) => name)];
  const taken = promised.find(isTaken);
  if (taken) throw new InputError(`${taken} cannot be a parameter. Choose another name.`);
  const held = offered.filter(({ name }) => !valued.has(name) && !isTaken(name));
  const count = statements.equations.length;
  return {
    text,
    equations: lists.slice(0, count),
    definitions: new Map(
      [...statements.definitions.keys()].map((name, place) => [name, lists[count + place]]),
    ),
    tokens,
    numbers,
    roles: assignRoles(tokens, lists.slice(0, count), valued, declared, held),
    promised: [...statements.definitions.keys(), ...promised],
  };
}

/** The dimensions that are asked for, or else the least that hold the text's axes. ∇ and Δ leave them open. */
function findDimensions({ tokens, roles }: Lexed, setting: Setting, fallback: Dimensions): Dimensions {
  const names = (axis: string): boolean =>
    tokens.some(({ kind, value }) =>
      kind === "word"
        ? value === axis && roles.get(axis) === "coordinate"
        : (kind === "subscript" || kind === "partial") && value.includes(axis)
    );
  // A comma that is not among the arguments of u(x, t) is that of a Jacobian or a vector.
  const hasPair = tokens.some((token, place) =>
    isSymbol(token, ",") && !/^[xyzt]$/.test(tokens[place + 1].value)
  );
  const declared = readDeclarations(setting.given ?? []).map(({ axes }) => axes);
  const least = Math.max(names("z") ? 3 : names("y") || hasPair ? 2 : 1, ...declared) as Dimensions;
  if (setting.dimensions && setting.dimensions < least) {
    const counts = ["one", "two", "three"];
    throw new InputError(
      `The equation has ${AXIS_NAMES[least - 1]} in it, and so ${counts[least - 1]} dimensions, but ` +
        `${counts[setting.dimensions - 1]} ${setting.dimensions === 1 ? "was" : "were"} asked for.`,
    );
  }
  const isOpen = !AXIS_NAMES.some(names) ||
    tokens.some((token) =>
      isSymbol(token, "Δ", "∇") || token.kind === "function" && /^(div|curl)$/.test(token.value)
    );
  return setting.dimensions ??
    (isOpen ? Math.max(least, setting.preferred ?? fallback) as Dimensions : least);
}

/** The words that may be unknowns. */
function listFreeWords({ tokens, numbers, definitions, roles }: Lexed): string[] {
  const words = new Set(tokens.filter(({ kind }) => kind === "word").map(({ value }) => value));
  return [...words].filter((word) => !numbers.has(word) && !definitions.has(word) && !roles.has(word));
}

/** The components of u are u, v and w where those names are free. Those of any other B are Bx, By and Bz. */
function nameComponents(vector: string, dimensions: number, { tokens }: Lexed): string[] {
  const usual = [..."uvw"].slice(0, dimensions);
  const areFree = !tokens.some(({ kind, value }) => kind === "word" && usual.indexOf(value) > 0);
  if (vector === "u" && areFree) return usual;
  return dimensions === 1 ? [vector] : AXIS_NAMES.slice(0, dimensions).map((axis) => vector + axis);
}

/** Whether a value is a function of unknowns at one point, with no derivative. */
function isPointwise(value: Value): value is Expression {
  return value instanceof Expression && value.atoms.some(({ role }) => !role) && !value.has(OPERAND) &&
    value.atoms.every((atom) => totalOrder(atom) === 0);
}

/** A reading that failed because scalars and vectors did not fit, and the work that went into it. */
interface Misfit {
  readonly error: InputError;
  readonly work: number;
}

/** Reads a text with some unknowns taken as vectors. It returns, and does not throw, a misfit of their shapes. */
function readWith(lexed: Lexed, setting: Setting, vectorNames: readonly string[]): Reading | Misfit {
  const { text, equations, definitions, tokens, numbers, roles } = lexed;
  const dimensions = findDimensions(lexed, setting, vectorNames.length > 0 ? 2 : 1);
  const vectors = new Map(vectorNames.map((name) => [name, nameComponents(name, dimensions, lexed)]));
  const complex = listFreeWords(lexed).includes("i") ||
    tokens.some((token) =>
      isSymbol(token, "^*") || token.kind === "function" && CONJUGATING.includes(token.value)
    );
  const scalarEquations = equations.length + vectorNames.length * (dimensions - 1);
  const arithmetic = new Arithmetic(
    text,
    LIMITS.work * Math.min(scalarEquations, LIMITS.unknowns) * dimensions,
  );
  const calculus = new Calculus(arithmetic, { dimensions, complex, vectors });

  function readAll(): { expressions: Expression[]; scope: Scope } {
    const read = (list: readonly Token[]): Value => new Reader(new Cursor(list, calculus), scope).read();
    const readers = new Map([...definitions].map(([name, list]) => [name, () => read(list)]));
    const scope: Scope = new Scope(calculus, numbers, readers, tokens, roles);
    const expressions = equations.flatMap((list) => calculus.components(read(list)));
    arithmetic.position = undefined;
    return { expressions, scope };
  }

  function readAsTyped(substituted: readonly Substitution[]): Expression[] {
    arithmetic.defers = true;
    const expressions = readAll().expressions
      .map((typed) =>
        substituted.reduce((rest, [name, value]) => arithmetic.substitute(rest, name, value), typed)
      );
    arithmetic.defers = false;
    return expressions;
  }

  try {
    const { expressions, scope } = readAll();
    const stored = [...definitions.keys()].filter((name) =>
      !complex && !numbers.has(name) && setting.stores?.(name)
    )
      .flatMap((name): Substitution[] => {
        const value = scope.readDefinition(name);
        return isPointwise(value) ? [[name, value]] : [];
      });
    const { used, conjugated } = scope;
    const isUsed = (name: string): boolean => used.has(name) || stored.some(([other]) => other === name);
    const unused = lexed.promised.find((name) => !isUsed(name));
    return { expressions, readAsTyped, stored, dimensions, vectors, tokens, conjugated, unused, arithmetic };
  } catch (error) {
    if (error instanceof InputError && arithmetic.misshapen) return { error, work: arithmetic.work };
    throw error;
  }
}

/** Every choice of `count` of some names. */
function subsets(names: readonly string[], count: number): string[][] {
  if (count === 0) return [[]];
  return names.flatMap((name, i) => subsets(names.slice(i + 1), count - 1).map((rest) => [name, ...rest]));
}

/** Reads the equations of a text. The fewest unknowns that make all its terms fit are taken as vectors. */
export function readText(text: string, setting: Setting): Reading {
  const lexed = lex(text, setting);
  const scalar = readWith(lexed, setting, []);
  if (!("error" in scalar)) return scalar;
  const candidates = listFreeWords(lexed).slice(0, LIMITS.unknowns);
  let work = scalar.work;
  for (let count = 1; count <= LIMITS.vectors; count++) {
    for (const names of subsets(candidates, count)) {
      const reading = readWith(lexed, setting, names);
      if (!("error" in reading)) return reading;
      work += reading.work;
      if (work > 2 * LIMITS.work) throw scalar.error;
    }
  }
  throw scalar.error;
}

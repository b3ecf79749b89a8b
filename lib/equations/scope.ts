import { Rational } from "../numerics/rational.ts";
import type { Cursor } from "./cursor.ts";
import { type Atom, Expression, NO_ORDERS } from "./expression.ts";
import { whyUnknownFunction } from "./functions.ts";
import { ComplexRational } from "./complex_rational.ts";
import { isDifferentiated, MissingValue, NO_CONDITIONS, whyWriteOut } from "./hints.ts";
import { LIMITS } from "./limits.ts";
import { errorAt } from "./source.ts";
import { OTHER_FUNCTIONS } from "./spelling.ts";
import { evolvingWords, isSymbol, type Token } from "./tokens.ts";
import { type Calculus, listEntries, type Value } from "./values.ts";

/** What the names of one text stand for, and how far its reading has come. */
export class Scope {
  /** The names inside each conj, re and im. */
  readonly conjugated: string[][] = [];
  /** The names that have been asked for. */
  readonly used = new Set<string>();
  /** Whether e_x, e_y and e_z are unit vectors: some unknown is a vector, and e occurs in no other way. */
  readonly hasUnitVectors: boolean;
  readonly #values = new Map<string, Value>();
  readonly #evolving: ReadonlySet<string>;
  readonly #differentiated: ReadonlySet<string>;
  #depth = 0;

  /**
   * Each of the `definitions` reads its value, which it is asked to do once, when that is first needed. `roles`
   * has the coordinates and the given fields.
   */
  constructor(
    readonly calculus: Calculus,
    numbers: ReadonlyMap<string, number>,
    private readonly definitions: ReadonlyMap<string, () => Value>,
    tokens: readonly Token[],
    private readonly roles: ReadonlyMap<string, Atom["role"]>,
  ) {
    for (const [name, value] of numbers) {
      this.#values.set(name, Expression.number(Rational.parse(value)));
    }
    const afterE = tokens.filter((_, place) =>
      tokens[place - 1]?.kind === "word" && tokens[place - 1].value === "e"
    );
    this.hasUnitVectors = calculus.contents.vectors.size > 0 && !this.#hasValue("e") && !roles.has("e") &&
      afterE.every(({ kind, value }) => kind === "subscript" && /^[xyz]$/.test(value));
    this.#evolving = new Set(evolvingWords(tokens));
    const differentiated = tokens.filter((_, place) => isDifferentiated(tokens, place));
    this.#differentiated = new Set(differentiated.map(({ value }) => value));
  }

  /** Reads one level deeper. The levels are counted through definitions too. */
  nested(cursor: Cursor, read: () => Value): Value {
    if (++this.#depth > LIMITS.nesting + 1) {
      cursor.fail(cursor.next, `the nesting is past the limit of ${LIMITS.nesting} levels.`);
    }
    const result = read();
    this.#depth--;
    return result;
  }

  #hasValue(name: string): boolean {
    return this.#values.has(name) || this.definitions.has(name);
  }

  #isCoordinate(name: string): boolean {
    return this.roles.get(name) === "coordinate";
  }

  /** Whether a name has neither a value nor a derivative, so that it may be the J of J(a, b) or the e of e^. */
  isSpare(name: string): boolean {
    return !this.#hasValue(name) && !this.roles.has(name) && !this.#differentiated.has(name);
  }

  /** Passes over the (x, t) of u(x, t), if it comes next. */
  passCoordinates(cursor: Cursor): boolean {
    return cursor.acceptNames((names) => names.every((name) => this.#isCoordinate(name)));
  }

  /** The value of the word just taken from the cursor. */
  readValue(word: Token, cursor: Cursor): Value {
    const name = word.value;
    const value = this.#hasValue(name) ? this.#defined(word, cursor) : this.#undefined(word, cursor);
    const isConstant = value instanceof Expression && value.value !== undefined;
    if (isConstant && cursor.next.kind === "subscript") {
      cursor.fail(
        cursor.next,
        `${name} is a constant, and a derivative must follow an unknown or a bracket.`,
      );
    }
    if (!isConstant && !this.#isCoordinate(name)) this.#passArguments(word, value, cursor);
    return value;
  }

  /** Passes over u(x, t), and refuses u(x, 0) and f(u), which are no products. */
  #passArguments(word: Token, value: Value, cursor: Cursor): void {
    const name = word.value;
    const spare = this.isSpare(name);
    if (!spare && this.passCoordinates(cursor)) return;
    if (this.#evolving.has(name) && cursor.sees("(") && isSymbol(cursor.peek(2), ",")) {
      cursor.fail(word, `${name} is taken at one place or time. ${NO_CONDITIONS}`);
    }
    const holds = (other: string): boolean => listEntries(value).some((entry) => entry.has(other));
    const isFunctionOf = (names: string[]): boolean => spare || this.#hasValue(name) && names.every(holds);
    if (spare && this.passCoordinates(cursor)) {
      throw new MissingValue(name, errorAt(this.calculus.arithmetic.text, word.position, whyWriteOut(name)));
    }
    if (cursor.acceptNames(isFunctionOf)) cursor.fail(word, whyWriteOut(name));
  }

  /** The value of a definition, whether or not an equation has asked for it. */
  readDefinition(name: string): Value {
    return this.#values.get(name) ?? this.definitions.get(name)!();
  }

  #defined(word: Token, cursor: Cursor): Value {
    const name = word.value;
    const isRead = this.#values.has(name);
    if (!isRead && this.used.has(name)) cursor.fail(word, `${name} is defined by itself.`);
    this.used.add(name);
    if (!isRead) this.#values.set(name, this.definitions.get(name)!());
    const value = this.#values.get(name)!;
    for (const entry of listEntries(value)) cursor.at(word).arithmetic.checked(entry);
    return value;
  }

  #undefined(word: Token, cursor: Cursor): Value {
    const name = word.value;
    if (OTHER_FUNCTIONS.test(name)) cursor.fail(word, whyUnknownFunction(name));
    if (name === "i" && !this.#evolving.has(name)) return Expression.constant(ComplexRational.i);
    if (this.#isCoordinate(name) && this.#evolving.has(name)) {
      cursor.fail(word, `${name} is a coordinate. Give the unknown another name.`);
    }
    const role = this.roles.get(name);
    this.used.add(name);
    if (role) return Expression.atom({ name, orders: NO_ORDERS, conjugate: false, role });
    return this.calculus.contents.vectors.get(name)?.map((part) => Expression.field(part)) ??
      Expression.field(name);
  }
}

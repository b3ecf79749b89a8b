import { Rational } from "../numerics/rational.ts";
import { Cursor } from "./cursor.ts";
import { Expression } from "./expression.ts";
import { whyNotPolynomial } from "./functions.ts";
import { Gaussian } from "./gaussian.ts";
import { isDifferentiated, whyWriteOut } from "./hints.ts";
import { type Context, Reader } from "./reader.ts";
import { OTHER_FUNCTIONS } from "./spelling.ts";
import { evolvingWords } from "./statements.ts";
import { isSymbol, type Token } from "./tokens.ts";
import { type Calculus, entriesOf, type Value } from "./values.ts";

const isCoordinate = (name: string): boolean => /^[xyt]$/.test(name);

/** What the names of one text stand for. Definitions are read when they are first needed. */
export class Scope implements Context {
  depth = 0;
  waves = 0;
  readonly conjugated: string[][] = [];
  /** The names with values that have been asked for. */
  readonly used = new Set<string>();
  readonly #values = new Map<string, Value>();
  readonly #evolving: ReadonlySet<string>;
  readonly #differentiated: ReadonlySet<string>;

  constructor(
    readonly calculus: Calculus,
    numbers: ReadonlyMap<string, number>,
    private readonly definitions: ReadonlyMap<string, readonly Token[]>,
    allTokens: readonly Token[],
  ) {
    for (const [name, value] of numbers) {
      this.#values.set(name, Expression.constant(new Gaussian(Rational.parse(value))));
    }
    this.#evolving = new Set(evolvingWords(allTokens));
    this.#differentiated = new Set(
      allTokens.filter((_, place) => isDifferentiated(allTokens, place)).map(({ value }) => value),
    );
  }

  read(tokens: readonly Token[]): Value {
    return new Reader(new Cursor(tokens, this.calculus.arithmetic), this).read();
  }

  #hasValue(name: string): boolean {
    return this.#values.has(name) || this.definitions.has(name);
  }

  isSpare(name: string): boolean {
    return !this.#hasValue(name) && !this.#differentiated.has(name);
  }

  valueOf(word: Token, cursor: Cursor): Value {
    const name = word.value;
    const value = this.#hasValue(name) ? this.#defined(word, cursor) : this.#undefined(word, cursor);
    const explicit = entriesOf(value).flatMap(({ atoms }) => atoms).find((atom) => isCoordinate(atom.name));
    if (explicit?.name === "t") {
      cursor.fail(word, "an explicit t is out of scope. Nothing may vary in time but the unknowns.");
    }
    if (explicit && this.waves === 0) {
      cursor.fail(
        word,
        `an explicit ${explicit.name} is out of scope, except in a sine or a cosine: the domain is periodic.`,
      );
    }
    if (value instanceof Expression && value.value) {
      if (cursor.next.kind === "subscript") {
        cursor.fail(
          cursor.next,
          `${name} is a constant, and a derivative must follow an unknown or a bracket.`,
        );
      }
    } else if (!explicit) this.#passArguments(word, value, cursor);
    return value;
  }

  /** Passes over the (x, t) of u(x, t), and refuses f(u), which is no product. */
  #passArguments(word: Token, value: Value, cursor: Cursor): void {
    const spare = this.isSpare(word.value);
    if (!spare && cursor.acceptNames((names) => names.every(isCoordinate))) {
      return;
    }
    const defined = this.#hasValue(word.value);
    const isFunctionOf = (names: string[]): boolean =>
      spare || defined && names.every((name) => entriesOf(value).some((entry) => entry.has(name)));
    if (cursor.acceptNames(isFunctionOf)) cursor.fail(word, whyWriteOut(word.value.slice(0, 30)));
  }

  #defined(word: Token, cursor: Cursor): Value {
    const name = word.value;
    if (!this.#values.has(name)) {
      if (this.used.has(name)) cursor.fail(word, `${name} is defined by itself.`);
      this.used.add(name);
      const tokens = this.definitions.get(name)!;
      const second = tokens.find((token) => isSymbol(token, "="));
      if (second) {
        cursor.fail(second, `the value of ${name} has a second "=". Set statements apart with ";".`);
      }
      this.#values.set(name, this.read(tokens));
    }
    this.used.add(name);
    cursor.mark(word);
    const value = this.#values.get(name)!;
    entriesOf(value).forEach((entry) => this.calculus.arithmetic.checked(entry));
    return value;
  }

  #undefined(word: Token, cursor: Cursor): Value {
    const name = word.value;
    if (OTHER_FUNCTIONS.test(name)) cursor.fail(word, whyNotPolynomial(name));
    if (isCoordinate(name) && this.#evolving.has(name)) {
      cursor.fail(word, `${name} is a coordinate, and cannot be an unknown. Choose another name.`);
    }
    if (name === "z" && this.waves > 0 && this.isSpare(name)) {
      cursor.fail(word, "three space dimensions are out of scope.");
    }
    return name === "i" && !this.#evolving.has(name)
      ? Expression.constant(Gaussian.i)
      : Expression.field(name);
  }
}

import { AXIS_NAMES } from "../grids/axis.ts";
import { Rational } from "../numerics/rational.ts";
import { TOO_MANY_DIGITS } from "./arithmetic.ts";
import { CLOSERS, type Cursor } from "./cursor.ts";
import { Expression } from "./expression.ts";
import { CONJUGATING, FUNCTIONS, WAVES } from "./functions.ts";
import { LIMITS } from "./limits.ts";
import type { Scope } from "./scope.ts";
import { isSymbol, type Token } from "./tokens.ts";
import { mapValue, type Value } from "./values.ts";

/** The larger pieces of text that an atom may hold. */
export interface Grammar {
  sum(): Value;
  power(): Value;
  /** What follows a "^". */
  raised(): Value;
  /** An exponent that must be a count, or else 1. `reason` refuses any other at `token`. */
  count(token: Token, reason: string): number;
}

/** Reads numbers, names, brackets, fractions and calls of functions. */
export class AtomReader {
  constructor(
    private readonly cursor: Cursor,
    private readonly scope: Scope,
    private readonly grammar: Grammar,
  ) {}

  atom(): Value {
    const token = this.cursor.take();
    if (token.kind === "word") return this.#word(token);
    if (token.kind === "function") return this.#call(token);
    if (token.kind === "number") return this.#number(token);
    if (isSymbol(token, "\\frac")) return this.#fraction(token);
    if (!isSymbol(token, ...Object.keys(CLOSERS))) {
      const ending = token.kind === "end" ? ", but the text ends" : "";
      this.cursor.fail(token, `expected a number, a name or a bracket${ending}.`);
    }
    const entries = this.enclosed(token, CLOSERS[token.value]);
    if (entries.length === 1) return entries[0];
    const isPoisson = token.value !== "(" &&
      entries.every((entry) => !(entry instanceof Expression && entry.value));
    if (isPoisson) return this.cursor.at(token).jacobian(entries);
    const { dimensions } = this.scope.calculus.contents;
    if (token.value === "(" && entries.length === dimensions) return entries;
    this.cursor.fail(
      token,
      "this bracket holds a comma. Decimals take a point, and a vector has an entry for each axis, in round brackets.",
    );
  }

  /** What stands between an opening token and its closer, split at commas. */
  enclosed(opener: Token, closer: string): Value[] {
    this.cursor.open.push(closer);
    const entries = [this.grammar.sum()];
    while (closer !== "|" && this.cursor.accept(",")) entries.push(this.grammar.sum());
    if (!this.cursor.accept(closer)) this.cursor.fail(opener, `this bracket is not closed by "${closer}".`);
    this.cursor.open.pop();
    return entries;
  }

  /** The function `name` of a value, as asked for at a token. */
  evaluate(token: Token, name: string, argument: Value): Value {
    const calculus = this.cursor.at(token);
    const isEntrywise = CONJUGATING.includes(name);
    return mapValue(isEntrywise ? argument : calculus.scalar(argument), (entry) => {
      if (isEntrywise) this.scope.conjugated.push(calculus.scalar(entry).atoms.map((atom) => atom.name));
      return calculus.arithmetic.checked(FUNCTIONS[name](entry, calculus.arithmetic));
    });
  }

  #number(token: Token): Value {
    if (token.value.length > 5 * LIMITS.digits || /e[-+]?0*[1-9]\d{3}/i.test(token.value)) {
      this.cursor.fail(token, TOO_MANY_DIGITS);
    }
    const value = Expression.number(Rational.parse(token.value));
    return this.cursor.at(token).arithmetic.checked(value);
  }

  #fraction(token: Token): Value {
    const [top, bottom] = [0, 1].map(() =>
      this.cursor.sees("{") ? this.atom() : this.cursor.fail(this.cursor.next, "expected \\frac{...}{...}.")
    );
    const calculus = this.cursor.at(token);
    return calculus.times(top, calculus.reciprocal(bottom));
  }

  #word(token: Token): Value {
    const spare = this.scope.isSpare(token.value);
    if (spare && token.value === "e" && this.cursor.accept("^")) {
      return this.evaluate(token, "exp", this.grammar.raised());
    }
    const { dimensions, vectors } = this.scope.calculus.contents;
    const unit = (axis: number): Value => Array(dimensions).fill(Expression.zero).with(axis, Expression.one);
    if (token.value === "e" && this.scope.hasUnitVectors) {
      const { value: along } = this.cursor.take();
      return unit(AXIS_NAMES.findIndex((name) => name === along));
    }
    if (spare && token.value === "I" && vectors.size > 0) {
      return Array.from({ length: dimensions }, (_, axis) => unit(axis));
    }
    if (spare && token.value === "J" && this.cursor.sees("(")) {
      const entries = this.enclosed(this.cursor.take(), ")");
      return this.cursor.at(token).jacobian(entries);
    }
    return this.scope.readValue(token, this.cursor);
  }

  #call(token: Token): Value {
    const name = token.value;
    if (name === "abs") this.cursor.fail(token, "put this absolute value in brackets, with its power.");
    const times = this.grammar.count(
      token,
      `an inverse of ${name} is out of scope. Put a power after the argument.`,
    );
    const argument = this.scope.nested(
      this.cursor,
      () => WAVES.includes(name) ? this.#angle() : this.atom(),
    );
    const calculus = this.cursor.at(token);
    if (name === "curl") return calculus.curl(argument);
    const value = name === "div" ? calculus.divergence(argument) : this.evaluate(token, name, argument);
    return times === 1 ? value : calculus.power(value, Expression.number(Rational.of(times)));
  }

  /** A bracket, or the factors up to the coordinate in cos 4y. */
  #angle(): Value {
    if (this.cursor.sees(...Object.keys(CLOSERS))) return this.atom();
    const { calculus } = this.scope;
    let angle = this.grammar.power();
    while (calculus.scalar(angle).value && (this.cursor.next.kind === "word" || this.cursor.sees("("))) {
      angle = calculus.times(angle, this.grammar.power());
    }
    if (this.cursor.sees("/") || calculus.scalar(angle).value) {
      this.cursor.fail(this.cursor.next, "it is unclear where the argument ends. Put it in brackets.");
    }
    return angle;
  }
}

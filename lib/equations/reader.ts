import { Rational } from "../numerics/rational.ts";
import { TOO_MANY_DIGITS } from "./arithmetic.ts";
import { CLOSERS, type Cursor } from "./cursor.ts";
import { Expression, VARIABLES } from "./expression.ts";
import { CONJUGATING, FUNCTIONS, WAVES } from "./functions.ts";
import { Gaussian } from "./gaussian.ts";
import { LIMITS } from "./limits.ts";
import { isSymbol, type Token } from "./tokens.ts";
import {
  BY_COMPONENTS,
  type Calculus,
  derivativeOperator,
  entriesOf,
  mapValue,
  type Value,
} from "./values.ts";

/** What the readers of one text share. */
export interface Context {
  readonly calculus: Calculus;
  /** How deep the reading is, through definitions too. */
  depth: number;
  /** How many sines and cosines it is inside. */
  waves: number;
  /** The names inside each conj, re and im. */
  readonly conjugated: string[][];
  /** Whether a name is without a value and without a derivative, so that it may be J(a, b) or e^. */
  isSpare(name: string): boolean;
  /** The value of the word just taken from the cursor. */
  valueOf(word: Token, cursor: Cursor): Value;
}

const ENDS = ["+", "-", "=", ")", "]", "}", ","];

function operatorOf(letters: string, times = 1): Expression {
  return derivativeOperator(VARIABLES.map((variable) => times * (letters.split(variable).length - 1)));
}

/** Reads one statement by recursive descent, multiplying out as it goes. */
export class Reader {
  readonly #calculus: Calculus;
  /** The brackets and bars that are open. */
  readonly #open: string[] = [];

  constructor(private readonly cursor: Cursor, private readonly context: Context) {
    this.#calculus = context.calculus;
  }

  /** The left side minus the right side, or the only side. */
  read(): Value {
    let result = this.#sum();
    const sign = this.cursor.next;
    if (this.cursor.accept("=")) {
      const right = mapValue(this.#sum(), (entry) => entry.negated());
      result = this.#at(sign).plus(this.#at(sign).scalar(result), this.#at(sign).scalar(right));
    }
    const rest = this.cursor.next;
    if (rest.value === "=") this.cursor.fail(rest, 'there is a second "=". Set statements apart with ";".');
    if (rest.kind !== "end") this.cursor.fail(rest, `"${rest.value}" closes no bracket.`);
    return result;
  }

  #at(token: Token): Calculus {
    this.cursor.mark(token);
    return this.#calculus;
  }

  #sum(): Value {
    let result = this.#product();
    // The sign is left for the next product to read as its own.
    while (this.cursor.sees("+", "-")) {
      const token = this.cursor.next;
      const term = this.#product();
      result = this.#at(token).plus(result, term);
    }
    return result;
  }

  #atEnd(): boolean {
    const closesBars = this.cursor.sees("|") && this.#open.at(-1) === "|";
    return closesBars || this.cursor.next.kind === "end" || this.cursor.sees(...ENDS);
  }

  #product(): Value {
    let result = this.#factor();
    while (!this.#atEnd()) {
      const token = this.cursor.next;
      if (token.kind === "number") this.cursor.fail(token, "expected an operator before this number.");
      this.cursor.accept("*", "×", "/");
      const factor = this.#factor();
      if (isSymbol(token, "×") && Array.isArray(result) && Array.isArray(factor)) {
        this.cursor.fail(token, `a cross product is out of scope. ${BY_COMPONENTS}`);
      }
      result = this.#at(token).times(
        result,
        isSymbol(token, "/") ? this.#at(token).reciprocal(factor) : factor,
      );
    }
    return result;
  }

  #nested(read: () => Value): Value {
    if (++this.context.depth > LIMITS.nesting + 1) {
      this.cursor.fail(this.cursor.next, `the nesting is past the limit of ${LIMITS.nesting} levels.`);
    }
    const result = read();
    this.context.depth--;
    return result;
  }

  #factor(): Value {
    return this.#nested(() => {
      if (this.cursor.accept("-")) return mapValue(this.#factor(), (entry) => entry.negated());
      if (this.cursor.accept("+")) return this.#factor();
      const isOperator = this.cursor.next.kind === "partial" || this.cursor.sees("Δ", "∇");
      return isOperator ? this.#derivative() : this.#power();
    });
  }

  /** A derivative acting on the next factor, or the operator itself where none follows. */
  #derivative(): Value {
    const token = this.cursor.take();
    const times = this.#exponent() ?? 1;
    if (times < 0) this.cursor.fail(token, "the order of a derivative cannot be negative.");
    const operator = token.kind === "partial"
      ? operatorOf(token.value, times)
      : this.#at(token).power(this.#calculus.gradient, token.value === "Δ" ? 2 * times : times);
    if (Array.isArray(operator) && this.cursor.sees("×")) {
      this.cursor.fail(token, `a curl is out of scope. ${BY_COMPONENTS}`);
    }
    const dotted = this.cursor.accept("*");
    if (dotted && Array.isArray(operator)) return this.#divergence(token, operator, this.#factor());
    const signed = this.cursor.sees("-") && this.#open.length === 0 && token.kind === "partial";
    if (!dotted && !signed && this.#atEnd() || this.cursor.sees("/")) return operator;
    const operand = this.#factor();
    return times === 0 ? operand : this.#at(token).apply(operator, operand);
  }

  #divergence(token: Token, operator: Value, operand: Value): Value {
    if (operand instanceof Expression) {
      this.cursor.fail(token, `a divergence needs a vector, in brackets as in ∇·(h ∇u). ${BY_COMPONENTS}`);
    }
    return this.#at(token).apply(operator, operand);
  }

  #power(): Value {
    const first = this.cursor.next;
    if (this.cursor.sees("|") || first.kind === "function" && first.value === "abs") return this.#modulus();
    let base = this.#atom();
    while (this.cursor.next.kind === "subscript" || this.cursor.sees("^*")) {
      if (this.cursor.peek(-1)!.kind === "number") this.#refuseSubscript();
      const token = this.cursor.take();
      if (token.kind === "subscript") base = this.#at(token).apply(operatorOf(token.value), base);
      else base = this.#evaluate({ ...token, value: "conj" }, base);
    }
    const token = this.cursor.next;
    const exponent = this.#exponent();
    if (exponent === undefined) return base;
    this.#refuseSubscript();
    return this.#at(token).power(base, exponent);
  }

  #refuseSubscript(): void {
    if (this.cursor.next.kind !== "subscript") return;
    this.cursor.fail(
      this.cursor.next,
      "a derivative must follow an unknown or a bracket, as in u_x^2 or (u^2)_x.",
    );
  }

  #modulus(): Value {
    const token = this.cursor.take();
    const inner = token.kind === "function" ? this.#atom() : this.#enclosed(token, "|")[0];
    const exponent = this.#exponent() ?? 1;
    this.#refuseSubscript();
    const calculus = this.#at(token);
    entriesOf(inner).forEach((entry) => calculus.scalar(entry));
    const constant = inner instanceof Expression ? inner.value : undefined;
    if (constant?.isReal) {
      return calculus.power(Expression.constant(new Gaussian(constant.re.absolute())), exponent);
    }
    if (exponent % 2 !== 0) {
      this.cursor.fail(token, "an absolute value is out of scope, except to an even power such as |u|^2.");
    }
    return calculus.power(calculus.times(inner, mapValue(inner, (entry) => entry.conjugate())), exponent / 2);
  }

  #raised(): Value {
    // In u^{2}_x the subscript is not the exponent's.
    return this.cursor.sees(...Object.keys(CLOSERS)) ? this.#atom() : this.#factor();
  }

  #exponent(): number | undefined {
    const token = this.cursor.next;
    let exponent: number;
    if (token.kind === "superscript") exponent = Number(this.cursor.take().value);
    else if (this.cursor.accept("^")) {
      const raised = this.#raised();
      const { value } = this.#at(token).scalar(raised);
      if (!value?.isReal || value.re.denominator !== 1n) {
        const reason = "an exponent must be a whole number, or a parameter with such a value.";
        this.cursor.fail(token, `${reason} The equation must be polynomial.`);
      }
      exponent = value.re.toNumber();
    } else return undefined;
    if (Math.abs(exponent) > 4 * LIMITS.digits) {
      this.cursor.fail(token, `the exponent is too large. The limit of the degree is ${LIMITS.degree}.`);
    }
    return exponent;
  }

  #atom(): Value {
    const token = this.cursor.take();
    if (token.kind === "word") return this.#word(token);
    if (token.kind === "function") return this.#call(token);
    if (token.kind === "number") return this.#number(token);
    if (isSymbol(token, "\\frac")) return this.#fraction(token);
    if (!isSymbol(token, ...Object.keys(CLOSERS))) {
      const ending = token.kind === "end" ? ", but the text ends" : "";
      this.cursor.fail(token, `expected a number, a name or a bracket${ending}.`);
    }
    const entries = this.#enclosed(token, CLOSERS[token.value]);
    if (entries.length === 1) return entries[0];
    if (entries.length === 2 && token.value !== "(") return this.#jacobian(token, entries);
    this.cursor.fail(
      token,
      "this bracket holds a comma. Decimals take a point, and vectors go by components.",
    );
  }

  /** What stands between an opening token and its closer, split at commas. */
  #enclosed(opener: Token, closer: string): Value[] {
    this.#open.push(closer);
    const entries = [this.#sum()];
    while (closer !== "|" && this.cursor.accept(",")) entries.push(this.#sum());
    if (!this.cursor.accept(closer)) this.cursor.fail(opener, `this bracket is not closed by "${closer}".`);
    this.#open.pop();
    return entries;
  }

  #number(token: Token): Value {
    if (token.value.length > 5 * LIMITS.digits || /e[-+]?0*[1-9]\d{3}/i.test(token.value)) {
      this.cursor.fail(token, TOO_MANY_DIGITS);
    }
    return this.#at(token).arithmetic.checked(Expression.constant(new Gaussian(Rational.parse(token.value))));
  }

  #fraction(token: Token): Value {
    const [top, bottom] = [0, 1].map(() =>
      this.cursor.sees("{") ? this.#atom() : this.cursor.fail(this.cursor.next, "expected \\frac{...}{...}.")
    );
    return this.#at(token).times(top, this.#at(token).reciprocal(bottom));
  }

  #word(token: Token): Value {
    const spare = this.context.isSpare(token.value);
    if (spare && token.value === "e" && this.cursor.accept("^")) {
      return this.#evaluate({ ...token, value: "exp" }, this.#withinWave(() => this.#raised()));
    }
    if (spare && token.value === "J" && this.cursor.sees("(")) {
      return this.#jacobian(token, this.#enclosed(this.cursor.take(), ")"));
    }
    return this.context.valueOf(token, this.cursor);
  }

  #jacobian(token: Token, entries: readonly Value[]): Value {
    if (entries.length !== 2) this.cursor.fail(token, "J takes two arguments: J(a, b) is a_x*b_y - a_y*b_x.");
    const calculus = this.#at(token);
    const [first, second] = entries.map((entry) => calculus.scalar(entry));
    const half = (a: Expression, b: Expression): Value =>
      calculus.times(calculus.apply(operatorOf("x"), a), calculus.apply(operatorOf("y"), b));
    return calculus.plus(half(first, second), half(second.negated(), first));
  }

  #withinWave(read: () => Value): Value {
    this.context.waves++;
    const result = read();
    this.context.waves--;
    return result;
  }

  #call(token: Token): Value {
    if (token.value === "abs") {
      this.cursor.fail(token, "put this absolute value in brackets, with its power.");
    }
    const exponent = this.#exponent() ?? 1;
    if (exponent < 0) this.cursor.fail(token, `an inverse of ${token.value} is out of scope.`);
    const isWave = WAVES.includes(token.value);
    const argument = this.#nested(() => isWave ? this.#withinWave(() => this.#angle()) : this.#atom());
    if (token.value === "div") return this.#divergence(token, this.#calculus.gradient, argument);
    return this.#calculus.power(this.#evaluate(token, argument), exponent);
  }

  /** A bracket, or the factors up to the coordinate in cos 4y. */
  #angle(): Value {
    if (this.cursor.sees(...Object.keys(CLOSERS))) return this.#atom();
    let angle = this.#power();
    while (this.#calculus.scalar(angle).value && this.cursor.next.kind === "word") {
      angle = this.#calculus.times(angle, this.#power());
    }
    if (this.cursor.sees("/") || this.#calculus.scalar(angle).value) {
      this.cursor.fail(this.cursor.next, "it is unclear where the argument ends. Put it in brackets.");
    }
    return angle;
  }

  #evaluate(token: Token, argument: Value): Value {
    const calculus = this.#at(token);
    const isEntrywise = CONJUGATING.includes(token.value);
    return mapValue(isEntrywise ? argument : calculus.scalar(argument), (entry) => {
      if (isEntrywise) this.context.conjugated.push(calculus.scalar(entry).atoms.map(({ name }) => name));
      return calculus.arithmetic.checked(FUNCTIONS[token.value](entry, calculus.arithmetic));
    });
  }
}

import { Rational } from "../numerics/rational.ts";
import { Polynomial } from "../numerics/rational_polynomial.ts";
import { orderOf, T, totalDerivative, U } from "./jet.ts";
import { LIMITS } from "./limits.ts";
import { errorAt } from "./source.ts";
import type { Token } from "./tokens.ts";

/** While reading, u_t borrows the variable of t, which no equation may contain. */
export const U_T = T;

const CLOSERS: Readonly<Record<string, string>> = { "(": ")", "[": "]", "{": "}" };
const TOO_LARGE = 10n ** BigInt(LIMITS.digits);

/** Whether a coefficient is past the limit of digits. */
export function isTooLong(value: Rational): boolean {
  return value.absolute().numerator >= TOO_LARGE || value.denominator >= TOO_LARGE;
}

/** Reads tokens by recursive descent, multiplying out as it goes. */
export class ExpressionReader {
  #tokens: readonly Token[] = [];
  #index = 0;
  #depth = 0;
  #work = 0;

  constructor(private readonly text: string, private readonly valueOfName: (token: Token) => Rational) {}

  /** The left side minus the right side, or the only side. May be called again from `valueOfName`. */
  read(tokens: readonly Token[]): Polynomial {
    const outer = [this.#tokens, this.#index] as const;
    [this.#tokens, this.#index] = [tokens, 0];
    let result = this.#sum();
    const sign = this.#next;
    if (this.#accept("=")) result = this.#checked(result.minus(this.#sum()), sign);
    const rest = this.#next;
    if (rest.value === "=") this.#fail(rest, 'there is a second "=". Set parameters apart with ";".');
    if (rest.kind !== "end") this.#fail(rest, `"${rest.value}" closes no bracket.`);
    [this.#tokens, this.#index] = outer;
    return result;
  }

  get #next(): Token {
    return this.#tokens[this.#index];
  }

  #fail(token: Token, reason: string): never {
    throw errorAt(this.text, token.position, reason);
  }

  #accept(symbol: string): boolean {
    const found = this.#next.kind === "symbol" && this.#next.value === symbol;
    if (found) this.#index++;
    return found;
  }

  #spend(work: number, token: Token): void {
    this.#work += work;
    if (this.#work > LIMITS.work) {
      this.#fail(token, `this is too large to multiply out. The limit is ${LIMITS.terms} terms.`);
    }
  }

  #checked(value: Polynomial, token: Token): Polynomial {
    this.#spend(value.terms.size, token);
    if (value.degree() > LIMITS.degree) {
      this.#fail(token, `the degree is past the limit of ${LIMITS.degree}.`);
    }
    if (orderOf(value) > LIMITS.order) {
      this.#fail(token, `the order of the derivative is past the limit of ${LIMITS.order}.`);
    }
    if (value.monomials.some((term) => isTooLong(term.coefficient))) this.#failOnDigits(token);
    return value;
  }

  #failOnDigits(token: Token): never {
    this.#fail(token, `a coefficient is past the limit of ${LIMITS.digits} digits as a fraction.`);
  }

  #multiply(a: Polynomial, b: Polynomial, token: Token): Polynomial {
    this.#spend(a.terms.size * b.terms.size, token);
    return this.#checked(a.times(b), token);
  }

  #reciprocal(value: Polynomial, token: Token): Polynomial {
    if (value.degree() > 0) {
      this.#fail(token, "division by u or a derivative is out of scope. The equation must be polynomial.");
    }
    if (value.isZero) this.#fail(token, "this divides by zero.");
    return Polynomial.constant(value.coefficient().power(-1));
  }

  #sum(): Polynomial {
    let result = this.#product();
    // The sign is left for the next product to read as its own.
    for (let token; (token = this.#next).value === "+" || token.value === "-";) {
      result = this.#checked(result.plus(this.#product()), token);
    }
    return result;
  }

  #product(): Polynomial {
    let result = this.#factor();
    for (;;) {
      const token = this.#next;
      if (this.#accept("/")) result = this.#multiply(result, this.#reciprocal(this.#factor(), token), token);
      else if (this.#accept("*")) result = this.#multiply(result, this.#factor(), token);
      else if (token.kind === "number") this.#fail(token, "expected an operator before this number.");
      else if (token.kind === "end" || token.kind === "symbol" && "+-=)]}".includes(token.value)) {
        return result;
      } else result = this.#multiply(result, this.#factor(), token);
    }
  }

  #factor(): Polynomial {
    if (++this.#depth > LIMITS.nesting + 1) {
      this.#fail(this.#next, `the nesting is past the limit of ${LIMITS.nesting} levels.`);
    }
    const result = this.#accept("-")
      ? Polynomial.zero.minus(this.#factor())
      : this.#accept("+")
      ? this.#factor()
      : this.#next.kind === "partial"
      ? this.#partial()
      : this.#power();
    this.#depth--;
    return result;
  }

  #partial(): Polynomial {
    const token = this.#tokens[this.#index++], times = this.#exponent() ?? 1;
    if (times < 0) this.#fail(token, "the order of a derivative cannot be negative.");
    if (this.#next.value === ")" || this.#next.value === "+") {
      this.#fail(
        token,
        "this derivative acts on nothing. Multiply operators out: (1 + ∂_x^2) u is u + u_xx.",
      );
    }
    return this.#differentiate(this.#factor(), token.value.repeat(times), token);
  }

  #power(): Polynomial {
    let base = this.#atom();
    for (let token; (token = this.#next).kind === "subscript"; this.#index++) {
      if (!/^[u)\]}]$/.test(this.#tokens[this.#index - 1].value)) {
        if (this.#tokens[this.#index - 1].kind !== "subscript") this.#failOnSubscript(token);
      }
      base = this.#differentiate(base, token.value, token);
    }
    const token = this.#next, exponent = this.#exponent();
    if (exponent === undefined) return base;
    if (this.#next.kind === "subscript") this.#failOnSubscript(this.#next);
    if (exponent < 0) base = this.#reciprocal(base, token);
    let result = Polynomial.one;
    for (let i = 0; i < Math.abs(exponent); i++) result = this.#multiply(result, base, token);
    return result;
  }

  #failOnSubscript(token: Token): never {
    this.#fail(token, "a derivative must follow u or a bracket, as in u_x^2 or (u^2)_x.");
  }

  #exponent(): number | undefined {
    const token = this.#next;
    let exponent: number;
    if (token.kind === "superscript") exponent = +this.#tokens[this.#index++].value;
    else if (this.#accept("^")) {
      // In u^{2}_x the subscript is not the exponent's.
      const value = Object.hasOwn(CLOSERS, this.#next.value) ? this.#atom() : this.#factor();
      if (value.degree() > 0 || value.coefficient().denominator !== 1n) {
        this.#fail(token, "an exponent must be a whole number. The equation must be polynomial.");
      }
      exponent = value.coefficient().toNumber();
    } else return undefined;
    if (Math.abs(exponent) > 4 * LIMITS.digits) {
      this.#fail(token, `the exponent is too large. The limit of the degree is ${LIMITS.degree}.`);
    }
    return exponent;
  }

  #differentiate(value: Polynomial, letters: string, token: Token): Polynomial {
    for (const letter of letters) {
      if (value.degree(U_T) > 0 || letter === "t" && (orderOf(value) > 0 || value.degree() > 1)) {
        this.#fail(
          token,
          "this time derivative is out of scope. The equation must be first order in time, " +
            "u_t = F(u, u_x, ...), with no u_tt or u_xt.",
        );
      }
      value = letter === "x"
        ? this.#checked(totalDerivative(value), token)
        : value.derivative(U).times(Polynomial.variable(U_T));
    }
    return value;
  }

  #atom(): Polynomial {
    const token = this.#tokens[this.#index++];
    if (token.kind === "u") return Polynomial.variable(U);
    if (token.kind === "name") return this.#checked(Polynomial.constant(this.valueOfName(token)), token);
    if (token.kind === "number") {
      if (token.value.length > 5 * LIMITS.digits || /e[-+]?0*[1-9]\d{3}/i.test(token.value)) {
        this.#failOnDigits(token);
      }
      return this.#checked(Polynomial.constant(Rational.parse(token.value)), token);
    }
    if (token.value === "\\frac") {
      const [top, bottom] = [0, 1].map(() =>
        this.#next.value === "{" ? this.#atom() : this.#fail(this.#next, "expected \\frac{...}{...}.")
      );
      return this.#multiply(top, this.#reciprocal(bottom, token), token);
    }
    if (token.kind !== "symbol" || !(token.value in CLOSERS)) {
      this.#fail(
        token,
        `expected a number, u or a bracket${token.kind === "end" ? ", but the text ends" : ""}.`,
      );
    }
    const inner = this.#sum();
    if (!this.#accept(CLOSERS[token.value])) {
      this.#fail(token, `this bracket is not closed by "${CLOSERS[token.value]}".`);
    }
    return inner;
  }
}

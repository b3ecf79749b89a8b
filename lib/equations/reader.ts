import { AtomReader, type Grammar } from "./read_atoms.ts";
import { CLOSERS, type Cursor } from "./cursor.ts";
import { LIMITS } from "./limits.ts";
import type { Scope } from "./scope.ts";
import { isSymbol } from "./tokens.ts";
import { BY_COMPONENTS, derivativeBy, negated, type Value } from "./values.ts";

const ENDS = ["+", "-", "=", ")", "]", "}", ","];

/** Reads one statement by recursive descent, multiplying out as it goes. */
export class Reader implements Grammar {
  readonly #atoms: AtomReader;

  constructor(private readonly cursor: Cursor, private readonly scope: Scope) {
    this.#atoms = new AtomReader(cursor, scope, this);
  }

  /** The left side minus the right side, or the only side. */
  read(): Value {
    let result = this.sum();
    const sign = this.cursor.next;
    if (this.cursor.accept("=")) {
      const right = negated(this.sum());
      const calculus = this.cursor.at(sign);
      result = calculus.plus(calculus.scalar(result), calculus.scalar(right));
    }
    const rest = this.cursor.next;
    if (rest.value === "=") this.cursor.fail(rest, 'there is a second "=". Set statements apart with ";".');
    if (rest.kind !== "end") this.cursor.fail(rest, `"${rest.value}" closes no bracket.`);
    return result;
  }

  sum(): Value {
    let result = this.#product();
    // The sign is left for the next product to read as its own.
    while (this.cursor.sees("+", "-")) {
      const token = this.cursor.next;
      const term = this.#product();
      result = this.cursor.at(token).plus(result, term);
    }
    return result;
  }

  #atEnd(): boolean {
    const closesBars = this.cursor.sees("|") && this.cursor.open.at(-1) === "|";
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
      const calculus = this.cursor.at(token);
      result = calculus.times(result, isSymbol(token, "/") ? calculus.reciprocal(factor) : factor);
    }
    return result;
  }

  #factor(): Value {
    return this.scope.nested(this.cursor, () => {
      if (this.cursor.accept("-")) return negated(this.#factor());
      if (this.cursor.accept("+")) return this.#factor();
      const isOperator = this.cursor.next.kind === "partial" || this.cursor.sees("Δ", "∇");
      return isOperator ? this.#derivative() : this.power();
    });
  }

  /** A derivative acting on the next factor, or the operator itself where none follows. */
  #derivative(): Value {
    const token = this.cursor.take();
    const times = this.exponent() ?? 1;
    if (times < 0) this.cursor.fail(token, "the order of a derivative cannot be negative.");
    const calculus = this.cursor.at(token);
    const operator = token.kind === "partial"
      ? derivativeBy(token.value, times)
      : calculus.power(calculus.gradient, token.value === "Δ" ? 2 * times : times);
    if (Array.isArray(operator) && this.cursor.sees("×")) {
      this.cursor.fail(token, `a curl is out of scope. ${BY_COMPONENTS}`);
    }
    const dotted = this.cursor.accept("*");
    // In (∂_x^2 - 1) u the minus ends the operator. Outside brackets it can only be the operand's sign.
    const signed = this.cursor.sees("-") && this.cursor.open.length === 0 && token.kind === "partial";
    if (!dotted && (!signed && this.#atEnd() || this.cursor.sees("/"))) return operator;
    const operand = this.#factor();
    if (times === 0) return operand;
    if (dotted && Array.isArray(operator)) return this.cursor.at(token).divergence(operand, operator);
    return this.cursor.at(token).apply(operator, operand);
  }

  power(): Value {
    const first = this.cursor.next;
    if (this.cursor.sees("|") || first.kind === "function" && first.value === "abs") return this.#modulus();
    let base = this.#atoms.atom();
    if (first.kind === "number") this.#refuseSubscript();
    while (this.cursor.next.kind === "subscript" || this.cursor.sees("^*")) {
      const token = this.cursor.take();
      if (token.kind === "subscript") base = this.cursor.at(token).apply(derivativeBy(token.value), base);
      else base = this.#atoms.evaluate(token, "conj", base);
      this.scope.passCoordinates(this.cursor);
    }
    const token = this.cursor.next;
    const exponent = this.exponent();
    if (exponent === undefined) return base;
    this.#refuseSubscript();
    return this.cursor.at(token).power(base, exponent);
  }

  #refuseSubscript(): void {
    const { next } = this.cursor;
    if (next.kind !== "subscript") return;
    this.cursor.fail(next, "a derivative must follow an unknown or a bracket, as in u_x^2 or (u^2)_x.");
  }

  #modulus(): Value {
    const token = this.cursor.take();
    const inner = token.kind === "function" ? this.#atoms.atom() : this.#atoms.enclosed(token, "|")[0];
    const exponent = this.exponent() ?? 1;
    this.#refuseSubscript();
    return this.cursor.at(token).modulus(inner, exponent);
  }

  raised(): Value {
    // In u^{2}_x the subscript is not the exponent's.
    return this.cursor.sees(...Object.keys(CLOSERS)) ? this.#atoms.atom() : this.#factor();
  }

  exponent(): number | undefined {
    const token = this.cursor.next;
    let exponent: number;
    if (token.kind === "superscript") exponent = Number(this.cursor.take().value);
    else if (this.cursor.accept("^")) {
      const raised = this.raised();
      const { value } = this.cursor.at(token).scalar(raised);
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
}

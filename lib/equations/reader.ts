import { Rational } from "../numerics/rational.ts";
import { AtomReader, type Grammar } from "./read_atoms.ts";
import { OPERAND } from "./arithmetic.ts";
import { CLOSERS, type Cursor } from "./cursor.ts";
import { Expression } from "./expression.ts";
import { LIMITS } from "./limits.ts";
import type { Scope } from "./scope.ts";
import { isSymbol, type Token } from "./tokens.ts";
import { derivativeBy, negated, type Value } from "./values.ts";

function whole(count: number): Expression {
  return Expression.number(Rational.of(count));
}

function isVector(value: Value): value is readonly Expression[] {
  return Array.isArray(value) && value[0] instanceof Expression;
}

function isMatrix(value: Value): value is readonly (readonly Expression[])[] {
  return Array.isArray(value) && isVector(value[0]);
}

function transposed(matrix: readonly (readonly Expression[])[]): Value {
  return matrix.map((_, column) => matrix.map((row) => row[column]));
}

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
      // Neither side may be a bare operator.
      [result, right].forEach((side) => calculus.components(side));
      result = calculus.plus(result, right);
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
      const isMarked = this.cursor.accept("*", "×", "⊗", "/");
      const factor = this.#factor();
      const calculus = this.cursor.at(token);
      // Vectors side by side, as in ∇·(ρuu), are an outer product. Gradients of scalars are a dot product.
      const areAdjacent = !isMarked && calculus.contents.vectors.size > 0 && isVector(result) &&
        isVector(factor) &&
        !factor[0].has(OPERAND);
      if (isSymbol(token, "⊗") || areAdjacent) result = calculus.outer(result, factor);
      else if (isSymbol(token, "×") && isVector(result) && isVector(factor)) {
        result = calculus.cross(result, factor);
      } else result = calculus.times(result, isSymbol(token, "/") ? calculus.reciprocal(factor) : factor);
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
    const times = this.count(token, "the order of a derivative must be whole, and cannot be negative.");
    const calculus = this.cursor.at(token);
    const operator = token.kind === "partial"
      ? derivativeBy(token.value, times)
      : calculus.power(calculus.gradient, whole(token.value === "Δ" ? 2 * times : times));
    if (isVector(operator) && this.cursor.accept("×")) {
      const operand = this.#factor();
      return this.cursor.at(token).curl(operand);
    }
    const dotted = this.cursor.accept("*");
    // In (∂_x^2 - 1) u the minus ends the operator. Outside brackets it can only be the operand's sign.
    const signed = this.cursor.sees("-") && this.cursor.open.length === 0 && token.kind === "partial";
    if (!dotted && (!signed && this.#atEnd() || this.cursor.sees("/"))) return operator;
    const operand = this.#factor();
    if (times === 0) return operand;
    if (dotted && Array.isArray(operator)) return this.cursor.at(token).divergence(operand, operator);
    // Where no unknown is a vector, ∇(h∇u) can only be meant as a divergence.
    const isOuter = calculus.contents.vectors.size > 0 && isVector(operator);
    const at = this.cursor.at(token);
    return isOuter ? operator.map((along) => at.apply(along, operand)) : at.apply(operator, operand);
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
    if (isMatrix(base) && this.cursor.sees("^") && this.cursor.peek(1)?.value === "T") {
      this.cursor.take();
      this.cursor.take();
      return transposed(base);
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
    const exponent = this.exponent() ?? Expression.one;
    this.#refuseSubscript();
    return this.cursor.at(token).modulus(inner, exponent);
  }

  raised(): Value {
    // In u^{2}_x the subscript is not the exponent's.
    return this.cursor.sees(...Object.keys(CLOSERS)) ? this.#atoms.atom() : this.#factor();
  }

  count(token: Token, reason: string): number {
    const { value } = this.exponent() ?? Expression.one;
    if (!value?.isReal || value.re.denominator !== 1n || value.re.sign < 0) this.cursor.fail(token, reason);
    return value.re.toNumber();
  }

  exponent(): Expression | undefined {
    const token = this.cursor.next;
    let exponent: Expression;
    if (token.kind === "superscript") exponent = Expression.number(Rational.parse(this.cursor.take().value));
    else if (this.cursor.accept("^")) {
      const raised = this.raised();
      exponent = this.cursor.at(token).scalar(raised);
    } else return undefined;
    if (Math.abs(exponent.value?.re.toNumber() ?? 0) > 4 * LIMITS.digits) {
      this.cursor.fail(token, `the exponent is too large. The limit of the degree is ${LIMITS.degree}.`);
    }
    return exponent;
  }
}

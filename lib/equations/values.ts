import { type Arithmetic, OPERAND } from "./arithmetic.ts";
import { Expression } from "./expression.ts";

/** What a piece of text stands for: a scalar or a vector, either of which may be an operator. */
export type Value = Expression | readonly Expression[];

export const BY_COMPONENTS =
  "Unknowns are scalars: write a vector by its components, as in u*u_x + v*u_y. For incompressible flow, " +
  'use the vorticity form, "navier-stokes".';

const IDENTITY = Expression.field(OPERAND);

/** The operator that differentiates `orders[k]` times in the k-th of x, y and t. */
export function derivativeOperator(orders: readonly number[]): Expression {
  return Expression.field(OPERAND, orders);
}

export function mapValue(value: Value, change: (entry: Expression) => Expression): Value {
  return value instanceof Expression ? change(value) : value.map(change);
}

export function entriesOf(value: Value): readonly Expression[] {
  return value instanceof Expression ? [value] : value;
}

/** Sums, products and powers of scalars, vectors and operators. */
export class Calculus {
  /** The operator ∇. */
  readonly gradient: readonly Expression[];

  constructor(readonly arithmetic: Arithmetic, dimensions: number) {
    this.gradient = [[1, 0, 0], [0, 1, 0]].slice(0, dimensions).map(derivativeOperator);
  }

  /** The value, which must be neither a vector nor an operator. */
  scalar(value: Value): Expression {
    if (!(value instanceof Expression)) {
      this.arithmetic.fail(`a vector stands for a scalar. ${BY_COMPONENTS}`);
    }
    if (value.has(OPERAND)) {
      this.arithmetic.fail("a derivative acts on nothing. Put an unknown after it, as in (1 + ∂_x^2) u.");
    }
    return value;
  }

  #add(a: Expression, b: Expression): Expression {
    if (a.has(OPERAND) === b.has(OPERAND)) return this.arithmetic.plus(a, b);
    const [operator, factor] = a.has(OPERAND) ? [a, b] : [b, a];
    return this.arithmetic.plus(operator, factor.times(IDENTITY));
  }

  plus(a: Value, b: Value): Value {
    if (a instanceof Expression && b instanceof Expression) return this.#add(a, b);
    if (a instanceof Expression || b instanceof Expression) {
      this.arithmetic.fail(`this adds a vector to a scalar. ${BY_COMPONENTS}`);
    }
    return a.map((entry, axis) => this.#add(entry, b[axis]));
  }

  #combine(a: Value, b: Value, multiply: (a: Expression, b: Expression) => Expression): Value {
    if (a instanceof Expression) return mapValue(b, (entry) => multiply(a, entry));
    if (b instanceof Expression) return a.map((entry) => multiply(entry, b));
    return a.map((entry, axis) => multiply(entry, b[axis])).reduce((sum, entry) => this.#add(sum, entry));
  }

  /** An operator acting on a value. */
  apply(operator: Value, operand: Value): Value {
    return this.#combine(operator, operand, (a, b) => this.arithmetic.substitute(a, OPERAND, b));
  }

  /** The product, which of two vectors is their dot product. An operator acts on what is not a constant. */
  times(left: Value, right: Value): Value {
    return this.#combine(left, right, (a, b) => {
      const acts = a.has(OPERAND) && b.value === undefined;
      return acts ? this.arithmetic.substitute(a, OPERAND, b) : this.arithmetic.times(a, b);
    });
  }

  reciprocal(value: Value): Expression {
    if (entriesOf(value).some((entry) => entry.has(OPERAND))) {
      this.arithmetic.fail("an operator cannot be inverted here. Use a constraint, as in v - v_xx = u.");
    }
    const divisor = this.scalar(value);
    if (divisor.value === undefined) {
      const name = divisor.atoms[0]?.name ?? "a sine or a cosine";
      this.arithmetic.fail(
        `division by ${name} is out of scope, unless it is a parameter with a value. ` +
          "The equation must be polynomial.",
      );
    }
    if (divisor.isZero) this.arithmetic.fail("this divides by zero.");
    return Expression.constant(divisor.value.reciprocal());
  }

  power(base: Value, exponent: number): Value {
    const factor = exponent < 0 ? this.reciprocal(base) : base;
    let result: Value = Expression.one;
    for (let done = 0; done < Math.abs(exponent); done++) result = this.times(result, factor);
    return result;
  }
}

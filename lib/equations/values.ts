import { type Arithmetic, OPERAND } from "./arithmetic.ts";
import { Expression, VARIABLES } from "./expression.ts";
import { ComplexRational } from "./complex_rational.ts";
import { AXIS_NAMES } from "../grids/axis.ts";

/** What a piece of text stands for: a scalar or a vector, either of which may be an operator. */
export type Value = Expression | readonly Expression[];

export const BY_COMPONENTS =
  "Unknowns are scalars: write a vector by its components, as in u*u_x + v*u_y. For incompressible flow, " +
  'use the vorticity form, "navier-stokes".';

const IDENTITY = Expression.field(OPERAND);

/** The operator that differentiates by each of some letters, such as "xxt", a number of times. */
export function derivativeBy(letters: string, times = 1): Expression {
  return Expression.field(OPERAND, VARIABLES.map((variable) => times * (letters.split(variable).length - 1)));
}

export function mapValue(value: Value, change: (entry: Expression) => Expression): Value {
  return value instanceof Expression ? change(value) : value.map(change);
}

export function negated(value: Value): Value {
  return mapValue(value, (entry) => entry.negated());
}

export function entriesOf(value: Value): readonly Expression[] {
  return value instanceof Expression ? [value] : value;
}

/** Sums, products and powers of scalars, vectors and operators. */
export class Calculus {
  /** The operator ∇. */
  readonly gradient: readonly Expression[];

  constructor(readonly arithmetic: Arithmetic, dimensions: number) {
    this.gradient = AXIS_NAMES.slice(0, dimensions).map((axis) => derivativeBy(axis));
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

  /** |value| to a power. */
  modulus(value: Value, exponent: number): Value {
    const conjugate = mapValue(value, (entry) => this.scalar(entry).conjugate());
    const constant = value instanceof Expression ? value.value : undefined;
    if (constant?.isReal) {
      return this.power(Expression.constant(new ComplexRational(constant.re.absolute())), exponent);
    }
    if (exponent % 2 !== 0) {
      this.arithmetic.fail("an absolute value is out of scope, except to an even power such as |u|^2.");
    }
    return this.power(this.times(value, conjugate), exponent / 2);
  }

  divergence(operand: Value, operator: Value = this.gradient): Value {
    if (operand instanceof Expression) {
      this.arithmetic.fail(`a divergence needs a vector, in brackets as in ∇·(h ∇u). ${BY_COMPONENTS}`);
    }
    return this.apply(operator, operand);
  }

  jacobian(entries: readonly Value[]): Value {
    if (entries.length !== 2) {
      this.arithmetic.fail("a Jacobian takes two arguments: J(a, b) is a_x*b_y - a_y*b_x.");
    }
    const [first, second] = entries.map((entry) => this.scalar(entry));
    const half = (a: Expression, b: Expression): Value =>
      this.times(this.apply(derivativeBy("x"), a), this.apply(derivativeBy("y"), b));
    return this.plus(half(first, second), half(second.negated(), first));
  }
}

import { Rational } from "../numerics/rational.ts";
import { type Arithmetic, OPERAND } from "./arithmetic.ts";
import { Expression, VARIABLES } from "./expression.ts";
import { FUNCTIONS } from "./functions.ts";
import { AXIS_NAMES } from "../grids/axis.ts";

/** What a piece of text stands for: a scalar, a vector or a matrix by rows, any of which may be an operator. */
export type Value = Expression | readonly Value[];

const HOW_VECTORS_GO = "An unknown is a vector if that makes all terms fit, as in u_t + u·∇u = -∇p. " +
  "Write an outer product as u⊗u, and a constant vector as (0, 1); or write the equation by components.";

const IDENTITY = Expression.field(OPERAND);

/** The operator that differentiates by each of some letters, such as "xxt", a number of times. */
export function derivativeBy(letters: string, times = 1): Expression {
  return Expression.field(OPERAND, VARIABLES.map((variable) => times * (letters.split(variable).length - 1)));
}

export function mapValue(value: Value, change: (entry: Expression) => Value): Value {
  return value instanceof Expression ? change(value) : value.map((entry) => mapValue(entry, change));
}

export function negated(value: Value): Value {
  return mapValue(value, (entry) => entry.negated());
}

export function listEntries(value: Value): readonly Expression[] {
  return value instanceof Expression ? [value] : value.flatMap(listEntries);
}

type Multiply = (a: Expression, b: Expression) => Expression;

/** What a text is known to hold before it is read. */
export interface Contents {
  readonly dimensions: number;
  /** Whether it has an imaginary unit or a conjugate, without which all is real. */
  readonly complex: boolean;
  /** The names of the components of each unknown that is a vector. */
  readonly vectors: ReadonlyMap<string, readonly string[]>;
}

/** Sums, products and powers of scalars, vectors and operators. */
export class Calculus {
  /** The operator ∇. */
  readonly gradient: readonly Expression[];

  constructor(readonly arithmetic: Arithmetic, readonly contents: Contents) {
    this.gradient = AXIS_NAMES.slice(0, contents.dimensions).map((axis) => derivativeBy(axis));
  }

  failOnShape(reason: string): never {
    this.arithmetic.misshapen = true;
    this.arithmetic.fail(`${reason} ${HOW_VECTORS_GO}`);
  }

  /** The value, which must be neither a vector nor an operator. */
  scalar(value: Value): Expression {
    if (!(value instanceof Expression)) this.failOnShape("a vector stands for a scalar.");
    if (value.has(OPERAND)) {
      this.arithmetic.fail("a derivative acts on nothing. Put an unknown after it, as in (1 + ∂_x^2) u.");
    }
    return value;
  }

  /** The entries of a scalar or a vector that is no operator. */
  components(value: Value): Expression[] {
    return value instanceof Expression ? [this.scalar(value)] : value.map((entry) => this.scalar(entry));
  }

  #add(a: Expression, b: Expression): Expression {
    if (a.has(OPERAND) === b.has(OPERAND)) return this.arithmetic.plus(a, b);
    const [operator, factor] = a.has(OPERAND) ? [a, b] : [b, a];
    return this.arithmetic.plus(operator, factor.times(IDENTITY));
  }

  plus(a: Value, b: Value): Value {
    if (a instanceof Expression && b instanceof Expression) return this.#add(a, b);
    if (b instanceof Expression) return b.isZero ? a : this.failOnShape("this adds a vector to a scalar.");
    if (a instanceof Expression) return this.plus(b, a);
    return a.map((entry, axis) => this.plus(entry, b[axis]));
  }

  /** The product that sums over the last axis of `a` and the first of `b`, if both have one. */
  #contract(a: Value, b: Value, multiply: Multiply): Value {
    if (a instanceof Expression) return mapValue(b, (entry) => multiply(a, entry));
    if (b instanceof Expression || !(a[0] instanceof Expression)) {
      return a.map((entry) => this.#contract(entry, b, multiply));
    }
    return a.map((entry, axis) => this.#contract(entry, b[axis], multiply)).reduce((x, y) => this.plus(x, y));
  }

  /** An operator acting on a value. */
  apply(operator: Value, operand: Value): Value {
    return this.#contract(operator, operand, (a, b) => this.arithmetic.substitute(a, OPERAND, b));
  }

  /** The product, which of two vectors is their dot product. An operator acts on what is not a constant. */
  times(left: Value, right: Value): Value {
    return this.#contract(left, right, (a, b) => {
      const acts = a.has(OPERAND) && b.value === undefined;
      return acts ? this.arithmetic.substitute(a, OPERAND, b) : this.arithmetic.times(a, b);
    });
  }

  /** The outer product. */
  outer(left: Value, right: Value): Value {
    return mapValue(left, (entry) => this.times(entry, right));
  }

  /** The cross product of two vectors. In a plane it is a scalar: the component out of the plane. */
  cross(a: readonly Value[], b: readonly Value[], multiply = this.times.bind(this)): Value {
    if (a.length < 2) this.failOnShape("a cross product needs two or three dimensions.");
    const minor = (i: number, j: number): Value =>
      this.plus(multiply(a[i], b[j]), negated(multiply(a[j], b[i])));
    return a.length === 2 ? minor(0, 1) : [minor(1, 2), minor(2, 0), minor(0, 1)];
  }

  /** In a plane, a scalar counts as a vector out of it. */
  curl(operand: Value): Value {
    if (!(operand instanceof Expression)) return this.cross(this.gradient, operand, this.apply.bind(this));
    if (this.gradient.length !== 2) this.failOnShape("a curl needs a vector.");
    return [this.apply(this.gradient[1], operand), negated(this.apply(this.gradient[0], operand))];
  }

  reciprocal(value: Value): Expression {
    if (listEntries(value).some((entry) => entry.has(OPERAND))) {
      this.arithmetic.fail("an operator cannot be inverted here. Use a constraint, as in v - v_xx = u.");
    }
    return this.arithmetic.over(Expression.one, this.scalar(value));
  }

  power(base: Value, exponent: Expression): Value {
    const { value } = exponent;
    if (!value?.isReal) {
      const logarithm = FUNCTIONS.log(this.scalar(base), this.arithmetic);
      return FUNCTIONS.exp(this.arithmetic.times(exponent, logarithm), this.arithmetic);
    }
    if (value.re.denominator !== 1n) return this.arithmetic.power(this.scalar(base), value.re);
    const factor = value.re.sign < 0 ? this.reciprocal(base) : base;
    let result: Value = Expression.one;
    for (let left = value.re.absolute().toNumber(); left > 0; left--) result = this.times(result, factor);
    return result;
  }

  /** |value| to a power. */
  modulus(value: Value, exponent: Expression): Value {
    const constant = value instanceof Expression ? value.value : undefined;
    if (constant?.isReal) return this.power(Expression.number(constant.re.absolute()), exponent);
    const { complex } = this.contents;
    const halved = exponent.times(Expression.number(Rational.of(1, 2)));
    if (value instanceof Expression && !complex && halved.value?.re.denominator !== 1n) {
      return this.power(FUNCTIONS.abs(this.scalar(value), this.arithmetic), exponent);
    }
    const squares = listEntries(value).map((entry) =>
      this.times(this.scalar(entry), complex ? entry.conjugate() : entry)
    );
    return this.power(squares.reduce((a, b) => this.plus(a, b)), halved);
  }

  divergence(operand: Value, operator: Value = this.gradient): Value {
    if (operand instanceof Expression) {
      this.failOnShape("a divergence needs a vector, in brackets as in ∇·(h ∇u).");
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

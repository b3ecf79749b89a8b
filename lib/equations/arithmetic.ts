import { Rational } from "../numerics/rational.ts";
import { InputError } from "../support/errors.ts";
import { isLong, longerThan } from "./constants.ts";
import {
  type Atom,
  callAtom,
  Expression,
  isPlainUnknown,
  powerOf,
  spatialOrder,
  TIME,
  withArgument,
} from "./expression.ts";
import { LIMITS } from "./limits.ts";
import { errorAt } from "./source.ts";

/** The name of the field that an operator acts on: 1 + ∂_x is held as OPERAND + OPERAND_x. */
export const OPERAND = "◦";
export const TOO_MANY_DIGITS = `a coefficient is past the limit of ${LIMITS.digits} digits as a fraction.`;

const isUnworkable = longerThan(LIMITS.workingDigits);

function measureWork({ products }: Expression): number {
  const long = products.filter(({ coefficient }) => isLong(coefficient.re) || isLong(coefficient.im));
  // A function's name spells out its argument, so its length tells how much there is to carry along.
  const letters = products.flatMap(({ atoms }) => atoms).reduce(
    (sum, { call, name }) => sum + (call ? name.length : 0),
    0,
  );
  return products.length + 9 * long.length + letters / 50;
}

/** Operations on the expressions of one text, which refuse as soon as a limit is passed. */
export class Arithmetic {
  /** The place in the text that a refusal marks. */
  position: number | undefined;
  /** Whether a root, a sine or the like has been taken in floating point. */
  inexact = false;
  /** Whether the last refusal was of a scalar and a vector that do not fit. */
  misshapen = false;
  /** Whether a derivative of a product is kept as it was typed, as a deferred function. */
  defers = false;
  /** The operations on terms so far. */
  work = 0;

  constructor(readonly text: string, private readonly mostWork: number = LIMITS.work) {}

  fail(reason: string): never {
    if (this.position !== undefined) throw errorAt(this.text, this.position, reason);
    throw new InputError(`Cannot use the equation: ${reason}`);
  }

  #spend(work: number): void {
    this.work += work;
    if (this.work > this.mostWork) {
      this.fail(`this is too large to multiply out. The limit is ${LIMITS.terms} terms for each dimension.`);
    }
  }

  checked(value: Expression): Expression {
    this.#spend(measureWork(value));
    for (const { coefficient, atoms, wave } of value.products) {
      if (atoms.length > LIMITS.degree) this.fail(`the degree is past the limit of ${LIMITS.degree}.`);
      if (atoms.some((atom) => spatialOrder(atom) > LIMITS.order)) {
        this.fail(`the order of the derivative is past the limit of ${LIMITS.order}.`);
      }
      if (atoms.some(({ orders }) => orders[TIME] > 2)) {
        this.fail(
          "third order in time is out of scope. Name a rate as an unknown, as in u_t = v; v_tt = ...",
        );
      }
      if (atoms.some(({ name, power }) => name.length > LIMITS.characters || power && isLong(power))) {
        this.fail("a function or a power here is too large.");
      }
      if ([coefficient.re, coefficient.im, ...wave].some(isUnworkable)) this.fail(TOO_MANY_DIGITS);
    }
    return value;
  }

  plus(a: Expression, b: Expression): Expression {
    return this.checked(a.plus(b));
  }

  times(a: Expression, b: Expression): Expression {
    this.#spend(Math.max(measureWork(a) * b.products.length, a.products.length * measureWork(b)));
    return this.checked(a.times(b));
  }

  over(a: Expression, b: Expression): Expression {
    if (b.isZero) this.fail("this divides by zero.");
    return this.checked(a.over(b));
  }

  /** A number that is not exact. */
  approximate(value: number): Rational {
    if (!Number.isFinite(value)) this.fail("this is not a finite real number.");
    this.inexact = true;
    return Rational.parse(value);
  }

  power(base: Expression, exponent: Rational): Expression {
    const isWhole = exponent.denominator === 1n;
    if (base.value && !isWhole) {
      const real = base.value.isReal ? base.value.re.toNumber() : NaN;
      return Expression.number(this.approximate(real ** exponent.toNumber()));
    }
    if (!isWhole) return this.checked(base.power(exponent));
    const factor = exponent.sign < 0 ? this.over(Expression.one, base) : base;
    let result = Expression.one;
    for (let left = exponent.absolute().toNumber(); left > 0; left--) result = this.times(result, factor);
    return result;
  }

  /** Differentiated `orders[k]` times in the k-th of `VARIABLES`. */
  derivative(value: Expression, orders: readonly number[]): Expression {
    const isLinear = value.products.every(({ atoms }) => atoms.length <= 1 && atoms.every(isPlainUnknown));
    if (!this.defers || isLinear || value.has(OPERAND) || orders.every((order) => order === 0)) {
      return this.#differentiate(this.defers ? this.expanded(value) : value, orders);
    }
    return Expression.atom(callAtom("deferred", this.expanded(value), orders));
  }

  #differentiate(value: Expression, orders: readonly number[]): Expression {
    orders.forEach((order, variable) => {
      for (let done = 0; done < order && !value.isZero; done++) {
        value = this.checked(value.derivative(variable));
      }
    });
    return value;
  }

  /** With something else in the place of the atoms for which `replace` gives it, inside functions too. */
  #rewrite(value: Expression, replace: (atom: Atom) => Expression | undefined): Expression {
    const rewritten = ({ power: _, ...atom }: Atom): Expression | undefined => {
      const replacement = replace(atom);
      if (replacement || !atom.call) return replacement;
      const argument = this.#rewrite(atom.call.argument, replace);
      if (argument.key === atom.call.argument.key) return undefined;
      return atom.call.kind === "bracket" ? argument : Expression.atom(withArgument(atom, argument));
    };
    return this.checked(Expression.of(value.products.flatMap((product) => {
      const replacements = product.atoms.map(rewritten);
      const rest = Expression.of([{ ...product, atoms: product.atoms.filter((_, i) => !replacements[i]) }]);
      return replacements.reduce<Expression>(
        (result, base, i) => base ? this.times(result, this.#toPowerOf(product.atoms[i], base)) : result,
        rest,
      ).products;
    })));
  }

  #toPowerOf(atom: Atom, base: Expression): Expression {
    // The power of an exponential may be far too high to multiply out.
    if (atom.call?.kind === "exp") return base.power(powerOf(atom));
    return atom.power ? this.power(base, atom.power) : base;
  }

  /** With all deferred derivatives carried out. */
  expanded(value: Expression): Expression {
    return this.#rewrite(
      value,
      ({ call, orders }) =>
        call?.kind === "deferred" ? this.#differentiate(call.argument, orders) : undefined,
    );
  }

  /** With `replacement` in the place of a field, under its derivatives and conjugates too. */
  substitute(value: Expression, name: string, replacement: Expression): Expression {
    return this.#rewrite(value, (atom) => {
      if (atom.name !== name) return undefined;
      return this.derivative(atom.conjugate ? replacement.conjugate() : replacement, atom.orders);
    });
  }
}

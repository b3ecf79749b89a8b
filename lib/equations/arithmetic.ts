import { InputError } from "../support/errors.ts";
import { isLong, longerThan } from "./constants.ts";
import { type Atom, Expression, spatialOrder, TIME } from "./expression.ts";
import { LIMITS } from "./limits.ts";
import { errorAt } from "./source.ts";

/** The name of the field that an operator acts on: 1 + ∂_x is held as OPERAND + OPERAND_x. */
export const OPERAND = "◦";
export const TOO_MANY_DIGITS = `a coefficient is past the limit of ${LIMITS.digits} digits as a fraction.`;

const isUnworkable = longerThan(LIMITS.workingDigits);

function measureWork({ products }: Expression): number {
  const long = products.filter(({ coefficient }) => isLong(coefficient.re) || isLong(coefficient.im));
  return products.length + 9 * long.length;
}

/** Operations on the expressions of one text, which refuse as soon as a limit is passed. */
export class Arithmetic {
  /** The place in the text that a refusal marks. */
  position: number | undefined;
  /** Whether a root, a sine or the like has been taken in floating point. */
  inexact = false;
  #work = 0;

  constructor(readonly text: string) {}

  fail(reason: string): never {
    if (this.position !== undefined) throw errorAt(this.text, this.position, reason);
    throw new InputError(`Cannot use the equation: ${reason}`);
  }

  #spend(work: number): void {
    this.#work += work;
    if (this.#work > LIMITS.work) {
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

  /** Differentiated `orders[k]` times in the k-th of x, y and t. */
  derivative(value: Expression, orders: readonly number[]): Expression {
    orders.forEach((order, variable) => {
      for (let done = 0; done < order && !value.isZero; done++) {
        value = this.checked(value.derivative(variable));
      }
    });
    return value;
  }

  /** With `replacement` in the place of a field, under its derivatives and conjugates too. */
  substitute(value: Expression, name: string, replacement: Expression): Expression {
    const replace = ({ orders, conjugate }: Atom): Expression =>
      this.derivative(conjugate ? replacement.conjugate() : replacement, orders);
    return this.checked(Expression.of(value.products.flatMap((product) => {
      const rest = Expression.of([{ ...product, atoms: product.atoms.filter((atom) => atom.name !== name) }]);
      const replaced = product.atoms.filter((atom) => atom.name === name).map(replace);
      return replaced.reduce((result, factor) => this.times(result, factor), rest).products;
    })));
  }
}

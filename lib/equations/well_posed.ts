import type { Polynomial } from "../numerics/rational_polynomial.ts";
import { InputError } from "../support/errors.ts";
import { orderOf, U } from "./jet.ts";
import { printPolynomial } from "./print.ts";

/**
 * Refuses an equation whose highest even derivative amplifies short waves whatever u is. Odd derivatives only
 * move waves. Where the sign depends on u, as in u_t = u u_xx, the data decides, so the equation passes.
 */
export function requireWellPosed(rightSide: Polynomial): void {
  for (let order = orderOf(rightSide) & ~1; order >= 2; order -= 2) {
    const factor = rightSide.derivative(U + order);
    if (factor.isZero) continue;
    const growingSign = order % 4 === 0 ? 1 : -1;
    const alwaysGrows = factor.monomials.every(({ coefficient, powers }) =>
      coefficient.sign === growingSign && powers.every((power) => power % 2 === 0)
    );
    if (!alwaysGrows) return;
    throw new InputError(
      `The equation u_t = ${
        printPolynomial(rightSide)
      } is ill-posed: as in the backward heat equation, its ` +
        `u_${
          "x".repeat(order)
        } term makes a wave of number k grow at a rate like k^${order}, without bound. ` +
        `Change the sign of that term${order < 6 ? ", or add a damping term of higher order" : ""}.`,
    );
  }
}

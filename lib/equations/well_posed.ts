import { InputError } from "../support/errors.ts";
import type { System, SystemTerm } from "./equation.ts";
import { LIMITS } from "./limits.ts";

/**
 * The order of the highest even derivative, if it amplifies short waves whatever u is. Odd derivatives only
 * move waves. Where the sign depends on u, as in u_t = u u_xx, the data decides.
 */
function amplifyingOrder(terms: readonly SystemTerm[]): number | undefined {
  for (let order = LIMITS.order; order >= 2; order -= 2) {
    const holding = terms.filter(({ factors }) => factors.some(({ orders }) => orders[0] === order));
    if (holding.length === 0) continue;
    const growingSign = order % 4 === 0 ? 1 : -1;
    const alwaysGrows = holding.every(({ coefficient, factors }) =>
      Math.sign(coefficient) === growingSign &&
      factors.every(({ orders, power }) => power % 2 === Number(orders[0] === order))
    );
    return alwaysGrows ? order : undefined;
  }
  return undefined;
}

/** Refuses a system in which short waves grow without bound, whatever the solution is. */
export function requireWellPosed(system: System, text: string): void {
  const [{ left, right }] = system.evolution;
  const isSingle = system.dimensions === 1 && system.components.length + system.auxiliaries.length === 1 &&
    left.length === 1 && right.every(({ wave }) => !wave);
  const order = isSingle ? amplifyingOrder(right) : undefined;
  if (order === undefined) return;
  throw new InputError(
    `The equation ${text} is ill-posed: as in the backward heat equation, its ` +
      `${system.components[0]}_${
        "x".repeat(order)
      } term makes a wave of number k grow at a rate like k^${order}, ` +
      `without bound. Change the sign of that term${
        order < 6 ? ", or add a damping term of higher order" : ""
      }.`,
  );
}

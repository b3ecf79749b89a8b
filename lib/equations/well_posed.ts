import { type Budget, determinantAlong, directionsFor, type Entry } from "./characteristic.ts";
import type { System, SystemTerm } from "./equation.ts";
import { frozenEntries, REST, samplePoints, sampleStates } from "./frozen.ts";
import { growthPower } from "./growth.ts";
import { LIMITS } from "./limits.ts";
import { rightTerms } from "./system.ts";
import { dampingSign, highestOrder, termDegree, totalOrder } from "./terms.ts";

/** Short waves of a direction grow at a rate like k to a power. */
interface Growth {
  readonly direction: readonly number[];
  readonly power: number;
}

/**
 * The order of the highest even derivative, if it amplifies short waves whatever u is. Odd derivatives only
 * move waves. Where the sign depends on u, as in u_t = u u_xx, the data decides.
 */
function amplifyingOrder(terms: readonly SystemTerm[]): number | undefined {
  for (let order = LIMITS.order; order >= 2; order -= 2) {
    const holding = terms.filter(({ factors }) => factors.some(({ orders }) => orders[0] === order));
    if (holding.length === 0) continue;
    const alwaysGrows = holding.every(({ coefficient, factors }) =>
      Math.sign(coefficient) === -dampingSign({ orders: [order] }) &&
      factors.every(({ orders, power }) => power % 2 === Number(orders[0] === order))
    );
    return alwaysGrows ? order : undefined;
  }
  return undefined;
}

function findGrowth(system: System, entries: readonly Entry[], budget: Budget): Growth | undefined {
  const size = system.components.length + system.auxiliaries.length;
  for (const direction of directionsFor(entries, system.dimensions)) {
    const characteristic = determinantAlong(entries, size, direction, budget);
    if (!characteristic) return undefined;
    const power = growthPower(characteristic, budget);
    if (power !== undefined) return { direction, power };
  }
  return undefined;
}

/** The growth that there is about every state that is tried, if there is any. */
function growthEverywhere(system: System, budget: Budget): Growth | undefined {
  const terms = rightTerms(system);
  const orderAmong = (nonlinear: boolean): number =>
    highestOrder(terms.filter((term) => termDegree(term) > 1 === nonlinear));
  const isLinear = terms.every((term) => termDegree(term) === 0 || termDegree(term) === 1 && !term.wave);
  // Rest says nothing of an equation such as u_t = -u^2 Δu, whose leading terms vanish there.
  const restCounts = isLinear || orderAmong(false) > orderAmong(true);
  const states = isLinear ? [] : sampleStates(system);
  if (restCounts) states.unshift(REST);
  const points = samplePoints(system, states.length);
  let first: Growth | undefined;
  for (const [place, state] of states.entries()) {
    const growth = findGrowth(system, frozenEntries(system, state, points[place]), budget);
    if (!growth) return restCounts && budget.left < 0 ? first : undefined;
    first ??= growth;
  }
  return first;
}

/** The growth where a linear leading term has the wrong sign in a part of the domain, as in u_t = cos(x) u_xx. */
function growthSomewhere(system: System, budget: Budget): Growth | undefined {
  const top = highestOrder(rightTerms(system));
  const leading = rightTerms(system).filter((term) => highestOrder([term]) === top);
  if (top === 0 || leading.some((term) => termDegree(term) > 1) || !leading.some(({ wave }) => wave)) {
    return undefined;
  }
  const isRateRow = (row: number): boolean =>
    row < system.evolution.length && highestOrder(system.evolution[row].right) === 0;
  for (const point of samplePoints(system, 40)) {
    const entries = frozenEntries(system, REST, point);
    // Terms of lower order may amplify here and damp there, so they alone prove nothing.
    const principal = entries.filter((entry) =>
      entry.rate > 0 || totalOrder(entry) === top || entry.row >= system.evolution.length ||
      isRateRow(entry.row)
    );
    const growth = findGrowth(system, principal, budget) && findGrowth(system, entries, budget);
    if (growth) return growth;
  }
  return undefined;
}

function describeGrowth(text: string, { direction, power }: Growth): string {
  const entries = direction.map((entry) => Number(entry.toPrecision(3)));
  const along = direction.length === 1 ? "" : ` in the direction (${entries.join(", ")})`;
  const rate = power === 1 ? "k" : `k^${Number(power.toPrecision(3))}`;
  return `The equation ${text} is ill-posed: a wave of number k${along} grows at a rate like ${rate}, without bound. ` +
    "Check the signs of the highest derivatives and of those that couple unknowns, or add a damping term of " +
    "higher order.";
}

/** How short waves grow without bound, if they do so whatever the solution is. */
export function whyIllPosed(system: System, text: string): string | undefined {
  const [{ left, right }] = system.evolution;
  const isSingle = system.dimensions === 1 && system.components.length + system.auxiliaries.length === 1 &&
    left.length === 1 && right.every(({ wave }) => !wave);
  if (!isSingle) {
    const budget = { left: 150_000 };
    const growth = growthEverywhere(system, budget) ?? growthSomewhere(system, budget);
    return growth && describeGrowth(text, growth);
  }
  // The symbol is a number here, and its signs decide for all states at once.
  const order = amplifyingOrder(right);
  if (order === undefined) return undefined;
  const term = `${system.components[0]}_${"x".repeat(order)}`;
  return `The equation ${text} is ill-posed: as in the backward heat equation, its ${term} term makes a wave of ` +
    `number k grow at a rate like k^${order}, without bound. Change the sign of that term` +
    (order < LIMITS.order ? ", or add a damping term of higher order." : ".");
}

// States that are the same everywhere, about which initial conditions vary. A state is a value for each field.
import type { Factor, Row, System, SystemTerm } from "../equations/equation.ts";
import { termDegree, timesJet, totalOrder } from "../equations/terms.ts";
import { Random } from "../numerics/random.ts";
import { dot } from "../numerics/vectors.ts";
import { applied, buildMatrix, inverse } from "../numerics/matrix.ts";

/** A value for each component, and then each auxiliary. */
export type State = readonly number[];

const RANDOM_GUESSES = 12;
/** In natural sizes: a value this small is zero, and states this close are the same. */
const NEAR = { zero: 1e-3, state: 1e-2 };

function isUniform({ factors, wave }: SystemTerm): boolean {
  return !wave && factors.every((factor) => totalOrder(factor) === 0);
}

function productAt(factors: readonly Factor[], state: State): number {
  return factors.reduce((product, f) => product * (totalOrder(f) === 0 ? state[f.field] : 0) ** f.power, 1);
}

/** Whether a system has a nonlinear term without derivatives. */
export function reacts({ evolution }: System): boolean {
  return evolution.some(({ right }) => right.some((term) => isUniform(term) && termDegree(term) > 1));
}

/** The system, on a line, that uniform states obey. */
export function uniformPart(system: System): System {
  const uniform = (terms: readonly SystemTerm[]): SystemTerm[] =>
    terms.filter(isUniform).map((term) => ({
      ...term,
      factors: term.factors.map((factor) => ({ ...factor, orders: [0] })),
    }));
  function uniformRow({ left, right }: Row, field: number): Row {
    if (left.some(isUniform)) return { left: uniform(left), right: uniform(right) };
    // An auxiliary whose mean is left free, as a potential's is, has the mean 0.
    return {
      left: [{ coefficient: 1, fraction: "1", factors: [{ field, orders: [0], power: 1 }] }],
      right: [],
    };
  }
  const rows = [...system.evolution, ...system.constraints].map(uniformRow);
  const count = system.evolution.length;
  return { ...system, dimensions: 1, evolution: rows.slice(0, count), constraints: rows.slice(count) };
}

/** The linear system that small departures from a state obey. Its fractions are not exact, and so left empty. */
export function linearisedAt(system: System, state: State): System {
  function linearTerms({ coefficient, factors, wave }: SystemTerm): SystemTerm[] {
    return wave ? [] : factors.map((factor) => {
      const slope = coefficient * factor.power * productAt(timesJet(factors, factor, -1), state);
      return { coefficient: slope, fraction: "", factors: [{ ...factor, power: 1 }] };
    }).filter(({ coefficient }) => coefficient !== 0);
  }
  const linearRow = ({ left, right }: Row): Row => ({ left, right: right.flatMap(linearTerms) });
  return {
    ...system,
    evolution: system.evolution.map(linearRow),
    constraints: system.constraints.map(linearRow),
  };
}

/**
 * Zero, but for the fields that would switch off a coupling or the highest derivative there, as a depth does:
 * those have their natural size.
 */
export function baseState(system: System, sizes: State): State {
  const state = sizes.map(() => 0);
  system.evolution.forEach(({ right }, row) => {
    const linear = right.filter((term) => termDegree(term) === 1).map(({ factors }) => factors[0]);
    for (const { factors } of right) {
      const [derivative, ...others] = factors.filter((factor) => totalOrder(factor) > 0);
      if (!derivative || derivative.power > 1 || others.length > 0) continue;
      const merelyCarries = derivative.field === row && totalOrder(derivative) === 1;
      const outranked = linear.some((f) =>
        f.field === derivative.field && totalOrder(f) >= totalOrder(derivative)
      );
      if (merelyCarries || outranked) continue;
      for (const { field } of factors.filter((factor) => factor !== derivative)) state[field] = sizes[field];
    }
  });
  return state;
}

/** The sums that vanish in a steady state, each scaled so that its largest term is 1 at the natural sizes. */
function steadyConditions(system: System, sizes: State): (scaled: State) => number[] {
  const negated = (term: SystemTerm): SystemTerm => ({ ...term, coefficient: -term.coefficient });
  const solvable = system.constraints.filter(({ left }) => left.some(isUniform));
  const sums = [
    ...system.evolution.map(({ right }) => right),
    ...solvable.map(({ left, right }) => [...left.map(negated), ...right]),
  ].map((terms) => terms.filter(isUniform)).filter((terms) => terms.length > 0);
  const valuesAt = (terms: readonly SystemTerm[], state: State): number[] =>
    terms.map(({ coefficient, factors }) => coefficient * productAt(factors, state));
  const units = sums.map((terms) => Math.max(...valuesAt(terms, sizes).map(Math.abs)));
  return (scaled) => {
    const state = scaled.map((value, field) => value * sizes[field]);
    return sums.map((terms, row) => valuesAt(terms, state).reduce((sum, value) => sum + value) / units[row]);
  };
}

/** A root near the guess, by Levenberg and Marquardt's method, which leaves alone what the sums do not fix. */
function rootNear(guess: State, sumsAt: (state: State) => number[]): State | undefined {
  let state = guess;
  for (let step = 0; step < 100; step++) {
    const sums = sumsAt(state);
    if (dot(sums, sums) < 1e-24) return state;
    const slopes = state.map((_, field) =>
      sumsAt(state.with(field, state[field] + 1e-7)).map((sum, row) => (sum - sums[row]) / 1e-7)
    );
    const damping = Math.min(1, dot(sums, sums)) + 1e-14;
    const normal = buildMatrix(state.length, (i, j) => dot(slopes[i], slopes[j]) + (i === j ? damping : 0));
    state = applied(inverse(normal), slopes.map((slope) => -dot(slope, sums)), state);
  }
  return undefined;
}

/** Steady states, the nearest to `base` first and those with negative values last. */
export function steadyStates(system: System, sizes: State, base: State): State[] {
  const sumsAt = steadyConditions(system, sizes);
  const origin = base.map((value, field) => value / sizes[field]);
  const random = new Random("steady states");
  const others = [
    sizes.map(() => 1),
    ...Array.from({ length: RANDOM_GUESSES }, () => sizes.map(() => random.uniform(-1.5, 3))),
  ];
  const distance = (a: State, b: State): number => Math.hypot(...a.map((value, i) => value - b[i]));
  const roots: State[] = [];
  for (const guess of reacts(system) ? [origin, ...others] : [origin]) {
    const root = rootNear(guess, sumsAt)?.map((value) => Math.abs(value) < NEAR.zero ? 0 : value);
    if (root && roots.every((known) => distance(known, root) > NEAR.state)) roots.push(root);
  }
  const isNegative = (root: State): number => Number(root.some((value) => value < 0));
  roots.sort((a, b) => isNegative(a) - isNegative(b) || distance(a, origin) - distance(b, origin));
  return roots.map((root) => root.map((value, field) => value * sizes[field]));
}

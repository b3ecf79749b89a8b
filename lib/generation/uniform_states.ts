// States that are the same everywhere, about which initial conditions vary. A state is a value for each field.
import type { Factor, Row, System, SystemTerm } from "../equations/equation.ts";
import { chainPartial, listInputJets } from "../equations/chain_rule.ts";
import { Evaluation } from "../equations/evaluate.ts";
import { functionAt, isConstantLinear, isLinear, rightTerms } from "../equations/system.ts";
import { type Jet, type Sum, type Term, totalOrder } from "../equations/terms.ts";
import { Random } from "../numerics/random.ts";
import { dot } from "../numerics/vectors.ts";
import { applied, buildMatrix, inverse } from "../numerics/matrix.ts";

/** A value for each component, and then each auxiliary. */
export type State = readonly number[];

const RANDOM_GUESSES = 12;
/** In natural sizes: a value this small is zero, and states this close are the same. */
const NEAR = { zero: 1e-3, state: 1e-2 };

function isUniform({ factors, wave }: Term, system: System): boolean {
  const isLevel = (factor: Factor): boolean =>
    totalOrder(factor) === 0 &&
    (functionAt(system, factor.field)?.argument ?? []).every((term) => isUniform(term, system));
  return !wave && factors.every(isLevel);
}

function uniformTerms(system: System, terms: readonly SystemTerm[]): SystemTerm[] {
  return terms.filter((term) => isUniform(term, system));
}

/** The values of sums in a state, at the time 0. Every derivative of a field is `slope` there. */
function planValues(system: System, state: State, slope = 0): (terms: Sum) => number {
  const jet = (own: Jet): number => totalOrder(own) === 0 ? state[own.field] : slope;
  const evaluation = new Evaluation(system, { count: 1, jet, position: () => 0, time: () => 0 });
  return (terms) => evaluation.sum(terms)[0];
}

/** Whether a system has a nonlinear term without derivatives. */
export function reacts(system: System): boolean {
  const evolution = system.evolution.map(({ left, right }) => ({ left, right: uniformTerms(system, right) }));
  return !isLinear({ ...system, evolution, constraints: [] });
}

/** The row that makes an auxiliary zero. */
function zeroRow({ dimensions }: System, field: number): Row {
  const factors = [{ field, orders: Array(dimensions).fill(0), power: 1 }];
  return { left: [{ coefficient: 1, fraction: "1", factors }], right: [] };
}

/** A system with each row changed. An auxiliary whose row is then left without a left side is zero. */
function changeRows(system: System, change: (row: Row) => Row): System {
  const rows = [...system.components, ...system.auxiliaries].map((_, field) => {
    const row = change([...system.evolution, ...system.constraints][field]);
    return row.left.length > 0 ? row : zeroRow(system, field);
  });
  const count = system.evolution.length;
  return { ...system, evolution: rows.slice(0, count), constraints: rows.slice(count) };
}

/** The system that uniform states obey. An auxiliary whose mean is left free, as a potential's is, has the mean 0. */
export function uniformPart(system: System): System {
  const uniform = changeRows(system, ({ left, right }) => ({
    left: uniformTerms(system, left),
    right: uniformTerms(system, right),
  }));
  return { ...uniform, balances: system.balances && [] };
}

/**
 * The linear system that small departures from a state obey, but without any pressure, which only takes some of
 * them away. Its fractions are not exact, and so left empty.
 */
export function linearisedAt(system: System, state: State): System {
  const valueOf = planValues(system, state);
  function linearTerms(term: SystemTerm): SystemTerm[] {
    return term.wave ? [] : listInputJets(system, [term]).map((jet) => ({
      coefficient: valueOf(chainPartial(system, [term], jet)),
      fraction: "",
      factors: [{ field: jet.field, orders: jet.orders, power: 1 }],
    })).filter(({ coefficient }) => Number.isFinite(coefficient) && coefficient !== 0);
  }
  const linear = changeRows(system, ({ left, right }) => ({ left, right: right.flatMap(linearTerms) }));
  return { ...linear, functions: undefined, balances: undefined };
}

/** Whether some term means nothing unless a field is positive, as a division by it or its root does. */
export function mustBePositive(system: System, sizes: State, field: number): boolean {
  const isDefinedAt = (value: number): boolean =>
    Number.isFinite(planValues(system, sizes.with(field, value), 1)(rightTerms(system)));
  return isDefinedAt(sizes[field]) && !(isDefinedAt(0) && isDefinedAt(-sizes[field] / 2));
}

/**
 * Zero, but for the fields that must be positive, or that would switch off a coupling or the highest derivative
 * there, as a depth does: those have their natural size.
 */
export function baseState(system: System, sizes: State): State {
  const state = sizes.map((size, field) => mustBePositive(system, sizes, field) ? size : 0);
  system.evolution.forEach(({ right }, row) => {
    const linear = right.filter((term) => isConstantLinear(system, term)).map(({ factors }) => factors[0]);
    for (const { factors } of right) {
      const [derivative, ...others] = factors.filter((factor) => totalOrder(factor) > 0);
      if (!derivative || derivative.power > 1 || others.length > 0) continue;
      const merelyCarries = derivative.field === row && totalOrder(derivative) === 1;
      const outranked = linear.some((f) =>
        f.field === derivative.field && totalOrder(f) >= totalOrder(derivative)
      );
      if (merelyCarries || outranked) continue;
      for (
        const { field } of factors.filter((factor) => factor !== derivative && factor.field < state.length)
      ) {
        state[field] = sizes[field];
      }
    }
  });
  return state;
}

/** The sums that vanish in a steady state, each scaled so that its largest term is 1 at the natural sizes. */
function steadyConditions(system: System, sizes: State): (scaled: State) => number[] {
  const negated = (term: SystemTerm): SystemTerm => ({ ...term, coefficient: -term.coefficient });
  const solvable = system.constraints.filter(({ left }) => uniformTerms(system, left).length > 0);
  const sums = [
    ...system.evolution.map(({ right }) => right),
    ...solvable.map(({ left, right }) => [...left.map(negated), ...right]),
  ].map((terms) => uniformTerms(system, terms)).filter((terms) => terms.length > 0);
  const atSizes = planValues(system, sizes);
  const units = sums.map((terms) => Math.max(...terms.map((term) => Math.abs(atSizes([term])))) || 1);
  return (scaled) => {
    const valueOf = planValues(system, scaled.map((value, field) => value * sizes[field]));
    return sums.map((terms, row) => valueOf(terms) / units[row]);
  };
}

/** Steps of the root search, the sum of squares that counts as a root, and the step of its difference quotients. */
const ROOT_SEARCH = { mostSteps: 100, squaredResidual: 1e-24, difference: 1e-7 };

/** A root near the guess, by Levenberg and Marquardt's method, which leaves alone what the sums do not fix. */
function rootNear(guess: State, sumsAt: (state: State) => number[]): State | undefined {
  const { mostSteps, squaredResidual, difference } = ROOT_SEARCH;
  let state = guess;
  for (let step = 0; step < mostSteps; step++) {
    const sums = sumsAt(state);
    if (dot(sums, sums) < squaredResidual) return state;
    if (!sums.every(Number.isFinite)) return undefined;
    const slopes = state.map((_, field) =>
      sumsAt(state.with(field, state[field] + difference)).map((sum, row) => (sum - sums[row]) / difference)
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
  const isAllowed = (root: State): boolean =>
    root.every((value, field) => value > 0 || !mustBePositive(system, sizes, field));
  const isNegative = (root: State): number => Number(root.some((value) => value < 0));
  roots.sort((a, b) => isNegative(a) - isNegative(b) || distance(a, origin) - distance(b, origin));
  return roots.filter(isAllowed).map((root) => root.map((value, field) => value * sizes[field]));
}

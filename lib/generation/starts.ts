// The states about which a derived protocol may draw its initial conditions.
import type { System } from "../equations/equation.ts";
import { frameOf } from "../grids/trajectory.ts";
import { isPolynomial } from "../equations/system.ts";
import { formsShocks } from "../inspection/shocks.ts";
import { withReferenceSolver } from "../solvers/problem.ts";
import { solve } from "../solvers/solve.ts";
import { DivergenceError } from "../support/errors.ts";
import type { Scales } from "./natural_scales.ts";
import { fastestGrowth, frequencyAt } from "./small_waves.ts";
import {
  baseState,
  linearisedAt,
  mustBePositive,
  reacts,
  type State,
  steadyStates,
  uniformPart,
} from "./uniform_states.ts";

/** A uniform state about which initial conditions may vary, and what small waves do there. */
export interface Start {
  readonly state: State;
  /** The standard deviation to give each field. */
  readonly spreads: readonly number[];
  readonly linear: System;
  /** Of the wave that grows fastest. */
  readonly growth: number;
  /** Its wave number, if it outgrows the longest waves. */
  readonly pattern?: number;
  /** How long the reaction alone takes to blow up the highest or lowest initial values. Often for ever. */
  readonly lifetime: number;
}

/** A field's spread, as a share of its natural size, or of its mean, whose sign it should keep. */
const SPREAD = { ofSize: 0.5, ofMean: 0.2 };
/** Initial values stay within this many spreads of their mean. */
export const LIMIT = 2.5;
/** How many times its natural size a mean is also tried at. */
const CROWDING = 4;
/** A pattern starts at this share of the size at which it saturates. */
const OF_SATURATION = 0.5;
/**
 * A reaction is watched for a blow-up for `time` natural times. Its first steps take `firstStep` of them, and later
 * ones the share `step` of the time so far.
 */
const WATCH = { time: 20, firstStep: 0.05, step: 0.25 };
/** Waves that keep less than this share of their speed have lost what carried them. */
const SLOWEST = 0.1;
const EFFORT = { tolerance: 1e-3, maxWork: 1e7 };

function grows({ growth }: Start): boolean {
  return growth > 0;
}

/** A time up to which a uniform state stays finite, and soon after which it does not; or else infinity. */
function findLifetime(system: System, { rate }: Scales, state: State): number {
  const equation = { name: "", text: "", system: uniformPart(system) };
  const { components, dimensions } = system;
  const axes = Array(dimensions).fill({ points: 2, length: 1, origin: 0 });
  const header = { axes, components, frames: 2 };
  let initial: Float64Array = Float64Array.from(
    components.flatMap((_, field) => Array(2 ** dimensions).fill(state[field])),
  );
  for (let time = 0; time < WATCH.time / rate;) {
    const dt = Math.max(WATCH.firstStep / rate, WATCH.step * time);
    try {
      const problem = { ...header, initial, dt, startTime: time };
      initial = frameOf(solve(equation, problem, withReferenceSolver(equation, EFFORT)), 1);
    } catch (error) {
      if (error instanceof DivergenceError) return time || 0.1 * dt;
      throw error;
    }
    time += dt;
  }
  return Infinity;
}

function startAt(system: System, scales: Scales, state: State): Start {
  const linear = linearisedAt(system, state);
  const { growth, pattern } = fastestGrowth(linear, scales.wave);
  // Near its onset, a pattern saturates at a size that goes as the root of its growth rate.
  const share = pattern ? OF_SATURATION * Math.min(1, Math.sqrt(growth / scales.rate)) : 1;
  const ofSize = state.some((value) => value !== 0) ? SPREAD.ofMean : SPREAD.ofSize;
  const spreads = state.map((value, field) =>
    share * (value === 0 ? ofSize * scales.sizes[field] : SPREAD.ofMean * Math.abs(value))
  );
  const extremes = [-LIMIT, LIMIT].map((away) => state.map((value, i) => value + away * spreads[i]));
  const lifetime = reacts(system)
    ? Math.min(...extremes.map((one) => findLifetime(system, scales, one)))
    : Infinity;
  return { state, spreads, linear, growth, pattern, lifetime };
}

/**
 * A gas's state, with each field at zero that its waves can do without. A mean momentum would take up the energy
 * that keeps the pressure positive.
 */
function bringToRest(system: System, { wave, sizes }: Scales, base: State): State {
  if (isPolynomial(system) || !formsShocks({ system })) return base;
  return base.reduce((state: State, _, field) => {
    if (mustBePositive(system, sizes, field)) return state;
    const linear = linearisedAt(system, state.with(field, 0));
    const travels = frequencyAt(linear, wave) > SLOWEST * frequencyAt(linearisedAt(system, base), wave);
    return travels && fastestGrowth(linear, wave).growth < Infinity ? state.with(field, 0) : state;
  }, base);
}

/** The starts worth trying, the most promising first. */
export function listStarts(system: System, scales: Scales): Start[] {
  const at = (state: State): Start => startAt(system, scales, state);
  const base = bringToRest(system, scales, baseState(system, scales.sizes));
  const states = steadyStates(system, scales.sizes, base);
  const steady = (states.length > 0 ? states : [base]).map(at);
  // A density may gather only where there is enough of it.
  const crowded = steadyStates(system, scales.sizes, base.map((value) => CROWDING * value)).slice(0, 1).map(
    at,
  );
  const starts = (steady.some(grows) ? steady : crowded).filter(grows).slice(0, 2);
  // Between two steady states, fronts form.
  if (states.length > 1) starts.push(at(states[0].map((value, field) => (value + states[1][field]) / 2)));
  starts.push(...steady.filter((start) => !grows(start)).slice(0, 1));
  // A reaction may need a push from far off its steady states.
  if (reacts(system) && system.unknowns.filter(({ order }) => order > 0).length > 1) {
    starts.push(at(scales.sizes));
  }
  const wellPosed = starts.filter(({ growth }) => growth < Infinity);
  // A diffusivity that is negative at the base state is positive at its opposite.
  if (wellPosed.length === 0) return [at(base.map((value) => -value))];
  const bounded = wellPosed.filter(({ lifetime }) => lifetime === Infinity);
  return bounded.length > 0 ? bounded : wellPosed.slice(0, 1);
}

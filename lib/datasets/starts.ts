import type { System } from "../equations/equation.ts";
import type { Scales } from "./natural_scales.ts";
import { fastestGrowth } from "./small_waves.ts";
import { baseState, linearisedAt, reacts, type State, steadyStates } from "./uniform_states.ts";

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
}

/** A field's spread, as a share of its natural size, or of its mean, whose sign it should keep. */
const SPREAD = { ofSize: 0.5, ofMean: 0.2 };

function startAt(system: System, scales: Scales, state: State): Start {
  const linear = linearisedAt(system, state);
  const { growth, pattern } = fastestGrowth(linear, scales.wave);
  // What grows by itself should start below the size at which it saturates.
  const share = pattern ? 0.5 * Math.min(1, Math.sqrt(growth / scales.rate)) : 1;
  const spreads = state.map((value, field) =>
    share * (value === 0 ? SPREAD.ofSize * scales.sizes[field] : SPREAD.ofMean * Math.abs(value))
  );
  return { state, spreads, linear, growth, pattern };
}

/** The starts worth trying, the most promising first. */
export function startsOf(system: System, scales: Scales): Start[] {
  const at = (state: State): Start => startAt(system, scales, state);
  const base = baseState(system, scales.sizes);
  const states = steadyStates(system, scales.sizes, base);
  const steady = (states.length > 0 ? states : [base]).map(at);
  const starts = steady.filter(({ growth }) => growth > 0).slice(0, 2);
  // Between two steady states, fronts form.
  if (states.length > 1) starts.push(at(states[0].map((value, field) => (value + states[1][field]) / 2)));
  starts.push(...steady.filter(({ growth }) => growth <= 0).slice(0, 1));
  // A reaction may need a push from far off its steady states.
  if (reacts(system) && system.components.length > 1) starts.push(at(scales.sizes));
  const wellPosed = starts.filter(({ growth }) => growth < Infinity);
  return wellPosed.length > 0 ? wellPosed : [at(base.map((value) => -value))];
}

// A pilot is a rough solve that tells how long a protocol should run, and whether its grid holds what happens.
// Change is measured in spreads: a field that has moved by its own standard deviation has changed by 1.
import type { Equation } from "../equations/equation.ts";
import { shapeOf } from "../grids/axis.ts";
import { fieldOf, frameOf, selectComponents, type Trajectory } from "../grids/trajectory.ts";
import { measureTail } from "../inspection/measures.ts";
import { capturesShocks } from "../inspection/shocks.ts";
import { mean, standardDeviation } from "../numerics/statistics.ts";
import { type Problem, withReferenceSolver } from "../solvers/problem.ts";
import { solve } from "../solvers/solve.ts";
import { DivergenceError } from "../support/errors.ts";
import { drawProblem } from "./draw.ts";
import type { Protocol } from "./protocol_types.ts";

/** What a pilot found. */
export interface PilotResult {
  /** Whether it ended by choice, and not because the solution blew up or outgrew the grid. */
  readonly safe: boolean;
  /** The time that trajectories should last. */
  readonly duration: number;
  /** The changes from frame to frame, added up. */
  readonly change: number;
  /** The last spread, as a share of the greatest. */
  readonly survival: number;
}

/** What a pilot may assume. */
export interface PilotLimits {
  /** No slower than anything at the start. */
  readonly fastestRate: number;
  /** Before this time, a quiet solution may yet wake. */
  readonly patience: number;
  /** The time that an instability needs, however quick the start. */
  readonly shortest: number;
  /** The longest time that makes sense. */
  readonly longest: number;
  /** The greatest spectral tail to accept. Default: half of what counts as resolved. */
  readonly tail?: number;
}

/** By dimension, the change from frame to frame that a network learns well. More axes have fewer frames. */
const CHANGE_PER_FRAME = { 1: 0.12, 2: 0.25, 3: 0.25 };
/** Other draws are rougher than the pilot's, so it starts larger, runs longer and must stay smoother. */
const MARGIN = { size: 1.15, time: 1.25, tail: 5e-4, beforeFailure: 0.7 };
/** From this much change on, a solution plainly differs from its start. */
export const VISIBLE_CHANGE = 0.5;
/** Less change than this is not worth waiting for, and a field with less than this share of its spread has died away. */
const FAINT = 0.15;
/** A trajectory ends this much later than the time by which this share of its change has happened. */
const ENDING = { share: 0.9, later: 1.3 };

const TOLERANCE = 1e-4;
/** By dimension, for each value in one stretch. A solve that needs more is blowing up, or too slow to make data with. */
const WORK = { 1: 1e5, 2: 2.5e4, 3: 1e4 };
const STEPS_PER_STRETCH = 2;
const MOST_STRETCHES = 150;
/**
 * The time step starts at a share of the fastest time scale, and aims at a change that can still be followed. It
 * grows quickly until the solution stirs, and then slowly, so as not to jump past a blow-up.
 */
const STEP = { first: 0.01, change: 0.25, stirring: 0.02, quickGrowth: 3, slowGrowth: 1.3 };

/** A solution on its way, and how much it has changed. */
class Pilot {
  time = 0;
  change = 0;
  survival = 1;
  /** The change that doubling the time would bring at the present pace. */
  changeToCome = Infinity;
  readonly #history: { time: number; change: number }[] = [];
  /** For each component, its first mean, its greatest spread, and the furthest that its mean has strayed. */
  readonly #units: { start: number; spread: number; drift: number }[] = [];
  /** The next stretch. */
  #problem: Problem;

  constructor(private readonly equation: Equation, protocol: Protocol, dt: number) {
    const { initial, length, lengthJitter } = protocol;
    const hardest = {
      ...protocol,
      length: length * (1 + lengthJitter),
      lengthJitter: 0,
      initial: { ...initial, amplitude: MARGIN.size * initial.amplitude },
    };
    const drawn = drawProblem(equation, hardest, { seed: 0, split: "pilot", index: 0 });
    this.#problem = { ...drawn, dt, frames: STEPS_PER_STRETCH + 1 };
  }

  /** When the changes first added up to `change`, if they have. */
  timeToChangeBy(change: number): number {
    return this.#history.find((entry) => entry.change >= change)?.time ?? Infinity;
  }

  /** A mean is measured against its own range, so that a steady drift does not pass for much happening. */
  #measureChange(stretch: Trajectory): number {
    const changes = stretch.components.map((_, component) => {
      let change = 0;
      for (let frame = 1; frame < stretch.frames; frame++) {
        const before = fieldOf(stretch, frame - 1, component);
        const after = fieldOf(stretch, frame, component);
        const unit = this.#units[component] ??= { start: mean(before), spread: Number.MIN_VALUE, drift: 0 };
        unit.spread = Math.max(unit.spread, standardDeviation(after));
        unit.drift = Math.max(unit.drift, unit.spread, Math.abs(mean(after) - unit.start));
        const step = after.map((value, i) => value - before[i]);
        change += Math.hypot(standardDeviation(step) / unit.spread, mean(step) / unit.drift);
      }
      return change;
    });
    return Math.hypot(...changes) / Math.sqrt(changes.length);
  }

  /** Solves the next stretch, and says whether the solution is still bounded and resolved. */
  advance(tail: number): boolean {
    const { dt, initial, axes } = this.#problem;
    let stretch: Trajectory;
    try {
      const maxWork = WORK[this.equation.system.dimensions] * initial.length;
      const options = withReferenceSolver(this.equation, { tolerance: TOLERANCE, maxWork });
      const solved = solve(this.equation, this.#problem, options);
      // A pressure follows from the rest.
      stretch = selectComponents(solved, ...this.equation.system.components);
    } catch (error) {
      if (error instanceof DivergenceError) return false;
      throw error;
    }
    const fields = stretch.components.map((_, component) => fieldOf(stretch, STEPS_PER_STRETCH, component));
    if (fields.some((field) => measureTail(field, shapeOf(axes)) > tail)) return false;
    const change = this.#measureChange(stretch);
    const span = STEPS_PER_STRETCH * dt;
    this.time += span;
    this.change += change;
    this.changeToCome = change * this.time / span;
    this.survival = mean(fields.map((field, i) => standardDeviation(field) / this.#units[i].spread));
    this.#history.push({ time: this.time, change: this.change });
    const growth = this.change < STEP.stirring ? STEP.quickGrowth : STEP.slowGrowth;
    this.#problem = {
      ...this.#problem,
      initial: frameOf(stretch, STEPS_PER_STRETCH),
      dt: dt * Math.min(growth, STEP.change * STEPS_PER_STRETCH / change),
    };
    return true;
  }

  /** Whether the solution has moved and then come to rest for good: it has died away, or has had its time to wake. */
  hasSettled(patience: number): boolean {
    const rests = this.change > VISIBLE_CHANGE && this.changeToCome < FAINT;
    return rests && (this.survival < FAINT || this.time > patience);
  }
}

/** Solves from one of a protocol's initial conditions until its frames would hold enough change, or none comes. */
export function runPilot(equation: Equation, protocol: Protocol, limits: PilotLimits): PilotResult {
  const pilot = new Pilot(equation, protocol, STEP.first / limits.fastestRate);
  const wanted = protocol.solvedFrames * CHANGE_PER_FRAME[equation.system.dimensions];
  // No grid resolves a shock.
  const tail = capturesShocks(equation) ? Infinity : limits.tail ?? MARGIN.tail;
  const firstKept = protocol.duration * (1 - protocol.frames / protocol.solvedFrames);
  let chosen: PilotResult | undefined;
  for (let stretch = 0; stretch < MOST_STRETCHES; stretch++) {
    if (chosen && pilot.time >= MARGIN.time * chosen.duration) break;
    const safe = pilot.advance(pilot.time < firstKept ? Infinity : tail);
    const { time, change, survival } = pilot;
    if (!safe) return { safe, duration: MARGIN.beforeFailure * time, change, survival };
    // A quick start must not pass between two frames, however slow the rest.
    const atFirstPace = wanted / VISIBLE_CHANGE * pilot.timeToChangeBy(VISIBLE_CHANGE);
    const longest = Math.min(limits.longest, Math.max(limits.shortest, atFirstPace));
    if (change >= wanted || pilot.hasSettled(limits.patience) || time >= longest) {
      // Leave out a long wait in which nothing happens.
      const ending = ENDING.later * pilot.timeToChangeBy(ENDING.share * change);
      chosen ??= { safe, duration: Math.min(time, longest, ending), change, survival };
    }
  }
  return chosen ?? { safe: true, duration: pilot.time, change: pilot.change, survival: pilot.survival };
}

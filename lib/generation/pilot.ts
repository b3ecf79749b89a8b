// A rough solve that tells how long a protocol should run, and whether its grid holds what happens.
import type { Equation } from "../equations/equation.ts";
import { shapeOf } from "../grids/axis.ts";
import { fieldOf, frameOf, type Trajectory } from "../grids/trajectory.ts";
import { mean, standardDeviation } from "../numerics/statistics.ts";
import type { Problem } from "../solvers/problem.ts";
import { solve } from "../solvers/solve.ts";
import { DivergenceError } from "../support/errors.ts";
import { drawProblem } from "./draw.ts";
import { tailOf } from "../inspection/measures.ts";
import type { Protocol } from "./protocol_types.ts";

/** What a pilot found. */
export interface Flight {
  /** Whether it ended by choice, and not because the solution blew up or outgrew the grid. */
  readonly safe: boolean;
  /** The time that trajectories should last. */
  readonly duration: number;
  /** The sum of the changes, each as a share of the spread. */
  readonly path: number;
  /** The last spread, as a share of the greatest. */
  readonly survival: number;
}

/** What a pilot may assume. */
export interface FlightPlan {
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

/** By dimension, the change from frame to frame that a network learns well, as a share of the spread. */
const CHANGE_PER_FRAME = { 1: 0.12, 2: 0.25 };
/** Other draws are rougher than the pilot's, so it starts larger, flies longer and must stay smoother. */
const MARGIN = { size: 1.15, time: 1.25, tail: 5e-4, beforeFailure: 0.7 };
const TOLERANCE = 1e-4;
/** For one leg, by the value. A solve that needs more is blowing up, or too slow to make data with. */
const WORK = { 1: 1e5, 2: 2.5e4 };
const FRAMES_PER_LEG = 2;
const MOST_LEGS = 150;

/** A solution on its way, and how much it has changed. */
class Pilot {
  time = 0;
  path = 0;
  survival = 1;
  /** The change that doubling the time would bring at the present pace. */
  activity = Infinity;
  readonly #log: { time: number; path: number }[] = [];
  #step: number;
  /** For each component, its first mean, its greatest spread, and the furthest that its mean has strayed. */
  readonly #units: { start: number; spread: number; drift: number }[] = [];
  #problem: Problem;

  constructor(private readonly equation: Equation, protocol: Protocol, firstStep: number) {
    const { initial, length, lengthJitter } = protocol;
    const hardest = {
      ...protocol,
      length: length * (1 + lengthJitter),
      lengthJitter: 0,
      initial: { ...initial, amplitude: MARGIN.size * initial.amplitude },
    };
    this.#problem = drawProblem(equation, hardest, { seed: 0, split: "pilot", index: 0 });
    this.#step = firstStep;
  }

  /** When the changes first added up to `path`, if they have. */
  timeOf(path: number): number {
    return this.#log.find((entry) => entry.path >= path)?.time ?? Infinity;
  }

  /** A mean is measured against its own range, so that a steady drift does not pass for much happening. */
  #changeIn(leg: Trajectory): number {
    const changes = leg.components.map((_, component) => {
      let change = 0;
      for (let frame = 1; frame < leg.frames; frame++) {
        const before = fieldOf(leg, frame - 1, component);
        const after = fieldOf(leg, frame, component);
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

  /** Flies a leg, and says whether the solution is still bounded and resolved. */
  advance(tail: number): boolean {
    let leg: Trajectory;
    try {
      const problem = { ...this.#problem, dt: this.#step, frames: FRAMES_PER_LEG + 1 };
      const maxWork = WORK[this.equation.system.dimensions] * problem.initial.length;
      leg = solve(this.equation, problem, { tolerance: TOLERANCE, maxWork });
    } catch (error) {
      if (error instanceof DivergenceError) return false;
      throw error;
    }
    const fields = leg.components.map((_, component) => fieldOf(leg, FRAMES_PER_LEG, component));
    if (fields.some((field) => tailOf(field, shapeOf(leg.axes)) > tail)) return false;
    const change = this.#changeIn(leg);
    const span = FRAMES_PER_LEG * this.#step;
    this.time += span;
    this.path += change;
    this.activity = change * this.time / span;
    this.survival = mean(fields.map((field, i) => standardDeviation(field) / this.#units[i].spread));
    this.#log.push({ time: this.time, path: this.path });
    const growth = this.path < 0.02 ? 3 : 1.3;
    this.#step *= Math.min(growth, 0.25 * FRAMES_PER_LEG / change);
    this.#problem = { ...this.#problem, initial: frameOf(leg, FRAMES_PER_LEG) };
    return true;
  }
}

/** Solves from one of a protocol's initial conditions until its frames would hold enough change, or none comes. */
export function fly(equation: Equation, protocol: Protocol, plan: FlightPlan): Flight {
  const pilot = new Pilot(equation, protocol, 0.01 / plan.fastestRate);
  const wanted = protocol.solvedFrames * CHANGE_PER_FRAME[protocol.y ? 2 : 1];
  const unkept = protocol.duration * (1 - protocol.frames / protocol.solvedFrames);
  let chosen: Flight | undefined;
  for (let leg = 0; leg < MOST_LEGS && pilot.time < MARGIN.time * (chosen?.duration ?? Infinity); leg++) {
    const safe = pilot.advance(pilot.time < unkept ? Infinity : plan.tail ?? MARGIN.tail);
    const { time, path, survival, activity } = pilot;
    if (!safe) return { safe, duration: MARGIN.beforeFailure * time, path, survival };
    const settled = path > 0.5 && activity < 0.15 && (survival < 0.15 || time > plan.patience);
    // A quick start must not pass between two frames, however slow the rest.
    const longest = Math.min(plan.longest, Math.max(plan.shortest, 2 * wanted * pilot.timeOf(0.5)));
    if (path >= wanted || settled || time >= longest) {
      // Leave out a long wait in which nothing happens.
      const lively = 1.3 * pilot.timeOf(0.9 * path);
      chosen ??= { safe, duration: Math.min(time, longest, lively), path, survival };
    }
  }
  return chosen ?? { safe: true, duration: pilot.time, path: pilot.path, survival: pilot.survival };
}

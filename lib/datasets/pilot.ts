// A rough solve that tells how long a protocol should run, and whether its grid holds what happens.
import type { Equation } from "../equations/equation.ts";
import { shapeOf } from "../equations/grid.ts";
import { componentsOf, fieldOf, frameOf, gridOf, type Trajectory } from "../equations/trajectory.ts";
import { mean, standardDeviation } from "../numerics/statistics.ts";
import { integrate } from "../solvers/integrate.ts";
import { DivergenceError } from "../support/errors.ts";
import { drawProblem } from "./draw.ts";
import { frameDistance, tailOf } from "./measures.ts";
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
  /** The longest time that makes sense. */
  readonly longest: number;
  /** The greatest spectral tail to accept. Default: half of what counts as resolved. */
  readonly tail?: number;
}

/** By dimension, the change from frame to frame that a network learns well, as a share of the spread. */
const CHANGE_PER_FRAME = { 1: 0.12, 2: 0.25 };
/** Other draws are rougher than the pilot's, so it starts larger, flies longer and must stay smoother. */
const MARGIN = { size: 1.15, time: 1.25, tail: 5e-4, beforeFailure: 0.7 };
const EFFORT = { tolerance: 1e-4, maxWork: 3e8 };
const FRAMES_PER_LEG = 2;
const MOST_LEGS = 150;

/** A solution on its way, and how much it has changed. */
class Pilot {
  time = 0;
  path = 0;
  survival = 1;
  /** The change that doubling the time would bring at the present pace. */
  activity = Infinity;
  /** When the change first added up to the spread. */
  firstTurn = Infinity;
  #step: number;
  #greatest: number[] = [];
  #problem: ReturnType<typeof drawProblem>;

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

  /** Flies a leg, and says whether the solution is still bounded and resolved. */
  advance(tail: number): boolean {
    let leg: Trajectory;
    try {
      leg = integrate(
        this.equation,
        { ...this.#problem, dt: this.#step, frames: FRAMES_PER_LEG + 1 },
        EFFORT,
      );
    } catch (error) {
      if (error instanceof DivergenceError) return false;
      throw error;
    }
    const fields = componentsOf(leg).map((_, component) => fieldOf(leg, FRAMES_PER_LEG, component));
    if (fields.some((field) => tailOf(field, shapeOf(gridOf(leg))) > tail)) return false;
    const spreads = fields.map(standardDeviation);
    this.#greatest = spreads.map((spread, i) => Math.max(spread, this.#greatest[i] ?? Number.MIN_VALUE));
    let change = 0;
    for (let frame = 0; frame < FRAMES_PER_LEG; frame++) {
      change += frameDistance(this.#greatest, frameOf(leg, frame), frameOf(leg, frame + 1));
    }
    // So large a change in a leg that follows a calm one is a runaway.
    if (change > 100) return false;

    const span = FRAMES_PER_LEG * this.#step;
    this.time += span;
    this.path += change;
    this.activity = change * this.time / span;
    this.survival = mean(spreads.map((spread, i) => spread / this.#greatest[i]));
    if (this.path >= 1) this.firstTurn = Math.min(this.firstTurn, this.time);
    const growth = this.path < 0.1 ? 4 : 1.3;
    this.#step *= Math.min(growth, 0.25 * FRAMES_PER_LEG / change);
    this.#problem = { ...this.#problem, initial: frameOf(leg, FRAMES_PER_LEG) };
    return true;
  }
}

/** Solves from one of a protocol's initial conditions until its frames would hold enough change, or none comes. */
export function fly(equation: Equation, protocol: Protocol, plan: FlightPlan): Flight {
  const pilot = new Pilot(equation, protocol, 0.01 / plan.fastestRate);
  const wanted = protocol.solvedFrames * CHANGE_PER_FRAME[protocol.y ? 2 : 1];
  let chosen: Flight | undefined;
  for (let leg = 0; leg < MOST_LEGS && pilot.time < MARGIN.time * (chosen?.duration ?? Infinity); leg++) {
    const safe = pilot.advance(plan.tail ?? MARGIN.tail);
    const { time, path, survival, activity, firstTurn } = pilot;
    if (!safe) return { safe, duration: MARGIN.beforeFailure * time, path, survival };
    const settled = path > 0.5 && activity < 0.15 && (survival < 0.15 || time > plan.patience);
    // A quick start must not pass between two frames, however slow the rest.
    const longest = Math.min(plan.longest, 1.5 * wanted * firstTurn);
    if (path >= wanted || settled || time >= longest) {
      chosen ??= { safe, duration: Math.min(time, longest), path, survival };
    }
  }
  return chosen ?? { safe: true, duration: pilot.time, path: pilot.path, survival: pilot.survival };
}

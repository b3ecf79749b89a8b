// How well a trajectory obeys an equation, from short stretches that are solved again. Unlike a difference
// quotient in t, this does not grow with the spacing of the frames, and unlike a whole solve it gives chaos no
// time to act.
import type { Equation } from "../equations/equation.ts";
import { whyUnsolvable } from "../equations/solvable.ts";
import { shapeOf } from "../grids/axis.ts";
import { fieldOf, fieldSize, frameOf, type Trajectory } from "../grids/trajectory.ts";
import { mean, median } from "../numerics/statistics.ts";
import { withReferenceSolver } from "../solvers/problem.ts";
import { solve } from "../solvers/solve.ts";
import { DivergenceError } from "../support/errors.ts";
import { findRateNames, heldComponents } from "./held_components.ts";
import { frameDistance, measureSpreads, spread } from "./measures.ts";
import { denoise, measureNoiseLevels, NOISE_ALLOWANCE } from "./noise.ts";
import { shoot } from "./shooting.ts";
import { concatenate } from "../numerics/vectors.ts";

/** By dimension. More accurate than the residual needs, and gives up on a wrong equation within seconds. */
const EFFORT = {
  1: { tolerance: 1e-7, maxWork: 1e8 },
  2: { tolerance: 1e-5, maxWork: 3e8 },
  3: { tolerance: 1e-4, maxWork: 3e8 },
};
/** By dimension, the most points of a grid on which that is quick. */
const MOST_POINTS = { 1: 2 ** 16, 2: 2 ** 18, 3: 2 ** 15 };
/** A change smaller than this share of u may be all rounding, in float32 or text. */
const LEAST_CHANGE = 1e-3;
/** True noise leaves a miss of at least its own size, so this share of it means that there is none. */
const PREDICTED_NOISE = 0.2;
/** A stretch is lengthened until the data changes by this many times the noise. */
const CHANGE_OVER_NOISE = 100;

/** A trajectory of an equation's components, with what is needed to measure it. */
interface Subject {
  readonly equation: Equation;
  readonly trajectory: Trajectory;
  readonly units: readonly number[];
  readonly noise: readonly number[];
  /** The steps in a stretch. Where rates are missing, a first step finds them and a second tests them. */
  readonly steps: 1 | 2;
}

/** When a stretch starts, and the length of its steps. */
type Times = Pick<Trajectory, "startTime" | "dt">;

/** Whether stretches of a trajectory, which is unfolded, can be solved again. */
export function canSolveAgain(equation: Equation, trajectory: Trajectory): boolean {
  return trajectory.axes.every(({ bounded }) => !bounded) &&
    fieldSize(trajectory) <= MOST_POINTS[equation.system.dimensions] && !whyUnsolvable(equation);
}

function prepareSubject(equation: Equation, whole: Trajectory, noisy = true): Subject {
  const trajectory = heldComponents(equation, whole);
  const units = measureSpreads(trajectory);
  const noise = noisy ? measureNoiseLevels(trajectory) : units.map(() => 0);
  const steps = units.length < equation.system.components.length ? 2 : 1;
  return { equation, trajectory, units, noise, steps };
}

/** A frame's fields with most of their noise taken out, and the size of what is left. */
function cleanFrame(
  { trajectory, units, noise }: Subject,
  frame: number,
): { fields: Float64Array[]; left: number } {
  const shape = shapeOf(trajectory.axes);
  const parts = noise.map((level, i) => denoise(fieldOf(trajectory, frame, i), shape, level));
  const left = Math.sqrt(mean(parts.map(({ left }, i) => (left / units[i]) ** 2)));
  return { fields: parts.map(({ field }) => field), left };
}

/** The data's own components, `steps` steps after a frame of all the equation's. */
function advance(
  { equation, trajectory }: Subject,
  start: Float64Array[],
  times: Times,
  steps: number,
): Float64Array[] {
  const { components, dimensions } = equation.system;
  const { axes, given, givenValues } = trajectory;
  const problem = {
    initial: concatenate(start),
    axes,
    components,
    given,
    givenValues,
    ...times,
    frames: steps + 1,
  };
  const solved = solve(equation, problem, withReferenceSolver(equation, EFFORT[dimensions as 1 | 2]));
  return trajectory.components.map((name) => fieldOf(solved, steps, components.indexOf(name)));
}

/** All the equation's components: the data's, and the rates that carry them from `first` to `next` in one step. */
function withRates(
  subject: Subject,
  first: Float64Array[],
  next: Float64Array[],
  times: Times,
  enough: number,
): Float64Array[] {
  const { equation, trajectory, units } = subject;
  const held = trajectory.components;
  const size = fieldSize(trajectory);
  const missing = [...findRateNames(equation)].filter(([, rate]) => !held.includes(rate));
  const places = missing.map(([name]) => held.indexOf(name));
  // A guess is the change that each rate would make in dt, in its component's unit.
  const gapTo = (fields: Float64Array[]): Float64Array =>
    concatenate(
      places.map((place) => next[place].map((value, i) => (value - fields[place][i]) / units[place])),
    );
  const buildStart = (guess: Float64Array): Float64Array[] =>
    equation.system.components.map((name) => {
      const i = missing.findIndex(([, rate]) => rate === name);
      if (i < 0) return first[held.indexOf(name)];
      return guess.subarray(i * size, (i + 1) * size).map((change) => change * units[places[i]] / times.dt);
    });
  return buildStart(
    shoot(gapTo(first), (guess) => gapTo(advance(subject, buildStart(guess), times, 1)), enough),
  );
}

/** What there is to predict in a stretch: the change, or with two steps, the departure from a straight line. */
function measureChange({ trajectory, units, steps }: Subject, frame: number, span: number): number {
  const first = frameOf(trajectory, frame);
  const next = frameOf(trajectory, frame + span);
  const naive = steps === 1 ? first : next.map((value, i) => 2 * value - first[i]);
  return frameDistance(units, frameOf(trajectory, frame + steps * span), naive);
}

function leastChange({ trajectory, units }: Subject, frame: number): number {
  return LEAST_CHANGE * frameDistance(units, frameOf(trajectory, frame));
}

/** How far the solver ends from the data, beyond the noise, as a share of how far the data moved. */
function measureMiss(subject: Subject, frame: number, span: number): number {
  const { trajectory, units, steps } = subject;
  const times = { dt: span * trajectory.dt, startTime: trajectory.startTime + frame * trajectory.dt };
  const change = Math.max(measureChange(subject, frame, span), leastChange(subject, frame));
  const [first, next, last = next] = [0, 1, 2].slice(0, steps + 1).map((i) =>
    cleanFrame(subject, frame + i * span)
  );
  const noise = Math.hypot(first.left, last.left, 2 * (steps - 1) * next.left);
  try {
    const enough = Math.max(1e-4 * change, 0.1 * noise);
    const start = steps === 1 ? first.fields : withRates(subject, first.fields, next.fields, times, enough);
    const miss = frameDistance(
      units,
      concatenate(advance(subject, start, times, steps)),
      concatenate(last.fields),
    );
    const excess = Math.sqrt(Math.max(0, miss ** 2 - (NOISE_ALLOWANCE * noise) ** 2));
    return excess && excess / change;
  } catch (error) {
    if (error instanceof DivergenceError) return Infinity;
    throw error;
  }
}

/** The miss of a stretch near `frame`. Where frames are so close that little happens, it is a longer one. */
function measureMissNear(subject: Subject, frame: number): number {
  const { trajectory, units, noise, steps } = subject;
  const share = Math.sqrt(mean(noise.map((level, i) => (level / units[i]) ** 2)));
  const wanted = Math.max(10 * leastChange(subject, frame), Math.min(0.5, CHANGE_OVER_NOISE * share));
  const last = trajectory.frames - 1;
  const placeStart = (span: number): number => Math.min(frame, last - steps * span);
  let span = 1;
  // At most half the frames, so that one bad frame is not in every stretch.
  while (4 * span <= last && measureChange(subject, placeStart(span), span) < wanted) span *= 2;
  return measureMiss(subject, placeStart(span), span);
}

/** The median miss over some stretches, beyond the noise if it is `noisy`. NaN for too few frames. */
export function measureSolvedResidual(
  equation: Equation,
  trajectory: Trajectory,
  stretches = 5,
  noisy = true,
): number {
  const subject = prepareSubject(equation, trajectory, noisy);
  const misses: number[] = [];
  for (const frame of spread(Math.max(0, trajectory.frames - subject.steps), stretches)) {
    misses.push(measureMissNear(subject, frame));
    if (misses.filter((miss) => miss === Infinity).length > 1) return Infinity;
  }
  return median(misses);
}

/** Whether the equation predicts what looks like a share of noise, as it does faint, short waves that turn fast. */
export function predictsNoise(equation: Equation, trajectory: Trajectory, share: number): boolean {
  const subject = prepareSubject(equation, trajectory, false);
  return spread(trajectory.frames - subject.steps, 3).every((frame) => {
    const change = Math.max(measureChange(subject, frame, 1), leastChange(subject, frame));
    return measureMiss(subject, frame, 1) * change < PREDICTED_NOISE * share;
  });
}

/** The miss of the shortest stretch that holds the step after `frame`. */
export function measureResidualAt(equation: Equation, trajectory: Trajectory, frame: number): number {
  const subject = prepareSubject(equation, trajectory);
  return measureMiss(subject, Math.min(frame, trajectory.frames - 1 - subject.steps), 1);
}

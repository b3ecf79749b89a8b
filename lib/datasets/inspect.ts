import type { Equation } from "../equations/equation.ts";
import { parseEquation } from "../equations/parse.ts";
import { frameOf, type Trajectory } from "../equations/trajectory.ts";
import { spectraOf } from "../numerics/fft.ts";
import { median } from "../numerics/statistics.ts";
import { InputError } from "../support/errors.ts";
import { joinsUp } from "../formats/seam.ts";
import { residualOf, spread } from "./inspect_residual.ts";

/** What some trajectories are like. The shape and grid are those of the first. */
export interface Inspection {
  /** How many there are. */
  trajectories: number;
  /** The number of times. */
  frames: number;
  /** The number of grid points. */
  points: number;
  /** The period in x. */
  length: number;
  /** The position of the first point. */
  origin: number;
  /** The time between frames. */
  dt: number;
  /** The time of the first frame. */
  startTime: number;
  /** The least value of u. */
  minimum: number;
  /** The greatest value of u. */
  maximum: number;
  /** Whether the ends of the frames join as smoothly as the frames run inside. */
  periodic: boolean;
  /** The share of a frame's amplitude in the highest quarter of the wave numbers, at each trajectory's worst frame: the median. */
  spectralTail: number;
  /** Whether `spectralTail` is at most 0.001. */
  resolved: boolean;
  /** Given an equation: its solver's error over a short stretch, as a share of the data's change. Near 0 is a fit, near 1 none. */
  residual?: number;
  /** The residual of the worst trajectory examined, where `residual` is their median. */
  worstResidual?: number;
  /** Whether `residual` is at most 0.01, and `worstResidual` at most 0.2. */
  obeys?: boolean;
}

export const MAX_TAIL = 1e-3, MAX_RESIDUAL = 0.01, MAX_WORST_RESIDUAL = 0.2;
/** How many trajectories are examined, spread evenly over the list, and how many frames of each. */
export const EXAMINED = 8, EXAMINED_FRAMES = 64;

function tailOf(frame: Float64Array): number {
  const spectrum = spectraOf(frame, frame.length);
  let all = 0, tail = 0;
  for (let i = 2; i < spectrum.length; i++) {
    all += spectrum[i] ** 2;
    if (i >> 1 > 0.375 * frame.length) tail += spectrum[i] ** 2;
  }
  // A frame that has decayed to its mean holds only rounding errors.
  return tail && Math.sqrt(tail / Math.max(all, 1e-6 * spectrum[0] ** 2));
}

/**
 * Reports the shape and grid of trajectories, whether they are periodic and resolved, and how well they obey an
 * equation. The last three are judged on up to 8 trajectories, spread evenly over the list.
 *
 * ```ts
 * import { inspect, solve } from "@lpsda/lpsda";
 *
 * const initial = Array.from({ length: 32 }, (_, j) => Math.sin(2 * Math.PI * j / 32));
 * const data = [solve("kdv", { initial, length: 32, dt: 0.2, frames: 3 })];
 * console.log(inspect(data, "kdv").obeys, inspect(data, "ks").obeys); // true false
 * ```
 */
export function inspect(trajectories: readonly Trajectory[], equation?: Equation | string): Inspection {
  if (!Array.isArray(trajectories) || !trajectories.length) {
    throw new InputError("inspect takes a list of at least one trajectory.");
  }
  const parsed = equation === undefined ? undefined : parseEquation(equation);
  let minimum = Infinity, maximum = -Infinity;
  for (const { values } of trajectories) {
    for (let i = 0; i < values.length; i++) {
      minimum = Math.min(minimum, values[i]);
      maximum = Math.max(maximum, values[i]);
    }
  }
  if (!Number.isFinite(maximum - minimum)) throw new InputError("The trajectories hold NaN or infinity.");

  const examined: Trajectory[] = spread(trajectories.length, EXAMINED).map((n) => trajectories[n]);
  const samples = examined.map((one) => spread(one.frames, EXAMINED_FRAMES).map((i) => frameOf(one, i)));
  const spectralTail = median(samples.map((frames) => Math.max(...frames.map(tailOf))));
  // A shock may rest on the seam of one trajectory by chance, so most decide.
  const periodic = samples.filter((frames) => joinsUp(frames, frames[0].length)).length > samples.length / 2;
  const { frames, points, length, origin, dt, startTime } = trajectories[0];
  const inspection: Inspection = {
    trajectories: trajectories.length,
    frames,
    points,
    length,
    origin,
    dt,
    startTime,
    minimum,
    maximum,
    periodic,
    spectralTail,
    resolved: spectralTail <= MAX_TAIL,
  };
  if (!parsed || examined.some((one) => one.frames < 2)) return inspection;

  const residuals: number[] = [];
  for (const trajectory of examined) {
    residuals.push(residualOf(parsed, trajectory));
    // Each solve that diverges is slow, and two such trajectories say enough.
    if (residuals.filter((residual) => residual === Infinity).length > 1) break;
  }
  const residual = median(residuals), worstResidual = Math.max(...residuals);
  return {
    ...inspection,
    residual,
    worstResidual,
    obeys: residual <= MAX_RESIDUAL && worstResidual <= MAX_WORST_RESIDUAL,
  };
}

/** A warning, if the data does not obey the equation, since the equation's symmetries then do not hold for it. */
export function disobedience(
  trajectories: readonly Trajectory[],
  equation: Equation | string,
): string | undefined {
  const { obeys, residual = 0, worstResidual = 0, periodic, resolved } = inspect(trajectories, equation);
  if (obeys !== false) return undefined;
  const [subject, size, limit] = residual > MAX_RESIDUAL
    ? ["the data", residual, MAX_RESIDUAL] as const
    : ["some of the data", worstResidual, MAX_WORST_RESIDUAL] as const;
  const evidence = size === Infinity
    ? "solving it again fails"
    : `residual ${size.toPrecision(2)}, where up to ${limit} passes`;
  const advice = !periodic
    ? "It is not periodic in x."
    : !resolved
    ? "It is under-resolved or noisy, which may be the cause."
    : "Check the equation, its parameters, and the grid's length and dt.";
  return `Warning: ${subject} does not obey ${parseEquation(equation).text} (${evidence}), ` +
    `so that equation's symmetries may not hold for it. ${advice}`;
}

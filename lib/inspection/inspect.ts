import type { Equation } from "../equations/equation.ts";
import { equationFor } from "../equations/equation_for.ts";
import type { Layout, Trajectory } from "../grids/trajectory.ts";
import { median } from "../numerics/statistics.ts";
import { InputError } from "../support/errors.ts";
import { unfold, wallsOf } from "../grids/unfold.ts";
import { MAX_RESIDUAL, MAX_WORST_RESIDUAL, predictsNoise } from "./residual.ts";
import { describeJumps, type Jump, jumpsOf, nameTrajectories } from "./jumps.ts";
import { examinedOf } from "./measures.ts";
import { noiseOf } from "./noise.ts";
import { obedienceOf } from "./obedience.ts";
import { openAxesOf, startsOpen } from "./periodicity.ts";
import { MAX_TAIL, worstTailOf } from "./resolution.ts";
import { requireUnfolding, suggestedWalls, wallsHint } from "./unfolding.ts";

export { MAX_RESIDUAL, MAX_TAIL };

/** What some trajectories are like. The shape and grid are those of the first. */
export interface Inspection extends Layout {
  /** How many there are. */
  trajectories: number;
  /** The number of times. */
  frames: number;
  /** The time between frames. */
  dt: number;
  /** The time of the first frame. */
  startTime: number;
  /** The least value of any component. */
  minimum: number;
  /** The greatest value of any component. */
  maximum: number;
  /** Whether the ends of the frames after the first join as smoothly as the frames run inside. */
  periodic: boolean;
  /** If they do not, the axes along which: "x", "y" or both. */
  openAxes?: string[];
  /** If it is not periodic or does not obey, but does between walls: the option `walls` that says so. */
  suggestedWalls?: string;
  /** Present if frame 0 alone is not periodic. It then does not count toward `spectralTail`. */
  startsOpen?: true;
  /** The share of a frame's amplitude, beyond the noise, in the highest quarter of the wave numbers, at each trajectory's worst frame: the median. */
  spectralTail: number;
  /** Whether `spectralTail` is at most 0.001. */
  resolved: boolean;
  /** The size of the white noise in the data, as a share of its spread; 0 if none shows. `inspect` always gives it. */
  noise?: number;
  /** Where frames do not follow from the one before, if anywhere: the first such place in each trajectory. */
  jumps?: Jump[];
  /** Given an equation: its solver's error over a short stretch, beyond the noise, as a share of the data's change. Near 0 is a fit, near 1 none. */
  residual?: number;
  /** The residual of the worst trajectory checked, where `residual` is the median of up to 8. */
  worstResidual?: number;
  /** How many trajectories were checked against the equation. */
  checked?: number;
  /** The places in the list of those that fail: by a residual over 0.2, or over 0.01 and far above the others'. */
  disobeying?: number[];
  /** Whether `residual` is at most 0.01, and no trajectory fails or jumps. */
  obeys?: boolean;
}

function rangeOf(trajectories: readonly Trajectory[]): { minimum: number; maximum: number } {
  let minimum = Infinity;
  let maximum = -Infinity;
  for (const { values } of trajectories) {
    for (let i = 0; i < values.length; i++) {
      minimum = Math.min(minimum, values[i]);
      maximum = Math.max(maximum, values[i]);
    }
  }
  return { minimum, maximum };
}

/** Whether what looks like faint noise is part of the solution. */
function feignsNoise(trajectories: readonly Trajectory[], equation: Equation): boolean {
  const noise = noiseOf(trajectories);
  if (noise === 0 || noise > MAX_TAIL || trajectories[0].frames < 3) return false;
  return examinedOf(trajectories).every((one) => predictsNoise(equation, one, noise));
}

/** All but jumps and obedience. */
function describe(
  originals: readonly Trajectory[],
  trajectories: readonly Trajectory[],
  noisy: boolean,
  equation?: Equation,
): Inspection {
  const [first] = originals;
  const range = rangeOf(originals);
  const openAxes = openAxesOf(trajectories, equation);
  const opens = startsOpen(trajectories);
  const tails = examinedOf(trajectories).map((one) =>
    worstTailOf(one, Math.min(Number(opens), one.frames - 1), noisy)
  );
  const spectralTail = median(tails);
  return {
    trajectories: trajectories.length,
    frames: first.frames,
    axes: first.axes,
    components: first.components,
    dt: first.dt,
    startTime: first.startTime,
    ...range,
    periodic: openAxes.length === 0,
    ...(openAxes.length > 0 && { openAxes }),
    ...(opens && { startsOpen: true }),
    spectralTail,
    resolved: spectralTail <= MAX_TAIL,
    noise: noisy ? noiseOf(trajectories) : 0,
  };
}

/** Reports the grid of trajectories, whether they are periodic, resolved or noisy, and how well they obey an equation. */
export function inspect(trajectories: readonly Trajectory[], equation?: Equation | string): Inspection {
  if (!Array.isArray(trajectories) || !trajectories.length) {
    throw new InputError("inspect takes a list of at least one trajectory.");
  }
  const parsed = equation === undefined ? undefined : equationFor(equation, trajectories[0]);
  const unfolded = trajectories.map(unfold);
  if (!trajectories.every(({ values }) => values.every(Number.isFinite))) {
    throw new InputError("The trajectories hold NaN or infinity.");
  }
  const noisy = !parsed || !feignsNoise(unfolded, parsed);
  const description = describe(trajectories, unfolded, noisy, parsed);
  requireUnfolding(trajectories, parsed);
  const obedience = parsed && obedienceOf(parsed, unfolded, noisy);
  const fits = obedience !== undefined && obedience.residual <= MAX_RESIDUAL;
  // Only an equation that fits can tell a jump from a fast change.
  const jumps = jumpsOf(unfolded, fits ? parsed : undefined);
  const { openAxes = [] } = description;
  const doubtful = !wallsOf(trajectories[0]) && (openAxes.length > 0 || obedience !== undefined && !fits);
  const walls = doubtful && suggestedWalls(trajectories, openAxes, parsed);
  return {
    ...description,
    ...(walls && { suggestedWalls: walls }),
    ...(jumps.length > 0 && { jumps }),
    ...(obedience && { ...obedience, obeys: fits && obedience.disobeying.length + jumps.length === 0 }),
  };
}

function evidenceOf(residual: number, limit: number): string {
  if (residual === Infinity) return "solving it again fails";
  return `residual ${residual.toPrecision(2)}, where up to ${limit} passes`;
}

function adviceOn({ openAxes, resolved, suggestedWalls }: Inspection): string {
  if (suggestedWalls) return wallsHint(suggestedWalls);
  if (openAxes) return `It is not periodic in ${openAxes.join(" or ")}.`;
  if (!resolved) return "It is under-resolved, which may be the cause.";
  return "Check the equation, its parameters, and the grid's length and dt.";
}

/** A warning, if the data does not obey the equation, since the equation's symmetries then do not hold for it. */
export function disobedience(
  trajectories: readonly Trajectory[],
  equation: Equation | string,
): string | undefined {
  const parsed = equationFor(equation, trajectories[0]);
  const found = inspect(trajectories, parsed);
  const { obeys, residual = 0, worstResidual = 0, disobeying = [], jumps = [] } = found;
  if (obeys !== false) {
    return found.suggestedWalls && `Warning: the data is not periodic. ${wallsHint(found.suggestedWalls)}`;
  }
  const warning = (subject: string, evidence: string, advice: string): string =>
    `Warning: ${subject} does not obey ${parsed.text} (${evidence}), ` +
    `so that equation's symmetries may not hold for it. ${advice}`;
  if (residual > MAX_RESIDUAL) {
    return warning("the data", evidenceOf(residual, MAX_RESIDUAL), adviceOn(found));
  }
  if (disobeying.length === 0) {
    const evidence = `it jumps ${describeJumps(jumps, trajectories.length)}`;
    return warning("some of the data", evidence, "Keep only the frames on one side of a jump.");
  }
  const limit = worstResidual > MAX_WORST_RESIDUAL ? MAX_WORST_RESIDUAL : MAX_RESIDUAL;
  const evidence = `${nameTrajectories(disobeying, trajectories.length)}: ${
    evidenceOf(worstResidual, limit)
  }`;
  return warning("some of the data", evidence, adviceOn(found));
}

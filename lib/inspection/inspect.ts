import { type Dataset, listHeaders } from "../datasets/dataset.ts";
import { type Sample, takeSample } from "../datasets/sample.ts";
import type { Equation } from "../equations/equation.ts";
import { equationFor } from "../equations/equation_for.ts";
import { AXIS_NAMES, isPeriodic } from "../grids/axis.ts";
import type { Layout, Trajectory } from "../grids/trajectory.ts";
import { median } from "../numerics/statistics.ts";
import { InputError } from "../support/errors.ts";
import type { WorkOptions } from "../support/progress.ts";
import { unfold } from "../grids/unfold.ts";
import { MAX_RESIDUAL } from "./residual.ts";
import { hasShocks } from "./shocks.ts";
import { canSolveAgain, predictsNoise } from "./solved_residual.ts";
import { findJumps, type Jump } from "./jumps.ts";
import { chooseExamined, EXAMINED, spread } from "./measures.ts";
import { measureNoise } from "./noise.ts";
import { judgeObedience } from "./obedience.ts";
import { findOpenAxes, startsOpen, withOpenAxes } from "./periodicity.ts";
import { MAX_TAIL, measureWorstTail } from "./resolution.ts";
import { requireUnfolding, suggestedWalls } from "./unfolding.ts";

/** All of an `Inspection` but the grid and the components. */
export interface Findings {
  /** How many there are. */
  trajectories: number;
  /** The number of times. */
  frames: number;
  /** The fewest and the most frames of any trajectory, if they differ. */
  frameRange?: { least: number; most: number };
  /** The stretches of frames that the findings come from, unless that is all of the data. */
  sample?: readonly { index: number; start: number; frames: number }[];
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
  /** If they do not, or an axis is bounded: those axes, such as ["x", "z"]. */
  openAxes?: string[];
  /** The axes that are periodic as they stand, without unfolding. `inspect` always gives it. */
  periodicAxes?: string[];
  /** Present if the data has shocks, or other steps that its grid does not resolve. */
  shocks?: true;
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
  /** Given an equation: how far the data is from it, beyond the noise, as a share of the data's change. Near 0 is a fit, near 1 none. */
  residual?: number;
  /** The residual of the worst trajectory checked, where `residual` is the median of up to 8. */
  worstResidual?: number;
  /** How many trajectories were checked against the equation. */
  checked?: number;
  /** The numbers, from 0, of those that fail: by a residual over 0.2, or over 0.01 and far above the others'. */
  disobeying?: number[];
  /** Those that are over four times the limit but do not fail, as their own poor resolution may explain it. */
  doubtful?: number[];
  /** Whether `residual` is at most 0.01, and no trajectory fails or jumps. */
  obeys?: boolean;
  /** How the residual was found: by solving short stretches again, or where that cannot be done, in the weak form. */
  method?: "solving" | "weak form";
  /** Given an equation, why there is no residual. */
  unjudged?: string;
}

/** What some trajectories are like. The shape and grid are those of the first. */
export interface Inspection extends Findings, Layout {}

/** NaN if any value is. */
function measureRange(trajectories: readonly Trajectory[]): { minimum: number; maximum: number } {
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
function isNoisePredicted(trajectories: readonly Trajectory[], equation: Equation): boolean {
  if (!canSolveAgain(equation, trajectories[0])) return false;
  const noise = measureNoise(trajectories);
  if (noise === 0 || noise > MAX_TAIL || trajectories[0].frames < 3) return false;
  return chooseExamined(trajectories).every((one) => predictsNoise(equation, one, noise));
}

/** The grid and times of the first trajectory, and how many frames the others have if that differs. */
function describeShape(
  dataset: Dataset,
): Layout & Pick<Findings, "trajectories" | "frames" | "frameRange" | "dt" | "startTime"> {
  const { frames, axes, components, given, steady, dt, startTime } = dataset.header(0);
  const counts = listHeaders(dataset).map((header) => header.frames).sort((a, b) => a - b);
  const frameRange = { least: counts[0], most: counts.at(-1)! };
  const differ = frameRange.least < frameRange.most;
  return {
    trajectories: dataset.count,
    frames,
    ...differ && { frameRange },
    axes,
    components,
    ...given && { given },
    ...steady && { steady },
    dt,
    startTime,
  };
}

/** Along which axes a sample is periodic, and whether frame 0 alone is not. */
function judgePeriodicity(
  dataset: Dataset,
  unfolded: readonly Trajectory[],
  equation?: Equation,
): Pick<Findings, "periodic" | "periodicAxes" | "openAxes" | "startsOpen"> {
  const { axes } = dataset.header(0);
  const names = AXIS_NAMES.slice(0, axes.length);
  const unjoined = findOpenAxes(unfolded, equation);
  const openAxes = names.filter((name, axis) => axes[axis].bounded || unjoined.includes(name));
  // A sample's stretches need not hold frame 0.
  const starts = spread(dataset.count, EXAMINED).map((index) => dataset.read(index, { start: 0, frames: 1 }));
  return {
    periodic: openAxes.length === 0,
    periodicAxes: names.filter((name, axis) => isPeriodic(axes[axis]) && !openAxes.includes(name)),
    ...(openAxes.length > 0 && { openAxes }),
    ...(startsOpen(starts.map(unfold), unfolded) && { startsOpen: true as const }),
  };
}

/** Whether data is resolved on its grid from frame `first` on, and is noisy. */
function judgeQuality(
  trajectories: readonly Trajectory[],
  first: number,
  noisy: boolean,
): Pick<Findings, "spectralTail" | "resolved" | "noise"> {
  const spectralTail = median(
    chooseExamined(trajectories).map((one) => measureWorstTail(one, Math.min(first, one.frames - 1), noisy)),
  );
  return {
    spectralTail,
    resolved: spectralTail <= MAX_TAIL,
    noise: noisy ? measureNoise(trajectories) : 0,
  };
}

/** Reports the grid of a dataset, whether it is periodic, resolved or noisy, and how well it obeys an equation. */
export function inspectDataset(
  dataset: Dataset,
  source?: Equation | string,
  sample: Sample = takeSample(dataset),
  work: WorkOptions = {},
): Inspection {
  const { trajectories, parts } = sample;
  const equation = source === undefined ? undefined : equationFor(source, trajectories[0]);
  const range = measureRange(trajectories);
  if (!Number.isFinite(range.minimum) || !Number.isFinite(range.maximum)) {
    throw new InputError("The trajectories hold NaN or infinity.");
  }
  const unfolded = trajectories.map(unfold);
  const periodicity = judgePeriodicity(dataset, unfolded, equation);
  const { openAxes = [] } = periodicity;
  // Ends that do not join are boundaries, whatever the grid says.
  const judged = { ...sample, trajectories: unfolded.map((one) => withOpenAxes(one, openAxes)) };
  const read: Dataset["read"] = (index, range) => withOpenAxes(unfold(dataset.read(index, range)), openAxes);
  const noisy = !equation || !isNoisePredicted(judged.trajectories, equation);
  requireUnfolding(trajectories, equation);
  const verdict = equation &&
    judgeObedience(
      equation,
      { count: dataset.count, header: (index) => dataset.header(index), read },
      judged,
      noisy,
      work,
    );
  const obedience = verdict && "residual" in verdict ? verdict : undefined;
  const fits = obedience !== undefined && obedience.residual <= MAX_RESIDUAL;
  // Only an equation that fits can tell a jump from a fast change.
  const jumps = findJumps(judged, fits ? equation : undefined);
  const doubtful = openAxes.length > 0 || obedience !== undefined && !fits;
  const walls = doubtful && suggestedWalls(trajectories, openAxes, equation);
  return {
    ...describeShape(dataset),
    ...(!sample.whole && { sample: parts }),
    ...range,
    ...periodicity,
    ...judgeQuality(unfolded, periodicity.startsOpen ? 1 : 0, noisy),
    ...(hasShocks(judged.trajectories, equation) && { shocks: true as const }),
    ...(walls && { suggestedWalls: walls }),
    ...(jumps.length > 0 && { jumps }),
    ...verdict,
    ...(obedience && { obeys: fits && obedience.disobeying.length + jumps.length === 0 }),
  };
}

// Whether the values along an axis wrap round, or end at boundaries.
import { joinsUp, measureSharpestBend } from "../formats/seam.ts";
import type { WallPlacement } from "../grids/axis.ts";
import { type Trajectory, windowOf } from "../grids/trajectory.ts";
import { sampleLines } from "../grids/wall_fit.ts";

type Lines = readonly Float64Array[];

/** How many trajectories are looked at. */
const JUDGED = 8;
/** With fewer points, whether the ends join cannot be seen. */
const LEAST_POINTS = 5;
/** An end is held if it varies this much less than the point beside it. Half a cell from a wall it would be 1/3. */
const HELD = 0.05;
/** Slopes that differ by more than this share of the larger make a kink. */
const KINK = 0.25;
/** How many points count as beside an end, and how many times their bends make a break. */
const BESIDE = 8;
const BREAK = 20;
/** A bend below this share of the values' range is none. */
const VISIBLE = 1e-4;
/** Differences this small, beside values of at most 1, are rounding errors. */
const ROUNDING = 1e-6;

function rootMeanSquare(lines: Lines, term: (line: Float64Array) => number): number {
  return Math.sqrt(lines.reduce((sum, line) => sum + term(line) ** 2, 0) / lines.length);
}

/** Whether the value at one end, 0 or -1, is the same in all lines, though the next one is not. */
function isHeld(lines: Lines, end: 0 | -1): boolean {
  const spreadAt = (j: number): number => rootMeanSquare(lines, (line) => line.at(j)! - lines[0].at(j)!);
  const beside = spreadAt(end ? -2 : 1);
  return beside > ROUNDING && spreadAt(end) < HELD * beside;
}

/** Whether the slope is another before the last point than after the first. */
function isKinked(lines: Lines): boolean {
  const first = (line: Float64Array): number => line[1] - line[0];
  const last = (line: Float64Array): number => line.at(-1)! - line.at(-2)!;
  const larger = Math.max(rootMeanSquare(lines, first), rootMeanSquare(lines, last));
  return rootMeanSquare(lines, (line) => first(line) - last(line)) > KINK * larger;
}

/** Whether most lines bend far more across their ends than just beside them, however sharp an obstacle further in is. */
function breaksAtEnds(lines: Lines): boolean {
  if (lines[0].length < 2 * BESIDE) return false;
  const least = Math.max(
    ROUNDING,
    VISIBLE * rootMeanSquare(lines, (line) => line[line.length >> 1] - lines[0][0]),
  );
  const broken = lines.filter((line) => {
    const [first, last] = [line.subarray(0, BESIDE), line.subarray(-BESIDE)];
    const beside = Math.max(measureSharpestBend(first), measureSharpestBend(last), least);
    return measureSharpestBend([...last, ...first]) > BREAK * beside;
  });
  return broken.length > lines.length / 2;
}

/** A shock that stands where periodic ends meet has the same slope on both sides, and not none. */
function hasShockAtEnds(lines: Lines): boolean {
  const stepAt = (j: number): number => rootMeanSquare(lines, (line) => line[j + 1] - line[j]);
  return !isKinked(lines) && stepAt(0) > KINK * stepAt(lines[0].length >> 1) && stepAt(0) > ROUNDING;
}

/** Whether one component of some trajectories ends at boundaries. `closed` says that its ends are equal. */
function endsAtBoundaries(
  trajectories: readonly Trajectory[],
  component: number,
  axis: number,
  closed: boolean,
): boolean {
  const [lines] = sampleLines(trajectories, component, axis);
  const period = lines[0].length - Number(closed);
  const joins = joinsUp(lines, period);
  // A boundary layer can be as sharp as the kink at its wall, but no periodic solution has a kink that stays put.
  if (closed) return isKinked(lines) && (!joins || (isHeld(lines, 0) && isHeld(lines, -1)));
  if (joins && !breaksAtEnds(lines)) return false;
  const [starts] = sampleLines(trajectories.map((one) => windowOf(one, 0, 1)), component, axis);
  return !(joinsUp(starts, period) && hasShockAtEnds(lines));
}

/** Whether most trajectories end at boundaries along an axis. In one, a shock may rest at the ends by chance. */
export function looksBounded(sample: readonly Trajectory[], axis: number, closed: boolean): boolean {
  const [{ axes, components }] = sample;
  // Too few to judge. Three are layers of a volume, which are bounded; any others are taken as periodic.
  if (axes[axis].points < LEAST_POINTS) return axes.length > 2 && axes[axis].points < LEAST_POINTS - 1;
  const count = Math.min(JUDGED, sample.length);
  const judged = Array.from({ length: count }, (_, i) => sample[Math.floor(i * sample.length / count)]);
  // One frame has too few lines to show that an end is held.
  const groups = judged.every(({ frames }) => frames === 1) ? [judged] : judged.map((one) => [one]);
  const bounded = groups.filter((group) =>
    components.some((_, component) => endsAtBoundaries(group, component, axis, closed))
  );
  return bounded.length > groups.length / 2;
}

/**
 * Where the points of a bounded axis lie, if the file has no coordinates. An end that is held at one value lies on
 * its boundary. But if only one of the two boundaries is stored, there are as many cells as points, as with cell
 * centres.
 */
export function guessPlacement(sample: readonly Trajectory[], axis: number): WallPlacement {
  const onBoundaries = sample[0].components.some((_, component) => {
    const [forwards, backwards] = sampleLines(sample, component, axis);
    return [forwards, backwards].some((lines) => {
      const distanceAt = (j: number): number => rootMeanSquare(lines, (line) => line.at(j)! - line[0]);
      // If the far boundary lies one cell past the last point, that point is half as far from the held value as the
      // one before it.
      const lacksFarEnd = !isHeld(lines, -1) && distanceAt(-1) < 0.75 * distanceAt(-2);
      return isHeld(lines, 0) && !lacksFarEnd;
    });
  });
  return onBoundaries ? "on-walls" : "cell-centres";
}

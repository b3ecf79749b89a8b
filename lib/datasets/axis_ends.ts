// How each axis ends: periodic, perhaps with a repeated point; between mirror walls; or at other boundaries.
import type { Notify } from "../formats/format_options.ts";
import { sizeOf } from "../formats/stored_array.ts";
import type { StoredRuns } from "../formats/stored_runs.ts";
import { type Axis, AXIS_NAMES } from "../grids/axis.ts";
import type { Trajectory } from "../grids/trajectory.ts";
import { rounderPlacement } from "../grids/wall_fit.ts";
import { describePlacement, wallsFor } from "../grids/with_walls.ts";
import { InputError } from "../support/errors.ts";
import { guessPlacement, looksBounded } from "./boundaries.ts";
import { type Lines, repeatsEndPoint } from "./end_point.ts";
import { listPeriodicAxes, type ReadOptions } from "./read_options.ts";
import { markedBounds, markedPlacements, markedWalls } from "./wall_marks.ts";

/** How one axis ends. */
export interface Ends extends Pick<Axis, "walls" | "bounded"> {
  /** Its lines as they are stored, if their last point is the first again. */
  readonly repeat?: Lines;
}

/** Whether the options, or else the file, say that an axis is periodic. */
function isStatedPeriodic(
  axis: number,
  endPoint: string | undefined,
  runs: StoredRuns,
  options: ReadOptions,
): boolean | undefined {
  const letter = AXIS_NAMES[axis];
  if (options.periodic !== undefined) return listPeriodicAxes(options.periodic).includes(letter);
  if (options.expected?.periodic?.[axis] !== undefined) return options.expected.periodic[axis];
  if (options.walls !== undefined || endPoint === "repeated") return true;
  if (runs.layout === "own") return !markedBounds(runs.marks)[axis];
  return runs.variables.periodic?.[letter] ?? (options.assumePeriodic || undefined);
}

function describeLines(shape: readonly number[], axis: number): Lines {
  return {
    points: shape[axis],
    stride: sizeOf(shape.slice(axis + 1)),
    noun: shape.length === 1 ? "point" : `point in ${AXIS_NAMES[axis]}`,
    option: axis ? `--${AXIS_NAMES[axis]}-end-point` : "--end-point",
  };
}

/** The ends of an axis without mirror walls. */
function decideOpenEnds(
  sample: readonly Trajectory[],
  axis: number,
  runs: StoredRuns,
  options: ReadOptions,
  notify: Notify,
): Ends {
  const letter = AXIS_NAMES[axis];
  const lines = describeLines(runs.shape, axis);
  const endPoint = [options.endPoint, options.yEndPoint, options.zEndPoint][axis] ?? options.endPoint;
  const stated = isStatedPeriodic(axis, endPoint, runs, options);
  const cellCentred = runs.variables[letter]?.cellCentred;
  if (stated !== false) {
    const findings: string[] = [];
    const findRepeat = (): boolean =>
      runs.layout !== "own" && !cellCentred &&
      repeatsEndPoint(sample.map(({ values }) => values), lines, Boolean(stated), (text) =>
        findings.push(text));
    const repeated = endPoint ? endPoint === "repeated" : findRepeat();
    if (stated || !looksBounded(sample, axis, repeated)) {
      findings.forEach(notify);
      return repeated ? { repeat: lines } : {};
    }
  }
  const known = options.wallPoints ?? markedBounds(runs.marks)[axis] ??
    (cellCentred ? "cell-centres" : undefined);
  const bounded = known ??
    (runs.variables[letter] ? rounderPlacement(sample[0].axes[axis]) : guessPlacement(sample, axis));
  if (stated === undefined) {
    notify(
      `Its ends in ${letter} do not join, so ${letter} was taken as bounded. --periodic and --walls override this.`,
    );
  }
  if (!known) notify(describePlacement(axis, bounded));
  return { bounded };
}

function requireKnownAxes({ periodic }: ReadOptions, walled: readonly boolean[]): void {
  for (const letter of periodic === undefined ? [] : listPeriodicAxes(periodic)) {
    const axis = AXIS_NAMES.indexOf(letter);
    if (axis >= walled.length) {
      throw new InputError(`--periodic names ${letter}, but the data has no such axis.`);
    }
    if (walled[axis]) {
      throw new InputError(
        `${letter} cannot be periodic and have walls. Give --walls none, or leave it out of --periodic.`,
      );
    }
  }
}

/** The ends of each axis, from the options, the file and a sample as it is stored, in that order. */
export function decideEnds(
  sample: readonly Trajectory[],
  runs: StoredRuns,
  options: ReadOptions,
  notify: Notify,
): Ends[] {
  const hasWalls = options.walls !== undefined && options.walls !== "none";
  // Without walls, wallPoints is for bounded axes.
  const choice = {
    walls: options.walls,
    wallPoints: hasWalls ? options.wallPoints : undefined,
    onNotice: notify,
  };
  const walls = options.walls === undefined
    ? markedWalls(runs.marks, sample[0])
    : wallsFor(sample, choice, markedPlacements(runs.marks));
  requireKnownAxes(options, walls.map(Boolean));
  const ends = walls.map((own, axis): Ends =>
    own ? { walls: own } : decideOpenEnds(sample, axis, runs, options, notify)
  );
  if (options.wallPoints && !ends.some(({ walls, bounded }) => walls || bounded)) {
    throw new InputError("--wall-points needs --walls, or an axis that is not periodic.");
  }
  return ends;
}

import type { Equation } from "../equations/equation.ts";
import { parseEquation } from "../equations/parse.ts";
import { type Trajectory } from "../grids/trajectory.ts";
import { InputError } from "../support/errors.ts";
import { kindsOf } from "../grids/wall_choice.ts";
import type { WallsByAxis } from "../grids/unfold.ts";
import { wallsFor } from "../grids/with_walls.ts";
import { orient } from "./axes.ts";
import { extentOf, type Oriented } from "./coordinates.ts";
import { dropEndPoint, repeatsEndPoint } from "./end_point.ts";
import { expectationOf } from "./expected.ts";
import { readFields, widthOf } from "./fields.ts";
import { type GridAt, gridOf } from "./grid.ts";
import { fromHeatField } from "./heat_field.ts";
import { identify } from "./layouts.ts";
import { MAX_FIELD_POINTS, MAX_POINTS, MAX_TRAJECTORIES, MAX_VALUES, MIN_POINTS } from "./limits.ts";
import { PHI_KEY } from "./names.ts";
import { openContainer } from "./open.ts";
import { type Part, partsOf } from "./parts.ts";
import { checkReadOptions, type Notify, type ReadOptions } from "./read_options.ts";
import { type Container, damaged, describe, sizeOf } from "./stored_array.ts";
import { scalarOf } from "./variables.ts";
import { markedPlacements, markedWalls } from "./wall_marks.ts";

/** What was read from a file, and what was found out about it. */
export interface Reading {
  trajectories: Trajectory[];
  /** The format and layout, in words. */
  format: string;
  /** How many trajectories the file has in all. */
  stored: number;
  /** Whether only a sample of those asked for was read. */
  sampled: boolean;
  /** Whether a repeated end point was dropped. */
  closed: boolean;
  /** The ν of the Cole-Hopf transformation, if the file held φ. */
  viscosity?: number;
}

/** The points along x and, if there is one, y. */
function shapeOf(oriented: Oriented): number[] {
  const shape = [..."xy"].filter((letter) => oriented.axes.includes(letter)).map((letter) =>
    extentOf(oriented, letter)
  );
  if (
    shape.every((points) => points >= MIN_POINTS && points <= MAX_POINTS) && sizeOf(shape) <= MAX_FIELD_POINTS
  ) {
    return shape;
  }
  const overall = shape.length > 1 ? ` along each axis and at most ${MAX_FIELD_POINTS} in all` : "";
  throw new InputError(
    `A frame must have ${MIN_POINTS} to ${MAX_POINTS} points${overall}, but those of ${
      describe(oriented.u)
    } ` +
      `have ${shape.join(" × ")}. If its axes are in another order, give --axes.`,
  );
}

/** Which trajectories to read, within the limits. */
function rangeOf(
  oriented: Oriented,
  parts: readonly Part[],
  options: ReadOptions,
  budget: number,
): { first: number; count: number; sampled: boolean } {
  const stored = extentOf(oriented, "n");
  const components = parts.reduce((sum, part) => sum + widthOf(part), 0);
  const size = extentOf(oriented, "t") * components * sizeOf(shapeOf(oriented));
  const first = options.skip ?? 0;
  if (first >= stored) throw new InputError(`--skip ${first} leaves none of its ${stored} trajectories.`);
  const asked = Math.min(stored - first, options.take ?? Infinity);
  const count = Math.min(asked, Math.ceil(budget / size));
  const most = Math.min(Math.floor(MAX_VALUES / size), MAX_TRAJECTORIES);
  if (count > most) {
    throw new InputError(
      `${
        describe(oriented.u)
      } is past the limit of ${MAX_VALUES} values or ${MAX_TRAJECTORIES} trajectories at once. ` +
        (most ? `Read part of it with --take ${most} or fewer, and --skip.` : "Save it with fewer frames."),
    );
  }
  return { first, count, sampled: count < asked };
}

/** The values of a trajectory, and its number in the file. */
interface Numbered {
  values: Float64Array;
  readonly index: number;
}

function withoutFailures(all: readonly Numbered[], notify: Notify): Numbered[] {
  const failed = new Set(all.filter(({ values }) => values.every((value) => value === 0)));
  if (failed.size === all.length) {
    throw new InputError("All its values are zero, as a failed solve leaves them.");
  }
  if (failed.size) {
    const indices = [...failed].slice(0, 10).map(({ index }) => index).join(", ") +
      (failed.size > 10 ? ", …" : "");
    notify(
      `Left out ${failed.size} of ${all.length} trajectories that are all zero, as failed solves are: ${indices} (counting from 0).`,
    );
  }
  return all.filter((one) => !failed.has(one));
}

/** Drops the repeated end points, in place, and returns the shape that is left. */
function closeEnds(
  kept: readonly Numbered[],
  stored: readonly number[],
  distinct: readonly boolean[],
  options: ReadOptions,
  notify: Notify,
): number[] {
  return stored.map((points, axis) => {
    const lines = {
      points,
      stride: sizeOf(stored.slice(axis + 1)),
      noun: stored.length === 1 ? "point" : `point in ${"xy"[axis]}`,
      option: axis ? "--y-end-point" : "--end-point",
    };
    const stated = axis ? options.yEndPoint ?? options.endPoint : options.endPoint;
    const repeated = stated
      ? stated === "repeated"
      : !distinct[axis] && repeatsEndPoint(kept.map(({ values }) => values), lines, notify);
    if (!repeated) return points;
    for (const one of kept) one.values = dropEndPoint(one.values, lines);
    return points - 1;
  });
}

async function interpret(
  container: Container,
  equation: Equation | undefined,
  options: ReadOptions,
  budget: number,
  notify: Notify,
): Promise<Reading> {
  const expectation = expectationOf(options, equation);
  const { variables, format } = identify(container, expectation, options, notify);
  const own = variables.layout === "own";
  const oriented = orient(variables, expectation, options, notify);
  const parts = partsOf(variables, oriented, expectation, options, notify);
  const range = rangeOf(oriented, parts, options, budget);
  const gridAt = gridOf(variables, oriented, options, notify);
  const fields = await readFields(oriented, parts, range, options, notify);

  const all = fields.values.map((values, n) => ({ values, index: range.first + n }));
  const kept = own ? all : withoutFailures(all, notify);
  const stored = shapeOf(oriented);
  const walled = kindsOf(options, stored.length, fields.components);
  const shape = closeEnds(kept, stored, walled.map((kinds) => own || Boolean(kinds)), options, notify);
  const placed = (at: GridAt, walls: WallsByAxis): Trajectory[] =>
    kept.map(({ values, index }) => {
      const { grid, dt, startTime } = at(index, shape, walls);
      return {
        values,
        frames: extentOf(oriented, "t"),
        axes: grid,
        components: fields.components,
        dt,
        startTime,
      };
    });
  // A length means the distance between the walls, so nothing is said of the grid until they are known.
  const unwalled = placed(gridOf(variables, oriented, options, () => {}), []);
  const walls = options.walls === undefined
    ? markedWalls(container, unwalled[0])
    : wallsFor(unwalled, { ...options, onNotice: notify }, markedPlacements(container));
  const trajectories = placed(gridAt, walls);
  const { field, viscosity } = options;
  const heat = { field, viscosity, equation, layout: variables.layout, marked: scalarOf(container, PHI_KEY) };
  return {
    ...fromHeatField(trajectories, heat, notify),
    format,
    stored: extentOf(oriented, "n"),
    sampled: range.sampled,
    closed: shape.join() !== stored.join(),
  };
}

/** As {@link readTrajectories}, but says more, and stops after the trajectory that reaches `budget` values. */
export async function readFile(path: string, options: ReadOptions = {}, budget = Infinity): Promise<Reading> {
  checkReadOptions(options);
  const equation = options.equation === undefined ? undefined : parseEquation(options.equation);
  // Held back until the end, so that a file that is refused gets one message only.
  const notices = new Set<string>();
  const notify: Notify = (message) => notices.add(message);
  let container: Container | undefined;
  try {
    container = await openContainer(path, options, notify);
    const reading = await interpret(container, equation, options, budget, notify);
    for (const notice of notices) options.onNotice?.(notice);
    return reading;
  } catch (error) {
    // The binary readers leave it to DataView to notice an offset past the end.
    const outOfBounds = error instanceof RangeError && error.message.includes("DataView");
    const cause = outOfBounds ? damaged("it ends inside a header") : error;
    throw cause instanceof InputError ? new InputError(`${path}: ${cause.message}`) : cause;
  } finally {
    container?.close?.();
  }
}

/** Reads all the trajectories in a file. */
export async function readTrajectories(path: string, options: ReadOptions = {}): Promise<Trajectory[]> {
  return (await readFile(path, options)).trajectories;
}

import { InputError } from "../support/errors.ts";
import type { Axis, Grid } from "../grids/axis.ts";
import { type Coordinate, extentOf, fitCoordinate, type Oriented } from "./coordinates.ts";
import { measureSpacing, type Spacing } from "./spacing.ts";
import type { FormatOptions, Notify } from "./format_options.ts";
import { brief, describe, printable, readLine, sizeOf, squeeze, type StoredArray } from "./stored_array.ts";
import type { Variables } from "./variables.ts";

const OPTIONS = { x: "--length", y: "--y-length", t: "--dt" };
const MEANINGS = { x: "the period in x", y: "the period in y", t: "the time between frames" };

/** For one coordinate, what the file says of each trajectory, and whether that includes the step. */
interface Spacings {
  readonly complete: boolean;
  at(index: number): Spacing;
}

/** A number for the whole file, or one for each trajectory. */
function perTrajectory(
  array: StoredArray | undefined,
  oriented: Oriented,
): ((index: number) => number) | undefined {
  const size = array && sizeOf(array.shape);
  if (!array || (size !== 1 && size !== extentOf(oriented, "n")) || squeeze(array).shape.length > 1) {
    return undefined;
  }
  const flat = squeeze(array);
  return (index) => {
    const { values, offset } = flat.read(flat.shape.map(() => index), flat.shape.map(() => 1));
    if (values[offset] > 0 && values[offset] < Infinity) return values[offset];
    throw new InputError(`${printable(array.name)} must be positive, but is ${values[offset]}.`);
  };
}

function findSpacings(
  letter: Coordinate,
  variables: Variables,
  oriented: Oriented,
  given: boolean,
  notify: Notify,
): Spacings {
  const stepAt = perTrajectory(variables[`d${letter}`], oriented);
  const extent = extentOf(oriented, letter);
  const array = variables[letter] && squeeze(variables[letter]);
  const fit = array && fitCoordinate(array, letter, oriented);
  if (!array || !fit) {
    if (array?.shape.length && !given) {
      throw new InputError(
        `${describe(array)} does not fit ${describe(oriented.u)}. Name another with --${letter}-variable, ` +
          `or give ${OPTIONS[letter]}.`,
      );
    }
    return {
      complete: Boolean(stepAt),
      at: (index) => ({ first: 0, step: given ? undefined : stepAt?.(index) }),
    };
  }
  const name = printable(array.name);
  if (array.shape[fit.along] > extent) {
    notify(
      `${name} has one entry more than u has ${letter === "t" ? "frames" : "points"}; left out its last.`,
    );
  }
  const read = (index: number): Spacing => {
    const at = array.shape.map((_, axis) => axis === fit.each ? index : 0);
    return measureSpacing(name, readLine(array, fit.along, at).subarray(0, extent), notify);
  };
  let shared: Spacing | undefined;
  return {
    complete: extent > 1 || Boolean(stepAt),
    at(index) {
      const spacing = fit.each === undefined ? shared ??= read(0) : read(index);
      if (given || !stepAt) return spacing;
      // A stored step is exact, where differences of coordinates are rounded.
      const step = stepAt(index);
      if (spacing.step === undefined || Math.abs(step / spacing.step - 1) < 1e-5) {
        return { first: spacing.first, step };
      }
      notify(`d${letter} disagrees with the spacing of ${name}; went by ${name}.`);
      return spacing;
    },
  };
}

/** The points of an axis, without a repeated one, and the cells that make up its length. */
interface AxisSize {
  readonly points: number;
  readonly cells: number;
}

/** The grid and times of each trajectory. */
export type GridAt = (
  index: number,
  sizes: readonly AxisSize[],
) => { grid: Grid; dt: number; startTime: number };

/** An axis of each trajectory. */
type AxisAt = (index: number, size: AxisSize) => Axis;

function settle(
  letter: Coordinate,
  chosen: number | undefined,
  found: number | undefined,
  notify: Notify,
): number {
  if (chosen && found && Math.abs(chosen / found - 1) > 1e-3) {
    notify(`${OPTIONS[letter]} ${brief(chosen)} overrides the file's own grid.`);
  }
  return chosen ?? found!;
}

/** One axis of space, unless neither the file nor the options give its length. */
function findAxis(
  letter: "x" | "y",
  variables: Variables,
  oriented: Oriented,
  options: FormatOptions,
  notify: Notify,
): AxisAt | undefined {
  const { length, origin, stored } = letter === "x"
    ? { length: options.length, origin: options.origin, stored: variables.length }
    : { length: options.yLength, origin: options.yOrigin, stored: variables.yLength };
  const spacings = findSpacings(letter, variables, oriented, length !== undefined, notify);
  const lengthAt = spacings.complete ? undefined : perTrajectory(stored, oriented);
  if (length === undefined) {
    if (lengthAt) notify(`Took ${printable(stored!.name)} as ${MEANINGS[letter]}.`);
    else if (!spacings.complete) return undefined;
  }
  return (index, { points, cells }) => {
    const { first, step } = spacings.at(index);
    const found = step === undefined ? lengthAt?.(index) : step * cells;
    return {
      points,
      length: settle(letter, length, found, notify),
      origin: origin ?? first,
    };
  };
}

function lacksGrid(
  letters: readonly Coordinate[],
  variables: Variables,
  { u }: Oriented,
  options: FormatOptions,
): InputError {
  const missing = letters.map((letter) => `${OPTIONS[letter]} (${MEANINGS[letter]})`).join(" and ");
  const vectors = variables.others.filter((array) => squeeze(array).shape.length === 1).slice(0, 6);
  const pickers = letters.map((letter) => `--${letter}-variable`).join(" and ");
  const pick = vectors.length ? `, or pick from ${vectors.map(describe).join(", ")} with ${pickers}` : "";
  const doubt = variables.certainty === "assumed" && !options.axes
    ? "If each row is a point, not a frame, give --axes xt. Otherwise give"
    : "Give";
  return new InputError(`${describe(u)} comes without its grid. ${doubt} ${missing}${pick}.`);
}

/** Joins what the file says of its grid with the options, or names the options that are needed. */
export function findGrids(
  variables: Variables,
  oriented: Oriented,
  options: FormatOptions,
  notify: Notify,
): GridAt {
  const planar = oriented.axes.includes("y");
  if (!planar && [options.yLength, options.yOrigin, options.yVariable].some((value) => value !== undefined)) {
    throw new InputError(
      `${describe(oriented.u)} was read as lines, which have no y. Say where y is with --axes.`,
    );
  }
  const x = findAxis("x", variables, oriented, options, notify);
  const y = planar ? findAxis("y", variables, oriented, options, notify) : undefined;
  const time = findSpacings("t", variables, oriented, options.dt !== undefined, notify);
  const square = extentOf(oriented, "x") === extentOf(oriented, "y");
  const lacking = { x: !x, y: planar && !y && !square, t: !time.complete && options.dt === undefined };
  const missing = (["x", "y", "t"] as const).filter((letter) => lacking[letter]);
  if (!x || missing.length) throw lacksGrid(missing, variables, oriented, options);
  if (planar && !y) {
    notify("Nothing gives the period in y; took that of x, as the grid is square. --y-length sets it.");
  }

  return (index, sizes) => {
    const grid = [x(index, sizes[0])];
    if (planar) {
      const likeX = { ...grid[0], points: sizes[1].points, origin: options.yOrigin ?? grid[0].origin };
      grid.push(y?.(index, sizes[1]) ?? likeX);
    }
    const { first, step } = time.at(index);
    return { grid, dt: settle("t", options.dt, step, notify), startTime: options.startTime ?? first };
  };
}

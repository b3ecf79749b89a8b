import { InputError } from "../support/errors.ts";
import { type Axis, AXIS_NAMES, type Grid } from "../grids/axis.ts";
import {
  type Coordinate,
  countAlong,
  findChangingAxes,
  fitCoordinate,
  type Oriented,
} from "./coordinates.ts";
import { measureSpacing, type Spacing } from "./spacing.ts";
import { type FormatOptions, type Notify, optionsForAxis } from "./format_options.ts";
import {
  describe,
  printable,
  readLine,
  roundOff,
  sizeOf,
  squeeze,
  type StoredArray,
} from "./stored_array.ts";
import type { RepairAt } from "./repaired_runs.ts";
import type { Variables } from "./variables.ts";

const OPTIONS = { x: "--length", y: "--y-length", z: "--z-length", t: "--dt" };
const MEANINGS = {
  x: "the period in x",
  y: "the period in y",
  z: "the period in z",
  t: "the time between frames",
};

/** The solution's axes, and what is done to make each rise evenly. */
interface RepairedAxes extends Oriented {
  readonly repairAt: RepairAt;
}

/** For one coordinate, what the file says of each trajectory, and whether that includes the step. */
interface Spacings {
  readonly complete: boolean;
  at(index: number): Spacing;
}

/** A number for the whole file, or one for each trajectory. */
function makePerTrajectoryReader(
  array: StoredArray | undefined,
  oriented: Oriented,
): ((index: number) => number) | undefined {
  const size = array && sizeOf(array.shape);
  if (!array || (size !== 1 && size !== countAlong(oriented, "n")) || squeeze(array).shape.length > 1) {
    return undefined;
  }
  const flat = squeeze(array);
  return (index) => {
    const { values, offset } = flat.read(flat.shape.map(() => index), flat.shape.map(() => 1));
    if (values[offset] > 0 && values[offset] < Infinity) return values[offset];
    throw new InputError(`${printable(array.name)} must be positive, but is ${values[offset]}.`);
  };
}

/** Whether an array has a position for each point of space, but is no mesh of straight lines. */
function isCurved(array: StoredArray, oriented: Oriented): boolean {
  const points = sizeOf(AXIS_NAMES.map((letter) => countAlong(oriented, letter)));
  return sizeOf(array.shape) === points && findChangingAxes(array).length > 1;
}

function findSpacings(
  letter: Coordinate,
  variables: Variables,
  oriented: RepairedAxes,
  given: boolean,
  notify: Notify,
): Spacings {
  const stepAt = makePerTrajectoryReader(variables[`d${letter}`], oriented);
  const extent = countAlong(oriented, letter);
  const array = variables[letter] && squeeze(variables[letter]);
  const fit = array && fitCoordinate(array, letter, oriented);
  if (!array || !fit) {
    if (array && !given && isCurved(array, oriented)) {
      throw new InputError(
        `${describe(array)} changes along several axes, so the grid is curved or turned. ` +
          "Interpolate the data onto an even Cartesian grid.",
      );
    }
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
    const values = oriented.repairAt(letter, index)?.values ??
      readLine(array, fit.along, at).subarray(0, extent);
    return measureSpacing(name, letter, values, notify);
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

function preferOption(
  letter: Coordinate,
  chosen: number | undefined,
  found: number | undefined,
  notify: Notify,
): number {
  if (chosen && found && Math.abs(chosen / found - 1) > 1e-3) {
    notify(`${OPTIONS[letter]} ${roundOff(chosen)} overrides the file's own grid.`);
  }
  return chosen ?? found!;
}

/** One axis of space, unless neither the file nor the options give its length. */
function findAxis(
  axis: number,
  variables: Variables,
  oriented: RepairedAxes,
  options: FormatOptions,
  notify: Notify,
): AxisAt | undefined {
  const letter = AXIS_NAMES[axis];
  const { length, origin } = optionsForAxis(options, axis);
  const stored = variables.lengths[axis];
  const spacings = findSpacings(letter, variables, oriented, length !== undefined, notify);
  const lengthAt = spacings.complete ? undefined : makePerTrajectoryReader(stored, oriented);
  if (length === undefined) {
    if (lengthAt) notify(`Took ${printable(stored!.name)} as ${MEANINGS[letter]}.`);
    else if (!spacings.complete) return undefined;
  }
  return (index, { points, cells }) => {
    const { first, step } = spacings.at(index);
    const found = step === undefined ? lengthAt?.(index) : step * cells;
    return {
      points,
      length: preferOption(letter, length, found, notify),
      origin: origin ?? first,
    };
  };
}

function explainMissingGrid(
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
  oriented: RepairedAxes,
  steady: boolean,
  options: FormatOptions,
  notify: Notify,
): GridAt {
  const letters = AXIS_NAMES.filter((letter) => oriented.axes.includes(letter));
  for (const [axis, letter] of AXIS_NAMES.entries()) {
    if (
      axis < letters.length ||
      Object.values(optionsForAxis(options, axis)).every((value) => value === undefined)
    ) continue;
    const read = letters.length === 1 ? "lines" : "planes";
    throw new InputError(
      `${
        describe(oriented.u)
      } was read as ${read}, which have no ${letter}. Say where ${letter} is with --axes.`,
    );
  }
  const axes = letters.map((_, axis) => findAxis(axis, variables, oriented, options, notify));
  const time = steady ? undefined : findSpacings("t", variables, oriented, options.dt !== undefined, notify);
  const isLikeX = (letter: Coordinate): boolean =>
    letter !== "x" && countAlong(oriented, letter) === countAlong(oriented, "x");
  const missing: Coordinate[] = letters.filter((letter, axis) => !axes[axis] && !isLikeX(letter));
  if (time && !time.complete && options.dt === undefined) missing.push("t");
  if (missing.length) throw explainMissingGrid(missing, variables, oriented, options);
  for (const letter of letters.filter((_, axis) => !axes[axis])) {
    notify(
      `Nothing gives the period in ${letter}; took that of x, as the grid is square. ${
        OPTIONS[letter]
      } sets it.`,
    );
  }

  return (index, sizes) => {
    const x = axes[0]!(index, sizes[0]);
    const grid = axes.map((own, axis) =>
      own?.(index, sizes[axis]) ??
        { ...x, points: sizes[axis].points, origin: optionsForAxis(options, axis).origin ?? x.origin }
    );
    if (!time) return { grid, dt: 1, startTime: 0 };
    const { first, step } = time.at(index);
    return { grid, dt: preferOption("t", options.dt, step, notify), startTime: options.startTime ?? first };
  };
}

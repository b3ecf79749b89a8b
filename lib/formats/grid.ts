import { InputError } from "../support/errors.ts";
import { extentOf, type Oriented, runOf } from "./axes.ts";
import type { Notify, ReadOptions } from "./read_options.ts";
import { brief, describe, lineOf, printable, sizeOf, squeeze, type StoredArray } from "./stored_array.ts";
import type { Variables } from "./variables.ts";

const FLOAT32_EPSILON = 2 ** -23;

/** Evenly spaced coordinates. */
export interface Ruler {
  first: number;
  /** Missing where the file does not tell. */
  step?: number;
}

/** The most by which writing the values with as few digits as they have could have moved them. */
function roundingOf(values: Float64Array, largest: number): number {
  const digits = values.reduce(
    (most, value) => Math.max(most, Math.abs(value).toExponential().indexOf("e") - 1),
    1,
  );
  const decimals = [0, 1, 2, 3, 4, 5, 6, 7, 8].find((n) =>
    values.every((value) => Number(value.toFixed(n)) === value)
  );
  return Math.max(
    10 ** (Math.floor(Math.log10(largest)) + 1 - digits),
    decimals === undefined ? 0 : 10 ** -decimals,
  );
}

function rulerOf(name: string, values: Float64Array, notify: Notify): Ruler {
  if (!values.every(Number.isFinite)) throw new InputError(`${name} holds NaN or infinity.`);
  const first = values[0], last = values.at(-1)!;
  if (values.length === 1) return { first };
  const step = (last - first) / (values.length - 1);
  if (!(step > 0 && step < Infinity)) {
    throw new InputError(
      `${name} must increase, but runs from ${brief(first)} to ${brief(last)}. Sort the data by it.`,
    );
  }
  const deviation = values.reduce((most, value, i) => Math.max(most, Math.abs(value - first - i * step)), 0);
  const largest = Math.max(Math.abs(first), Math.abs(last));
  if (deviation <= Math.min(1e-4 * step + 4 * FLOAT32_EPSILON * largest, 0.05 * step)) return { first, step };
  if (deviation <= Math.min(Math.max(roundingOf(values, largest), 5e-3 * step), 0.05 * step)) {
    notify(`${name} is evenly spaced only to within its rounding. --length and --dt set the exact grid.`);
    return { first, step };
  }
  const steps = values.subarray(1).map((value, i) => value - values[i]).sort();
  throw new InputError(
    `${name} is unevenly spaced: its steps range from ${brief(steps[0])} to ${brief(steps.at(-1)!)}. ` +
      "Interpolate the data onto an even grid.",
  );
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

/** For one coordinate, what the file says of each trajectory, and whether that includes the step. */
function rulersOf(
  letter: "x" | "t",
  variables: Variables,
  oriented: Oriented,
  given: boolean,
  notify: Notify,
): { complete: boolean; at(index: number): Ruler } {
  const stepAt = perTrajectory(variables[`d${letter}`], oriented), extent = extentOf(oriented, letter);
  const array = variables[letter] && squeeze(variables[letter]);
  const run = array && runOf(array, letter, oriented);
  if (!array || !run) {
    if (array?.shape.length && !given) {
      throw new InputError(
        `${describe(array)} does not fit ${describe(oriented.u)}. Name another with --${letter}-variable, ` +
          `or give ${letter === "x" ? "--length" : "--dt"}.`,
      );
    }
    return {
      complete: Boolean(stepAt),
      at: (index) => ({ first: 0, step: given ? undefined : stepAt?.(index) }),
    };
  }
  const name = printable(array.name);
  if (array.shape[run.along] > extent) {
    notify(
      `${name} has one entry more than u has ${letter === "x" ? "points" : "frames"}; left out its last.`,
    );
  }
  const read = (index: number): Ruler => {
    const at = array.shape.map((_, axis) => axis === run.each ? index : 0);
    return rulerOf(name, lineOf(array, run.along, at).subarray(0, extent), notify);
  };
  let shared: Ruler | undefined;
  return {
    complete: extent > 1 || Boolean(stepAt),
    at(index) {
      const ruler = run.each === undefined ? shared ??= read(0) : read(index);
      if (given || !stepAt) return ruler;
      // A stored step is exact, where differences of coordinates are rounded.
      const step = stepAt(index);
      if (ruler.step === undefined || Math.abs(step / ruler.step - 1) < 1e-5) {
        return { first: ruler.first, step };
      }
      notify(`d${letter} disagrees with the spacing of ${name}; went by ${name}.`);
      return ruler;
    },
  };
}

/** The grid of each trajectory, given how many points are left once a repeated end point is dropped. */
export type GridAt = (
  index: number,
  points: number,
) => { length: number; origin: number; dt: number; startTime: number };

/** Joins what the file says of its grid with the options, or names the options that are needed. */
export function gridOf(
  variables: Variables,
  oriented: Oriented,
  options: ReadOptions,
  notify: Notify,
): GridAt {
  const space = rulersOf("x", variables, oriented, options.length !== undefined, notify);
  const time = rulersOf("t", variables, oriented, options.dt !== undefined, notify);
  const lengthAt = space.complete ? undefined : perTrajectory(variables.length, oriented);
  const missing = [
    !space.complete && !lengthAt && options.length === undefined && "--length (the period in x)",
    !time.complete && options.dt === undefined && "--dt (the time between frames)",
  ].filter(Boolean);
  if (missing.length) {
    const vectors = variables.others.filter((array) => squeeze(array).shape.length === 1).slice(0, 6).map(
      describe,
    );
    throw new InputError(
      `${describe(oriented.u)} comes without its grid. Give ${missing.join(" and ")}` +
        (vectors.length ? `, or pick from ${vectors.join(", ")} with --x-variable and --t-variable.` : "."),
    );
  }
  if (lengthAt && options.length === undefined) {
    notify(`Took ${printable(variables.length!.name)} as the period in x.`);
  }

  const settle = (option: string, chosen: number | undefined, found: number | undefined): number => {
    if (chosen && found && Math.abs(chosen / found - 1) > 1e-3) {
      notify(`${option} ${brief(chosen)} overrides the file's own grid.`);
    }
    return chosen ?? found!;
  };
  return (index, points) => {
    const x = space.at(index), t = time.at(index);
    return {
      length: settle("--length", options.length, x.step === undefined ? lengthAt?.(index) : x.step * points),
      origin: options.origin ?? x.first,
      dt: settle("--dt", options.dt, t.step),
      startTime: options.startTime ?? t.first,
    };
  };
}

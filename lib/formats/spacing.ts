import { InputError } from "../support/errors.ts";
import type { Coordinate } from "./coordinates.ts";
import type { Notify } from "./format_options.ts";
import { roundOff } from "./stored_array.ts";

export const FLOAT32_EPSILON = 2 ** -23;
/**
 * How far coordinates may be from even ones, as shares of their step: without a notice, with a notice whatever their
 * digits, and with a notice if they were written with so few digits that rounding explains it.
 */
const DEVIATION = { unnoticed: 1e-4, noticed: 5e-3, rounded: 0.05 };

/** Evenly spaced coordinates. */
export interface Spacing {
  first: number;
  /** Missing where the file does not tell. */
  step?: number;
}

function measureLargest(values: Float64Array): number {
  return Math.max(Math.abs(values[0]), Math.abs(values.at(-1)!));
}

function measureStep(values: Float64Array): number {
  return (values.at(-1)! - values[0]) / (values.length - 1);
}

/** How far coordinates are from the even ones with the same ends. */
export function measureDeviation(values: Float64Array): number {
  const step = measureStep(values);
  return values.reduce((most, value, i) => Math.max(most, Math.abs(value - values[0] - i * step)), 0);
}

/** The most by which writing the values with as few digits as they have could have moved them. */
export function estimateRounding(values: Float64Array): number {
  const largest = measureLargest(values);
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

/** Whether coordinates rise evenly, but for the rounding of float32. */
function isExactlyEven(values: Float64Array): boolean {
  const step = measureStep(values);
  const allowed = Math.min(
    DEVIATION.unnoticed * step + 4 * FLOAT32_EPSILON * measureLargest(values),
    DEVIATION.rounded * step,
  );
  return step > 0 && step < Infinity && measureDeviation(values) <= allowed;
}

/** Whether coordinates rise evenly, but for rounding that is small beside their step. */
export function isEven(values: Float64Array): boolean {
  if (isExactlyEven(values)) return true;
  const [step, deviation] = [measureStep(values), measureDeviation(values)];
  return step > 0 && deviation <= DEVIATION.rounded * step &&
    deviation <= Math.max(estimateRounding(values), DEVIATION.noticed * step);
}

/** The even spacing of some coordinates. Refuses any other. */
export function measureSpacing(
  name: string,
  letter: Coordinate,
  values: Float64Array,
  notify: Notify,
): Spacing {
  if (!values.every(Number.isFinite)) throw new InputError(`${name} holds NaN or infinity.`);
  const [first, step] = [values[0], measureStep(values)];
  if (values.length === 1) return { first };
  if (isExactlyEven(values)) return { first, step };
  if (isEven(values)) {
    notify(
      `${name} is evenly spaced only to within its rounding. --length, --y-length and --dt set the exact grid.`,
    );
    return { first, step };
  }
  const steps = values.subarray(1).map((value, i) => value - values[i]);
  const turn = steps.findIndex((own) => !(own > 0));
  if (turn >= 0) {
    throw new InputError(
      `${name} must increase or decrease throughout, but has ${roundOff(values[turn])} next to ` +
        `${roundOff(values[turn + 1])}. Sort the data by it, and remove repeats.`,
    );
  }
  steps.sort();
  const limit = letter === "t"
    ? "Frames are resampled only if their times are nearly even, and they lie close together."
    : "Stretched, Chebyshev and adaptive grids cannot be read.";
  throw new InputError(
    `${name} is unevenly spaced: its steps range from ${roundOff(steps[0])} to ${roundOff(steps.at(-1)!)}. ` +
      `${limit} Interpolate the data onto an even grid.`,
  );
}

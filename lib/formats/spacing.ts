import { InputError } from "../support/errors.ts";
import type { Notify } from "./format_options.ts";
import { brief } from "./stored_array.ts";

const FLOAT32_EPSILON = 2 ** -23;

/** Evenly spaced coordinates. */
export interface Spacing {
  first: number;
  /** Missing where the file does not tell. */
  step?: number;
}

/** The most by which writing the values with as few digits as they have could have moved them. */
function estimateRounding(values: Float64Array, largest: number): number {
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

/** The even spacing of some coordinates. Refuses any other. */
export function measureSpacing(name: string, values: Float64Array, notify: Notify): Spacing {
  if (!values.every(Number.isFinite)) throw new InputError(`${name} holds NaN or infinity.`);
  const first = values[0];
  const last = values.at(-1)!;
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
  if (deviation <= Math.min(Math.max(estimateRounding(values, largest), 5e-3 * step), 0.05 * step)) {
    notify(
      `${name} is evenly spaced only to within its rounding. --length, --y-length and --dt set the exact grid.`,
    );
    return { first, step };
  }
  const steps = values.subarray(1).map((value, i) => value - values[i]).sort();
  throw new InputError(
    `${name} is unevenly spaced: its steps range from ${brief(steps[0])} to ${brief(steps.at(-1)!)}. ` +
      "Stretched, Chebyshev and adaptive grids cannot be read. Interpolate the data onto an even grid.",
  );
}

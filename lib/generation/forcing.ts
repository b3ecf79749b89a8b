import type { System, Wave } from "../equations/equation.ts";
import { AXIS_NAMES } from "../grids/axis.ts";
import { InputError } from "../support/errors.ts";

/** The most periods of the slowest wave that may pass before all repeat together. */
const MOST_PERIODS = 64;

/** The sines and cosines in a system's terms. */
export function wavesOf({ evolution, constraints }: System): Wave[] {
  return [...evolution, ...constraints].flatMap(({ right }) => right.flatMap(({ wave }) => wave ?? []));
}

/** Whether a system has any, and so fixes the period. */
export function isForced(system: System): boolean {
  return wavesOf(system).length > 0;
}

/** The shortest length in which each of these wave numbers has whole periods, if there is one. */
export function commonPeriod(numbers: readonly number[]): number | undefined {
  const slowest = Math.min(...numbers);
  const isWhole = (value: number): boolean => Math.abs(value - Math.round(value)) <= 1e-9 * value;
  for (let count = 1; count <= MOST_PERIODS; count++) {
    if (numbers.every((number) => isWhole(count * number / slowest))) return 2 * Math.PI * count / slowest;
  }
  return undefined;
}

/** For each axis, the period of the system's sines and cosines, if they vary along it. */
export function forcingPeriods(system: System): (number | undefined)[] {
  return AXIS_NAMES.slice(0, system.dimensions).map((name, axis) => {
    const numbers = wavesOf(system).map(({ vector }) => Math.abs(vector[axis])).filter((size) => size > 0);
    if (numbers.length === 0) return undefined;
    const period = commonPeriod(numbers);
    if (period !== undefined) return period;
    throw new InputError(
      `The equation's sines and cosines in ${name} have no common period within ${MOST_PERIODS} of the longest, ` +
        "so no periodic grid holds them. Use wave numbers whose ratios are simple fractions.",
    );
  });
}

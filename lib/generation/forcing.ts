import type { System } from "../equations/equation.ts";
import { AXIS_NAMES } from "../grids/axis.ts";
import { listAllWaves } from "../solvers/waves.ts";
import { InputError } from "../support/errors.ts";
import { commonPeriod } from "../symmetries/periods.ts";

/** The most periods of the slowest wave that may pass before all repeat together. */
const MOST_PERIODS = 64;

/** The wave vector of each sine and cosine of the position in a system. */
export function listForcingVectors(system: System): (readonly number[])[] {
  return listAllWaves(system).map(({ vector }) => vector).filter((vector) => vector.some(Boolean));
}

/** Whether a system has any, and so fixes the period. */
export function isForced(system: System): boolean {
  return listForcingVectors(system).length > 0;
}

/** For each axis, the period of the system's sines and cosines, if they vary along it. */
export function forcingPeriods(system: System): (number | undefined)[] {
  return AXIS_NAMES.slice(0, system.dimensions).map((name, axis) => {
    const periods = listForcingVectors(system).map((vector) => 2 * Math.PI / Math.abs(vector[axis])).filter(
      Number.isFinite,
    );
    if (periods.length === 0) return undefined;
    const period = commonPeriod(periods) ?? Infinity;
    if (period <= MOST_PERIODS * Math.max(...periods)) return period;
    throw new InputError(
      `The equation's sines and cosines in ${name} have no common period within ${MOST_PERIODS} of the longest, ` +
        "so no periodic grid holds them. Use wave numbers whose ratios are simple fractions.",
    );
  });
}

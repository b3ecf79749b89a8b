// Sines and cosines of position, as forcing or as coefficients.
import type { System, Wave } from "../equations/equation.ts";
import { functionAt, rightTerms } from "../equations/system.ts";
import { type Axis, AXIS_NAMES } from "../grids/axis.ts";
import { findRow } from "../numerics/grid_fft.ts";
import { type Modes, seriesExtents, seriesWidth } from "../numerics/grid_series.ts";
import { InputError } from "../support/errors.ts";

/** How far a period may be from fitting, in proportion: files often hold their grids in single precision. */
const SLACK = 1e-5;
const MOST_REPEATS = 1000;

function cyclesIn(length: number, waveNumber: number): number {
  return waveNumber * length / (2 * Math.PI);
}

function fits(length: number, waveNumber: number, slack: number): boolean {
  const cycles = cyclesIn(length, waveNumber);
  return Math.abs(cycles - Math.round(cycles)) <= slack * Math.abs(cycles);
}

function shown(value: number): number {
  return Number(value.toPrecision(8));
}

/** The periods near `length` that all the wave numbers fit. */
function remedy(length: number, waveNumbers: readonly number[]): string {
  const longest = 2 * Math.PI / Math.min(...waveNumbers);
  for (let repeats = 1; repeats <= MOST_REPEATS; repeats++) {
    const period = repeats * longest;
    if (!waveNumbers.every((waveNumber) => fits(period, waveNumber, 1e-9))) continue;
    const below = Math.max(1, Math.floor(length / period));
    return `Use a multiple of ${shown(period)}, such as ${shown(below * period)} or ${
      shown((below + 1) * period)
    }`;
  }
  return "Change the wave numbers, which have no short period in common";
}

/** The waves of a system's terms, and those inside its functions, such as the k·x of sin(k·x − t). */
export function listAllWaves(system: System): Pick<Wave, "vector">[] {
  const { functions = [], dimensions } = system;
  const inFunctions = functions.map(({ argument }) => ({
    vector: AXIS_NAMES.slice(0, dimensions).map((name) =>
      argument.find(({ factors }) => factors.some(({ field }) => functionAt(system, field)?.kind === name))
        ?.coefficient ?? 0
    ),
  }));
  const terms = [...rightTerms(system), ...functions.flatMap(({ argument }) => argument)];
  return [...terms.flatMap(({ wave }) => wave ?? []), ...inFunctions];
}

/** Refuses periods in which a wave does not close up. */
export function requireFittingWaves(
  waves: readonly Pick<Wave, "vector">[],
  lengths: readonly number[],
): void {
  lengths.forEach((length, axis) => {
    const waveNumbers = waves.map(({ vector }) => Math.abs(vector[axis])).filter((size) => size > 0);
    const misfit = waveNumbers.find((waveNumber) => !fits(length, waveNumber, SLACK));
    if (misfit === undefined) return;
    throw new InputError(
      `The equation has a wave of number ${shown(misfit)} in ${AXIS_NAMES[axis]}, which does not fit the ` +
        `period ${shown(length)}. ${remedy(length, waveNumbers)}.`,
    );
  });
}

/** A wave's mode along each axis. */
export function modeOfWave({ vector }: Pick<Wave, "vector">, axes: readonly Axis[]): number[] {
  return axes.map(({ length }, axis) => Math.round(cyclesIn(length, vector[axis])));
}

/** Adds a wave to a series, which counts positions from the axes' origins. */
export function addWave(wave: Wave, axes: readonly Axis[], modes: Modes, series: Float64Array): void {
  const phase = axes.reduce((sum, { origin }, axis) => sum + wave.vector[axis] * origin, 0);
  const [re, im] = wave.kind === "cos"
    ? [Math.cos(phase), Math.sin(phase)]
    : [Math.sin(phase), -Math.cos(phase)];
  for (const sign of [1, -1]) {
    const mode = modeOfWave(wave, axes).map((own) => sign * own);
    if (mode.at(-1)! < 0) continue;
    const at = findRow(mode, seriesExtents(modes)) * seriesWidth(modes) + 2 * mode.at(-1)!;
    series[at] += re / 2;
    series[at + 1] += sign * im / 2;
  }
}

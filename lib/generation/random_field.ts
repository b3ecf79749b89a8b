// Random periodic fields. A draw is a list of waves, so that it does not depend on the number of points.
import type { Grid } from "../grids/axis.ts";
import { findRow, gridFft, type GridShape, pointCount, rowCount } from "../numerics/grid_fft.ts";
import type { Random } from "../numerics/random.ts";
import type { SineSeries } from "./protocol_types.ts";

/** The periods that a wave has along each axis. The last is never negative, since a wave holds its opposite. */
type Mode = readonly number[];

/** The wave 2 Re (re + i im) e^{ik·x}. */
export interface PlaneWave {
  readonly mode: Mode;
  re: number;
  im: number;
}

/** Beyond this many widths, a Gaussian spectrum is below 2e-8 of its peak. */
const WIDTHS_KEPT = 6;
/** A grid must hold this many widths of a spectrum, where it has fallen to 1% of its peak. */
export const WIDTHS_HELD = 3;

/** How many periods a wave of number 1 has along each axis: one along the shortest. */
function periodsPerWave(grid: Grid): number[] {
  const shortest = Math.min(...grid.map(({ length }) => length));
  return grid.map(({ length }) => length / shortest);
}

/** Whether a grid holds every wave whose number rounds to `wave`. */
export function holdsWave(grid: Grid, wave: number): boolean {
  return periodsPerWave(grid).every((periods, axis) =>
    2 * Math.floor((wave + 0.49) * periods) < grid[axis].points
  );
}

/** The modes whose wave number is at most `most`, with that number. */
function modesUpTo(most: number, grid: Grid): { mode: Mode; size: number }[] {
  const periods = periodsPerWave(grid);
  let modes: number[][] = [[]];
  for (const along of periods) {
    const reach = Math.floor(most * along);
    const numbers = Array.from({ length: 2 * reach + 1 }, (_, i) => i - reach);
    modes = modes.flatMap((mode) => numbers.map((number) => [...mode, number]));
  }
  return modes
    .filter((mode) => (mode.findLast((number) => number !== 0) ?? 0) > 0)
    .map((mode) => ({ mode, size: Math.hypot(...mode.map((number, axis) => number / periods[axis])) }))
    .filter(({ size }) => size <= most);
}

function drawMode(wave: number, grid: Grid, random: Random): Mode {
  // A line offers no choice of direction, and so takes no draw for it.
  if (grid.length === 1) return [wave];
  const ring = modesUpTo(wave + 0.5, grid).filter(({ size }) => size > wave - 0.5);
  return ring[random.integer(ring.length)].mode;
}

function drawSines({ terms, waveNumbers, amplitude }: SineSeries, grid: Grid, random: Random): PlaneWave[] {
  const waves = new Map<string, PlaneWave>();
  for (let term = 0; term < terms; term++) {
    const size = random.uniform(-amplitude, amplitude);
    const mode = drawMode(waveNumbers[random.integer(waveNumbers.length)], grid, random);
    const phase = random.uniform(0, 2 * Math.PI);
    const wave = waves.get(mode.join()) ?? { mode, re: 0, im: 0 };
    wave.re += size * Math.sin(phase) / 2;
    wave.im -= size * Math.cos(phase) / 2;
    waves.set(mode.join(), wave);
  }
  return [...waves.values()];
}

function drawSpectrum(width: number, spread: number, grid: Grid, random: Random): PlaneWave[] {
  const modes = modesUpTo(Math.max(1, WIDTHS_KEPT * width), grid);
  // Relative to the longest waves, so that a narrow spectrum does not underflow.
  const least = modes.reduce((least, { size }) => Math.min(least, size), Infinity);
  const sizes = modes.map(({ size }) => Math.exp((least ** 2 - size ** 2) / (2 * width ** 2)));
  const scale = spread / Math.sqrt(2 * sizes.reduce((sum, size) => sum + size ** 2, 0));
  return modes.map(({ mode }, i) => {
    const phase = random.uniform(0, 2 * Math.PI);
    return { mode, re: scale * sizes[i] * Math.cos(phase), im: scale * sizes[i] * Math.sin(phase) };
  });
}

function drawGaussianField(
  { exponent, corner, highest }: NonNullable<SineSeries["powerLaw"]>,
  spread: number,
  grid: Grid,
  random: Random,
): PlaneWave[] {
  const modes = modesUpTo(highest, grid);
  // Relative to a wave of number 1, so that a steep law does not underflow.
  const sizes = modes.map(({ size }) => (Math.hypot(size, corner) / Math.hypot(1, corner)) ** -exponent);
  // A wave has a mean square of 2 (re² + im²).
  const scale = spread / Math.sqrt(4 * sizes.reduce((sum, size) => sum + size ** 2, 0));
  return modes.map(({ mode }, i) => ({
    mode,
    re: scale * sizes[i] * random.normal(),
    im: scale * sizes[i] * random.normal(),
  }));
}

/** The waves of one field, before any limit on their sum. */
export function drawWaves(series: SineSeries, grid: Grid, random: Random): PlaneWave[] {
  if (series.powerLaw) return drawGaussianField(series.powerLaw, series.amplitude, grid, random);
  if (series.width === undefined) return drawSines(series, grid, random);
  return drawSpectrum(series.width, series.amplitude, grid, random);
}

/** The sum of `mean` and those waves that a grid of this shape can hold. */
export function sumOfWaves(waves: readonly PlaneWave[], mean: number, shape: GridShape): Float64Array {
  const held = waves.filter(({ mode }) => mode.every((number, axis) => 2 * Math.abs(number) < shape[axis]));
  const width = 2 * held.reduce((most, { mode }) => Math.max(most, mode.at(-1)!), 0) + 2;
  const spectrum = new Float64Array(rowCount(shape) * width);
  function add(mode: Mode, re: number, im: number): void {
    const place = findRow(mode, shape) * width + 2 * mode.at(-1)!;
    spectrum[place] += re;
    spectrum[place + 1] += im;
  }
  spectrum[0] = mean;
  for (const { mode, re, im } of held) {
    add(mode, re, im);
    // The first column holds a wave's opposite too.
    if (mode.at(-1) === 0) add(mode.map((number) => -number), re, -im);
  }
  const field = new Float64Array(pointCount(shape));
  gridFft(shape).inverse(spectrum, field);
  return field;
}

/** The least and greatest value of a sum of waves up to number `highest`, read off a fine grid of its own. */
export function findExtremes(waves: readonly PlaneWave[], highest: number, grid: Grid): [number, number] {
  const [fewest, pointsPerPeriod] = grid.length === 1 ? [256, 32] : [32, 8];
  const shape = periodsPerWave(grid).map((periods) =>
    Math.max(fewest, 2 ** Math.ceil(Math.log2(pointsPerPeriod * highest * periods)))
  );
  const values = sumOfWaves(waves, 0, shape);
  return [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
}

/** The highest wave number that matters in a series. */
export function highestWave({ width, waveNumbers, powerLaw }: SineSeries): number {
  if (powerLaw) return powerLaw.highest;
  return width === undefined ? waveNumbers.reduce((a, b) => Math.max(a, b)) : Math.ceil(WIDTHS_HELD * width);
}

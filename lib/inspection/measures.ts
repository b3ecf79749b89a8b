// Small measurements that inspection and pilot solves share.
import { fieldOf, fieldSize, type Trajectory } from "../grids/trajectory.ts";
import { spectrumSize } from "../numerics/fft.ts";
import { gridFft, type GridShape, gridSpectrumSize, pointCount } from "../numerics/grid_fft.ts";
import { mean, standardDeviation } from "../numerics/statistics.ts";

/** A component this much smaller than another holds only rounding errors. */
const NEGLIGIBLE = 1e-12;
/** Where the highest quarter of the wave numbers begins, in periods a point. The highest is 0.5. */
const TAIL_START = 0.375;

/** At most `count` indices below `total`, spread evenly. */
export function spread(total: number, count: number): number[] {
  const taken = Math.min(total, count);
  return Array.from({ length: taken }, (_, i) => Math.floor((i + 0.5) * total / taken));
}

/** How many trajectories stand for the rest, where a measure is a median or a vote. */
export const EXAMINED = 8;

/** Up to that many trajectories, spread evenly over the list. */
export function chooseExamined(trajectories: readonly Trajectory[]): Trajectory[] {
  return spread(trajectories.length, EXAMINED).map((n) => trajectories[n]);
}

/** Up to `most` frames from `first` on, spread evenly; fewer where frames are large. */
export function examinedFrames(trajectory: Trajectory, most: number, first = 0): number[] {
  const count = Math.max(4, Math.min(most, Math.floor(1024 * most / fieldSize(trajectory))));
  return spread(trajectory.frames - first, count).map((frame) => first + frame);
}

/** The unit in which to measure each component: its standard deviation, or if it is constant, its size. */
export function measureSpreads(trajectory: Trajectory): number[] {
  const frames = examinedFrames(trajectory, 16);
  const spreads = trajectory.components.map((_, component) => {
    const fields = frames.map((frame) => fieldOf(trajectory, frame, component));
    const means = fields.map(mean);
    const within = mean(fields.map((field) => standardDeviation(field) ** 2));
    const deviation = Math.sqrt(within + standardDeviation(means) ** 2);
    const size = Math.abs(mean(means));
    return deviation > 1e-6 * size ? deviation : size;
  });
  const largest = Math.max(...spreads) || 1;
  return spreads.map((own) => own > NEGLIGIBLE * largest ? own : largest);
}

/** The root mean square of a frame, or of the difference of two, with each component in its own unit. */
export function frameDistance(units: readonly number[], a: Float64Array, b?: Float64Array): number {
  const size = a.length / units.length;
  let sum = 0;
  units.forEach((unit, component) => {
    for (let i = component * size; i < (component + 1) * size; i++) {
      sum += ((a[i] - (b?.[i] ?? 0)) / unit) ** 2;
    }
  });
  return Math.sqrt(sum / a.length);
}

/** The whole spectrum of one field. */
export function computeSpectrum(field: Float64Array, shape: GridShape): Float64Array {
  const spectrum = new Float64Array(gridSpectrumSize(shape));
  gridFft(shape).forward(field, spectrum);
  return spectrum;
}

/** The squared size of each mode of a spectrum. White noise of variance v gives v / points in each. */
export function modePowers(spectrum: Float64Array): Float64Array {
  return new Float64Array(spectrum.length / 2).map((_, i) => spectrum[2 * i] ** 2 + spectrum[2 * i + 1] ** 2);
}

/** For each mode of a spectrum, what `measure` makes of its periods per point, from 0 to ½, along each axis. */
export function modeFineness(shape: GridShape, measure: (...periods: number[]) => number): Float64Array {
  // A spectrum holds negative modes too, along all but its last axis.
  const counts = shape.with(-1, spectrumSize(shape.at(-1)!) / 2);
  const periods = shape.map(() => 0);
  return new Float64Array(pointCount(counts)).map((_, place) => {
    for (let axis = shape.length - 1; axis >= 0; axis--) {
      const mode = place % counts[axis];
      periods[axis] = Math.min(mode, shape[axis] - mode) / shape[axis];
      place = Math.floor(place / counts[axis]);
    }
    return measure(...periods);
  });
}

/** The share of a field's amplitude in the highest quarter of the wave numbers, beyond what `noise` explains. */
export function measureTail(field: Float64Array, shape: GridShape, noise = 0): number {
  const powers = modePowers(computeSpectrum(field, shape));
  const fineness = modeFineness(shape, Math.max);
  let all = 0;
  let tail = 0;
  let modes = 0;
  for (let i = 1; i < powers.length; i++) {
    all += powers[i];
    if (fineness[i] <= TAIL_START) continue;
    tail += powers[i];
    modes++;
  }
  // The worst of many frames has more than the average noise, the more so the fewer its modes.
  const explained = (2 * modes + 6 * Math.sqrt(modes) + 6) * noise ** 2 / field.length;
  // A frame that has decayed to its mean holds only rounding errors.
  return tail > explained ? Math.sqrt((tail - explained) / Math.max(all, 1e-6 * powers[0])) : 0;
}

// Noise is what is white in space and in time, and lies everywhere. Under-resolved data fails one of the three:
// its spectrum still falls, or its fine structure lasts from frame to frame, or that sits in a few fronts.
import { shapeOf } from "../grids/axis.ts";
import { fieldOf, type Trajectory } from "../grids/trajectory.ts";
import { gridFft, type GridShape } from "../numerics/grid_fft.ts";
import { mean, median } from "../numerics/statistics.ts";
import { differenceWeights } from "../numerics/vectors.ts";
import {
  chooseExamined,
  computeSpectrum,
  examinedFrames,
  measureSpreads,
  modeFineness,
  modePowers,
} from "./measures.ts";

/** Noise beyond this share of the spread could hide anything, and so excuses nothing. */
export const MAX_NOISE = 0.25;
/** A residual of up to this many times the effect of the noise is put down to that noise. */
export const NOISE_ALLOWANCE = 1.5;
/** Noise under this share of the spread is no more than the rounding of float32. */
const LEAST_NOISE = 1e-6;
/** The median size of a standard normal number. */
export const MEDIAN_SIZE = 0.6745;
/** A shorter line has too few modes to show whether its spectrum is flat. */
const FEWEST_POINTS = 12;
/** A spectrum is flat if its second finest quarter has up to this many times the power of its finest. */
const MOST_FLAT_RATIO = 1.5;
/** Noise is as rough under differences in time of any order. Structure that lasts is this much rougher under lower ones. */
const LASTING_RATIO = 1.6;
/** Two measures of the floor agree if they are within this share. */
const SAME_FLOOR = 0.15;
/** The floor comes from a few fronts, and not from noise, if the typical roughness is under this share of it. */
const FRONT_SHARE = { ifWhiteInTime: 0.2, otherwise: 0.6 };

/** The weights of a difference of some order, scaled so that white noise keeps its size. */
function unitDifference(order: number): number[] {
  const weights = [...differenceWeights(order)];
  const norm = Math.hypot(...weights);
  return weights.map((weight) => weight / norm);
}

function timeDifferences(trajectory: Trajectory, component: number, order: number): Float64Array[] {
  const weights = unitDifference(order);
  return examinedFrames(trajectory, 32, order).map((last) => {
    const fields = weights.map((_, k) => fieldOf(trajectory, last - k, component));
    return fields[0].map((_, i) => weights.reduce((sum, weight, k) => sum + weight * fields[k][i], 0));
  });
}

/** The size of white noise that would give the fields' finest modes their power, if their spectrum is flat. */
function measureFloor(fields: readonly Float64Array[], shape: GridShape): number {
  const fineness = modeFineness(shape, Math.hypot);
  const finestFirst = [...fineness.keys()].sort((a, b) => fineness[b] - fineness[a]);
  const quarter = Math.floor(finestFirst.length / 4);
  const spectra = fields.map((field) => modePowers(computeSpectrum(field, shape)));
  const [finest, next] = [0, quarter].map((start) => {
    const modes = finestFirst.slice(start, start + quarter);
    return mean(spectra.map((powers) => mean(modes.map((mode) => powers[mode]))));
  });
  const chance = 5 / Math.sqrt(quarter * fields.length);
  return next <= (MOST_FLAT_RATIO + chance) * finest ? Math.sqrt(finest * fields[0].length) : 0;
}

/** The size of white noise that would make the fields as rough as they are at a typical point. */
function measureRoughness(fields: readonly Float64Array[], points: number): number {
  const weights = unitDifference(8);
  return median(fields.map((field) =>
    median(field.map((_, i) => {
      const line = i - i % points;
      return Math.abs(weights.reduce((sum, weight, k) => sum + weight * field[line + (i + k) % points], 0));
    }))
  )) / MEDIAN_SIZE;
}

function measureComponentNoise(trajectory: Trajectory, component: number): number {
  const shape = shapeOf(trajectory.axes);
  const points = shape.at(-1)!;
  if (points < FEWEST_POINTS) return 0;
  // Differences in time leave noise as it is, and take out what changes smoothly.
  const order = Math.min(trajectory.frames - 1, trajectory.frames < 24 ? 2 : 6);
  const changes = timeDifferences(trajectory, component, order);
  const floor = measureFloor(changes, shape);
  if (floor === 0) return 0;
  const slower = timeDifferences(trajectory, component, Math.floor(order / 3));
  const roughness = measureRoughness(changes, points);
  if (measureRoughness(slower, points) > LASTING_RATIO * roughness) return 0;
  // A front raises the floor, but not the roughness elsewhere. Uneven noise does so too, but is white in time.
  const whiteInTime = Math.abs(measureFloor(slower, shape) - floor) < SAME_FLOOR * floor;
  return roughness < (whiteInTime ? FRONT_SHARE.ifWhiteInTime : FRONT_SHARE.otherwise) * floor
    ? roughness
    : floor;
}

/** The standard deviation of the noise in each component, in its own units: 0 where none shows, or over `most`. */
export function measureNoiseLevels(trajectory: Trajectory, most = MAX_NOISE): number[] {
  return measureSpreads(trajectory).map((spread, component) => {
    const level = measureComponentNoise(trajectory, component);
    return level > LEAST_NOISE * spread && level <= most * spread ? level : 0;
  });
}

/** The white noise in some trajectories, as a share of their spread: 0 if none shows. It reads up to 8 of them. */
export function measureNoise(trajectories: readonly Trajectory[]): number {
  return median(
    chooseExamined(trajectories).map((trajectory) => {
      const spreads = measureSpreads(trajectory);
      return Math.sqrt(
        mean(measureNoiseLevels(trajectory, Infinity).map((level, i) => (level / spreads[i]) ** 2)),
      );
    }),
  );
}

/** A field without the fine modes in which noise prevails, and the size of the noise that is left in it. */
export function denoise(
  field: Float64Array,
  shape: GridShape,
  level: number,
): { field: Float64Array; left: number } {
  if (level === 0) return { field, left: 0 };
  const spectrum = computeSpectrum(field, shape);
  const powers = modePowers(spectrum);
  const fineness = modeFineness(shape, Math.hypot);
  const coarsestFirst = [...fineness.keys()].sort((a, b) => fineness[a] - fineness[b]);
  // Mallows' rule: keeping a mode pays where it has over twice the power of the noise.
  let gain = 0;
  let best = { gain: -Infinity, modes: 0 };
  coarsestFirst.forEach((mode, i) => {
    if (i > 0) gain += powers[mode] - 2 * level ** 2 / field.length;
    const endsRing = fineness[mode] !== fineness[coarsestFirst[i + 1]];
    if (endsRing && gain > best.gain) best = { gain, modes: i + 1 };
  });
  for (const mode of coarsestFirst.slice(best.modes)) spectrum.fill(0, 2 * mode, 2 * mode + 2);
  const smooth = new Float64Array(field.length);
  gridFft(shape).inverse(spectrum, smooth);
  // What was dropped of the signal is about as large as the noise of a few more modes.
  return { field: smooth, left: level * Math.sqrt(Math.min(1, (best.modes + 4) / powers.length)) };
}

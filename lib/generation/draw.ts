import { findBurgersForm } from "../equations/burgers.ts";
import type { Equation } from "../equations/equation.ts";
import { AXIS_NAMES, type Grid, positionsOf, shapeOf } from "../grids/axis.ts";
import type { Layout } from "../grids/trajectory.ts";
import { pointCount } from "../numerics/grid_fft.ts";
import { Random } from "../numerics/random.ts";
import { standardDeviation } from "../numerics/statistics.ts";
import { type Problem, requireFinite } from "../solvers/problem.ts";
import { requireKnownKeys } from "../support/checks.ts";
import { InputError } from "../support/errors.ts";
import { foldValues, unfoldedGrid } from "../grids/unfold.ts";
import { obeyConstraints } from "./constrained_start.ts";
import { evenField, mirroredField } from "./mirrored_field.ts";
import { protocolLayout } from "./protocol_layout.ts";
import type { Protocol, SineSeries } from "./protocol_types.ts";
import { drawWaves, findExtremes, highestWave, type PlaneWave, sumOfWaves } from "./random_field.ts";

/** The parts of a data set. No two share a random stream. */
export type Split = "train" | "valid" | "test";

/** Gives u at the grid points `x` of a period `length`. Drawing from `random` keeps the data reproducible. */
export type InitialCondition = (x: Float64Array, length: number, random: Random) => ArrayLike<number>;

/**
 * An `InitialCondition` for any equation. `x`, `y` and `z` hold the position of every grid point; an axis that
 * the equation lacks is zero, and so is its period. It gives each component by name, or all of them one after the other.
 * `generate` always passes `z` and `zLength`; a caller of your own may leave them out.
 */
export type InitialFields = (
  x: Float64Array,
  length: number,
  random: Random,
  y: Float64Array,
  yLength: number,
  z?: Float64Array,
  zLength?: number,
) => ArrayLike<number> | Readonly<Record<string, ArrayLike<number>>>;

/** A patch's edge is one over this many standard deviations wide. */
const PATCH_SHARPNESS = 4;

function scaled(waves: readonly PlaneWave[], factor: number): PlaneWave[] {
  return waves.map(({ mode, re, im }) => ({ mode, re: factor * re, im: factor * im }));
}

/** The waves of one component, kept within the series' limit or turned from log φ into u. */
function drawVariation(equation: Equation, series: SineSeries, grid: Grid, random: Random): PlaneWave[] {
  const { limit, logHeatRange } = series;
  const waves = drawWaves(series, grid, random);
  if (limit === undefined && logHeatRange === undefined) return waves;
  const [low, high] = findExtremes(waves, highestWave(series), grid);
  if (logHeatRange === undefined) return scaled(waves, Math.min(1, limit! / Math.max(high, -low)));
  const { viscosity, steepening } = findBurgersForm(equation.system)!;
  const slopes = waves.map(({ mode, re, im }) => {
    const wave = 2 * Math.PI * mode[0] / grid[0].length;
    return { mode, re: -im * wave, im: re * wave };
  });
  return scaled(slopes, -2 * viscosity / steepening * logHeatRange / (high - low));
}

/** Smooth patches, on the unfolded grid, where a random field is `level` standard deviations above its mean. */
function drawPatches(series: SineSeries, level: number, axes: Grid, random: Random): Float64Array {
  const grid = unfoldedGrid(axes);
  const field = evenField(sumOfWaves(drawWaves(series, grid, random), 0, shapeOf(grid)), axes);
  const spread = standardDeviation(field);
  return field.map((value) => series.amplitude / (1 + Math.exp(PATCH_SHARPNESS * (level - value / spread))));
}

function drawFields(
  equation: Equation,
  series: SineSeries,
  { axes, components }: Layout,
  random: Random,
): Float64Array[] {
  const grid = unfoldedGrid(axes);
  const patches = series.patches === undefined
    ? undefined
    : drawPatches(series, series.patches, axes, random);
  const { order = components } = series;
  const fields = order.map((name) => {
    const { offset = series.offset, scale = 1 } = series.components?.[name] ?? {};
    const field = patches?.map((height) => offset + scale * height) ??
      sumOfWaves(scaled(drawVariation(equation, series, grid, random), scale), offset, shapeOf(grid));
    return mirroredField(field, axes, name);
  });
  return obeyConstraints(equation.system, components.map((name) => fields[order.indexOf(name)]), grid)
    .map((field, i) => foldValues(field, { axes, components: [components[i]] }));
}

function isList(value: unknown): value is ArrayLike<number> {
  return typeof value === "object" && typeof (value as ArrayLike<number>)?.length === "number";
}

function customFields(
  custom: InitialFields,
  components: readonly string[],
  grid: Grid,
  random: Random,
): ArrayLike<number>[] {
  const size = pointCount(shapeOf(grid));
  const [x, y, z] = AXIS_NAMES.map((_, axis) => {
    const along = grid[axis] ? positionsOf(grid[axis]) : Float64Array.of(0);
    const stride = pointCount(shapeOf(grid.slice(axis + 1)));
    return new Float64Array(size).map((_, i) => along[Math.floor(i / stride) % along.length]);
  });
  const [length, yLength = 0, zLength = 0] = grid.map(({ length }) => length);
  const result = custom(x, length, random, y, yLength, z, zLength);
  if (isList(result)) {
    if (result.length === components.length * size) return [result];
  } else if (typeof result === "object" && result !== null) {
    requireKnownKeys("What initial returns", result, components);
    const fields = components.map((name) => result[name]);
    if (fields.every((field) => isList(field) && field.length === size)) return fields;
  }
  const what = components.length === 1 ? "an array" : `{ ${components.join(", ")} }, each an array`;
  throw new InputError(`initial must return ${what} with one value for each of the ${size} points in x.`);
}

/** The problem behind one trajectory. It depends on the seed, the split and the index, and on no other draw. */
export function drawProblem(
  equation: Equation,
  protocol: Protocol,
  key: { seed: number; split: Split | "pilot"; index: number },
  custom?: InitialFields,
  { axes }: Layout = protocolLayout(equation, protocol),
): Problem {
  const { components } = equation.system;
  const frames = protocol.solvedFrames;
  const random = new Random(key.seed, key.split, key.index);
  const stretch = 1 + protocol.lengthJitter * random.uniform(-1, 1);
  const grid = axes.map((axis) => ({
    ...axis,
    length: stretch * axis.length,
    origin: stretch * axis.origin,
  }));
  const layout = { axes: grid, components };
  const dt = protocol.duration * (1 + protocol.durationJitter * random.uniform(-1, 1)) / (frames - 1);
  const fields = custom
    ? customFields(custom, components, grid, random)
    : drawFields(equation, protocol.initial, layout, random);
  const values = fields.flatMap((field) => Array.from(field));
  values.forEach((value, place) => Number.isFinite(value) || requireFinite(`initial[${place}]`, value));
  return { ...layout, initial: Float64Array.from(values), dt, frames, startTime: 0 };
}

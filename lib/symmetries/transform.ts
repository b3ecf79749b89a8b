import { AXIS_NAMES, type Grid, positionsOf, shapeOf } from "../grids/axis.ts";
import { frameOf, frameSize, requirePeriodicAxes, type Trajectory } from "../grids/trajectory.ts";
import { type Interpolation, shiftFields } from "../interpolators/interpolator.ts";
import { requireKnownKeys } from "../support/checks.ts";
import { InputError } from "../support/errors.ts";
import { isWhole } from "./periods.ts";
import { fieldMapOf, restrictMap } from "./point_map.ts";
import type { Carrier, FrameMap, PointMap } from "./symmetry.ts";

/** Where an axis of the image comes from, and the factor on it. */
interface AxisSource {
  readonly axis: number;
  readonly scale: number;
}

function requireFinite(name: string, value: number, nonzero = false): number {
  if (Number.isFinite(value) && !(nonzero && value === 0)) return value;
  throw new InputError(
    `The map's ${name} must be a finite number${nonzero ? " other than 0" : ""}, but is ${value}. ` +
      "Check the map, or take a smaller parameter.",
  );
}

function sourcesOf(space: readonly number[], dimensions: number): AxisSource[] {
  if (space.length !== dimensions ** 2) {
    throw new InputError(
      `The map acts in ${Math.sqrt(space.length)}D, but the data is ${dimensions}D. ` +
        "Take a symmetry of the data's own equation.",
    );
  }
  const rows = Array.from(
    { length: dimensions },
    (_, i) => space.slice(i * dimensions, (i + 1) * dimensions),
  );
  const sources = rows.map((row) => {
    const axis = Math.max(0, row.findIndex((entry) => entry !== 0));
    return { axis, scale: requireFinite("spaceScale", row[axis], true) };
  });
  const entries = space.filter((entry) => entry !== 0).length;
  if (entries === dimensions && new Set(sources.map(({ axis }) => axis)).size === dimensions) return sources;
  throw new InputError(
    "The map must take each axis to one axis: no other turn or shear keeps a periodic grid.",
  );
}

/** For each point of the image, the point that it comes from. Mirrors are about an axis's first point. */
function sourcePoints(grid: Grid, sources: readonly AxisSource[]): Int32Array {
  const places = sources.reduce((outer: number[], { axis, scale }) => {
    const { points } = grid[axis];
    const stride = grid[axis + 1]?.points ?? 1;
    const steps = Array.from({ length: points }, (_, j) => stride * (scale < 0 && j > 0 ? points - j : j));
    return outer.flatMap((start) => steps.map((step) => start + step));
  }, [0]);
  return Int32Array.from(places);
}

/** Refuses a carrier whose phase is not periodic on a grid. */
export function requirePeriodic({ waveVector }: Carrier, grid: Grid): void {
  grid.forEach(({ length }, axis) => {
    const waves = waveVector[axis] * length / (2 * Math.PI);
    if (isWhole(waves)) return;
    throw new InputError(
      `The boost's phase must be periodic, but it turns ${+waves.toPrecision(7)} times along ${
        AXIS_NAMES[axis]
      }. ` +
        "Take a whole multiple of the symmetry's quantum(trajectory), and boost before scaling.",
    );
  });
}

/** What multiplies a frame by a carrier, in place. */
function modulator(carrier: Carrier, grid: Grid): (frame: Float64Array) => void {
  requirePeriodic(carrier, grid);
  const angles = grid.reduce((outer: number[], axis, i) => {
    const own = [...positionsOf(axis)].map((position) => carrier.waveVector[i] * position);
    return outer.flatMap((start) => own.map((angle) => start + angle));
  }, [0]);
  const cosines = angles.map(Math.cos);
  const sines = angles.map(Math.sin);
  return (frame) => {
    const real = frame.subarray(carrier.real * angles.length);
    const imaginary = frame.subarray(carrier.imaginary * angles.length);
    for (let j = 0; j < angles.length; j++) {
      const before = real[j];
      real[j] = before * cosines[j] - imaginary[j] * sines[j];
      imaginary[j] = before * sines[j] + imaginary[j] * cosines[j];
    }
  };
}

/** Writes a frame's image, all but its shift, to `to`. */
function arrange(
  from: Float64Array,
  { matrix, offset }: FrameMap,
  places: Int32Array,
  to: Float64Array,
): void {
  const size = places.length;
  offset.forEach((added, row) => {
    const image = to.subarray(row * size, (row + 1) * size).fill(requireFinite("offset", added));
    for (let column = 0; column < offset.length; column++) {
      const gain = requireFinite("gain", matrix[row * offset.length + column]);
      if (gain === 0) continue;
      for (let j = 0; j < size; j++) image[j] += gain * from[column * size + places[j]];
    }
  });
}

/**
 * The image of a trajectory under a map, on a grid with as many points. Each axis's length and origin are
 * scaled, a map that swaps the axes swaps the grid's, and one that reverses time reverses the frames.
 */
export function transform(
  trajectory: Trajectory,
  map: PointMap,
  options: { interpolation?: Interpolation } = {},
): Trajectory {
  requireKnownKeys("transform", options, ["interpolation"]);
  requirePeriodicAxes("transform", trajectory);
  const { frames, dt, startTime } = trajectory;
  const grid = trajectory.axes;
  const { components } = trajectory;
  const field = fieldMapOf(restrictMap(map, components), grid.length, components.length);
  const sources = sourcesOf(field.space, grid.length);
  const image = sources.map(({ axis, scale }) => {
    const { points, length, origin } = grid[axis];
    return { points, length: Math.abs(scale) * length, origin: Math.abs(scale) * origin };
  });
  const reversed = requireFinite("timeScale", map.timeScale, true) < 0;
  const sourceOf = (frame: number): number => reversed ? frames - 1 - frame : frame;
  const timeOf = (frame: number): number => startTime + sourceOf(frame) * dt;
  const frameMaps = Array.from({ length: frames }, (_, frame) => field.at(timeOf(frame)));

  const places = sourcePoints(grid, sources);
  const modulators = field.carriers.map((carrier) => modulator(carrier, grid));
  const modulated = new Float64Array(frameSize(trajectory));
  const arranged = new Float64Array(frames * modulated.length);
  frameMaps.forEach((frameMap, frame) => {
    modulated.set(frameOf(trajectory, sourceOf(frame)));
    for (const modulate of modulators) modulate(modulated);
    arrange(modulated, frameMap, places, arranged.subarray(frame * modulated.length));
  });
  const cellsOf = (place: number, axis: number): number => {
    const { points, length, origin } = image[axis];
    const shift = requireFinite("shift", frameMaps[Math.floor(place / components.length)].shift[axis]);
    // The frames are mirrored about the first point, where the map mirrors about 0.
    return (shift - (sources[axis].scale < 0 ? 2 * origin : 0)) * points / length;
  };
  return {
    values: shiftFields(arranged, shapeOf(image), cellsOf, options.interpolation ?? "fourier"),
    frames,
    axes: image,
    components,
    dt: Math.abs(map.timeScale) * dt,
    startTime: map.timeScale * timeOf(0) + requireFinite("timeShift", map.timeShift),
  };
}

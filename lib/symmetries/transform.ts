// Applies moves to the values of a window.
import { AXIS_NAMES, type Grid, positionsOf, shapeOf } from "../grids/axis.ts";
import { frameOf, frameSize, requirePeriodicAxes, type Trajectory } from "../grids/trajectory.ts";
import { type Interpolation, shiftFields } from "../interpolators/interpolator.ts";
import { pointCount } from "../numerics/grid_fft.ts";
import { InputError } from "../support/errors.ts";
import { type AxisMove, cellsShifted, makeMove, type Move, moveGrid, sourceFrame } from "./move.ts";
import { isWhole } from "./periods.ts";
import type { Carrier, FrameMap, PointMap } from "./symmetry.ts";

/** For each point of the image, the point that it comes from. Mirrors are about an axis's first point. */
function sourcePoints(grid: Grid, axes: readonly AxisMove[]): Int32Array {
  const places = axes.reduce((outer: number[], { from, scale }) => {
    const { points } = grid[from];
    const stride = pointCount(shapeOf(grid).slice(from + 1));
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
    const image = to.subarray(row * size, (row + 1) * size).fill(added);
    for (let column = 0; column < offset.length; column++) {
      const gain = matrix[row * offset.length + column];
      if (gain === 0) continue;
      for (let j = 0; j < size; j++) image[j] += gain * from[column * size + places[j]];
    }
  });
}

/**
 * The static fields of a window's image. They are carried along in space, which makes sense only if the move
 * shifts every frame alike.
 */
function moveGiven(
  window: Trajectory,
  move: Move,
  places: Int32Array,
  interpolation: Interpolation,
): Float64Array[] {
  const image = moveGrid(window.axes, move);
  const [first] = move.frames;
  return window.given!.map(({ name, kind }, place) => {
    const values = window.givenValues![place];
    if (kind === "parameter") return values;
    if (move.frames.some(({ shift }) => shift.some((distance, axis) => distance !== first.shift[axis]))) {
      throw new InputError(
        `The map would make the static field ${name} travel. Leave boosts out of the symmetries.`,
      );
    }
    const cells = (_: number, axis: number): number => cellsShifted(move, image, first, axis);
    return shiftFields(
      Float64Array.from(places, (from) => values[from]),
      shapeOf(image),
      cells,
      interpolation,
    );
  });
}

/** The image of a periodic window under a move that was made for it. */
export function applyMove(
  window: Trajectory,
  move: Move,
  interpolation: Interpolation = "fourier",
): Trajectory {
  const { frames, dt, startTime, components } = window;
  const axes = moveGrid(window.axes, move);
  const places = sourcePoints(window.axes, move.axes);
  const modulators = move.carriers.map((carrier) => modulator(carrier, window.axes));
  const modulated = new Float64Array(frameSize(window));
  const arranged = new Float64Array(frames * modulated.length);
  for (let frame = 0; frame < frames; frame++) {
    const source = sourceFrame(move, frame);
    modulated.set(frameOf(window, source));
    for (const modulate of modulators) modulate(modulated);
    arrange(modulated, move.frames[source], places, arranged.subarray(frame * modulated.length));
  }
  const cells = (field: number, axis: number): number =>
    cellsShifted(move, axes, move.frames[sourceFrame(move, Math.floor(field / components.length))], axis);
  return {
    ...window,
    axes,
    values: shiftFields(arranged, shapeOf(axes), cells, interpolation),
    dt: Math.abs(move.time.scale) * dt,
    startTime: move.time.scale * (startTime + sourceFrame(move, 0) * dt) + move.time.shift,
    ...window.given && { givenValues: moveGiven(window, move, places, interpolation) },
  };
}

/** The image of a periodic trajectory under a map. */
export function transform(trajectory: Trajectory, map: PointMap, interpolation?: Interpolation): Trajectory {
  requirePeriodicAxes("transform", trajectory);
  return applyMove(trajectory, makeMove(map, trajectory), interpolation);
}

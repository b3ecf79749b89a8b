// Applies moves to the values of a window.
import { type Axis, AXIS_NAMES, type Grid, positionsOf, shapeOf } from "../grids/axis.ts";
import { fieldSize, frameOf, frameSize, requirePeriodicAxes, type Trajectory } from "../grids/trajectory.ts";
import { type Interpolation, shiftFields } from "../interpolators/interpolator.ts";
import { pointCount } from "../numerics/grid_fft.ts";
import { InputError } from "../support/errors.ts";
import { type AxisMove, cellsShifted, makeMove, type Move, moveGrid, sourceFrame } from "./move.ts";
import { isWhole } from "./periods.ts";
import type { Carrier, FrameMap, PointMap } from "./symmetry.ts";

/** For each row of an axis's image, the row that it comes from. A periodic axis is mirrored about its first point. */
function sourceRows({ points, bounded }: Axis, { scale, rows }: AxisMove, field: number): number[] {
  const last = points - 1;
  return Array.from({ length: points }, (_, j) => {
    if (scale > 0) return j;
    if (!bounded) return (points - j) % points;
    return Math.max(0, Math.min(last, last + (rows?.[field]?.offset ?? 0) - j));
  });
}

/** For each point of a field's image, the point that it comes from. Fields differ only on a staggered grid. */
function sourcePoints(grid: Grid, axes: readonly AxisMove[], field: number): Int32Array {
  return axes.reduce((outer, move) => {
    const stride = pointCount(shapeOf(grid).slice(move.from + 1));
    const rows = sourceRows(grid[move.from], move, field);
    return new Int32Array(outer.length * rows.length).map((_, at) =>
      outer[Math.floor(at / rows.length)] + stride * rows[at % rows.length]
    );
  }, Int32Array.of(0));
}

/** Where a mirror lacks the row of a stored wall, gives the image the window's own, which the move keeps. */
function restoreWalls(window: Trajectory, move: Move, image: Float64Array): void {
  const shape = shapeOf(window.axes);
  const count = window.components.length;
  const size = pointCount(shape);
  move.axes.forEach(({ rows = [] }, to) => {
    const inner = pointCount(shape.slice(to + 1));
    for (let field = 0; field < image.length / size; field++) {
      const component = field % count;
      const source = move.frames[0].matrix.slice(component * count).findIndex((weight) => weight !== 0);
      if (!rows[source]?.keepsWall || rows[source].offset === 0) continue;
      const first = field * size + (rows[source].offset > 0 ? 0 : shape[to] - 1) * inner;
      for (let at = first; at < (field + 1) * size; at += shape[to] * inner) {
        image.set(window.values.subarray(at, at + inner), at);
      }
    }
  });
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

/** Writes the image of some fields, all but its shift, to `to`. `places` has the source points of each field. */
function arrange(
  from: Float64Array,
  { matrix, offset }: Pick<FrameMap, "matrix" | "offset">,
  places: readonly Int32Array[],
  to: Float64Array,
): void {
  const size = places[0].length;
  offset.forEach((added, row) => {
    const image = to.subarray(row * size, (row + 1) * size).fill(added);
    places.forEach((points, column) => {
      const gain = matrix[row * offset.length + column];
      if (gain !== 0) { for (let j = 0; j < size; j++) image[j] += gain * from[column * size + points[j]]; }
    });
  });
}

/** The static fields and parameters of a window's image. A static field cannot follow a move that makes frames travel. */
function moveGiven(window: Trajectory, move: Move, shift: Shifter): Float64Array[] {
  const { given = [], givenValues = [], components } = window;
  const size = fieldSize(window);
  const statics = given.filter(({ kind }) => kind === "static");
  const [first] = move.frames;
  if (
    statics.length > 0 &&
    move.frames.some(({ shift }) => shift.some((distance, axis) => distance !== first.shift[axis]))
  ) {
    throw new InputError(
      `The map would make the static field ${statics[0].name} travel. Leave boosts out of the symmetries.`,
    );
  }
  // A parameter is a field that is the same everywhere, and needs only one point if all are.
  const points = statics.length > 0 ? size : 1;
  const stacked = new Float64Array(given.length * points);
  const places = given.map((field, place) => {
    if (field.kind === "parameter") {
      stacked[place * points] = givenValues[place][0];
      return new Int32Array(points);
    }
    stacked.set(givenValues[place], place * points);
    return sourcePoints(window.axes, move.axes, components.length + statics.indexOf(field));
  });
  const arranged = new Float64Array(stacked.length);
  arrange(stacked, move.given!, places, arranged);
  return given.map(({ kind }, place) =>
    kind === "parameter"
      ? arranged.slice(place * points, place * points + 1)
      : shift(arranged.subarray(place * size, (place + 1) * size), () => first)
  );
}

/** Shifts stacked fields on the image's grid, each as its frame's map says. */
type Shifter = (fields: Float64Array, frameMapOf: (field: number) => FrameMap) => Float64Array;

/** The image of an unfolded window under a move that was made for it. */
export function applyMove(
  window: Trajectory,
  move: Move,
  interpolation: Interpolation = "fourier",
): Trajectory {
  const { frames, dt, startTime, components } = window;
  const axes = moveGrid(window.axes, move);
  const staggered = move.axes.some(({ rows }) => rows);
  const shared = sourcePoints(window.axes, move.axes, 0);
  const places = components.map((_, field) =>
    staggered ? sourcePoints(window.axes, move.axes, field) : shared
  );
  const modulators = move.carriers.map((carrier) => modulator(carrier, window.axes));
  const modulated = new Float64Array(frameSize(window));
  const arranged = new Float64Array(frames * modulated.length);
  for (let frame = 0; frame < frames; frame++) {
    const source = sourceFrame(move, frame);
    modulated.set(frameOf(window, source));
    for (const modulate of modulators) modulate(modulated);
    arrange(modulated, move.frames[source], places, arranged.subarray(frame * modulated.length));
  }
  const shift: Shifter = (fields, frameMapOf) =>
    shiftFields(
      fields,
      shapeOf(axes),
      (field, axis) => cellsShifted(move, axes, frameMapOf(field), axis),
      move.monotone ? "monotone" : interpolation,
    );
  const values = shift(
    arranged,
    (field) => move.frames[sourceFrame(move, Math.floor(field / components.length))],
  );
  restoreWalls(window, move, values);
  return {
    ...window,
    axes,
    values,
    dt: Math.abs(move.time.scale) * dt,
    startTime: move.time.scale * (startTime + sourceFrame(move, 0) * dt) + move.time.shift,
    ...window.given && { givenValues: moveGiven(window, move, shift) },
  };
}

/** The image of a trajectory under a map. Data between mirror walls must be unfolded first. */
export function transform(trajectory: Trajectory, map: PointMap, interpolation?: Interpolation): Trajectory {
  requirePeriodicAxes("transform", trajectory);
  return applyMove(trajectory, makeMove(map, trajectory), interpolation);
}

// A point map on the frames of one window, as plain data. Making one reads no values.
import { AXIS_NAMES, type Grid, spacingOf } from "../grids/axis.ts";
import type { Header } from "../grids/trajectory.ts";
import { InputError } from "../support/errors.ts";
import { fitToGiven, fitToLayout } from "./fitting.ts";
import { inverse, product } from "../numerics/matrix.ts";
import type { Carrier, FrameMap, PointMap } from "./symmetry.ts";

/** How the rows of one field are mirrored along a bounded axis of n points. */
export interface MirrorRows {
  /** Row j of the image is row n − 1 + offset − j. The offset is 1 where the first wall is stored and the last is not. */
  readonly offset: number;
  /** Whether the row that the mirror then lacks is a wall, which keeps its value. Otherwise it takes its neighbour's. */
  readonly keepsWall: boolean;
}

/** How moves are fitted to the grid of some data. */
export interface GridFit {
  /** For each bounded axis, one entry for each component and then for each static field. Moves then keep its ends. */
  readonly mirrorRows?: readonly (readonly MirrorRows[] | undefined)[];
  /** Whether axes that change places keep the first point that each has, as a forcing that stays in place needs. */
  readonly keepsOrigins?: boolean;
  /** The axes along which a window's first frame is shifted by whole cells, so that it need not be interpolated. */
  readonly wholeCells?: readonly number[];
  /** Whether the data has shocks, so that shifts must not ring. */
  readonly monotone?: boolean;
}

/** Where an axis of the image comes from. */
export interface AxisMove {
  /** The axis that becomes this one. */
  readonly from: number;
  /** The factor on positions, which is negative for a mirror. */
  readonly scale: number;
  /** The position of the image's first point, if not the source's scaled. A bounded axis is only so relabelled. */
  readonly origin?: number;
  /** For a mirror of a bounded axis, by field. Without an entry, a field's rows are simply reversed. */
  readonly rows?: readonly MirrorRows[];
}

/** What is done to one window. It survives JSON. */
export interface Move {
  /** One entry for each axis of the image. */
  readonly axes: readonly AxisMove[];
  /** t ↦ scale·t + shift. A negative scale reverses the order of the frames. */
  readonly time: { readonly scale: number; readonly shift: number };
  /** The phases by which complex fields are first multiplied. */
  readonly carriers: readonly Carrier[];
  /** For each frame of the window: how far it is shifted, and what is done to its components. */
  readonly frames: readonly FrameMap[];
  /** What is done to the values of the static fields and parameters, if the window has any. */
  readonly given?: Pick<FrameMap, "matrix" | "offset">;
  /** Present if shifts by part of a cell must make no new extremum. */
  readonly monotone?: true;
}

/** With fewer frames than this, extrapolating a map saves nothing. */
const FEWEST_EXTRAPOLATED = 6;
/** The relative difference up to which an extrapolated map counts as the exact one. */
const AGREEMENT = 1e-9;
/** A shift this near to whole cells is one, and so is done without interpolating. */
const WHOLE_CELL = 1e-11;

function requireFinite(name: string, value: number, nonzero = false): number {
  if (Number.isFinite(value) && !(nonzero && value === 0)) return value;
  throw new InputError(
    `The map's ${name} must be a finite number${nonzero ? " other than 0" : ""}, but is ${value}. ` +
      "Check the map, or take a smaller parameter.",
  );
}

/** For each axis of a map's image, where it comes from. Refuses a map that keeps no grid of these dimensions. */
export function findAxisMoves({ space }: PointMap, dimensions: number): AxisMove[] {
  if (space.length !== dimensions ** 2) {
    throw new InputError(
      `The map acts in ${Math.sqrt(space.length)}D, but the data is ${dimensions}D. ` +
        "Take a symmetry of the data's own equation.",
    );
  }
  const axes = Array.from({ length: dimensions }, (_, to) => {
    const row = space.slice(to * dimensions, (to + 1) * dimensions);
    const from = Math.max(0, row.findIndex((entry) => entry !== 0));
    return { from, scale: requireFinite("spaceScale", row[from], true) };
  });
  const entries = space.filter((entry) => entry !== 0).length;
  if (entries === dimensions && new Set(axes.map(({ from }) => from)).size === dimensions) return axes;
  throw new InputError(
    "The map must take each axis to one axis: no other turn or shear keeps a periodic grid.",
  );
}

function agree(a: readonly number[], b: readonly number[]): boolean {
  const size = Math.hypot(...a);
  return a.every((value, i) => Math.abs(value - b[i]) <= AGREEMENT * size);
}

/**
 * What a map does to each frame. Evaluating a composed map costs more than moving a frame. But nearly all maps shift
 * and offset by equal steps and multiply by equal factors, so those are continued from the first and the last frame,
 * and tested on one between them.
 */
function mapFrames(map: PointMap, { frames, dt, startTime }: Header): FrameMap[] {
  const exact = (frame: number): FrameMap => map.at(startTime + frame * dt);
  const each = (make: (frame: number) => FrameMap): FrameMap[] => {
    const maps: FrameMap[] = [];
    for (let frame = 0; frame < frames; frame++) maps.push(make(frame));
    return maps;
  };
  if (frames < FEWEST_EXTRAPOLATED) return each(exact);
  const [first, second, last] = [0, 1, frames - 1].map(exact);
  const steady = first.matrix.every((entry, i) => entry === second.matrix[i]);
  const factor = steady ? undefined : product(inverse(first.matrix), second.matrix);
  const between = (part: "shift" | "offset", frame: number): number[] =>
    first[part].map((value, i) => value + (last[part][i] - value) * frame / (frames - 1));
  let { matrix } = first;
  const maps = each((frame) => {
    if (factor && frame > 0) matrix = product(matrix, factor);
    return { shift: between("shift", frame), matrix, offset: between("offset", frame) };
  });
  const holds = agree(last.matrix, matrix) && agree(second.shift, maps[1].shift) &&
    agree(second.offset, maps[1].offset);
  return holds ? maps : each(exact);
}

/** A map with the further shift that lays its image on points that start where those of `grid` do. */
function keepOrigins(map: PointMap, axes: readonly AxisMove[], grid: Grid): PointMap {
  const gaps = axes.map(({ from, scale }, to) => scale * (grid[from].origin - grid[to].origin));
  if (gaps.every((gap) => gap === 0)) return map;
  const at = (time: number): FrameMap => {
    const frame = map.at(time);
    return { ...frame, shift: frame.shift.map((distance, to) => distance + gaps[to]) };
  };
  return { ...map, at };
}

/** A bounded axis goes where the map takes it; or, if the move is fitted to data, stays where that data has it. */
function placeBounded(
  move: AxisMove,
  to: number,
  grid: Grid,
  frames: readonly FrameMap[],
  { mirrorRows }: GridFit,
): AxisMove {
  const { from, scale } = move;
  const shift = frames[0].shift[to];
  if (frames.some((frame) => frame.shift[to] !== shift)) {
    throw new InputError(
      `The map would make the ends of ${AXIS_NAMES[from]} travel. Boost only along periodic axes.`,
    );
  }
  if (mirrorRows) {
    return { ...move, origin: Math.abs(scale) * grid[to].origin, ...scale < 0 && { rows: mirrorRows[from] } };
  }
  const source = grid[from];
  return {
    ...move,
    origin: scale * (source.origin + (scale < 0 ? (source.points - 1) * spacingOf(source) : 0)) + shift,
  };
}

/** The frames with no shift along bounded axes, and along `wholeCells` with the first frame's rounded to the grid. */
function settleShifts(
  frames: FrameMap[],
  axes: readonly AxisMove[],
  grid: Grid,
  { wholeCells = [] }: GridFit,
): FrameMap[] {
  if (wholeCells.length === 0 && axes.every(({ origin }) => origin === undefined)) return frames;
  const image = moveGrid(grid, { axes });
  const excess = image.map((axis, to) => {
    if (axis.bounded) return frames[0].shift[to];
    const cells = cellsShifted({ axes }, image, frames[0], to);
    return wholeCells.includes(to) ? (cells - Math.round(cells)) * spacingOf(axis) : 0;
  });
  return frames.map((frame) => ({
    ...frame,
    shift: frame.shift.map((distance, to) => distance - excess[to]),
  }));
}

/** What a map does to a window with this header. */
export function makeMove(map: PointMap, window: Header, fit: GridFit = {}): Move {
  const fitted = fitToLayout(map, window);
  const axes = findAxisMoves(fitted, window.axes.length);
  const time = {
    scale: requireFinite("timeScale", map.timeScale, true),
    shift: requireFinite("timeShift", map.timeShift),
  };
  const frames = mapFrames(fit.keepsOrigins ? keepOrigins(fitted, axes, window.axes) : fitted, window);
  for (const { shift, matrix, offset } of frames) {
    for (const distance of shift) requireFinite("shift", distance);
    for (const gain of matrix) requireFinite("gain", gain);
    for (const added of offset) requireFinite("offset", added);
  }
  const placed = axes.map((move, to) =>
    window.axes[move.from].bounded
      ? placeBounded(move, to, window.axes, frames, fit)
      : fit.keepsOrigins && move.from !== to
      ? { ...move, origin: Math.abs(move.scale) * window.axes[to].origin }
      : move
  );
  const { matrix, offset } = window.given ? fitToGiven(map, window).at(window.startTime) : frames[0];
  return {
    axes: placed,
    time,
    carriers: fitted.carriers,
    frames: settleShifts(frames, placed, window.axes, fit),
    ...window.given && { given: { matrix, offset } },
    ...fit.monotone && { monotone: true },
  };
}

/** The grid of a window's image. It has as many points, and each length and origin is scaled. */
export function moveGrid(grid: Grid, move: Pick<Move, "axes">): Grid {
  return move.axes.map(({ from, scale, origin }) => {
    const { length } = grid[from];
    return {
      ...grid[from],
      length: Math.abs(scale) * length,
      origin: origin ?? Math.abs(scale) * grid[from].origin,
    };
  });
}

/** The frame of a window that becomes one of its image's. */
export function sourceFrame({ time, frames }: Move, frame: number): number {
  return time.scale < 0 ? frames.length - 1 - frame : frame;
}

/** How many cells along an axis of `image` a frame is shifted, once it is mirrored about its first point. */
export function cellsShifted(
  move: Pick<Move, "axes">,
  image: Grid,
  { shift }: FrameMap,
  axis: number,
): number {
  const { points, length, origin, bounded } = image[axis];
  if (bounded) return 0;
  // The map itself mirrors about 0.
  const cells = (shift[axis] - (move.axes[axis].scale < 0 ? 2 * origin : 0)) * points / length;
  return Math.abs(cells - Math.round(cells)) < WHOLE_CELL ? Math.round(cells) : cells;
}

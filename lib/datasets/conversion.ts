// How stored values become trajectories. It is decided once, on a sample, and then holds for every window.
import type { Equation } from "../equations/equation.ts";
import type { Magnitudes } from "../formats/fields.ts";
import { errorInFile, inFile } from "../formats/file_errors.ts";
import type { Notify } from "../formats/format_options.ts";
import type { GridAt } from "../formats/grid.ts";
import { PHI_KEY } from "../formats/names.ts";
import { sizeOf } from "../formats/stored_array.ts";
import type { StoredRuns } from "../formats/stored_runs.ts";
import { AXIS_NAMES, cellsOf } from "../grids/axis.ts";
import { type Header, type Trajectory, windowHeader } from "../grids/trajectory.ts";
import type { WallsByAxis } from "../grids/unfold.ts";
import { kindsOf } from "../grids/wall_choice.ts";
import { wallsFor } from "../grids/with_walls.ts";
import { Memo } from "../support/memo.ts";
import { chooseComponents, keepComponents } from "./complex_parts.ts";
import { dropEndPoint, type Lines, repeatsEndPoint } from "./end_point.ts";
import { detectHeatField, logarithmicSlope } from "./heat_field.ts";
import type { ReadOptions } from "./read_options.ts";
import type { RunReader, StoredWindow } from "./run_reader.ts";
import { markedPlacements, markedWalls } from "./wall_marks.ts";

/** Reading a run's grid can cost more than reading a window of it. */
const KEPT_HEADERS = 2 ** 16;

export interface Conversion {
  /** The sample itself, converted. */
  readonly sample: Trajectory[];
  readonly droppedEndPoint: boolean;
  /** The ν of the Cole-Hopf transformation, if the files hold φ. */
  readonly viscosity?: number;
  header(run: number): Header;
  /** It may overwrite the stored values. */
  convert(window: StoredWindow): Trajectory;
}

/** What a conversion is decided from. */
export interface Evidence {
  readonly reader: RunReader;
  /** Its values are used up. */
  readonly sample: StoredWindow[];
  /** For each part, over the sample. */
  readonly magnitudes: readonly Magnitudes[];
  readonly equation?: Equation;
}

/** Drops the repeated end points from the sample, and returns for each axis its lines if they had one. */
function dropEndPoints(
  sample: readonly StoredWindow[],
  shape: readonly number[],
  knownDistinct: readonly boolean[],
  options: ReadOptions,
  notify: Notify,
): (Lines | undefined)[] {
  return shape.map((points, axis) => {
    const lines = {
      points,
      stride: sizeOf(shape.slice(axis + 1)),
      noun: shape.length === 1 ? "point" : `point in ${AXIS_NAMES[axis]}`,
      option: axis ? `--${AXIS_NAMES[axis]}-end-point` : "--end-point",
    };
    const stated = [options.endPoint, options.yEndPoint][axis] ?? options.endPoint;
    const repeated = stated
      ? stated === "repeated"
      : !knownDistinct[axis] && repeatsEndPoint(sample.map(({ values }) => values), lines, notify);
    if (!repeated) return undefined;
    for (const window of sample) window.values = dropEndPoint(window.values, lines);
    return lines;
  });
}

/** Returns a function that gives a run's header. It reads the run's grid when it is first asked. */
function headerReader(
  reader: RunReader,
  { shape, components, walls }: {
    shape: readonly number[];
    components: readonly string[];
    walls: WallsByAxis;
  },
  notify: Notify,
): (run: number) => Header {
  const sizes = shape.map((points, axis) => ({
    points,
    cells: cellsOf({ points, walls: walls[axis] ?? undefined }),
  }));
  const grids = new Memo<StoredRuns, GridAt>();
  const headers = new Memo<number, Header>(KEPT_HEADERS);
  const readHeader = (run: number): Header => {
    const { runs, index } = reader.locate(run);
    const { grid, dt, startTime } = inFile(
      runs.path,
      () => grids.get(runs, () => runs.findGrids(notify))(index, sizes),
    );
    const axes = grid.map((axis, i) => walls[i] ? { ...axis, walls: walls[i] } : axis);
    return { frames: runs.countFrames(index), axes, components, dt, startTime };
  };
  return (run) => headers.get(run, () => readHeader(run));
}

function place(header: Header, { start, frames, values }: StoredWindow): Trajectory {
  return { values, ...windowHeader(header, { start, frames }) };
}

/** Decides in turn which imaginary parts count, which end points repeat, where walls are, and whether it is φ. */
export function decideConversion(
  { reader, sample, magnitudes, equation }: Evidence,
  options: ReadOptions,
  notify: Notify,
): Conversion {
  const { parts, shape: storedShape, marks, layout } = reader.stored[0];
  const kept = chooseComponents(parts, magnitudes, notify);
  const components = kept.map(({ name }) => name);
  const keep = (values: Float64Array): Float64Array =>
    keepComponents(values, kept, sizeOf(storedShape), reader.frameSize);
  for (const window of sample) window.values = keep(window.values);

  const own = reader.stored.some(({ layout }) => layout === "own");
  const knownDistinct = kindsOf(options, storedShape.length, components).map((kinds) =>
    own || Boolean(kinds)
  );
  const repeats = dropEndPoints(sample, storedShape, knownDistinct, options, notify);
  const shape = storedShape.map((points, axis) => repeats[axis] ? points - 1 : points);

  // A length means the distance between the walls, so nothing is said of the grid until they are known.
  const periodicHeader = headerReader(reader, { shape, components, walls: [] }, () => {});
  const periodic = sample.map((window) => place(periodicHeader(window.run), window));
  const walls = options.walls === undefined
    ? markedWalls(marks, periodic[0])
    : wallsFor(periodic, { ...options, onNotice: notify }, markedPlacements(marks));
  const header = headerReader(reader, { shape, components, walls }, notify);
  const placed = sample.map((window) => place(header(window.run), window));

  const { field, viscosity } = options;
  const heat = detectHeatField(
    placed,
    { field, viscosity, equation, layout, marked: marks[PHI_KEY] },
    notify,
  );
  const toSolution = (trajectory: Trajectory, window: StoredWindow): Trajectory => {
    if (!heat) return trajectory;
    const bad = trajectory.values.findIndex((value) => value <= 0);
    if (bad < 0) return logarithmicSlope(trajectory, heat.factor);
    const { runs, index } = reader.locate(window.run);
    throw errorInFile(
      runs.path,
      `φ must be positive, but is not at trajectory ${runs.firstInFile + index}, ` +
        `frame ${window.start + Math.floor(bad / shape[0])} (counting from 0). Repair it, or give --field u.`,
    );
  };
  // No function here may refer to the sample, or it would stay in memory for as long as the dataset.
  for (const [i, window] of sample.entries()) placed[i] = toSolution(placed[i], window);
  return {
    sample: placed,
    droppedEndPoint: repeats.some(Boolean),
    viscosity: heat?.viscosity,
    header,
    convert(window) {
      const values = repeats.reduce(
        (values, lines) => lines ? dropEndPoint(values, lines) : values,
        keep(window.values),
      );
      return toSolution(place(header(window.run), { ...window, values }), window);
    },
  };
}

// How stored values become trajectories. It is decided once, on a sample, and then holds for every window.
import type { Equation } from "../equations/equation.ts";
import type { Magnitudes } from "../formats/fields.ts";
import { errorInFile, inFile } from "../formats/file_errors.ts";
import type { Notify } from "../formats/format_options.ts";
import type { GridAt } from "../formats/grid.ts";
import { PHI_KEY } from "../formats/names.ts";
import { sizeOf } from "../formats/stored_array.ts";
import type { StoredRuns } from "../formats/stored_runs.ts";
import { type Axis, countCells } from "../grids/axis.ts";
import { type Header, type Trajectory, windowHeader } from "../grids/trajectory.ts";
import { Memo } from "../support/memo.ts";
import { decideEnds, type Ends } from "./axis_ends.ts";
import { chooseComponents, keepComponents } from "./complex_parts.ts";
import { dropEndPoint } from "./end_point.ts";
import { detectHeatField, logarithmicSlope } from "./heat_field.ts";
import type { ReadOptions } from "./read_options.ts";
import type { RunReader, StoredWindow } from "./run_reader.ts";

/** Reading a run's grid can cost more than reading a window of it. */
const KEPT_HEADERS = 2 ** 16;

/** Values of given fields that are kept, so that a window seldom has to read them. */
const KEPT_GIVEN_VALUES = 2 ** 22;

export interface Conversion {
  /** The sample itself, converted. */
  readonly sample: Trajectory[];
  /** For each axis, whether its repeated end point is dropped. */
  readonly repeats: readonly boolean[];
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

/** Returns a function that gives a run's header. It reads the run's grid when it is first asked. */
function makeHeaderReader(
  reader: RunReader,
  components: readonly string[],
  ends: readonly Ends[],
  notify: Notify,
): (run: number) => Header {
  const { shape, given, steady } = reader.stored[0];
  const sizes = shape.map((stored, axis) => {
    const points = ends[axis]?.repeat ? stored - 1 : stored;
    return { points, cells: countCells({ points, ...ends[axis] }) };
  });
  const rest = {
    ...given.length > 0 && { given: given.map(({ name, kind }) => ({ name, kind })) },
    ...steady && { steady },
  };
  const grids = new Memo<StoredRuns, GridAt>();
  const headers = new Memo<number, Header>(KEPT_HEADERS);
  const readHeader = (run: number): Header => {
    const { runs, index } = reader.locate(run);
    const { grid, dt, startTime } = inFile(
      runs.path,
      () => grids.get(runs, () => runs.findGrids(notify))(index, sizes),
    );
    const axes = grid.map((axis, i): Axis => {
      const { walls, bounded } = ends[i] ?? {};
      return { ...axis, ...walls && { walls }, ...bounded && { bounded } };
    });
    return { frames: reader.countFrames(run), axes, components, dt, startTime, ...rest };
  };
  return (run) => headers.get(run, () => readHeader(run));
}

function dropRepeats(values: Float64Array, ends: readonly Ends[]): Float64Array {
  return ends.reduce((left, { repeat }) => repeat ? dropEndPoint(left, repeat) : left, values);
}

/** Returns a function that adds the values of a run's static fields and parameters to a window of it. */
function makeGivenReader(
  reader: RunReader,
  ends: readonly Ends[],
): (window: Trajectory, run: number) => Trajectory {
  const { given, shape } = reader.stored[0];
  const size = given.reduce((sum, { kind }) => sum + (kind === "static" ? sizeOf(shape) : 1), 0);
  const known = new Memo<number, Float64Array[]>(Math.min(KEPT_HEADERS, KEPT_GIVEN_VALUES / size));
  const read = (run: number): Float64Array[] =>
    reader.readGiven(run).map((values, i) => given[i].kind === "static" ? dropRepeats(values, ends) : values);
  return (window, run) => given.length ? { ...window, givenValues: known.get(run, () => read(run)) } : window;
}

function toTrajectory(header: Header, { start, frames, values }: StoredWindow): Trajectory {
  return { values, ...windowHeader(header, { start, frames }) };
}

/** Decides in turn which imaginary parts count, how the axes end, and whether it is φ. */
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

  // A length means the distance between the ends, so nothing is said of the grid until they are known.
  const storedHeader = makeHeaderReader(reader, components, [], () => {});
  const stored = sample.map((window) => toTrajectory(storedHeader(window.run), window));
  const ends = decideEnds(stored, reader.stored[0], options, notify);
  const header = makeHeaderReader(reader, components, ends, notify);
  const addGiven = makeGivenReader(reader, ends);
  const settle = (window: StoredWindow): Trajectory =>
    addGiven(
      toTrajectory(header(window.run), { ...window, values: dropRepeats(window.values, ends) }),
      window.run,
    );
  const placed = sample.map(settle);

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
        `frame ${
          window.start + Math.floor(bad / trajectory.axes[0].points)
        } (counting from 0). Repair it, or give --field u.`,
    );
  };
  // No function here may refer to the sample, or it would stay in memory for as long as the dataset.
  for (const [i, window] of sample.entries()) placed[i] = toSolution(placed[i], window);
  return {
    sample: placed,
    repeats: ends.map(({ repeat }) => Boolean(repeat)),
    viscosity: heat?.viscosity,
    header,
    convert: (window) => toSolution(settle({ ...window, values: keep(window.values) }), window),
  };
}

import { AXIS_NAMES, shapeOf, spacingOf } from "../grids/axis.ts";
import { fieldOf, fieldSize, type GivenField, type Layout, type Trajectory } from "../grids/trajectory.ts";
import { InputError } from "../support/errors.ts";
import { joinComplexPairs, listComponentNames } from "./expected.ts";
import { FRAMES_KEY, GIVEN_PREFIX, RESERVED, STEADY_KEY, VOLUME_KEY } from "./names.ts";
import { sizeOf } from "./stored_array.ts";

/** One array of a file: its shape for one trajectory, and its values. */
export interface Column {
  readonly name: string;
  readonly shape: readonly number[];
  /** If so, each real part is followed by its imaginary part. */
  readonly complex?: boolean;
  /** Whether it is written as float32. */
  readonly single?: boolean;
  /** Whether the first trajectory's values stand for all, so that the array has no axis of trajectories. */
  readonly shared?: boolean;
  /** What to call the axes of `shape`, where the format can name them and the layout does not. */
  readonly labels?: readonly (string | undefined)[];
  /** Likewise, the letter of the axis whose coordinates it holds. */
  readonly axis?: string;
  valuesIn(trajectory: Trajectory): Float64Array;
}

/** What a file holds. */
export interface Contents {
  /** Absent if the layout is not this library's own. */
  readonly version?: number;
  readonly layout: Layout;
  /** How many trajectories. */
  readonly count: number;
  /** Whether it is one real u on a line, which HDF5 files hold under the name that the LPSDA authors give it. */
  readonly plain: boolean;
  readonly fields: readonly Column[];
  readonly grids: readonly Column[];
  /** Numbers that say what the fields are, such as the ν of a φ. */
  readonly marks: Readonly<Record<string, number>>;
}

/** A file that is being written. Columns are numbered with the fields first, and each gets its runs in order. */
export interface ColumnWriter {
  write(column: number, run: number, values: Float64Array): void;
  /** Completes the file, once all is written. */
  finish(): void;
  close(): void;
}

export function listEvenValues(first: number, step: number, length: number): Float64Array {
  return new Float64Array(length).map((_, i) => first + i * step);
}

/** The values of some components over all frames, interleaved point by point. */
function interleaveComponents(trajectory: Trajectory, places: readonly number[]): Float64Array {
  if (trajectory.components.length === 1) return trajectory.values;
  const size = fieldSize(trajectory);
  const values = new Float64Array(trajectory.frames * size * places.length);
  for (let frame = 0; frame < trajectory.frames; frame++) {
    places.forEach((place, k) => {
      const field = fieldOf(trajectory, frame, place);
      for (let j = 0; j < size; j++) values[(frame * size + j) * places.length + k] = field[j];
    });
  }
  return values;
}

/** A run that is shorter than the longest ends in NaN, which nobody can mistake for data. */
function padWithNaN(values: Float64Array, length: number): Float64Array {
  if (values.length === length) return values;
  const longer = new Float64Array(length).fill(NaN, values.length);
  longer.set(values);
  return longer;
}

function fieldColumns(first: Layout, frames: number): Column[] {
  const { components } = first;
  const shape = [...first.steady ? [] : [frames], ...shapeOf(first.axes)];
  return joinComplexPairs(components).map((quantity) => {
    const places = listComponentNames(quantity).map((name) => components.indexOf(name));
    return {
      ...quantity,
      shape,
      valuesIn: (trajectory) =>
        padWithNaN(interleaveComponents(trajectory, places), sizeOf(shape) * places.length),
    };
  });
}

function givenColumns({ given = [], axes }: Layout, kind: GivenField["kind"]): Column[] {
  const shape = kind === "static" ? shapeOf(axes) : [];
  return given.flatMap((field, i) =>
    field.kind === kind
      ? { name: field.name, shape, valuesIn: ({ givenValues }: Trajectory) => givenValues![i] }
      : []
  );
}

function gridColumns(first: Layout, frames: number): Column[] {
  const spacings = first.axes.map(({ points }, axis) => ({
    name: AXIS_NAMES[axis] as string,
    count: points,
    start: (trajectory: Trajectory) => trajectory.axes[axis].origin,
    step: (trajectory: Trajectory) => spacingOf(trajectory.axes[axis]),
  }));
  if (!first.steady) {
    spacings.push({
      name: "t",
      count: frames,
      start: ({ startTime }) => startTime,
      step: ({ dt }) => dt,
    });
  }
  const coordinates = spacings.map(({ name, count, start, step }): Column => ({
    name,
    shape: [count],
    valuesIn: (trajectory) => listEvenValues(start(trajectory), step(trajectory), count),
  }));
  const steps = spacings.map(({ name, step }): Column => ({
    name: `d${name}`,
    shape: [],
    valuesIn: (trajectory) => Float64Array.of(step(trajectory)),
  }));
  return [...coordinates, ...steps];
}

/** The attributes that record a third axis, steady data and given fields. They need version 3 of the format. */
function markLayout({ axes, steady, given = [] }: Layout): Record<string, number> {
  return {
    ...axes.length === 3 && { [VOLUME_KEY]: 1 },
    ...steady && { [STEADY_KEY]: 1 },
    ...Object.fromEntries(given.map(({ name }, i) => [GIVEN_PREFIX + name, i])),
  };
}

function requireFreeNames({ axes, components, given = [] }: Layout): void {
  const reserved = axes.length === 3 ? [...RESERVED, "z", "dz"] : RESERVED;
  const names = [...joinComplexPairs(components), ...given].map(({ name }) => name);
  const taken = names.find((name) => reserved.includes(name));
  if (taken) {
    throw new InputError(`A component cannot be called ${taken}, as part of the grid is. Rename it.`);
  }
}

/** What a file holds whose trajectories have this layout and these numbers of frames. */
export function planContents(
  layout: Layout,
  frames: readonly number[],
  ownMarks: Contents["marks"],
): Contents {
  requireFreeNames(layout);
  const { axes, components } = layout;
  const longest = frames.reduce((a, b) => Math.max(a, b));
  const unequal = frames.some((count) => count !== longest);
  const needsVersion3 = unequal || axes.some(({ bounded }) => bounded) ||
    Object.keys(markLayout(layout)).length > 0;
  const plain = !needsVersion3 && axes.length === 1 && components.join() === "u";
  const marks = { ...ownMarks, ...markLayout(layout) };
  const grids = [...gridColumns(layout, longest), ...givenColumns(layout, "parameter")];
  if (unequal) grids.push({ name: FRAMES_KEY, shape: [], valuesIn: ({ frames }) => Float64Array.of(frames) });
  return {
    version: needsVersion3 ? 3 : plain && Object.keys(marks).length === 0 ? 1 : 2,
    layout: { axes, components, given: layout.given, steady: layout.steady },
    count: frames.length,
    plain,
    fields: [...fieldColumns(layout, longest), ...givenColumns(layout, "static")],
    grids,
    marks,
  };
}

/** The bytes that the values of a file take. */
export function countBytes({ count, fields, grids }: Contents): number {
  const bytes = [...fields, ...grids].reduce(
    (sum, { shape, complex, single }) => sum + sizeOf(shape) * (complex ? 2 : 1) * (single ? 4 : 8),
    0,
  );
  return count * bytes;
}

import { AXIS_NAMES, shapeOf, spacingOf } from "../grids/axis.ts";
import { fieldOf, fieldSize, type Trajectory } from "../grids/trajectory.ts";
import { InputError } from "../support/errors.ts";
import { componentNamesOf, quantitiesOf } from "./expected.ts";
import { FORMAT_VERSION, PHI_KEY, RESERVED } from "./names.ts";
import { wallMarksOf } from "./wall_marks.ts";

/** One array of a file: its shape for one trajectory, and its values. */
export interface Column {
  readonly name: string;
  readonly shape: readonly number[];
  /** If so, each real part is followed by its imaginary part. */
  readonly complex?: boolean;
  of(trajectory: Trajectory): Float64Array;
}

/** What a file holds. */
export interface Contents {
  readonly version: number;
  /** Whether it is one real u on a line, which HDF5 files hold under the name that the LPSDA authors give it. */
  readonly plain: boolean;
  readonly fields: readonly Column[];
  readonly grids: readonly Column[];
  /** Numbers that say what the fields are: the ν of a φ, and the walls. */
  readonly marks: Readonly<Record<string, number>>;
}

function ramp(first: number, step: number, length: number): Float64Array {
  return new Float64Array(length).map((_, i) => first + i * step);
}

/** The values of some components over all frames, interleaved point by point. */
function interleaved(trajectory: Trajectory, places: readonly number[]): Float64Array {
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

function fieldColumns(first: Trajectory): Column[] {
  const { components } = first;
  const shape = [first.frames, ...shapeOf(first.axes)];
  return quantitiesOf(components).map((quantity) => {
    if (RESERVED.includes(quantity.name)) {
      throw new InputError(
        `A component cannot be called ${quantity.name}, as part of the grid is. Rename it.`,
      );
    }
    const places = componentNamesOf(quantity).map((name) => components.indexOf(name));
    return { ...quantity, shape, of: (trajectory) => interleaved(trajectory, places) };
  });
}

function gridColumns(first: Trajectory): Column[] {
  const rulers = first.axes.map(({ points }, axis) => ({
    name: AXIS_NAMES[axis] as string,
    count: points,
    start: (trajectory: Trajectory) => trajectory.axes[axis].origin,
    step: (trajectory: Trajectory) => spacingOf(trajectory.axes[axis]),
  }));
  rulers.push({ name: "t", count: first.frames, start: ({ startTime }) => startTime, step: ({ dt }) => dt });
  const coordinates = rulers.map(({ name, count, start, step }): Column => ({
    name,
    shape: [count],
    of: (trajectory) => ramp(start(trajectory), step(trajectory), count),
  }));
  const steps = rulers.map(({ name, step }): Column => ({
    name: `d${name}`,
    shape: [],
    of: (trajectory) => Float64Array.of(step(trajectory)),
  }));
  return [...coordinates, ...steps];
}

/** What a file of such trajectories holds. With a viscosity, they are φ. Version 1 has no marks. */
export function contentsOf(first: Trajectory, viscosity?: number): Contents {
  const plain = first.axes.length === 1 && first.components.join() === "u";
  const marks = { ...viscosity && { [PHI_KEY]: viscosity }, ...wallMarksOf(first) };
  const version = plain && Object.keys(marks).length === 0 ? 1 : FORMAT_VERSION;
  return { version, plain, fields: fieldColumns(first), grids: gridColumns(first), marks };
}

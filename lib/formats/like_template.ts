// The columns of a file that is laid out as another one is.
import { AXIS_NAMES, shapeOf, spacingOf } from "../grids/axis.ts";
import { fieldSize, frameSize, type Header, type Layout, type Trajectory } from "../grids/trajectory.ts";
import { InputError } from "../support/errors.ts";
import { type Column, type Contents, listEvenValues } from "./columns.ts";
import type { Notify } from "./format_options.ts";
import { AUTHORS_FIELD } from "./names.ts";
import { printable, sizeOf, stridesOf } from "./stored_array.ts";
import type { ArrayTemplate, FileTemplate, GridTemplate } from "./template.ts";

/** Moved values are no longer whole numbers or booleans, and float16 would lose too much. */
function isSingle(type = "f8"): boolean {
  return type !== "f8" && !/^[iu][48]$/.test(type);
}

/** Where a component or given field lies among a trajectory's values. */
function locate(trajectory: Trajectory, name: string): { values: Float64Array; frameStride: number } {
  const place = trajectory.components.indexOf(name);
  if (place >= 0) {
    return {
      values: trajectory.values.subarray(place * fieldSize(trajectory)),
      frameStride: frameSize(trajectory),
    };
  }
  return {
    values: trajectory.givenValues![trajectory.given!.findIndex((field) => field.name === name)],
    frameStride: 0,
  };
}

/** One run's values in the order of `letters`. Past the last point of an axis comes its first again. */
function arrange(
  trajectory: Trajectory,
  letters: string,
  extents: readonly number[],
  entries: ArrayTemplate["entries"],
): Float64Array {
  const width = entries[0].length;
  const arranged = new Float64Array(sizeOf(extents) * width);
  const targetStrides = stridesOf(extents, false);
  const points = shapeOf(trajectory.axes);
  const spaceStrides = stridesOf(points, false);
  entries.forEach((names, channel) =>
    names.forEach((name, part) => {
      const { values, frameStride } = locate(trajectory, name);
      const descend = (axis: number, from: number, to: number): void => {
        if (axis === letters.length) return void (arranged[to * width + part] = values[from]);
        if (letters[axis] === "c") return descend(axis + 1, from, to + channel * targetStrides[axis]);
        const space = "xyz".indexOf(letters[axis]);
        for (let i = 0; i < extents[axis]; i++) {
          const offset = space < 0 ? i * frameStride : i % points[space] * spaceStrides[space];
          descend(axis + 1, from + offset, to + i * targetStrides[axis]);
        }
      };
      descend(0, 0, 0);
    })
  );
  return arranged;
}

/** The points along an axis, with any repeated one, or the frames. */
function countAlong(letter: string, { axes, frames }: Header, { repeats }: FileTemplate): number {
  const axis = "xyz".indexOf(letter);
  return axis >= 0 ? axes[axis].points + Number(repeats[axis]) : letter === "t" ? frames : 1;
}

function arrayColumn(array: ArrayTemplate, first: Header, template: FileTemplate, notify: Notify): Column {
  const { axes, entries } = array;
  if (axes.indexOf("n") > 0) {
    notify(`${printable(array.name)} was written with its trajectories along the first axis.`);
  }
  // The runs take the place of a leading axis of length one.
  const letters = axes.includes("n") ? axes.replace("n", "") : axes.replace(/^1/, "");
  const extents = [...letters].map((letter) =>
    letter === "c" ? entries.length : countAlong(letter, first, template)
  );
  const shape = [...letters].flatMap((letter, axis) => letter === "c" ? array.extents : extents[axis]);
  return {
    name: array.name.replace(/[^/]*$/, (leaf) => AUTHORS_FIELD.test(leaf) ? `pde_${shape.join("-")}` : leaf),
    shape,
    // On a square, nothing else would show that y comes before x.
    labels: [...letters].flatMap((letter) =>
      letter === "c" ? array.extents.map(() => undefined) : "txyz".includes(letter) ? letter : undefined
    ),
    complex: entries[0].length === 2,
    single: isSingle(array.type),
    valuesIn: (trajectory) => arrange(trajectory, letters, extents, entries),
  };
}

function gridColumn(
  { name, type, letter, isStep, shared }: GridTemplate,
  first: Header,
  template: FileTemplate,
): Column {
  const axis = AXIS_NAMES.findIndex((own) => own === letter);
  const stepIn = ({ axes, dt }: Header): number => axis < 0 ? dt : spacingOf(axes[axis]);
  const count = countAlong(letter, first, template);
  return {
    name,
    shape: isStep ? [] : [count],
    axis: isStep ? undefined : letter,
    single: isSingle(type),
    shared,
    valuesIn(trajectory) {
      const step = stepIn(trajectory);
      if (shared && Math.abs(step / stepIn(first) - 1) > 1e-6) {
        throw new InputError(
          `The trajectories differ in d${letter}, but the input has one ${
            printable(name)
          } for all. Leave out --like-input.`,
        );
      }
      return isStep
        ? Float64Array.of(step)
        : listEvenValues(axis < 0 ? trajectory.startTime : trajectory.axes[axis].origin, step, count);
    },
  };
}

/** What a file holds that has the template's names, orders of axes and number types. */
export function planLikeTemplate(
  template: FileTemplate,
  first: Header,
  frames: readonly number[],
  notify: Notify,
): Contents {
  if (frames.some((count) => count !== frames[0])) {
    throw new InputError(
      "The trajectories differ in length, and so fit no one array. Give --frames, or leave out --like-input.",
    );
  }
  const columns = template.arrays.map((array) => arrayColumn(array, first, template, notify));
  const { axes, components, given, steady }: Layout = first;
  return {
    layout: { axes, components, given, steady },
    count: frames.length,
    plain: false,
    fields: columns.filter(({ shape }) => shape.length > 0),
    grids: [
      ...columns.filter(({ shape }) => shape.length === 0),
      ...template.grids.map((grid) => gridColumn(grid, first, template)),
    ],
    marks: {},
  };
}

import { type Axis, AXIS_NAMES, spacingOf } from "../grids/axis.ts";
import type { Trajectory } from "../grids/trajectory.ts";
import type { Range } from "./scales.ts";
import { findFlatAxis } from "./slice.ts";

/** One direction of a picture. */
export interface PictureAxis {
  label: string;
  /** The outer edges of the cells, which are centred on the samples. */
  range: Range;
  count: number;
  /** How far apart neighbours lie in the trajectory's values. */
  stride: number;
}

/** A trajectory as a picture. */
export interface Raster {
  /** Rows from the bottom up. */
  rows: number[][];
  x: PictureAxis;
  y: PictureAxis;
}

/** A domain more slender than this is stretched to it, or nothing in it could be seen. */
const MOST_SLENDER = 8;

/** The one or two axes of space that a picture shows, with their names. A slice's flat axis is not among them. */
export function listShownAxes(trajectory: Trajectory): (Axis & { name: string })[] {
  const flat = findFlatAxis(trajectory);
  return trajectory.axes.map((axis, i) => ({ ...axis, name: AXIS_NAMES[i] })).filter((_, i) => i !== flat);
}

/** The height of a plane's picture over its width. Space against time has no shape of its own. */
export function pictureAspect(trajectory: Trajectory): number | undefined {
  const [across, up] = listShownAxes(trajectory);
  return up && Math.min(MOST_SLENDER, Math.max(1 / MOST_SLENDER, up.length / across.length));
}

function pictureAxis(label: string, first: number, step: number, count: number, stride: number): PictureAxis {
  return { label, range: [first - step / 2, first + (count - 0.5) * step], count, stride };
}

function spaceAxis(axis: Axis & { name: string }, stride: number): PictureAxis {
  return pictureAxis(axis.name, axis.origin, spacingOf(axis), axis.points, stride);
}

/** What runs to the right and what runs up: the two axes of a plane, or x and t for a line. */
export function choosePictureAxes(trajectory: Trajectory, timeUpward: boolean): Pick<Raster, "x" | "y"> {
  const { frames, startTime, dt } = trajectory, [across, up] = listShownAxes(trajectory);
  if (up) return { x: spaceAxis(across, up.points), y: spaceAxis(up, 1) };
  const space = spaceAxis(across, 1);
  const time = pictureAxis("t", startTime, dt, frames, across.points);
  return timeUpward ? { x: space, y: time } : { x: time, y: space };
}

function splitEvenly(count: number, most: number): Range[] {
  const length = Math.min(count, most);
  return Array.from(
    { length },
    (_, i) => [Math.round(i * count / length), Math.round((i + 1) * count / length)],
  );
}

/** Lays one component out on at most `width` × `height` cells, each the mean of the samples that fall in it. */
export function rasterize(
  trajectory: Trajectory,
  timeUpward: boolean,
  width: number,
  height: number,
): Raster {
  const { values } = trajectory;
  const { x, y } = choosePictureAxes(trajectory, timeUpward);
  const columns = splitEvenly(x.count, width);
  const rows = splitEvenly(y.count, height).map(([bottom, top]) =>
    columns.map(([left, right]) => {
      let sum = 0;
      for (let i = bottom; i < top; i++) {
        for (let j = left; j < right; j++) sum += values[i * y.stride + j * x.stride];
      }
      return sum / ((top - bottom) * (right - left));
    })
  );
  return { rows, x, y };
}

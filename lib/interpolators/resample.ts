import { shapeOf } from "../grids/axis.ts";
import { requirePeriodicAxes, type Trajectory } from "../grids/trajectory.ts";
import { realFft, spectrumSize } from "../numerics/fft.ts";
import { type GridShape, pointCount } from "../numerics/grid_fft.ts";
import { requireInteger } from "../support/checks.ts";
import { InputError } from "../support/errors.ts";

const MOST_POINTS = 2 ** 20;

/** Stacked frames of `from` points on `to` points. Modes that the coarser grid cannot hold are dropped. */
export function resampleFrames(values: Float64Array, from: number, to: number): Float64Array {
  if (from === to) return values.slice();
  const frames = values.length / from, coarse = Math.min(from, to);
  const resampled = new Float64Array(frames * to), spectrum = new Float64Array(spectrumSize(coarse));
  for (let i = 0; i < frames; i++) {
    realFft(from).forward(values.subarray(i * from, (i + 1) * from), spectrum);
    // The coarse grid's Nyquist mode stands for both +k and −k of the fine one.
    if (coarse % 2 === 0) spectrum[coarse] *= to > from ? 0.5 : 2;
    realFft(to).inverse(spectrum, resampled.subarray(i * to, (i + 1) * to));
  }
  return resampled;
}

/** Stacked matrices of `rows` × `columns`, each transposed. */
export function transposeFields(values: Float64Array, rows: number, columns: number): Float64Array {
  if (rows === 1 || columns === 1) return values;
  const transposed = new Float64Array(values.length);
  for (let start = 0; start < values.length; start += rows * columns) {
    for (let i = 0; i < rows; i++) {
      for (let j = 0; j < columns; j++) transposed[start + j * rows + i] = values[start + i * columns + j];
    }
  }
  return transposed;
}

/** Stacked fields on another grid, one axis after the other. */
export function resampleFields(values: Float64Array, from: GridShape, to: GridShape): Float64Array {
  return from.reduceRight((fields, points, axis) => {
    const inner = pointCount(to.slice(axis + 1));
    const lines = transposeFields(fields, points, inner);
    return transposeFields(resampleFrames(lines, points, to[axis]), inner, to[axis]);
  }, values);
}

/** The shape that `points` asks for: a list names every axis, and a number names x, with the others in proportion. */
export function shapeLike(like: GridShape, points: number | GridShape): number[] {
  if (!Array.isArray(points)) {
    return like.map((own, axis) =>
      axis === 0 ? points as number : Math.ceil(own * (points as number) / like[0])
    );
  }
  if (points.length === like.length) return [...points];
  throw new InputError(
    `points must be one number, or one for each of the ${like.length} axes, but is [${points}].`,
  );
}

/** The same trajectory, and its static fields, on a finer or coarser grid, through their Fourier series. */
export function resample(trajectory: Trajectory, points: number | readonly number[]): Trajectory {
  requirePeriodicAxes("resample", trajectory);
  const grid = trajectory.axes;
  const shape = shapeLike(shapeOf(grid), points);
  for (const count of shape) requireInteger("points", count, 1, MOST_POINTS);
  requireInteger("The number of points in a frame", pointCount(shape), 1, 4 * MOST_POINTS);
  const resampleOwn = (fields: Float64Array): Float64Array => resampleFields(fields, shapeOf(grid), shape);
  const givenValues = trajectory.givenValues?.map((values, i) =>
    trajectory.given![i].kind === "static" ? resampleOwn(values) : values
  );
  return {
    ...trajectory,
    axes: grid.map((axis, i) => ({ ...axis, points: shape[i] })),
    values: resampleOwn(trajectory.values),
    ...givenValues && { givenValues },
  };
}

import type { Trajectory } from "../equations/trajectory.ts";
import type { Range } from "./scales.ts";

/** A trajectory as a picture. */
export interface Raster {
  /** Rows from the bottom up. */
  rows: number[][];
  /** The outer edges of the cells, which are centred on the samples. */
  x: { label: string; range: Range };
  y: { label: string; range: Range };
}

/** Lays a trajectory out on at most `width` × `height` cells, each the mean of the samples that fall in it. */
export function rasterOf(trajectory: Trajectory, timeUpward: boolean, width: number, height: number): Raster {
  const { values, frames, points, origin, startTime, dt } = trajectory;
  const axis = (label: string, first: number, step: number, count: number, stride: number) => ({
    label,
    range: [first - step / 2, first + (count - 0.5) * step] as const,
    count,
    stride,
  });
  const space = axis("x", origin, trajectory.length / points, points, 1);
  const time = axis("t", startTime, dt, frames, points);
  const [x, y] = timeUpward ? [space, time] : [time, space];
  const cells = (count: number, most: number): Range[] => {
    const length = Math.min(count, most);
    return Array.from(
      { length },
      (_, i) => [Math.round(i * count / length), Math.round((i + 1) * count / length)],
    );
  };
  const columns = cells(x.count, width);
  const rows = cells(y.count, height).map(([bottom, top]) =>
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

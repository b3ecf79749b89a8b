import { pointCount } from "../../lib/numerics/grid_fft.ts";

/** The index along each axis of a place in an array whose last axis is fastest. */
export function indicesAt(place, shape) {
  return shape.map((points, axis) => Math.floor(place / pointCount(shape.slice(axis + 1))) % points);
}

/** A function's values on a grid whose periods are all 2π. */
export function onGrid(shape, valueAt) {
  return new Float64Array(pointCount(shape)).map((_, place) =>
    valueAt(indicesAt(place, shape).map((j, axis) => 2 * Math.PI * j / shape[axis]))
  );
}

/** One periodic direction of a grid. Point j lies at `origin + j * length / points`. */
export interface Axis {
  /** The number of grid points; the end point is not repeated. */
  readonly points: number;
  /** The period. */
  readonly length: number;
  /** The position of the first point. */
  readonly origin: number;
}

/** The axes x and, in two dimensions, y. Values on a grid are laid out with the last axis fastest. */
export type Grid = readonly Axis[];

/** What the axes are called, in order. */
export const AXIS_NAMES = ["x", "y"] as const;

/** The points along each axis. */
export function shapeOf(grid: Grid): number[] {
  return grid.map(({ points }) => points);
}

/** The positions of an axis's points. */
export function positionsOf({ points, length, origin }: Axis): Float64Array {
  return new Float64Array(points).map((_, j) => origin + j * length / points);
}

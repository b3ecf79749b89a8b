/** What is zero at both walls of an axis: a component's value, or its slope. */
export type WallKind = "zero-value" | "zero-slope";

/** Whether the first and last point of an axis lie on its walls, or half a cell from them. */
export type WallPlacement = "on-walls" | "cell-centres";

/** The two walls at which an axis ends. */
export interface Walls {
  /** Where the points lie. */
  readonly placement: WallPlacement;
  /** What holds for each component, by name. */
  readonly kinds: Readonly<Record<string, WallKind>>;
}

/**
 * One direction of a grid. Point j lies at `origin + j * length / points`, or with points on its walls, at
 * `origin + j * length / (points - 1)`.
 */
export interface Axis {
  /** The number of grid points; the end point is not repeated. */
  readonly points: number;
  /** The period, or the distance between its ends. */
  readonly length: number;
  /** The position of the first point. */
  readonly origin: number;
  /** Present if it ends at walls in which it can be mirrored, and so unfolded to a periodic axis. */
  readonly walls?: Walls;
  /** Present if it ends in any other way, such as at held values or an outflow: where its points lie. */
  readonly bounded?: WallPlacement;
}

/** The axes of space, in the order x, y, z. Values on a grid are laid out with the last axis fastest. */
export type Grid = readonly Axis[];

/** What the axes are called, in order. */
export const AXIS_NAMES = ["x", "y", "z"] as const;

/** The points along each axis. */
export function shapeOf(grid: Grid): number[] {
  return grid.map(({ points }) => points);
}

/** Whether an axis has no ends. */
export function isPeriodic({ walls, bounded }: Pick<Axis, "walls" | "bounded">): boolean {
  return !walls && !bounded;
}

/** How many cells make up an axis's length. */
export function countCells({ points, walls, bounded }: Pick<Axis, "points" | "walls" | "bounded">): number {
  return (walls?.placement ?? bounded) === "on-walls" ? points - 1 : points;
}

/** The distance between an axis's points. */
export function spacingOf(axis: Axis): number {
  return axis.length / countCells(axis);
}

/** The positions of an axis's points. */
export function positionsOf(axis: Axis): Float64Array {
  const { points, length, origin } = axis;
  return new Float64Array(points).map((_, j) => origin + j * length / countCells(axis));
}

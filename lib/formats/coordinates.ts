// How an array of coordinates goes with the axes of the solution.
import { WeakMemo } from "../support/memo.ts";
import { MAX_VALUES } from "./limits.ts";
import { readLine, sizeOf, type StoredArray } from "./stored_array.ts";

export type Coordinate = "x" | "y" | "z" | "t";

/** An array, and a letter for each of its axes. */
export interface Oriented {
  readonly u: StoredArray;
  readonly axes: string;
  /** Whether the file counts its runs by two axes, which are one here. */
  readonly mergedRuns?: boolean;
}

/** How a coordinate array runs: along which of its axes, and along which, if any, it changes trajectory. */
export interface CoordinateFit {
  readonly along: number;
  readonly each?: number;
  /** Whether it is a mesh laid out as the solution is, and so tells the order of the axes. */
  readonly aligned?: boolean;
}

/** How long the axis with this letter is. */
export function countAlong({ u, axes }: Oriented, letter: string): number {
  return u.shape[axes.indexOf(letter)] ?? 1;
}

const changingAxes = new WeakMemo<StoredArray, number[]>();

/** The axes along which an array changes. */
export function findChangingAxes(array: StoredArray): number[] {
  // Grids of different lengths may share their origin, so the first line alone can look constant.
  const places = [0, 0.5, 1].map((share) => array.shape.map((extent) => Math.floor(share * (extent - 1))));
  const changes = (axis: number): boolean =>
    array.shape[axis] <= MAX_VALUES / 16 &&
    places.some((at) => readLine(array, axis, at).some((value, _, line) => value !== line[0]));
  return changingAxes.get(array, () => [...array.shape.keys()].filter(changes));
}

/** A mesh covers space, or space and time, or all the axes, and changes along one of them only. */
function fitMesh(array: StoredArray, letter: Coordinate, oriented: Oriented): CoordinateFit | undefined {
  const covered = ["xyz", "txyz", "ntxyz", "ntxyzc"].map((letters) => {
    const axes = [...oriented.axes].filter((own) => letters.includes(own));
    return { axes, shape: axes.map((own) => countAlong(oriented, own)) };
  }).filter(({ shape }) => sizeOf(shape) === sizeOf(array.shape));
  if (!covered.length || findChangingAxes(array).length !== 1) return undefined;
  const [along] = findChangingAxes(array);
  const same = covered.find(({ shape }) => shape.join() === array.shape.join());
  if (same) return same.axes[along] === letter ? { along, aligned: true } : undefined;
  return array.shape[along] === countAlong(oriented, letter) ? { along } : undefined;
}

/** How a squeezed array runs as the coordinate of one letter, if it fits. It may have one entry too many. */
export function fitCoordinate(
  array: StoredArray,
  letter: Coordinate,
  oriented: Oriented,
): CoordinateFit | undefined {
  const { shape } = array;
  const extent = countAlong(oriented, letter);
  const trajectories = countAlong(oriented, "n");
  const fits = (axis: number): boolean =>
    shape[axis] === extent || (shape[axis] === extent + 1 && extent > 1);
  if (shape.length === 0) return extent === 1 ? { along: 0 } : undefined;
  if (shape.length === 1 && extent === 1 && shape[0] === trajectories) return { along: 1, each: 0 };
  if (shape.length === 1) return fits(0) ? { along: 0 } : undefined;
  const mesh = fitMesh(array, letter, oriented);
  if (mesh?.aligned || shape.length > 2 || trajectories === 1) return mesh;
  const along = [1, 0].find((axis) =>
    shape[1 - axis] === trajectories && fits(axis) && findChangingAxes(array).includes(axis)
  );
  return along === undefined ? mesh : { along, each: 1 - along };
}

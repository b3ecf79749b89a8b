// From a list of points, in any order, to arrays on a grid.
import { InputError } from "../support/errors.ts";
import { arrayInMemory, printable, roundOff, sizeOf, type StoredArray } from "./stored_array.ts";

/** The grid that some rows lie on, and the place of each row on it. */
export interface Lattice {
  /** One vector for each axis. */
  readonly coordinates: StoredArray[];
  readonly shape: number[];
  readonly places: number[];
}

/** Coordinates that differ by less than this share of the widest step are one, written with different rounding. */
const SAME_COORDINATE = 1e-4;

/** The distinct values in rising order, and the place of each value among them. */
function findLevels(values: readonly number[]): { levels: number[]; indices: number[] } {
  const sorted = [...new Set(values)].sort((a, b) => a - b);
  const widest = sorted.reduce((most, value, i) => i ? Math.max(most, value - sorted[i - 1]) : most, 0);
  const levels: number[] = [];
  const levelByValue = new Map<number, number>();
  for (const value of sorted) {
    if (!levels.length || value - levels.at(-1)! > SAME_COORDINATE * widest) levels.push(value);
    levelByValue.set(value, levels.length - 1);
  }
  return { levels, indices: values.map((value) => levelByValue.get(value)!) };
}

/** Places rows by their coordinates, and refuses them unless each point of a grid is there once. */
export function placeOnLattice(
  columns: ReadonlyMap<string, readonly number[]>,
  lines: readonly number[],
  remedyForRepeats: string,
): Lattice {
  const axes = [...columns].map(([name, values]) => ({ name, ...findLevels(values) }));
  const shape = axes.map(({ levels }) => levels.length);
  const places = lines.map((_, row) =>
    axes.reduce((place, { indices }, k) => place * shape[k] + indices[row], 0)
  );
  const pointAt = (place: number): string =>
    axes.map(({ name, levels }, k) => {
      const index = Math.floor(place / sizeOf(shape.slice(k + 1))) % shape[k];
      return `${printable(name)} = ${roundOff(levels[index])}`;
    }).join(", ");

  const lineAt = new Map<number, number>();
  places.forEach((place, row) => {
    if (lineAt.has(place)) {
      throw new InputError(
        `Lines ${lineAt.get(place)} and ${lines[row]} both have ${pointAt(place)}. ${remedyForRepeats}`,
      );
    }
    lineAt.set(place, lines[row]);
  });
  if (lineAt.size < sizeOf(shape)) {
    let gap = 0;
    while (lineAt.has(gap)) gap++;
    throw new InputError(
      `No row has ${pointAt(gap)}, so its points do not fill a grid of ${shape.join(" × ")}. ` +
        (gap === lineAt.size ? "It may be cut short" : "Add the rows that are missing") +
        "; if it is a mesh, export it on a regular grid.",
    );
  }
  const coordinates = axes.map(({ name, levels }) =>
    arrayInMemory(name, [levels.length], false, () => ({ values: levels }))
  );
  return { coordinates, shape, places };
}

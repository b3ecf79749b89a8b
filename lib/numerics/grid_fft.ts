// The transform of one real field on a grid of any number of axes. A spectrum is a list of rows, and each row is a
// spectrum along the last axis as in fft.ts. There is a row for each choice of modes along the other axes, which run
// 0, 1, ..., −1 with the first axis slowest. On a line there is the one row.
import { Memo } from "../support/memo.ts";
import { planRealFft, type RealFft, realFft, spectrumSize } from "./fft.ts";
import { product } from "./vectors.ts";

/** The points along each axis. */
export type GridShape = readonly number[];

/** The points of a whole grid. */
export function pointCount(shape: GridShape): number {
  return product(shape);
}

/** The rows of a spectrum. */
export function rowCount(shape: GridShape): number {
  return pointCount(shape.slice(0, -1));
}

/** How many coefficients the whole spectrum has along each axis. */
export function spectrumExtents(shape: GridShape): number[] {
  return shape.with(-1, spectrumSize(shape.at(-1)!) / 2);
}

/** How many numbers the whole spectrum of one field takes. */
export function gridSpectrumSize(shape: GridShape): number {
  return rowCount(shape) * spectrumSize(shape.at(-1)!);
}

/** The signed mode at a place among `rows` of them along one axis, which is not the last. The Nyquist mode counts as positive. */
export function modeOfRow(row: number, rows: number): number {
  return 2 * row <= rows ? row : row - rows;
}

/** The place of any mode among `rows` of them along one axis. A mode beyond them has the place of its alias. */
export function rowOfMode(mode: number, rows: number): number {
  return (mode % rows + rows) % rows;
}

/** The signed modes of each row, along all axes but the last. `extents` counts the places along each axis. */
export function listRowModes(extents: GridShape): number[][] {
  return extents.slice(0, -1).reduce(
    (outer: number[][], rows) =>
      outer.flatMap((modes) => Array.from({ length: rows }, (_, row) => [...modes, modeOfRow(row, rows)])),
    [[]],
  );
}

/** The row that holds some signed modes, or their aliases. A mode along the last axis is ignored. */
export function findRow(modes: readonly number[], extents: GridShape): number {
  let row = 0;
  for (let axis = 0; axis < extents.length - 1; axis++) {
    row = row * extents[axis] + rowOfMode(modes[axis], extents[axis]);
  }
  return row;
}

/** Each plan holds a field and a few spectra, so few are kept. */
const plans = new Memo<string, RealFft>(16);

/**
 * The transform for fields of a shape. A spectrum has all its rows, but they may hold only the lowest modes, and
 * those left out cost nothing.
 */
export function gridFft(shape: GridShape): RealFft {
  if (shape.length === 1) return realFft(shape[0]);
  function planFor(spectrum: Float64Array): RealFft {
    const columns = spectrum.length / rowCount(shape) / 2;
    return plans.get(`${shape} ${columns}`, () => planRealFft(shape, shape.with(-1, columns)));
  }
  return {
    forward: (field, spectrum) => planFor(spectrum).forward(field, spectrum),
    inverse: (spectrum, field) => planFor(spectrum).inverse(spectrum, field),
  };
}

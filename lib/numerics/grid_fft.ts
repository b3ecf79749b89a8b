// The transform of one real field on a grid of one or two axes. A spectrum is a list of rows, one for each mode
// of the first axis in the order 0, 1, ..., −1, and each row is a spectrum along the last axis as in fft.ts.
// On a line there is the one row.
import { planComplexFft } from "./complex_fft.ts";
import { type RealFft, realFft, spectrumSize } from "./fft.ts";

/** The points along each axis. */
export type GridShape = readonly number[];

/** The points of a whole grid. */
export function pointCount(shape: GridShape): number {
  return shape.reduce((count, points) => count * points, 1);
}

/** The rows of a spectrum. */
export function rowCount(shape: GridShape): number {
  return pointCount(shape.slice(0, -1));
}

/** How many numbers the whole spectrum of one field takes. */
export function gridSpectrumSize(shape: GridShape): number {
  return rowCount(shape) * spectrumSize(shape.at(-1)!);
}

/** The signed mode of a row. The Nyquist mode counts as positive. */
export function modeOfRow(row: number, rows: number): number {
  return 2 * row <= rows ? row : row - rows;
}

function planPlane(rows: number, columns: number): RealFft {
  const alongRow = realFft(columns);
  const alongColumn = planComplexFft(rows);
  const column = new Float64Array(2 * rows);
  const transformed = new Float64Array(2 * rows);
  const halfway = new Float64Array(rows * spectrumSize(columns));

  /** Conjugating before and after (`sign` −1) makes the forward transform an inverse one. */
  function transformColumns(from: Float64Array, to: Float64Array, sign: number, scale: number): void {
    const width = from.length / rows;
    for (let k = 0; k < width; k += 2) {
      for (let i = 0, at = k; i < column.length; i += 2, at += width) {
        column[i] = from[at];
        column[i + 1] = sign * from[at + 1];
      }
      alongColumn(column, transformed);
      for (let i = 0, at = k; i < column.length; i += 2, at += width) {
        to[at] = scale * transformed[i];
        to[at + 1] = sign * scale * transformed[i + 1];
      }
    }
  }

  function rowOf(values: Float64Array, row: number, width: number): Float64Array {
    return values.subarray(row * width, (row + 1) * width);
  }

  return {
    forward(field, spectrum) {
      const width = spectrum.length / rows;
      for (let row = 0; row < rows; row++) {
        alongRow.forward(rowOf(field, row, columns), rowOf(spectrum, row, width));
      }
      transformColumns(spectrum, spectrum, 1, 1 / rows);
    },
    inverse(spectrum, field) {
      const width = spectrum.length / rows;
      transformColumns(spectrum, halfway, -1, 1);
      for (let row = 0; row < rows; row++) {
        alongRow.inverse(rowOf(halfway, row, width), rowOf(field, row, columns));
      }
    },
  };
}

const MOST_PLANS = 32;
const planes = new Map<string, RealFft>();

/** The transform for fields of a shape. A spectrum has all its rows, but they may hold only the lowest modes. */
export function gridFft(shape: GridShape): RealFft {
  if (shape.length === 1) return realFft(shape[0]);
  const key = shape.join();
  if (!planes.has(key)) {
    if (planes.size >= MOST_PLANS) planes.clear();
    planes.set(key, planPlane(shape[0], shape[1]));
  }
  return planes.get(key)!;
}

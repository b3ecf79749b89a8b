// The series of a field on one or two axes. It has `modes` modes along each axis, counted from 0, and is a list
// of rows as in grid_fft.ts, without a Nyquist row. On a line it is the one row: a series as in series.ts.
import { spectrumSize } from "./fft.ts";
import { gridFft, type GridShape, gridSpectrumSize, modeOfRow, rowCount } from "./grid_fft.ts";
import { powerByMode, sampleSeries } from "./series.ts";

/** How many modes a series has along each axis. */
export type Modes = readonly number[];

/** The rows of a series. */
export function seriesRows(modes: Modes): number {
  return modes.length === 1 ? 1 : 2 * modes[0] - 1;
}

/** How many numbers one row takes. */
export function seriesWidth(modes: Modes): number {
  return 2 * modes.at(-1)!;
}

/** How many numbers the series of one field takes. */
export function seriesSize(modes: Modes): number {
  return seriesRows(modes) * seriesWidth(modes);
}

/** The modes of the series that interpolates a grid. */
export function modesOfShape(shape: GridShape): number[] {
  return shape.map((points) => spectrumSize(points) / 2);
}

/** One of stacked arrays of `size` numbers. */
export function partOf(stack: Float64Array, index: number, size: number): Float64Array {
  return stack.length === size ? stack : stack.subarray(index * size, (index + 1) * size);
}

/** The row of any mode, among `rows` rows: a mode beyond them has the row of its alias. */
export function rowOfMode(mode: number, rows: number): number {
  return (mode % rows + rows) % rows;
}

/** Fills `series` with the one that interpolates a field. A Nyquist mode is shared between +k and −k. */
export function interpolateField(field: Float64Array, shape: GridShape, series: Float64Array): void {
  const modes = modesOfShape(shape);
  const rows = seriesRows(modes);
  const width = seriesWidth(modes);
  const spectrum = new Float64Array(gridSpectrumSize(shape));
  gridFft(shape).forward(field, spectrum);
  for (let row = 0; row < rows; row++) {
    const mode = modeOfRow(row, rows);
    const share = 2 * Math.abs(mode) === rowCount(shape) ? 0.5 : 1;
    const source = partOf(spectrum, rowOfMode(mode, rowCount(shape)), width);
    const target = partOf(series, row, width);
    for (let i = 0; i < width; i++) target[i] = source[i] * (i - i % 2 === shape.at(-1) ? share / 2 : share);
  }
}

/** A copy of stacked series with modes dropped, or zeros added. */
export function withGridModes(series: Float64Array, from: Modes, to: Modes): Float64Array {
  const fields = series.length / seriesSize(from);
  const copy = new Float64Array(fields * seriesSize(to));
  const rows = Math.min(seriesRows(from), seriesRows(to));
  const width = Math.min(seriesWidth(from), seriesWidth(to));
  for (let field = 0; field < fields; field++) {
    for (let row = 0; row < rows; row++) {
      const [source, target] = [from, to].map((modes) =>
        field * seriesSize(modes) + rowOfMode(modeOfRow(row, rows), seriesRows(modes)) * seriesWidth(modes)
      );
      copy.set(series.subarray(source, source + width), target);
    }
  }
  return copy;
}

/** For each axis, what the modes ±k along it add to the mean square of stacked series or spectra. An earlier result may be `reused`. */
export function powerByAxis(
  series: Float64Array,
  rows: number,
  width: number,
  axes: number,
  reused: readonly Float64Array[] = [],
): Float64Array[] {
  const alongRows = powerByMode(series, width, reused.at(-1));
  if (axes === 1) return [alongRows];
  const acrossRows = reused[0]?.fill(0) ?? new Float64Array(Math.floor(rows / 2) + 1);
  for (let row = 0, start = 0; start < series.length; row++, start += width) {
    let sum = (series[start] ** 2 + series[start + 1] ** 2) / 2;
    for (let i = start + 2; i < start + width; i++) sum += series[i] * series[i];
    acrossRows[Math.abs(modeOfRow(row % rows, rows))] += 2 * sum;
  }
  return [acrossRows, alongRows];
}

/** Fills `field` with the exact values of a series on a grid: modes too fine for it fold onto their aliases. */
export function sampleField(series: Float64Array, modes: Modes, shape: GridShape, field: Float64Array): void {
  // A line has no rows to fold.
  if (shape.length === 1) return void sampleSeries(series, field);
  const [across, along] = shape;
  const rows = seriesRows(modes);
  const spectrum = new Float64Array(gridSpectrumSize(shape));
  for (let row = 0, i = 0; row < rows; row++) {
    const own = rowOfMode(modeOfRow(row, rows), across) * spectrumSize(along);
    const opposite = rowOfMode(-modeOfRow(row, rows), across) * spectrumSize(along);
    for (let k = 0; k < modes[1]; k++, i += 2) {
      const alias = k % along;
      if (2 * alias <= along) {
        spectrum[own + 2 * alias] += series[i];
        spectrum[own + 2 * alias + 1] += series[i + 1];
      }
      const mirrored = (along - alias) % along;
      if (k === 0 || 2 * mirrored > along) continue;
      spectrum[opposite + 2 * mirrored] += series[i];
      spectrum[opposite + 2 * mirrored + 1] -= series[i + 1];
    }
  }
  gridFft(shape).inverse(spectrum, field);
}

// The series of a field on any number of axes. It has `modes` modes along each axis, counted from 0, and is a list
// of rows as in grid_fft.ts, without Nyquist rows. On a line it is the one row: a series as in series.ts.
import { spectrumSize } from "./fft.ts";
import {
  findRow,
  gridFft,
  type GridShape,
  gridSpectrumSize,
  listRowModes,
  modeOfRow,
  pointCount,
  rowCount,
} from "./grid_fft.ts";

/** How many modes a series has along each axis. */
export type Modes = readonly number[];

/** How many coefficients a series has along each axis: of both signs, but along the last only those from 0 up. */
export function seriesExtents(modes: Modes): number[] {
  return modes.map((count, axis) => axis < modes.length - 1 ? 2 * count - 1 : count);
}

/** The rows of a series. */
export function seriesRows(modes: Modes): number {
  return rowCount(seriesExtents(modes));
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

/** The stacked series that interpolate stacked fields. A Nyquist mode is shared between +k and −k. */
export function interpolateFields(fields: Float64Array, shape: GridShape): Float64Array {
  const modes = modesOfShape(shape);
  const width = seriesWidth(modes);
  const points = pointCount(shape);
  const rows = listRowModes(seriesExtents(modes));
  const series = new Float64Array(fields.length / points * seriesSize(modes));
  const spectrum = new Float64Array(gridSpectrumSize(shape));
  for (let field = 0, at = 0; field * points < fields.length; field++) {
    gridFft(shape).forward(partOf(fields, field, points), spectrum);
    for (const row of rows) {
      const share = 0.5 ** row.filter((mode, axis) => 2 * Math.abs(mode) === shape[axis]).length;
      const source = partOf(spectrum, findRow(row, shape), width);
      for (let i = 0; i < width; i++) {
        series[at++] = source[i] * (i - i % 2 === shape.at(-1) ? share / 2 : share);
      }
    }
  }
  return series;
}

/** A copy of stacked series with modes dropped, or zeros added. */
export function withGridModes(series: Float64Array, from: Modes, to: Modes): Float64Array {
  const fields = series.length / seriesSize(from);
  const copy = new Float64Array(fields * seriesSize(to));
  const shared = from.map((count, axis) => Math.min(count, to[axis]));
  const rows = listRowModes(seriesExtents(shared));
  for (let field = 0; field < fields; field++) {
    for (const row of rows) {
      const [source, target] = [from, to].map((modes) =>
        field * seriesSize(modes) + findRow(row, seriesExtents(modes)) * seriesWidth(modes)
      );
      copy.set(series.subarray(source, source + seriesWidth(shared)), target);
    }
  }
  return copy;
}

/** What each mode adds to the mean square, summed over stacked series of `width` numbers. */
export function powerByMode(
  series: Float64Array,
  width = series.length,
  power: Float64Array = new Float64Array(width / 2),
): Float64Array {
  power.fill(0);
  for (let start = 0; start < series.length; start += width) {
    for (let k = 0, i = start; k < power.length; k++, i += 2) {
      power[k] += 2 * (series[i] * series[i] + series[i + 1] * series[i + 1]);
    }
  }
  power[0] /= 2;
  return power;
}

/**
 * For each axis, what the modes ±k along it add to the mean square of stacked series or spectra, which have
 * `extents` coefficients along each axis. An earlier result may be `reused`.
 */
export function powerByAxis(
  series: Float64Array,
  extents: readonly number[],
  reused: readonly Float64Array[] = [],
): Float64Array[] {
  const width = 2 * extents.at(-1)!;
  const powers = extents.slice(0, -1).map((rows, axis) =>
    reused[axis]?.fill(0) ?? new Float64Array(Math.floor(rows / 2) + 1)
  );
  for (let row = 0, start = 0; powers.length > 0 && start < series.length; row++, start += width) {
    let sum = (series[start] ** 2 + series[start + 1] ** 2) / 2;
    for (let i = start + 2; i < start + width; i++) sum += series[i] * series[i];
    for (let axis = powers.length - 1, rest = row; axis >= 0; rest = Math.floor(rest / extents[axis--])) {
      powers[axis][Math.abs(modeOfRow(rest % extents[axis], extents[axis]))] += 2 * sum;
    }
  }
  return [...powers, powerByMode(series, width, reused.at(-1))];
}

/** Fills `field` with the exact values of a series on a grid: modes too fine for it fold onto their aliases. */
export function sampleField(series: Float64Array, modes: Modes, shape: GridShape, field: Float64Array): void {
  const along = shape.at(-1)!;
  // On a line that is fine enough nothing folds, and the series is a short spectrum as it stands.
  if (shape.length === 1 && series.length <= along) return gridFft(shape).inverse(series, field);
  const columns = modes.at(-1)!;
  const spectrum = new Float64Array(gridSpectrumSize(shape));
  listRowModes(seriesExtents(modes)).forEach((row, place) => {
    const own = findRow(row, shape) * spectrumSize(along);
    const opposite = findRow(row.map((mode) => -mode), shape) * spectrumSize(along);
    for (let k = 0, alias = 0, i = 2 * place * columns; k < columns; k++, alias++, i += 2) {
      if (alias === along) alias = 0;
      if (2 * alias <= along) {
        spectrum[own + 2 * alias] += series[i];
        spectrum[own + 2 * alias + 1] += series[i + 1];
      }
      const mirrored = alias === 0 ? 0 : along - alias;
      if (k === 0 || 2 * mirrored > along) continue;
      spectrum[opposite + 2 * mirrored] += series[i];
      spectrum[opposite + 2 * mirrored + 1] -= series[i + 1];
    }
  });
  gridFft(shape).inverse(spectrum, field);
}

/** The same for stacked series, and the stacked fields of one frame. */
export function sampleFields(
  series: Float64Array,
  modes: Modes,
  shape: GridShape,
  fields: Float64Array,
): void {
  const points = pointCount(shape);
  for (let field = 0; field * points < fields.length; field++) {
    sampleField(partOf(series, field, seriesSize(modes)), modes, shape, partOf(fields, field, points));
  }
}

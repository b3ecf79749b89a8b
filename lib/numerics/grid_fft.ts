// The transform of one real field on a grid of one or two axes. A spectrum is a list of rows, one for each mode
// of the first axis in the order 0, 1, ..., −1, and each row is a spectrum along the last axis as in fft.ts.
// On a line there is the one row.
import { planBatchFft } from "./batch_fft.ts";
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

/**
 * The transform of a plane, for spectra of `rows` rows of `columns` modes; the modes left out cost nothing.
 * Its fields are laid out [y, x], with x padded to an even count, so that two neighbouring lines along y are
 * the real and imaginary parts of one complex column.
 */
export function planPlaneFft([across, along]: GridShape, rows: number, columns: number): RealFft {
  const width = 2 * columns;
  const line = across + across % 2;
  const size = Math.max(line * width, line * along);
  const [packed, transformed, scratch] = [0, 1, 2].map(() => new Float64Array(size));
  const alongX = planBatchFft(across, columns, scratch);
  const alongY = planBatchFft(along, line / 2, scratch);
  const placeOf = (mode: number) => (mode + across) % across * width;

  function separateLines(): void {
    const scale = 0.5 / (across * along);
    for (let k = 0; k < columns; k++) {
      let plus = k * line;
      let minus = (along - k) % along * line;
      for (let at = 2 * k, end = plus + line; plus < end; at += 2 * width, plus += 2, minus += 2) {
        const plusRe = transformed[plus], plusIm = transformed[plus + 1];
        const minusRe = transformed[minus], minusIm = transformed[minus + 1];
        packed[at] = scale * (plusRe + minusRe);
        packed[at + 1] = scale * (plusIm - minusIm);
        packed[at + width] = scale * (plusIm + minusIm);
        packed[at + width + 1] = scale * (minusRe - plusRe);
      }
    }
  }

  function pairLines(): void {
    transformed.fill(0, across * width, line * width);
    packed.fill(0, columns * line, (along - columns + 1) * line);
    for (let k = 0; k < columns; k++) {
      let minus = k * line;
      let plus = (along - k) % along * line;
      // A mode that is its own mirror image is real.
      const imaginary = plus === minus ? 0 : 1;
      for (let at = 2 * k, end = plus + line; plus < end; at += 2 * width, plus += 2, minus += 2) {
        const firstRe = transformed[at], firstIm = imaginary * transformed[at + 1];
        const secondRe = transformed[at + width], secondIm = imaginary * transformed[at + width + 1];
        packed[plus] = firstRe - secondIm;
        packed[plus + 1] = secondRe + firstIm;
        packed[minus] = firstRe + secondIm;
        packed[minus + 1] = secondRe - firstIm;
      }
    }
  }

  return {
    forward(field, spectrum) {
      alongY(field, transformed);
      separateLines();
      alongX(packed, transformed);
      for (let row = 0; row < rows; row++) {
        const place = placeOf(modeOfRow(row, rows));
        spectrum.set(transformed.subarray(place, place + width), row * width);
      }
    },
    // Each mode goes to the place of its opposite, so that the forward transform inverts.
    inverse(spectrum, field) {
      packed.fill(0, 0, across * width);
      for (let row = 0; row < rows; row++) {
        packed.set(spectrum.subarray(row * width, (row + 1) * width), placeOf(-modeOfRow(row, rows)));
      }
      alongX(packed, transformed);
      pairLines();
      alongY(packed, field);
    },
  };
}

function planPlane(shape: GridShape): RealFft {
  const [across, along] = shape;
  const line = across + across % 2;
  const turned = new Float64Array(line * along);
  const plans = new Map<number, RealFft>();

  function planFor(spectrum: Float64Array): RealFft {
    const columns = spectrum.length / across / 2;
    if (!plans.has(columns)) {
      if (plans.size >= MOST_WIDTHS) plans.clear();
      plans.set(columns, planPlaneFft(shape, across, columns));
    }
    return plans.get(columns)!;
  }

  return {
    forward(field, spectrum) {
      if (line > across) turned.fill(0);
      for (let i = 0; i < across; i++) {
        for (let j = 0; j < along; j++) turned[j * line + i] = field[i * along + j];
      }
      planFor(spectrum).forward(turned, spectrum);
    },
    inverse(spectrum, field) {
      planFor(spectrum).inverse(spectrum, turned);
      for (let i = 0; i < across; i++) {
        for (let j = 0; j < along; j++) field[i * along + j] = turned[j * line + i];
      }
    },
  };
}

const MOST_WIDTHS = 4;
const MOST_PLANS = 32;
const planes = new Map<string, RealFft>();

/** The transform for fields of a shape. A spectrum has all its rows, but they may hold only the lowest modes. */
export function gridFft(shape: GridShape): RealFft {
  if (shape.length === 1) return realFft(shape[0]);
  const key = shape.join();
  if (!planes.has(key)) {
    if (planes.size >= MOST_PLANS) planes.clear();
    planes.set(key, planPlane(shape));
  }
  return planes.get(key)!;
}

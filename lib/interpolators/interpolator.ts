import { realFft, spectrumSize } from "../numerics/fft.ts";
import { type GridShape, pointCount } from "../numerics/grid_fft.ts";
import { requireChoice } from "../support/checks.ts";
import { transposeFields } from "./resample.ts";
import { shiftMonotonically } from "./monotone.ts";

/** How values between grid points are found: from the Fourier series, or from the two neighbours. */
export type Interpolation = "fourier" | "linear";

/** Every kind of interpolation. */
export const INTERPOLATIONS: readonly Interpolation[] = ["fourier", "linear"];

/** Adds `weight` times the multipliers of an exact shift to `out`. */
function addPhases(weight: number, cells: number, points: number, out: Float64Array): void {
  const angle = -2 * Math.PI * (cells % points) / points, cosine = Math.cos(angle), sine = Math.sin(angle);
  for (let i = 0, re = weight, im = 0; i < out.length; i += 2) {
    out[i] += re;
    out[i + 1] += im;
    const next = re * cosine - im * sine;
    im = re * sine + im * cosine;
    re = next;
  }
}

/** Fills `out` with the lowest Fourier multipliers (re, im) of a shift to the right by `cells` grid cells. */
export function shiftFactors(
  interpolation: Interpolation,
  cells: number,
  points: number,
  out: Float64Array,
): void {
  out.fill(0);
  if (interpolation === "fourier") addPhases(1, cells, points, out);
  else {
    const whole = Math.floor(cells), part = cells - whole;
    addPhases(1 - part, whole, points, out);
    addPhases(part, whole + 1, points, out);
  }
  // The grid holds the cosine of the Nyquist mode, but not its sine.
  if (points % 2 === 0 && out.length > points) out[points + 1] = 0;
}

/** Stacked frames, each shifted to the right by its own number of cells. Whole shifts are exact. */
export function shiftFrames(
  values: Float64Array,
  points: number,
  cellsOfFrame: (frame: number) => number,
  interpolation: Interpolation | "monotone" = "fourier",
): Float64Array {
  if (interpolation !== "monotone") requireChoice("interpolation", interpolation, INTERPOLATIONS);
  const fft = realFft(points), shifted = new Float64Array(values.length);
  const spectrum = new Float64Array(spectrumSize(points)), factors = new Float64Array(spectrum.length);
  for (let start = 0; start < values.length; start += points) {
    const from = values.subarray(start, start + points), to = shifted.subarray(start, start + points);
    const cells = cellsOfFrame(start / points);
    if (Number.isInteger(cells)) {
      const offset = (cells % points + points) % points;
      to.set(from.subarray(0, points - offset), offset);
      to.set(from.subarray(points - offset));
      continue;
    }
    if (interpolation === "monotone") {
      shiftMonotonically(from, cells, to);
      continue;
    }
    fft.forward(from, spectrum);
    shiftFactors(interpolation, cells, points, factors);
    for (let i = 0; i < spectrum.length; i += 2) {
      const re = spectrum[i], im = spectrum[i + 1];
      spectrum[i] = re * factors[i] - im * factors[i + 1];
      spectrum[i + 1] = re * factors[i + 1] + im * factors[i];
    }
    fft.inverse(spectrum, to);
  }
  return shifted;
}

/** Stacked fields, each shifted by its own number of cells along each axis. */
export function shiftFields(
  values: Float64Array,
  shape: GridShape,
  cellsOfField: (field: number, axis: number) => number,
  interpolation: Interpolation | "monotone" = "fourier",
): Float64Array {
  return shape.reduce((fields, points, axis) => {
    const inner = pointCount(shape.slice(axis + 1));
    const linesInField = pointCount(shape) / points;
    const cellsOfLine = (line: number): number => cellsOfField(Math.floor(line / linesInField), axis);
    const shifted = shiftFrames(transposeFields(fields, points, inner), points, cellsOfLine, interpolation);
    return transposeFields(shifted, inner, points);
  }, values);
}

// Where each entry of a rearranged spectrum comes from. Spectra are laid out as in batch_layout.ts.

/** The layout of one component's spectrum, and the points of the data along the last axis. */
export interface SpectrumLayout {
  rows: number;
  width: number;
  dataPoints: number;
}

/** Entry i of the new spectrum is `weights[i]` times entry `sources[i]` of the old one. */
export interface ModeTable {
  sources: Int32Array;
  weights: Float32Array;
}

/** The table that gives each mode (row, column) the coefficient of the mode `sourceOf` it, or zero beyond those held. */
export function modeTable(
  { rows, width, dataPoints }: SpectrumLayout,
  sourceOf: (row: number, column: number) => [number, number],
): ModeTable {
  const table = { sources: new Int32Array(rows * width), weights: new Float32Array(rows * width) };
  const half = rows >> 1;
  // The data's Nyquist mode holds both of its signs.
  const shareOf = (column: number): number => 2 * Math.abs(column) === dataPoints ? 0.5 : 1;
  for (let at = 0; at < rows * width; at += 2) {
    const ownColumn = at % width / 2;
    const [row, column] = sourceOf(Math.floor(at / width) - half, ownColumn);
    if (Math.abs(row) > half || 2 * Math.abs(column) >= width) continue;
    // A negative column is held as the conjugate of the opposite mode.
    const sign = column < 0 ? -1 : 1;
    const source = (half + sign * row) * width + 2 * sign * column;
    const weight = shareOf(column) / shareOf(ownColumn);
    table.sources.set([source, source + 1], at);
    table.weights.set([weight, sign * weight], at);
  }
  return table;
}

/** Exchanges the axes of every component. */
export function transpose(
  spectra: Float32Array,
  start: number,
  { sources, weights }: ModeTable,
  out: Float32Array,
): void {
  for (let component = 0; component < out.length; component += sources.length) {
    for (let i = 0; i < sources.length; i++) {
      out[component + i] = weights[i] * spectra[start + component + sources[i]];
    }
  }
}

/** A carrier on a grid. */
export interface GridCarrier {
  /** Where the spectra of the real and the imaginary part start within a frame. */
  real: number;
  imaginary: number;
  /** The modes that lie the carrier's own below each one, and above it. */
  below: ModeTable;
  above: ModeTable;
  /** Of the carrier's phase at the first point. */
  cosine: number;
  sine: number;
}

/** z = a + ib times a carrier has its modes moved up by the carrier's, and its conjugate has them moved down. */
export function carry(spectra: Float32Array, start: number, carrier: GridCarrier, out: Float32Array): void {
  const { real, imaginary, below, above, cosine, sine } = carrier;
  const a = start + real;
  const b = start + imaginary;
  for (let i = 0; i < below.sources.length; i += 2) {
    const low = below.sources[i];
    const high = above.sources[i];
    const belowRe = below.weights[i] * spectra[a + low] - below.weights[i + 1] * spectra[b + low + 1];
    const belowIm = below.weights[i + 1] * spectra[a + low + 1] + below.weights[i] * spectra[b + low];
    const aboveRe = above.weights[i] * spectra[a + high] + above.weights[i + 1] * spectra[b + high + 1];
    const aboveIm = above.weights[i + 1] * spectra[a + high + 1] - above.weights[i] * spectra[b + high];
    const ownRe = cosine * belowRe - sine * belowIm;
    const ownIm = cosine * belowIm + sine * belowRe;
    const conjugateRe = cosine * aboveRe + sine * aboveIm;
    const conjugateIm = cosine * aboveIm - sine * aboveRe;
    out[real + i] = (ownRe + conjugateRe) / 2;
    out[real + i + 1] = (ownIm + conjugateIm) / 2;
    out[imaginary + i] = (ownIm - conjugateIm) / 2;
    out[imaginary + i + 1] = (conjugateRe - ownRe) / 2;
  }
}

// Where each entry of a rearranged spectrum comes from. Spectra are laid out as in batch_layout.ts.
import { spectrumShape } from "./batch_layout.ts";
import { type Network, ownShape } from "./network.ts";

/** Entry i of the new spectrum is `weights[i]` times entry `sources[i]` of the old one. */
export interface ModeTable {
  sources: Int32Array;
  weights: Float32Array;
}

/** The highest mode along each axis but the last. */
function highestModes(network: Network): number[] {
  return ownShape(network).slice(0, -1).map((points) => Math.floor(points / 2));
}

/** For each row of a network's spectra, its modes along all axes but the last. */
export function listRowModes(network: Network): number[][] {
  return highestModes(network).reduce(
    (rows: number[][], highest) =>
      rows.flatMap((modes) => Array.from({ length: 2 * highest + 1 }, (_, i) => [...modes, i - highest])),
    [[]],
  );
}

/** The row that holds these modes, or undefined if they lie beyond those held. */
export function findRow(network: Network, modes: readonly number[]): number | undefined {
  const limits = highestModes(network);
  if (limits.some((highest, axis) => Math.abs(modes[axis]) > highest)) return undefined;
  return limits.reduce((row, highest, axis) => row * (2 * highest + 1) + highest + modes[axis], 0);
}

/** The table that gives each mode the coefficient of the mode `findSource` names, or zero beyond those held. */
export function makeModeTable(network: Network, findSource: (mode: number[]) => number[]): ModeTable {
  const { rows, width } = spectrumShape(network);
  const table = { sources: new Int32Array(rows * width), weights: new Float32Array(rows * width) };
  // The data's Nyquist mode holds both of its signs.
  const share = (column: number): number => 2 * column === network.axes.at(-1)!.dataPoints ? 0.5 : 1;
  listRowModes(network).forEach((modes, ownRow) => {
    for (let ownColumn = 0; 2 * ownColumn < width; ownColumn++) {
      const mode = findSource([...modes, ownColumn]);
      // A negative column is held as the conjugate of the opposite mode.
      const sign = mode.at(-1)! < 0 ? -1 : 1;
      const column = sign * mode.at(-1)!;
      const row = findRow(network, mode.map((number) => sign * number));
      if (row === undefined || 2 * column >= width) continue;
      const [from, to] = [row * width + 2 * column, ownRow * width + 2 * ownColumn];
      const weight = share(column) / share(ownColumn);
      table.sources.set([from, from + 1], to);
      table.weights.set([weight, sign * weight], to);
    }
  });
  return table;
}

/** Rearranges the modes of every component. */
export function rearrange(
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
  /** For each mode m, the modes m − k and m + k, where k is the carrier's. */
  below: ModeTable;
  above: ModeTable;
  /** Of the carrier's phase at the first point. */
  cosine: number;
  sine: number;
}

/**
 * Multiplies a complex field z = a + ib by a carrier exp(i k·x), given the spectra of a and b. That moves the modes of z
 * up by k, and those of its conjugate down by k.
 */
export function multiplyByCarrier(
  spectra: Float32Array,
  start: number,
  carrier: GridCarrier,
  out: Float32Array,
): void {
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

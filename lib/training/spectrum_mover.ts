// A point map on stored spectra: a permutation of the modes, a small matrix and a phase factor.
import type { Grid } from "../equations/grid.ts";
import { type Interpolation, shiftFactors } from "../interpolators/interpolator.ts";
import type { Carrier, FieldMap, FrameMap } from "../symmetries/symmetry.ts";
import { spectrumShape } from "./batch_layout.ts";
import { componentScales, type Network } from "./network.ts";

/** Moves the frames of one window after another. */
export class SpectrumMover {
  /** The periods of the moved window. */
  readonly lengths: number[] = [];
  private readonly rows: number;
  private readonly width: number;
  private readonly size: number;
  private readonly spreads: number[];
  /** For each row of a plane, the multipliers of the shift in x are read from these. */
  private readonly rowFactors: Float64Array;
  private readonly factors: Float64Array;
  private readonly mixed: Float32Array;
  private readonly scratch: Float32Array[];
  private map!: FieldMap;
  private grid!: Grid;
  /** For each axis: the axis that it comes from, and the factor on that. */
  private sources: { axis: number; scale: number }[] = [];

  constructor(network: Network, private readonly interpolation: Interpolation) {
    ({ rows: this.rows, width: this.width } = spectrumShape(network));
    this.size = this.rows * this.width;
    this.spreads = componentScales(network).map(({ spread }) => spread);
    this.rowFactors = new Float64Array(this.rows + 1).fill(1, 0, 1);
    this.factors = new Float64Array(this.width);
    this.mixed = new Float32Array(this.size);
    this.scratch = [0, 1].map(() => new Float32Array(this.spreads.length * this.size));
  }

  /** Starts on a window that lies on `grid`. */
  begin(map: FieldMap, grid: Grid): void {
    this.map = map;
    this.grid = grid;
    this.sources = grid.map((_, to) => {
      const axis = grid.findIndex((_, from) => map.space[to * grid.length + from] !== 0);
      const scale = map.space[to * grid.length + axis];
      this.lengths[to] = Math.abs(scale) * grid[axis].length;
      return { axis, scale };
    });
  }

  /** Writes the image of the frame at `start` of `spectra` to `out`, with each component over its spread. */
  move(spectra: Float32Array, start: number, time: number, out: Float64Array): void {
    const { size, spreads, map } = this;
    if (map.carriers.length > 0) {
      spectra = this.carried(spectra.subarray(start), this.scratch[0]);
      start = 0;
    }
    if (this.sources[0].axis !== 0) {
      spectra = this.transposed(spectra.subarray(start), this.scratch[1]);
      start = 0;
    }
    const frameMap = map.at(time);
    this.setFactors(frameMap);
    for (let to = 0; to < spreads.length; to++) {
      const only = onlySourceOf(frameMap.matrix, to, spreads.length);
      if (only >= 0) {
        const gain = frameMap.matrix[to * spreads.length + only] / spreads[to];
        this.turn(spectra, start + only * size, gain, out, to * size);
      } else this.turn(this.mix(spectra, start, frameMap.matrix, to), 0, 1 / spreads[to], out, to * size);
      out[to * size + (this.rows >> 1) * this.width] += frameMap.offset[to] / spreads[to];
    }
  }

  private setFactors({ shift }: FrameMap): void {
    const { grid, sources } = this;
    for (let to = 0; to < grid.length; to++) {
      const { axis, scale } = sources[to];
      // The modes are mirrored about the first point, where the map mirrors about zero.
      const distance = shift[to] + (scale * grid[axis].origin - Math.abs(scale) * grid[to].origin);
      const { points } = grid[to];
      const factors = to === grid.length - 1 ? this.factors : this.rowFactors;
      shiftFactors(this.interpolation, distance / this.lengths[to] * points, points, factors);
    }
  }

  private mix(spectra: Float32Array, start: number, matrix: readonly number[], to: number): Float32Array {
    const { mixed, size } = this;
    const components = this.spreads.length;
    mixed.fill(0);
    for (let from = 0; from < components; from++) {
      const weight = matrix[to * components + from];
      if (weight === 0) continue;
      for (let k = 0, at = start + from * size; k < size; k++) mixed[k] += weight * spectra[at + k];
    }
    return mixed;
  }

  /** Mirrors and shifts one component. A mirror in the last axis conjugates, and so also reverses the rows. */
  private turn(
    spectra: Float32Array,
    start: number,
    gain: number,
    out: Float64Array,
    outStart: number,
  ): void {
    const { rows, width, factors, rowFactors, sources } = this;
    const direction = Math.sign(sources[sources.length - 1].scale);
    const reversed = direction * sources[0].scale < 0;
    for (let row = 0; row < rows; row++) {
      const mode = row - (rows >> 1);
      const gainRe = gain * rowFactors[2 * Math.abs(mode)];
      const gainIm = gain * Math.sign(mode) * rowFactors[2 * Math.abs(mode) + 1];
      const from = start + (reversed ? rows - 1 - row : row) * width;
      const to = outStart + row * width;
      for (let k = 0; k < width; k += 2) {
        const givenRe = spectra[from + k];
        const givenIm = direction * spectra[from + k + 1];
        const re = gainRe * givenRe - gainIm * givenIm;
        const im = gainRe * givenIm + gainIm * givenRe;
        out[to + k] = re * factors[k] - im * factors[k + 1];
        out[to + k + 1] = re * factors[k + 1] + im * factors[k];
      }
    }
  }

  /** What a stored mode of the last axis counts for: the data's Nyquist mode holds both of its signs. */
  private shareOf(column: number): number {
    return 2 * Math.abs(column) === this.grid[this.grid.length - 1].points ? 0.5 : 1;
  }

  /** The real or imaginary part of the coefficient of any mode; zero beyond those held. */
  private coefficient(
    spectra: Float32Array,
    start: number,
    row: number,
    column: number,
    part: number,
  ): number {
    const { rows, width } = this;
    if (Math.abs(row) > rows >> 1 || 2 * Math.abs(column) >= width) return 0;
    const sign = column < 0 ? -1 : 1;
    const value = spectra[start + ((rows >> 1) + sign * row) * width + 2 * sign * column + part];
    return this.shareOf(column) * (part === 1 ? sign * value : value);
  }

  private transposed(spectra: Float32Array, out: Float32Array): Float32Array {
    const { rows, width, size } = this;
    for (let start = 0, at = 0; start < out.length; start += size) {
      for (let row = -(rows >> 1); row <= rows >> 1; row++) {
        for (let k = 0; k < width; k++) {
          out[at++] = this.coefficient(spectra, start, k >> 1, row, k & 1) / this.shareOf(k >> 1);
        }
      }
    }
    return out;
  }

  private carried(spectra: Float32Array, out: Float32Array): Float32Array {
    out.set(spectra.subarray(0, out.length));
    for (const carrier of this.map.carriers) this.carry(spectra, carrier, out);
    return out;
  }

  /** z = a + ib times a carrier has its modes moved up by the carrier's, and its conjugate has them moved down. */
  private carry(spectra: Float32Array, { real, imaginary, waveVector }: Carrier, out: Float32Array): void {
    const { rows, width, size, grid } = this;
    const modes = grid.map(({ length }, axis) => Math.round(waveVector[axis] * length / (2 * Math.PI)));
    const [rowStep, columnStep] = [0, ...modes].slice(-2);
    const phase = grid.reduce((sum, { origin }, axis) => sum + waveVector[axis] * origin, 0);
    const [cosine, sine] = [Math.cos(phase), Math.sin(phase)];
    const [a, b] = [real * size, imaginary * size];
    for (let row = -(rows >> 1), at = 0; row <= rows >> 1; row++) {
      for (let column = 0; 2 * column < width; column++, at += 2) {
        const read = (start: number, side: number, part: number): number =>
          this.coefficient(spectra, start, row + side * rowStep, column + side * columnStep, part);
        const belowRe = read(a, -1, 0) - read(b, -1, 1);
        const belowIm = read(a, -1, 1) + read(b, -1, 0);
        const aboveRe = read(a, 1, 0) + read(b, 1, 1);
        const aboveIm = read(a, 1, 1) - read(b, 1, 0);
        const ownRe = cosine * belowRe - sine * belowIm;
        const ownIm = cosine * belowIm + sine * belowRe;
        const conjugateRe = cosine * aboveRe + sine * aboveIm;
        const conjugateIm = cosine * aboveIm - sine * aboveRe;
        const half = 0.5 / this.shareOf(column);
        out[a + at] = half * (ownRe + conjugateRe);
        out[a + at + 1] = half * (ownIm + conjugateIm);
        out[b + at] = half * (ownIm - conjugateIm);
        out[b + at + 1] = half * (conjugateRe - ownRe);
      }
    }
  }
}

/** The one component that a row of a matrix reads, or −1 if it reads several or none. */
function onlySourceOf(matrix: readonly number[], row: number, size: number): number {
  let only = -1;
  for (let column = 0; column < size; column++) {
    if (matrix[row * size + column] === 0) continue;
    if (only >= 0) return -1;
    only = column;
  }
  return only;
}

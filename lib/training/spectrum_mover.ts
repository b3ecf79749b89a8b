// A point map on stored spectra: a permutation of the modes, a small matrix and a phase factor.
import type { Grid } from "../grids/axis.ts";
import { type Interpolation, shiftFactors } from "../interpolators/interpolator.ts";
import type { Carrier, FieldMap, FrameMap } from "../symmetries/symmetry.ts";
import { spectrumShape } from "./batch_layout.ts";
import { carry, type GridCarrier, type ModeTable, modeTable, transpose } from "./mode_table.ts";
import type { Network } from "./network.ts";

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
  /** The shifts that the multipliers are for. Without a boost, all frames of a window share them. */
  private readonly shifts = new Float64Array(2);
  private readonly mixed: Float32Array;
  private readonly scratch: Float32Array[];
  private readonly tables = new Map<string, ModeTable>();
  private carriers: GridCarrier[] = [];
  private grid!: Grid;
  /** For each axis: the axis that it comes from, and the factor on that. */
  private sources: { axis: number; scale: number }[] = [];

  constructor(network: Network, private readonly interpolation: Interpolation) {
    ({ rows: this.rows, width: this.width } = spectrumShape(network));
    this.size = this.rows * this.width;
    this.spreads = network.scales.components.map(({ spread }) => spread);
    this.rowFactors = new Float64Array(this.rows + 1).fill(1, 0, 1);
    this.factors = new Float64Array(this.width);
    this.mixed = new Float32Array(this.size);
    this.scratch = [0, 1].map(() => new Float32Array(this.spreads.length * this.size));
  }

  /** Starts on a window that lies on `grid`. */
  begin(map: FieldMap, grid: Grid): void {
    this.grid = grid;
    this.shifts.fill(NaN);
    this.carriers = map.carriers.map((carrier) => this.onGrid(carrier));
    this.sources = grid.map((_, to) => {
      const axis = grid.findIndex((_, from) => map.space[to * grid.length + from] !== 0);
      const scale = map.space[to * grid.length + axis];
      this.lengths[to] = Math.abs(scale) * grid[axis].length;
      return { axis, scale };
    });
  }

  /** Writes the image of the frame at `start` of `spectra` to `out`, with each component over its spread. */
  move(spectra: Float32Array, start: number, frameMap: FrameMap, out: Float64Array): void {
    const { size, spreads, carriers, scratch } = this;
    if (carriers.length > 0) {
      const allCarried = 2 * carriers.length === spreads.length;
      if (!allCarried) scratch[0].set(spectra.subarray(start, start + scratch[0].length));
      for (const carrier of carriers) carry(spectra, start, carrier, scratch[0]);
      [spectra, start] = [scratch[0], 0];
    }
    if (this.sources[0].axis !== 0) {
      transpose(spectra, start, this.tableOf("swap", (row, column) => [column, row]), scratch[1]);
      [spectra, start] = [scratch[1], 0];
    }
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
      if (shift[to] === this.shifts[to]) continue;
      this.shifts[to] = shift[to];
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
    const first = matrix[to * components];
    const second = matrix[to * components + 1];
    for (let k = 0; k < size; k++) mixed[k] = first * spectra[start + k] + second * spectra[start + size + k];
    for (let from = 2; from < components; from++) {
      const weight = matrix[to * components + from];
      const at = start + from * size;
      if (weight !== 0) { for (let k = 0; k < size; k++) mixed[k] += weight * spectra[at + k]; }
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

  private tableOf(key: string, sourceOf: Parameters<typeof modeTable>[1]): ModeTable {
    if (!this.tables.has(key)) {
      const dataPoints = this.grid[this.grid.length - 1].points;
      this.tables.set(key, modeTable({ rows: this.rows, width: this.width, dataPoints }, sourceOf));
    }
    return this.tables.get(key)!;
  }

  private onGrid({ real, imaginary, waveVector }: Carrier): GridCarrier {
    const { grid, size } = this;
    const modes = grid.map(({ length }, axis) => Math.round(waveVector[axis] * length / (2 * Math.PI)));
    const [rowStep, columnStep] = [0, ...modes].slice(-2);
    const [below, above] = [-1, 1].map((side) =>
      this.tableOf(
        `${side * rowStep} ${side * columnStep}`,
        (row, column) => [row + side * rowStep, column + side * columnStep],
      )
    );
    const phase = grid.reduce((sum, { origin }, axis) => sum + waveVector[axis] * origin, 0);
    return {
      real: real * size,
      imaginary: imaginary * size,
      below,
      above,
      cosine: Math.cos(phase),
      sine: Math.sin(phase),
    };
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

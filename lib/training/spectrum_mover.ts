// A move on spectra: a permutation of the modes, a small matrix and a phase factor.
import type { Grid } from "../grids/axis.ts";
import { type Interpolation, shiftFactors } from "../interpolators/interpolator.ts";
import { Memo } from "../support/memo.ts";
import { cellsShifted, type Move, moveGrid } from "../symmetries/move.ts";
import type { Carrier, FrameMap } from "../symmetries/symmetry.ts";
import { spectrumShape } from "./batch_layout.ts";
import {
  findRow,
  type GridCarrier,
  listRowModes,
  makeModeTable,
  type ModeTable,
  multiplyByCarrier,
  rearrange,
} from "./mode_table.ts";
import { type Network, separateOffsets } from "./network.ts";

/** More tables than a plan's mirrors, turns and quantised boosts usually need. */
const MOST_TABLES = 256;

/** What is fixed for all the frames of a window. */
interface WindowMove {
  readonly move: Move;
  readonly image: Grid;
  readonly carriers: readonly GridCarrier[];
  /** Present if axes change places. */
  readonly permutation?: ModeTable;
  /** For each row, the row that the mirrors take it from. */
  readonly mirroredRows: Int32Array;
}

/** Moves the frames of one window after another. It agrees with `applyMove` on the modes that a network keeps. */
export class SpectrumMover {
  private readonly rowModes: number[][];
  private readonly width: number;
  private readonly size: number;
  private readonly offsets: number[];
  private readonly spreads: number[];
  /** For each axis, the complex factor of its shift on each mode from 0 up. */
  private readonly factors: Float64Array[];
  /** For each row, the product of those factors over all axes but the last. */
  private readonly rowFactors: Float64Array;
  /** The shifts that the factors are for. Without a boost, all frames of a window share them. */
  private readonly shifts: Float64Array;
  private readonly mixed: Float32Array;
  private readonly scratch: Float32Array[];
  private readonly tables = new Memo<string, ModeTable>(MOST_TABLES);
  private readonly mirrors = new Memo<string, Int32Array>(MOST_TABLES);
  private window!: WindowMove;

  constructor(private readonly network: Network, private readonly interpolation: Interpolation) {
    this.rowModes = listRowModes(network);
    this.width = spectrumShape(network).width;
    this.size = this.rowModes.length * this.width;
    this.spreads = network.scales.components.map(({ spread }) => spread);
    this.offsets = separateOffsets(network).offsets;
    this.factors = network.axes.map(({ points }) => new Float64Array(2 * Math.floor(points / 2) + 2));
    this.rowFactors = new Float64Array(2 * this.rowModes.length).fill(1, 0, 1);
    this.shifts = new Float64Array(network.axes.length);
    this.mixed = new Float32Array(this.size);
    this.scratch = [0, 1].map(() => new Float32Array(this.spreads.length * this.size));
  }

  /** Starts on a window that lies on `grid`, and returns the grid of its image. */
  begin(move: Move, grid: Grid): Grid {
    const sources = move.axes.map(({ from }) => from);
    const permutation = sources.every((from, to) => from === to) ? undefined : this.findTable(
      `axes ${sources}`,
      (mode) => mode.map((_, from) => mode[sources.indexOf(from)]),
    );
    // A mirror in the last axis conjugates, which also mirrors all the others.
    const signs = move.axes.map(({ scale }) => Math.sign(scale * move.axes.at(-1)!.scale));
    const mirroredRows = this.mirrors.get(
      signs.join(),
      () =>
        Int32Array.from(
          this.rowModes,
          (modes) => findRow(this.network, modes.map((mode, axis) => signs[axis] * mode))!,
        ),
    );
    const carriers = move.carriers.map((carrier) => this.layOnGrid(carrier, grid));
    this.window = { move, image: moveGrid(grid, move), carriers, permutation, mirroredRows };
    this.shifts.fill(NaN);
    return this.window.image;
  }

  /** Writes the image of the frame at `start` of `spectra` to `out`, each component as (value − offset) / spread. */
  move(spectra: Float32Array, start: number, frameMap: FrameMap, out: Float64Array): void {
    const { size, spreads, scratch, window: { carriers, permutation } } = this;
    if (carriers.length > 0) {
      const allCarried = 2 * carriers.length === spreads.length;
      if (!allCarried) scratch[0].set(spectra.subarray(start, start + scratch[0].length));
      for (const carrier of carriers) multiplyByCarrier(spectra, start, carrier, scratch[0]);
      [spectra, start] = [scratch[0], 0];
    }
    if (permutation) {
      rearrange(spectra, start, permutation, scratch[1]);
      [spectra, start] = [scratch[1], 0];
    }
    this.setFactors(frameMap);
    for (let to = 0; to < spreads.length; to++) {
      const only = findOnlySource(frameMap.matrix, to, spreads.length);
      if (only >= 0) {
        const gain = frameMap.matrix[to * spreads.length + only] / spreads[to];
        this.mirrorAndShift(spectra, start + only * size, gain, out, to * size);
      } else {
        const mixed = this.mix(spectra, start, frameMap.matrix, to);
        this.mirrorAndShift(mixed, 0, 1 / spreads[to], out, to * size);
      }
      // The mean is the first entry of the middle row.
      const meanPlace = to * size + (this.rowModes.length >> 1) * this.width;
      out[meanPlace] += (frameMap.offset[to] - this.offsets[to]) / spreads[to];
    }
  }

  private setFactors(frameMap: FrameMap): void {
    const { move, image } = this.window;
    let rowsChanged = false;
    for (let axis = 0; axis < image.length; axis++) {
      if (frameMap.shift[axis] === this.shifts[axis]) continue;
      this.shifts[axis] = frameMap.shift[axis];
      shiftFactors(
        this.interpolation,
        cellsShifted(move, image, frameMap, axis),
        image[axis].points,
        this.factors[axis],
      );
      rowsChanged ||= axis < image.length - 1;
    }
    if (rowsChanged) this.multiplyRowFactors();
  }

  private multiplyRowFactors(): void {
    const { rowModes, rowFactors, factors } = this;
    for (let row = 0; row < rowModes.length; row++) {
      let re = 1;
      let im = 0;
      for (let axis = 0; axis < factors.length - 1; axis++) {
        const mode = rowModes[row][axis];
        const ownRe = factors[axis][2 * Math.abs(mode)];
        const ownIm = Math.sign(mode) * factors[axis][2 * Math.abs(mode) + 1];
        const nextRe = re * ownRe - im * ownIm;
        im = re * ownIm + im * ownRe;
        re = nextRe;
      }
      rowFactors[2 * row] = re;
      rowFactors[2 * row + 1] = im;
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

  /** Mirrors and shifts one component. */
  private mirrorAndShift(
    spectra: Float32Array,
    start: number,
    gain: number,
    out: Float64Array,
    outStart: number,
  ): void {
    const { width, rowFactors, window: { move, mirroredRows } } = this;
    const last = move.axes.length - 1;
    const factors = this.factors[last];
    const direction = Math.sign(move.axes[last].scale);
    for (let row = 0; row < mirroredRows.length; row++) {
      const gainRe = gain * rowFactors[2 * row];
      const gainIm = gain * rowFactors[2 * row + 1];
      const from = start + mirroredRows[row] * width;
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

  private findTable(key: string, findSource: (mode: number[]) => number[]): ModeTable {
    return this.tables.get(key, () => makeModeTable(this.network, findSource));
  }

  private layOnGrid({ real, imaginary, waveVector }: Carrier, grid: Grid): GridCarrier {
    const { size } = this;
    const waves = grid.map(({ length }, axis) => Math.round(waveVector[axis] * length / (2 * Math.PI)));
    const [below, above] = [-1, 1].map((side) => {
      const steps = waves.map((count) => side * count);
      return this.findTable(`steps ${steps}`, (mode) => mode.map((number, axis) => number + steps[axis]));
    });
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
function findOnlySource(matrix: readonly number[], row: number, size: number): number {
  let only = -1;
  for (let column = 0; column < size; column++) {
    if (matrix[row * size + column] === 0) continue;
    if (only >= 0) return -1;
    only = column;
  }
  return only;
}

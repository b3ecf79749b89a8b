// The exact evolution under the linear, constant part of a system, mode by mode.
import type { System } from "../equations/equation.ts";
import { shapeOf } from "../grids/axis.ts";
import { linearResponse, spectrumWaveVectors } from "../equations/symbol.ts";
import { fieldSize, type Trajectory } from "../grids/trajectory.ts";
import { gridFft } from "../numerics/grid_fft.ts";
import { partOf } from "../numerics/grid_series.ts";
import { multiplyMatrices } from "../numerics/complex_matrix.ts";
import { planPhiMatrices } from "../numerics/phi.ts";

/** What advances solutions on one grid by one frame. */
export class Propagator {
  readonly #count: number;
  /** A complex matrix on the components for each mode. */
  readonly #steps: Float64Array[] = [];
  readonly #shape: readonly number[];
  readonly #points: number;

  constructor(system: System, like: Trajectory) {
    const grid = like.axes;
    this.#count = system.components.length;
    this.#shape = shapeOf(grid);
    this.#points = fieldSize(like);
    const vectors = spectrumWaveVectors(grid);
    const { rates } = linearResponse(system, vectors);
    const computePhiMatrices = planPhiMatrices(this.#count);
    for (let mode = 0; mode < vectors[0].length; mode++) {
      const matrix = new Float64Array(2 * this.#count ** 2);
      for (const { row, column, values } of rates) {
        matrix.set(values.subarray(2 * mode, 2 * mode + 2), 2 * (row * this.#count + column));
      }
      this.#steps.push(computePhiMatrices(matrix, like.dt).whole.slice(0, matrix.length));
    }
  }

  /** `frames` frames from `start` on, of the solution whose frame 0 is `initial`. Both hold every component. */
  evolve(initial: Float64Array, start: number, frames: number): Float64Array {
    const fft = gridFft(this.#shape);
    const spectra = Array.from({ length: this.#count }, (_, component) => {
      const spectrum = new Float64Array(2 * this.#steps.length);
      fft.forward(partOf(initial, component, this.#points), spectrum);
      return spectrum;
    });
    const values = new Float64Array(frames * initial.length);
    for (let frame = 0; frame < frames; frame++) {
      this.#advance(spectra, frame === 0 ? start : 1);
      spectra.forEach((spectrum, i) =>
        fft.inverse(spectrum, partOf(values, frame * this.#count + i, this.#points))
      );
    }
    return values;
  }

  /** Advances by any number of frames, through the powers of two that make it up. */
  #advance(spectra: readonly Float64Array[], frames: number): void {
    const count = this.#count;
    const before = new Float64Array(2 * count);
    const squares = [0, 1].map(() => new Float64Array(2 * count * count));
    for (let mode = 0; mode < this.#steps.length; mode++) {
      let power = this.#steps[mode];
      for (let left = frames; left > 0; left >>= 1) {
        if (left % 2 === 1) applyAt(power, spectra, 2 * mode, before);
        if (left === 1) break;
        const square = squares[power === squares[0] ? 1 : 0];
        multiplyMatrices(count, power, power, square);
        power = square;
      }
    }
  }
}

/** Multiplies one mode of some spectra by a matrix, in place. */
function applyAt(
  matrix: Float64Array,
  spectra: readonly Float64Array[],
  at: number,
  before: Float64Array,
): void {
  for (let i = 0; i < spectra.length; i++) {
    before[2 * i] = spectra[i][at];
    before[2 * i + 1] = spectra[i][at + 1];
  }
  for (let row = 0, entry = 0; row < spectra.length; row++) {
    let re = 0;
    let im = 0;
    for (let i = 0; i < before.length; i += 2, entry += 2) {
      re += matrix[entry] * before[i] - matrix[entry + 1] * before[i + 1];
      im += matrix[entry] * before[i + 1] + matrix[entry + 1] * before[i];
    }
    spectra[row][at] = re;
    spectra[row][at + 1] = im;
  }
}

import { shapeOf } from "../grids/axis.ts";
import { fieldOf, type Trajectory } from "../grids/trajectory.ts";
import { gridFft, rowCount } from "../numerics/grid_fft.ts";
import { spectrumShape } from "./batch_layout.ts";
import { listRowModes } from "./mode_table.ts";
import { dataShape, type Network } from "./network.ts";

/** Turns trajectories into spectra laid out [frame, component, row, mode], cut to a network's grid. */
export class SpectrumMaker {
  /** The numbers in the spectrum of one component of one frame. */
  readonly size: number;
  private readonly width: number;
  private readonly whole: Float64Array;
  /** For each row that is kept: where it starts in the data's spectrum, and its share of that. */
  private readonly kept: { start: number; share: number }[];

  constructor(network: Network) {
    const { rows, width } = spectrumShape(network);
    const shape = dataShape(network);
    this.width = width;
    this.size = rows * width;
    this.whole = new Float64Array(rowCount(shape) * width);
    this.kept = listRowModes(network).map((modes) => ({
      start: width *
        modes.reduce((row, mode, axis) => row * shape[axis] + (mode + shape[axis]) % shape[axis], 0),
      // A Nyquist mode is split evenly between its two signs.
      share: modes.reduce((share, mode, axis) => 2 * Math.abs(mode) === shape[axis] ? share / 2 : share, 1),
    }));
  }

  /** Fills the start of `spectra`, and returns it. */
  fill(trajectory: Trajectory, spectra: Float32Array): Float32Array {
    const fft = gridFft(shapeOf(trajectory.axes));
    const components = trajectory.components.length;
    for (let field = 0; field < trajectory.frames * components; field++) {
      fft.forward(fieldOf(trajectory, Math.floor(field / components), field % components), this.whole);
      this.copyRows(spectra, field * this.size);
    }
    return spectra;
  }

  private copyRows(spectra: Float32Array, start: number): void {
    const { kept, width, whole } = this;
    for (let row = 0; row < kept.length; row++) {
      const { start: from, share } = kept[row];
      for (let k = 0; k < width; k++) spectra[start + row * width + k] = share * whole[from + k];
    }
  }
}

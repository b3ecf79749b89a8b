import { shapeOf } from "../grids/axis.ts";
import { fieldOf, type Trajectory } from "../grids/trajectory.ts";
import { gridFft, rowCount } from "../numerics/grid_fft.ts";
import { spectrumShape } from "./batch_layout.ts";
import { dataShape, type Network } from "./network.ts";

/** Turns trajectories into spectra laid out [frame, component, row, mode], cut to a network's grid. */
export class SpectrumMaker {
  /** The numbers in the spectrum of one component of one frame. */
  readonly size: number;
  private readonly rows: number;
  private readonly width: number;
  private readonly whole: Float64Array;

  constructor(network: Network) {
    ({ rows: this.rows, width: this.width } = spectrumShape(network));
    this.size = this.rows * this.width;
    this.whole = new Float64Array(rowCount(dataShape(network)) * this.width);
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
    const { rows, width, whole } = this;
    const dataRows = whole.length / width;
    for (let row = 0; row < rows; row++) {
      const mode = row - (rows >> 1);
      const from = (mode + dataRows) % dataRows * width;
      const share = 2 * Math.abs(mode) === dataRows ? 0.5 : 1;
      for (let k = 0; k < width; k++) spectra[start + row * width + k] = share * whole[from + k];
    }
  }
}

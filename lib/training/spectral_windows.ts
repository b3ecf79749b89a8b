import type { Draw, Sampler } from "../augmentation/sampler.ts";
import { readBetween } from "../interpolators/between_frames.ts";
import { realFft } from "../numerics/fft.ts";
import { sourceFrame } from "../symmetries/move.ts";
import { holdsSpectra, type WindowSource } from "./batch_layout.ts";
import { arrangeConditions, type Network } from "./network.ts";
import { SpectrumMaker } from "./spectra.ts";
import { SpectrumMover } from "./spectrum_mover.ts";

/** Stacked spectra, and the evenly spaced positions among them at which a window's frames lie. */
interface Spectra {
  readonly values: Float32Array;
  readonly start: number;
  readonly stride: number;
}

/**
 * Moves windows as spectra, cut to the network's grid. For data in memory the spectra are computed once, which makes
 * drawing four times as fast; other windows are transformed as they are read.
 */
export class SpectralWindows implements WindowSource {
  readonly frameSize: number;
  readonly noiseDivisor: number;
  private readonly maker: SpectrumMaker;
  private readonly mover: SpectrumMover;
  private readonly cache?: Float32Array[];
  /** The spectra of a window that is not in the cache. */
  private readonly window: Float32Array;
  /** One frame as it is read between two others, and as it is moved. */
  private readonly between: Float32Array;
  private readonly moved: Float64Array;
  /** One component as values. */
  private readonly field: Float64Array;

  constructor(private readonly sampler: Sampler, private readonly network: Network) {
    this.maker = new SpectrumMaker(network);
    this.mover = new SpectrumMover(network, sampler.options.interpolation);
    const size = this.frameSize = network.components.length * this.maker.size;
    this.noiseDivisor = Math.sqrt(2 * this.maker.size);
    this.cache = sampler.dataset.trajectories?.map((one) =>
      this.maker.fill(one, new Float32Array(one.frames * size))
    );
    this.window = new Float32Array((network.history + 2 * network.bundle) * size);
    this.between = new Float32Array(size);
    this.moved = new Float64Array(size);
    this.field = new Float64Array(network.axes[0].points);
  }

  open(draw: Draw): ReturnType<WindowSource["open"]> {
    const { move } = draw;
    const { axes, dt } = this.sampler.dataset.header(draw.source);
    const lengths = this.mover.begin(move, axes).map(({ length }) => length);
    const spectra = this.findSpectra(draw);
    return {
      conditions: arrangeConditions(lengths, Math.abs(move.time.scale) * draw.stride * dt),
      given: [],
      frame: (frame) => {
        this.moveFrame(spectra, draw, frame);
        return this.moved;
      },
    };
  }

  store(frame: Float64Array, out: Float32Array): void {
    const { field, network, maker: { size } } = this;
    if (holdsSpectra(network)) return out.set(frame);
    const { points, dataPoints } = network.axes[0];
    for (const component of network.components.keys()) {
      const spectrum = frame.subarray(component * size, (component + 1) * size);
      // A coarser grid's Nyquist mode stands for both signs of that wave number.
      if (points % 2 === 0 && points < dataPoints) spectrum[points] *= 2;
      realFft(points).inverse(spectrum, field);
      out.set(field, component * points);
    }
  }

  private findSpectra(draw: Draw): Spectra {
    const { source, start, stride, mixtures } = draw;
    if (this.cache && mixtures.length === 0) return { values: this.cache[source], start, stride };
    return { values: this.maker.fill(this.sampler.readUnmoved(draw), this.window), start: 0, stride: 1 };
  }

  /** Leaves a frame of a draw's image in `moved`. */
  private moveFrame({ values, start, stride }: Spectra, { move }: Draw, frame: number): void {
    const { between, moved, mover } = this;
    const source = sourceFrame(move, frame);
    const position = start + stride * source;
    if (Number.isInteger(position)) {
      return mover.move(values, position * moved.length, move.frames[source], moved);
    }
    readBetween(values, values.length / moved.length, position, between);
    mover.move(between, 0, move.frames[source], moved);
  }
}

import { Memo } from "../support/memo.ts";
import { PowerOfTwoFft } from "./power_of_two_fft.ts";
import { product } from "./vectors.ts";
import { Workspace } from "./workspace.ts";
import { planBlockFft } from "./workspace_fft.ts";

/**
 * The transform of one real frame. A spectrum holds the interleaved (re, im) coefficients
 * c_k = (1/points) Σ u_j e^{-2πijk/points} for k from 0 to floor(points/2), or only the lowest of them.
 */
export interface RealFft {
  /** Fills `spectrum` with as many of the lowest coefficients as it has room for. */
  forward(field: Float64Array | Float32Array, spectrum: Float64Array): void;
  /** Fills `field`, taking the coefficients that `spectrum` lacks as zero. */
  inverse(spectrum: Float64Array, field: Float64Array): void;
}

/** Plans the transform of plain arrays, which are copied to and from a workspace of its own. */
export function planRealFft(shape: readonly number[], kept: readonly number[]): RealFft {
  const workspace = new Workspace();
  const fft = planBlockFft(workspace, { shape, kept });
  const samples = workspace.allocate(product(shape));
  const modes = workspace.allocate(2 * product(kept));
  const forward = workspace.program(fft.forward(samples, modes));
  const inverse = workspace.program(fft.inverse(modes, samples));
  // Nothing more is allocated, so these views last.
  const [ownField, ownSpectrum] = [samples.values, modes.values];
  return {
    forward(field, spectrum) {
      ownField.set(field);
      forward();
      spectrum.set(
        spectrum.length < ownSpectrum.length ? ownSpectrum.subarray(0, spectrum.length) : ownSpectrum,
      );
    },
    inverse(spectrum, field) {
      ownSpectrum.fill(0, spectrum.length).set(spectrum);
      inverse();
      field.set(ownField);
    },
  };
}

const plans = new Memo<number, RealFft>(32);

/** The transform for frames of any number of points. Plans are kept, so asking again is cheap. */
export function realFft(points: number): RealFft {
  const isPowerOfTwo = points >= 4 && (points & (points - 1)) === 0;
  return plans.get(
    points,
    () => isPowerOfTwo ? new PowerOfTwoFft(points) : planRealFft([points], [spectrumSize(points) / 2]),
  );
}

/** How many numbers the whole spectrum of one frame takes. */
export function spectrumSize(points: number): number {
  return 2 * (Math.floor(points / 2) + 1);
}

/** The spectra of stacked frames. */
export function toSpectra(values: Float64Array, points: number): Float64Array {
  const fft = realFft(points), size = spectrumSize(points), frames = values.length / points;
  const spectra = new Float64Array(frames * size);
  for (let i = 0; i < frames; i++) {
    fft.forward(values.subarray(i * points, (i + 1) * points), spectra.subarray(i * size, (i + 1) * size));
  }
  return spectra;
}

/** The frames of stacked spectra. */
export function fromSpectra(spectra: Float64Array, points: number): Float64Array {
  const fft = realFft(points), size = spectrumSize(points), frames = spectra.length / size;
  const values = new Float64Array(frames * points);
  for (let i = 0; i < frames; i++) {
    fft.inverse(spectra.subarray(i * size, (i + 1) * size), values.subarray(i * points, (i + 1) * points));
  }
  return values;
}

import { type ComplexFft, planComplexFft, rootsOfUnity } from "./complex_fft.ts";

/**
 * The transform of one real frame. A spectrum holds the interleaved (re, im) coefficients
 * c_k = (1/points) Σ u_j e^{-2πijk/points} for k from 0 to floor(points/2), or only the lowest of them.
 */
export interface RealFft {
  /** Fills `spectrum` with as many of the lowest coefficients as it has room for. */
  forward(field: Float64Array, spectrum: Float64Array): void;
  /** Fills `field`, taking the coefficients that `spectrum` lacks as zero. */
  inverse(spectrum: Float64Array, field: Float64Array): void;
}

/** Even sizes: the even and odd samples are the two parts of a complex signal of half the size. */
class EvenFft implements RealFft {
  readonly #points: number;
  readonly #transform: ComplexFft;
  readonly #roots: Float64Array;
  readonly #packed: Float64Array;

  constructor(points: number) {
    this.#points = points | 0;
    this.#transform = planComplexFft(points >> 1);
    this.#roots = rootsOfUnity(points, points / 2);
    this.#packed = new Float64Array(points);
  }

  forward(field: Float64Array, spectrum: Float64Array): void {
    const points = this.#points, roots = this.#roots, packed = this.#packed;
    const scale = 0.5 / points, size = spectrum.length | 0;
    this.#transform(field, packed);
    spectrum[0] = (packed[0] + packed[1]) / points;
    spectrum[1] = 0;
    for (let i = 2, j = points - 2; i <= j && i < size; i += 2, j -= 2) {
      const evenRe = packed[i] + packed[j], evenIm = packed[i + 1] - packed[j + 1];
      const oddRe = packed[i + 1] + packed[j + 1], oddIm = packed[j] - packed[i];
      const re = oddRe * roots[i] - oddIm * roots[i + 1], im = oddRe * roots[i + 1] + oddIm * roots[i];
      spectrum[i] = scale * (evenRe + re);
      spectrum[i + 1] = scale * (evenIm + im);
      if (j >= size) continue;
      spectrum[j] = scale * (evenRe - re);
      spectrum[j + 1] = scale * (im - evenIm);
    }
    if (size <= points) return;
    spectrum[points] = (packed[0] - packed[1]) / points;
    spectrum[points + 1] = 0;
  }

  inverse(spectrum: Float64Array, field: Float64Array): void {
    const points = this.#points, roots = this.#roots, packed = this.#packed, size = spectrum.length | 0;
    const nyquist = size > points ? spectrum[points] : 0;
    packed[0] = spectrum[0] + nyquist;
    packed[1] = spectrum[0] - nyquist;
    // Packed in reverse order, so that the forward transform inverts.
    for (let i = 2, j = points - 2; i <= j; i += 2, j -= 2) {
      const lowRe = i < size ? spectrum[i] : 0, lowIm = i < size ? spectrum[i + 1] : 0;
      const highRe = j < size ? spectrum[j] : 0, highIm = j < size ? spectrum[j + 1] : 0;
      const evenRe = lowRe + highRe, evenIm = lowIm - highIm, re = lowRe - highRe, im = lowIm + highIm;
      const oddRe = re * roots[i] + im * roots[i + 1], oddIm = im * roots[i] - re * roots[i + 1];
      packed[j] = evenRe - oddIm;
      packed[j + 1] = evenIm + oddRe;
      packed[i] = evenRe + oddIm;
      packed[i + 1] = oddRe - evenIm;
    }
    this.#transform(packed, field);
  }
}

function planOddFft(points: number): RealFft {
  const transform = planComplexFft(points);
  const input = new Float64Array(2 * points), output = new Float64Array(2 * points);
  return {
    forward(field, spectrum) {
      input.fill(0);
      for (let j = 0; j < points; j++) input[2 * j] = field[j] / points;
      transform(input, output);
      spectrum.set(output.subarray(0, spectrum.length));
      spectrum[1] = 0;
    },
    inverse(spectrum, field) {
      input.fill(0);
      input[0] = spectrum[0];
      for (let i = 2; i < spectrum.length; i += 2) {
        input[i] = 2 * spectrum[i];
        input[i + 1] = -2 * spectrum[i + 1];
      }
      transform(input, output);
      for (let j = 0; j < points; j++) field[j] = output[2 * j];
    },
  };
}

const MOST_PLANS = 32;
const plans = new Map<number, RealFft>();

/** The transform for frames of any number of points. Plans are kept, so asking again is cheap. */
export function realFft(points: number): RealFft {
  let plan = plans.get(points);
  if (plan) return plan;
  if (plans.size >= MOST_PLANS) plans.clear();
  plans.set(points, plan = points % 2 === 0 ? new EvenFft(points) : planOddFft(points));
  return plan;
}

/** How many numbers the whole spectrum of one frame takes. */
export function spectrumSize(points: number): number {
  return 2 * (Math.floor(points / 2) + 1);
}

/** The spectra of stacked frames. */
export function spectraOf(values: Float64Array, points: number): Float64Array {
  const fft = realFft(points), size = spectrumSize(points), frames = values.length / points;
  const spectra = new Float64Array(frames * size);
  for (let i = 0; i < frames; i++) {
    fft.forward(values.subarray(i * points, (i + 1) * points), spectra.subarray(i * size, (i + 1) * size));
  }
  return spectra;
}

/** The frames of stacked spectra. */
export function fieldsOf(spectra: Float64Array, points: number): Float64Array {
  const fft = realFft(points), size = spectrumSize(points), frames = spectra.length / size;
  const values = new Float64Array(frames * points);
  for (let i = 0; i < frames; i++) {
    fft.inverse(spectra.subarray(i * size, (i + 1) * size), values.subarray(i * points, (i + 1) * points));
  }
  return values;
}

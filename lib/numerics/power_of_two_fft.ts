// The transform of one real line by fft.js, which takes 4, 8, 16, ... points. It needs nothing compiled, so it
// serves where a few lines are transformed and the time goes elsewhere.
import FFT from "npm:fft.js@4.0.4";

/** The even and odd samples are the two parts of a complex signal of half the size. It is a `RealFft` of fft.ts. */
export class PowerOfTwoFft {
  readonly #points: number;
  readonly #half: FFT;
  /** e^{-2πik/points}, interleaved. */
  readonly #roots: Float64Array;
  readonly #packed: Float64Array;

  constructor(points: number) {
    this.#points = points | 0;
    this.#half = new FFT(points >> 1);
    this.#roots = new Float64Array(points);
    for (let k = 0; 2 * k < points; k++) {
      this.#roots[2 * k] = Math.cos(2 * Math.PI * k / points);
      this.#roots[2 * k + 1] = -Math.sin(2 * Math.PI * k / points);
    }
    this.#packed = new Float64Array(points);
  }

  forward(field: Float64Array | Float32Array, spectrum: Float64Array): void {
    const points = this.#points, roots = this.#roots, packed = this.#packed;
    const scale = 0.5 / points, size = spectrum.length | 0;
    this.#half.transform(packed, field);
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
    this.#half.transform(field, packed);
  }
}

import FFT from "npm:fft.js@4.0.4";

/** Writes Σ_j input_j e^{-2πijk/size} to `output`. Both are interleaved (re, im), and must not overlap. */
export type ComplexFft = (input: Float64Array, output: Float64Array) => void;

/** e^{-2πik/size} for k below `count`, interleaved. */
export function rootsOfUnity(size: number, count: number): Float64Array {
  const roots = new Float64Array(2 * count);
  for (let k = 0; k < count; k++) {
    roots[2 * k] = Math.cos(2 * Math.PI * k / size);
    roots[2 * k + 1] = -Math.sin(2 * Math.PI * k / size);
  }
  return roots;
}

function isPowerOfTwo(size: number): boolean {
  return (size & (size - 1)) === 0;
}

/** Plans a transform of any size, in O(size log size). */
export function planComplexFft(size: number): ComplexFft {
  if (size === 1) return (input, output) => output.set(input);
  if (size % 3 === 0 && isPowerOfTwo(size / 3)) return planThirds(size);
  if (!isPowerOfTwo(size)) return planBluestein(size);
  const fft = new FFT(size);
  return (input, output) => fft.transform(output, input);
}

/** One radix-3 pass in front of three shorter transforms, so that grids can grow by less than a doubling. */
function planThirds(size: number): ComplexFft {
  const part = 2 * size / 3 | 0;
  const transform = planComplexFft(size / 3 | 0);
  const roots = rootsOfUnity(size, size);
  const [a, b, c, outA, outB, outC] = Array.from({ length: 6 }, () => new Float64Array(part));
  const sine = Math.sqrt(3) / 2;
  return (input, output) => {
    for (let i = 0, j = part, k = 2 * part; i < part; i += 2, j += 2, k += 2) {
      const sumRe = input[j] + input[k], sumIm = input[j + 1] + input[k + 1];
      const turnRe = sine * (input[j + 1] - input[k + 1]), turnIm = sine * (input[k] - input[j]);
      const firstRe = input[i], firstIm = input[i + 1];
      const midRe = firstRe - 0.5 * sumRe, midIm = firstIm - 0.5 * sumIm;
      const bRe = midRe + turnRe, bIm = midIm + turnIm;
      const cRe = midRe - turnRe, cIm = midIm - turnIm;
      const cos1 = roots[i], sin1 = roots[i + 1];
      const cos2 = roots[2 * i], sin2 = roots[2 * i + 1];
      a[i] = firstRe + sumRe;
      a[i + 1] = firstIm + sumIm;
      b[i] = bRe * cos1 - bIm * sin1;
      b[i + 1] = bRe * sin1 + bIm * cos1;
      c[i] = cRe * cos2 - cIm * sin2;
      c[i + 1] = cRe * sin2 + cIm * cos2;
    }
    transform(a, outA);
    transform(b, outB);
    transform(c, outC);
    for (let i = 0, j = 0; i < part; i += 2, j += 6) {
      output[j] = outA[i];
      output[j + 1] = outA[i + 1];
      output[j + 2] = outB[i];
      output[j + 3] = outB[i + 1];
      output[j + 4] = outC[i];
      output[j + 5] = outC[i + 1];
    }
  };
}

/** Bluestein's identity jk = (j² + k² − (k − j)²)/2 turns the transform into a convolution of any length. */
function planBluestein(size: number): ComplexFft {
  const padded = 2 ** Math.ceil(Math.log2(2 * size - 1));
  const transform = planComplexFft(padded);
  const chirp = new Float64Array(2 * size);
  const [signal, spectrum, kernel] = [0, 1, 2].map(() => new Float64Array(2 * padded));
  for (let j = 0; j < size; j++) {
    const angle = Math.PI * ((j * j) % (2 * size)) / size;
    const mirror = (padded - j) % padded;
    chirp[2 * j] = Math.cos(angle);
    chirp[2 * j + 1] = -Math.sin(angle);
    signal[2 * j] = signal[2 * mirror] = Math.cos(angle) / padded;
    signal[2 * j + 1] = signal[2 * mirror + 1] = Math.sin(angle) / padded;
  }
  transform(signal, kernel);
  return (input, output) => {
    for (let i = 0; i < 2 * size; i += 2) {
      signal[i] = input[i] * chirp[i] - input[i + 1] * chirp[i + 1];
      signal[i + 1] = input[i] * chirp[i + 1] + input[i + 1] * chirp[i];
    }
    signal.fill(0, 2 * size);
    transform(signal, spectrum);
    // Conjugating before and after makes the forward transform an inverse one.
    for (let i = 0; i < 2 * padded; i += 2) {
      signal[i] = spectrum[i] * kernel[i] - spectrum[i + 1] * kernel[i + 1];
      signal[i + 1] = -(spectrum[i] * kernel[i + 1] + spectrum[i + 1] * kernel[i]);
    }
    transform(signal, spectrum);
    for (let i = 0; i < 2 * size; i += 2) {
      output[i] = spectrum[i] * chirp[i] + spectrum[i + 1] * chirp[i + 1];
      output[i + 1] = spectrum[i] * chirp[i + 1] - spectrum[i + 1] * chirp[i];
    }
  };
}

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

/** Plans a transform of any size, in O(size log size). */
export function planComplexFft(size: number): ComplexFft {
  if (size === 1) return (input, output) => output.set(input);
  if ((size & (size - 1)) !== 0) return planBluestein(size);
  const fft = new FFT(size);
  return (input, output) => fft.transform(output, input);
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

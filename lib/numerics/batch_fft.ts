// Transforms of all the columns of a matrix at once, by Stockham's passes. The innermost loops then run along
// rows, with unit stride and fixed twiddle factors, and nothing has to be reordered.
import { type ComplexFft, planComplexFft, rootsOfUnity } from "./complex_fft.ts";

/**
 * One butterfly for each of `width` numbers. It reads from `at` on, `gap` apart, writes from `start` on, `width`
 * apart, and turns output j by the root at j · `turn`.
 */
type Butterflies = (
  x: Float64Array,
  at: number,
  gap: number,
  y: Float64Array,
  start: number,
  width: number,
  roots: Float64Array,
  turn: number,
) => void;

/** No index is larger. Masking with it tells the compiler that sums cannot overflow, which saves a sixth. */
export const PLACES = 0x7ffffff;

function store(y: Float64Array, to: number, re: number, im: number, cos: number, sin: number): void {
  y[to] = re * cos - im * sin;
  y[to + 1] = re * sin + im * cos;
}

const radix2: Butterflies = (x, at, gap, y, start, width, roots, turn) => {
  at &= PLACES;
  gap &= PLACES;
  start &= PLACES;
  width &= PLACES;
  const cos = roots[turn], sin = roots[turn + 1];
  for (let i = 0; i < width; i += 2) {
    const a = at + i, to = start + i;
    const aRe = x[a], aIm = x[a + 1];
    const bRe = x[a + gap], bIm = x[a + gap + 1];
    y[to] = aRe + bRe;
    y[to + 1] = aIm + bIm;
    store(y, to + width, aRe - bRe, aIm - bIm, cos, sin);
  }
};

const SINE_THIRD = Math.sqrt(3) / 2;

const radix3: Butterflies = (x, at, gap, y, start, width, roots, turn) => {
  at &= PLACES;
  gap &= PLACES;
  start &= PLACES;
  width &= PLACES;
  const cos1 = roots[turn], sin1 = roots[turn + 1];
  const cos2 = roots[2 * turn], sin2 = roots[2 * turn + 1];
  for (let i = 0; i < width; i += 2) {
    const a = at + i, to = start + i;
    const b = a + gap, c = b + gap;
    const aRe = x[a], aIm = x[a + 1];
    const sumRe = x[b] + x[c], sumIm = x[b + 1] + x[c + 1];
    const sideRe = SINE_THIRD * (x[b + 1] - x[c + 1]), sideIm = SINE_THIRD * (x[c] - x[b]);
    const midRe = aRe - 0.5 * sumRe, midIm = aIm - 0.5 * sumIm;
    y[to] = aRe + sumRe;
    y[to + 1] = aIm + sumIm;
    store(y, to + width, midRe + sideRe, midIm + sideIm, cos1, sin1);
    store(y, to + 2 * width, midRe - sideRe, midIm - sideIm, cos2, sin2);
  }
};

const radix4: Butterflies = (x, at, gap, y, start, width, roots, turn) => {
  at &= PLACES;
  gap &= PLACES;
  start &= PLACES;
  width &= PLACES;
  const cos1 = roots[turn], sin1 = roots[turn + 1];
  const cos2 = roots[2 * turn], sin2 = roots[2 * turn + 1];
  const cos3 = roots[3 * turn], sin3 = roots[3 * turn + 1];
  for (let i = 0; i < width; i += 2) {
    const a = at + i, to = start + i;
    const b = a + gap, c = b + gap, d = c + gap;
    const evenRe = x[a] + x[c], evenIm = x[a + 1] + x[c + 1];
    const midRe = x[a] - x[c], midIm = x[a + 1] - x[c + 1];
    const oddRe = x[b] + x[d], oddIm = x[b + 1] + x[d + 1];
    const sideRe = x[b + 1] - x[d + 1], sideIm = x[d] - x[b];
    y[to] = evenRe + oddRe;
    y[to + 1] = evenIm + oddIm;
    store(y, to + width, midRe + sideRe, midIm + sideIm, cos1, sin1);
    store(y, to + 2 * width, evenRe - oddRe, evenIm - oddIm, cos2, sin2);
    store(y, to + 3 * width, midRe - sideRe, midIm - sideIm, cos3, sin3);
  }
};

const COSINE_FIFTH = Math.cos(2 * Math.PI / 5), SINE_FIFTH = Math.sin(2 * Math.PI / 5);
const COSINE_TWO_FIFTHS = Math.cos(4 * Math.PI / 5), SINE_TWO_FIFTHS = Math.sin(4 * Math.PI / 5);

const radix5: Butterflies = (x, at, gap, y, start, width, roots, turn) => {
  at &= PLACES;
  gap &= PLACES;
  start &= PLACES;
  width &= PLACES;
  const cos1 = roots[turn], sin1 = roots[turn + 1];
  const cos2 = roots[2 * turn], sin2 = roots[2 * turn + 1];
  const cos3 = roots[3 * turn], sin3 = roots[3 * turn + 1];
  const cos4 = roots[4 * turn], sin4 = roots[4 * turn + 1];
  for (let i = 0; i < width; i += 2) {
    const a = at + i, to = start + i;
    const b = a + gap, c = b + gap, d = c + gap, e = d + gap;
    const aRe = x[a], aIm = x[a + 1];
    const outerRe = x[b] + x[e], outerIm = x[b + 1] + x[e + 1];
    const innerRe = x[c] + x[d], innerIm = x[c + 1] + x[d + 1];
    const wideRe = x[b + 1] - x[e + 1], wideIm = x[e] - x[b];
    const narrowRe = x[c + 1] - x[d + 1], narrowIm = x[d] - x[c];
    y[to] = aRe + outerRe + innerRe;
    y[to + 1] = aIm + outerIm + innerIm;
    let midRe = aRe + COSINE_FIFTH * outerRe + COSINE_TWO_FIFTHS * innerRe;
    let midIm = aIm + COSINE_FIFTH * outerIm + COSINE_TWO_FIFTHS * innerIm;
    let sideRe = SINE_FIFTH * wideRe + SINE_TWO_FIFTHS * narrowRe;
    let sideIm = SINE_FIFTH * wideIm + SINE_TWO_FIFTHS * narrowIm;
    store(y, to + width, midRe + sideRe, midIm + sideIm, cos1, sin1);
    store(y, to + 4 * width, midRe - sideRe, midIm - sideIm, cos4, sin4);
    midRe = aRe + COSINE_TWO_FIFTHS * outerRe + COSINE_FIFTH * innerRe;
    midIm = aIm + COSINE_TWO_FIFTHS * outerIm + COSINE_FIFTH * innerIm;
    sideRe = SINE_TWO_FIFTHS * wideRe - SINE_FIFTH * narrowRe;
    sideIm = SINE_TWO_FIFTHS * wideIm - SINE_FIFTH * narrowIm;
    store(y, to + 2 * width, midRe + sideRe, midIm + sideIm, cos2, sin2);
    store(y, to + 3 * width, midRe - sideRe, midIm - sideIm, cos3, sin3);
  }
};

const BUTTERFLIES = new Map([[4, radix4], [2, radix2], [3, radix3], [5, radix5]]);

/** For sizes with a large prime factor. */
function planColumnByColumn(size: number, columns: number): ComplexFft {
  const transform = planComplexFft(size);
  const column = new Float64Array(2 * size);
  const transformed = new Float64Array(2 * size);
  return (input, output) => {
    for (let k = 0; k < 2 * columns; k += 2) {
      for (let i = 0, at = k; i < column.length; i += 2, at += 2 * columns) {
        column[i] = input[at];
        column[i + 1] = input[at + 1];
      }
      transform(column, transformed);
      for (let i = 0, at = k; i < column.length; i += 2, at += 2 * columns) {
        output[at] = transformed[i];
        output[at + 1] = transformed[i + 1];
      }
    }
  };
}

/** Plans the transform of each column of a complex matrix of `size` rows. `scratch` can hold the matrix. */
export function planBatchFft(size: number, columns: number, scratch: Float64Array): ComplexFft {
  const radices: number[] = [];
  let rest = size;
  for (const radix of BUTTERFLIES.keys()) {
    for (; rest % radix === 0; rest /= radix) radices.push(radix);
  }
  if (rest > 1 || size === 1) return planColumnByColumn(size, columns);
  const roots = rootsOfUnity(size, size);
  return (input, output) => {
    let from = input;
    let done = 1;
    for (let pass = 0; pass < radices.length; pass++) {
      const radix = radices[pass];
      const butterflies = BUTTERFLIES.get(radix)!;
      const into = (radices.length - pass) % 2 === 1 ? output : scratch;
      const width = 2 * columns * done;
      const groups = size / done / radix | 0;
      for (let group = 0; group < groups; group++) {
        butterflies(
          from,
          group * width,
          groups * width,
          into,
          radix * group * width,
          width,
          roots,
          2 * group * done,
        );
      }
      from = into;
      done *= radix;
    }
  };
}

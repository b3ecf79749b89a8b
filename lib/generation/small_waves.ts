// How fast small waves grow and turn under a linear system.
import type { System } from "../equations/equation.ts";
import { symbolAt } from "../equations/symbol.ts";
import { buildMatrix, exponential, product } from "../numerics/matrix.ts";

/** By dimension: along each axis, and along a slant that no symmetry of a grid singles out. */
const DIRECTIONS = {
  1: [[1]],
  2: [[1, 0], [0, 1], [0.6, 0.8]],
  3: [[1, 0, 0], [0, 1, 0], [0, 0, 1], [2 / 7, 3 / 7, 6 / 7]],
};
/** Wave numbers are sought up to this factor either side of the natural one. */
const REACH = 50;
const SAMPLES = 32;
/** A growth rate must be this many times another to count as faster, since rates level off only slowly. */
const FASTER = 1.05;
/** Each doubles the power, which halves the error in the logarithm of its root. */
const SQUARINGS = 44;

/** The symbol as a real matrix of twice the size, which has the same eigenvalues and their conjugates. */
function realSymbol(system: System, vector: readonly number[]): number[] {
  const { rows, re, im } = symbolAt(system, vector).linear;
  return buildMatrix(2 * rows, (i, j) => {
    const at = i % rows * rows + j % rows;
    return i < rows === j < rows ? re[at] : Math.sign(i - j) * im[at];
  });
}

/** The logarithm of the size of the largest eigenvalue, from the norms of ever higher powers. */
function logRadius(matrix: readonly number[]): number {
  let sum = 0;
  for (let squarings = 0; squarings < SQUARINGS; squarings++) {
    const norm = Math.hypot(...matrix);
    if (norm === 0) return -Infinity;
    sum += Math.log(norm) / 2 ** squarings;
    const scaled = matrix.map((entry) => entry / norm);
    matrix = product(scaled, scaled);
  }
  return sum;
}

/** The largest real part of an eigenvalue, from the exponential over a short time. */
function measureGrowth(matrix: readonly number[]): number {
  const radius = Math.exp(logRadius(matrix));
  if (radius === 0) return 0;
  const time = 0.1 / radius;
  const growth = logRadius(exponential(matrix.map((entry) => entry * time))) / time;
  return Math.abs(growth) > 1e-7 * radius ? growth : 0;
}

function symbolsAt(system: System, wave: number): number[][] {
  return DIRECTIONS[system.dimensions].map((direction) => realSymbol(system, direction.map((k) => k * wave)));
}

/** The fastest rate, of turning, growth or decay, of the waves of some wave number. */
export function frequencyAt(system: System, wave: number): number {
  return Math.exp(Math.max(...symbolsAt(system, wave).map(logRadius)));
}

/** The fastest growth of any wave, and its wave number if that makes a pattern: it outgrows the longest waves. */
export function fastestGrowth(system: System, natural: number): { growth: number; pattern?: number } {
  const growthAt = (wave: number): number => Math.max(...symbolsAt(system, wave).map(measureGrowth));
  const scan = (centre: number, reach: number, count: number) =>
    Array.from({ length: count + 1 }, (_, i) => centre * reach ** (2 * i / count - 1))
      .map((wave) => ({ wave, growth: growthAt(wave) }));
  const fastest = (samples: ReturnType<typeof scan>) => samples.reduce((a, b) => b.growth > a.growth ? b : a);
  const coarse = scan(natural, REACH, SAMPLES);
  const rough = fastest(coarse);
  if (rough === coarse.at(-1)) {
    // Growth that still rises at the shortest waves has no bound.
    const unbounded = rough.growth > 0 && rough.growth > FASTER ** 2 * coarse.at(-2)!.growth;
    return { growth: unbounded ? Infinity : rough.growth };
  }
  const { wave, growth } = fastest(scan(rough.wave, REACH ** (2 / SAMPLES), 16));
  return growth > FASTER * Math.max(0, coarse[0].growth) ? { growth, pattern: wave } : { growth };
}

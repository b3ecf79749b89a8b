// What lines of data along one axis say about its noise, its scale and its ends.
import { mean, median, standardDeviation } from "../numerics/statistics.ts";
import { concatenate, differenceWeights, dot } from "../numerics/vectors.ts";
import { applyAlong, sliding } from "../numerics/stencils.ts";
import { MEDIAN_SIZE } from "../inspection/noise.ts";

export type Lines = readonly Float64Array[];

/** Weights applied wherever they fit on each line. */
export function filtered(lines: Lines, weights: Float64Array): Float64Array {
  const points = lines[0].length;
  return applyAlong(concatenate(lines), [lines.length, points], 1, sliding(weights, points));
}

export function meanSquare(values: Float64Array): number {
  return dot(values, values) / values.length;
}

/** The standard deviation of white noise, from differences so high that little of a smooth field is left. */
export function measureNoise(lines: Lines): number {
  const weights = differenceWeights(Math.min(8, lines[0].length - 1));
  const differences = filtered(lines, weights);
  // A few sharp fronts raise the mean square, but not the median.
  const typical = median(differences.map(Math.abs)) / MEDIAN_SIZE;
  return Math.min(Math.sqrt(meanSquare(differences)), 2 * typical) / Math.hypot(...weights);
}

/** The mean square of the change over `lag` points. */
function changeOver(lines: Lines, lag: number): number {
  return mean(lines.map((line) => {
    let sum = 0;
    for (let j = lag; j < line.length; j++) sum += (line[j] - line[j - lag]) ** 2;
    return sum / (line.length - lag);
  }));
}

/** Whether the lines change by more than rounding. */
export function varies(lines: Lines): boolean {
  return changeOver(lines, 1) > 1e-26 * meanSquare(concatenate(lines));
}

/** The root mean square wave number, in radians a point, at the first lag whose change stands above the noise. */
export function measureWaveNumber(lines: Lines, variance: number, noise: number): number {
  if (!(variance > 0)) return 0;
  for (let lag = 1;; lag *= 2) {
    const change = Math.max(0, changeOver(lines, lag) - 2 * noise ** 2);
    if (change > 0.2 * noise ** 2 || 4 * lag > lines[0].length) return Math.sqrt(change / variance) / lag;
  }
}

/** Whether, beyond their noise, the lines bend from point to point by much of all that they vary. */
export function isJagged(lines: Lines, noise: number): boolean {
  const weights = differenceWeights(2);
  const bend = meanSquare(filtered(lines, weights)) / dot(weights, weights) - noise ** 2;
  const variance = mean(lines.map((line) => standardDeviation(line) ** 2)) - noise ** 2;
  return varies(lines) && bend > noise ** 2 && bend > 0.2 * variance;
}

/**
 * Whether the lines are rough beyond their noise, yet move little from one point to the next. Doubling the step
 * multiplies the mean square of a fourth difference by 256 on a smooth line, and by 2 at most on a random walk.
 */
export function isRandomWalk(lines: Lines, noise: number): boolean {
  const weights = differenceWeights(4);
  const doubled = new Float64Array(2 * weights.length - 1).map((_, k) => k % 2 ? 0 : weights[k / 2]);
  const [near, far] = [weights, doubled].map((own) =>
    // The median leaves out a fast start or a passing front.
    (median(filtered(lines, own).map(Math.abs)) / MEDIAN_SIZE) ** 2 / dot(own, own) - noise ** 2
  );
  return varies(lines) && near > noise ** 2 && far < 4 * near && !isJagged(lines, noise);
}

/**
 * Whether the lines bend no more where their ends meet than inside. Averages over several points are judged
 * too, since noise hides a step from single points.
 */
export function wrapsAround(lines: Lines): boolean {
  const points = lines[0].length;
  const values = concatenate(lines);
  const difference = differenceWeights(4);
  const widths = [1, 3, 9].filter((width) => width === 1 || 12 * width <= points);
  return widths.every((width) => {
    const weights = new Float64Array(5 * width).map((_, k) => difference[Math.floor(k / width)]);
    const stencils = Array.from({ length: points }, (_, start) => ({ start, weights }));
    const bends = applyAlong(values, [lines.length, points], 1, stencils);
    const squares = new Float64Array(points);
    for (let i = 0; i < bends.length; i++) squares[i % points] += bends[i] ** 2;
    const firstAcross = points - weights.length + 1;
    const worst = (part: Float64Array): number => part.reduce((a, b) => Math.max(a, b), 0);
    return worst(squares.subarray(firstAcross)) <= 1.7 * worst(squares.subarray(0, firstAcross));
  });
}

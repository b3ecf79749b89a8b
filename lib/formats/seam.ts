// Whether lines of data are periodic. Their seam is where the last point meets the first, and a bend is a fourth
// difference: a periodic line bends no more at its seam than elsewhere.

/** The fourth difference, which is tiny wherever data is smooth. */
const STENCIL = [1, -4, 6, -4, 1];
/** Means over twice as many points bend this much less, or better, where noise is all that bends them. */
const NOISE_FALL = 0.85;
/** A line is judged by means only while it has this many of them. */
const LEAST_MEANS = 16;
/** Ends do not join if they bend this many times as much as the sharpest place inside. */
const MOST_SEAM_RATIO = 3;
/** A bend below this share of the values' range may be rounding, as in float32 or text. */
const LEAST_BEND = 1e-4;

/** The largest fourth difference within a line. */
export function measureSharpestBend(line: ArrayLike<number>): number {
  let sharpest = 0;
  for (let j = 0; j + STENCIL.length <= line.length; j++) {
    sharpest = Math.max(
      sharpest,
      Math.abs(STENCIL.reduce((sum, weight, k) => sum + weight * line[j + k], 0)),
    );
  }
  return sharpest;
}

/** The mean of the `width` points from each point on, round the end. */
function runningMeans(line: ArrayLike<number>, points: number, width: number): ArrayLike<number> {
  if (width === 1) return line;
  const means = new Float64Array(points);
  let sum = 0;
  for (let j = 0; j < width; j++) sum += line[j];
  for (let j = 0; j < points; j++) {
    means[j] = sum / width;
    sum += line[(j + width) % points] - line[j];
  }
  return means;
}

/**
 * How sharply some lines bend where their last point meets their first, and at the worst place inside.
 * Only the first `points` of each line count. Both are relative to the lines' largest deviation from their start.
 * With a `width`, the differences are those of means over that many points.
 */
export function measureBends(
  lines: readonly ArrayLike<number>[],
  points: number,
  width = 1,
): { seam: number; inside: number } {
  const squares = new Float64Array(points);
  let scale = 0;
  for (const line of lines) {
    const means = runningMeans(line, points, width);
    for (let j = 0; j < points; j++) {
      let difference = 0;
      for (let k = 0; k < STENCIL.length; k++) difference += STENCIL[k] * means[(j + k * width) % points];
      squares[j] += difference ** 2;
      scale = Math.max(scale, Math.abs(line[j] - line[0]));
    }
  }
  const worst = (part: Float64Array): number =>
    scale && Math.sqrt(part.reduce((a, b) => Math.max(a, b), 0) / lines.length) / scale;
  const firstAcross = Math.max(0, points - STENCIL.length * width + 1);
  return { seam: worst(squares.subarray(firstAcross)), inside: worst(squares.subarray(0, firstAcross)) };
}

/**
 * Whether the lines join up about as smoothly as they run inside, or to within a rounding error. Noise can hide a
 * kink or a small jump, so while it prevails, ever wider means are judged too.
 */
export function joinsUp(lines: readonly ArrayLike<number>[], points: number): boolean {
  if (points < STENCIL.length) return true;
  let before = Infinity;
  for (let width = 1; width === 1 || width * LEAST_MEANS <= points; width *= 2) {
    const { seam, inside } = measureBends(lines, points, width);
    if (seam > Math.max(MOST_SEAM_RATIO * inside, LEAST_BEND) && (width === 1 || inside < before)) {
      return false;
    }
    if (!(inside < NOISE_FALL * before)) break;
    before = inside;
  }
  return true;
}

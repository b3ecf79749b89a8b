/** The fourth difference, which is tiny wherever data is smooth. */
const STENCIL = [1, -4, 6, -4, 1];

/**
 * How sharply some lines bend where their last point meets their first, and at the worst place inside.
 * Only the first `points` of each line count. Both are relative to the lines' largest deviation from their start.
 */
export function bendsOf(
  lines: readonly ArrayLike<number>[],
  points: number,
): { seam: number; inside: number } {
  const squares = new Float64Array(points);
  let scale = 0;
  for (const line of lines) {
    for (let j = 0; j < points; j++) {
      let difference = 0;
      for (let k = 0; k < STENCIL.length; k++) difference += STENCIL[k] * line[(j + k) % points];
      squares[j] += difference ** 2;
      scale = Math.max(scale, Math.abs(line[j] - line[0]));
    }
  }
  const worst = (part: Float64Array): number =>
    scale && Math.sqrt(part.reduce((a, b) => Math.max(a, b), 0) / lines.length) / scale;
  const firstAcross = Math.max(0, points - STENCIL.length + 1);
  return { seam: worst(squares.subarray(firstAcross)), inside: worst(squares.subarray(0, firstAcross)) };
}

/** Whether the lines join up about as smoothly as they run inside, or to within a rounding error. */
export function joinsUp(lines: readonly ArrayLike<number>[], points: number): boolean {
  const { seam, inside } = bendsOf(lines, points);
  return seam <= Math.max(3 * inside, 1e-4) || points < STENCIL.length;
}

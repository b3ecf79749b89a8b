import { inverse, product } from "../numerics/matrix.ts";
import type { FieldMap, FrameMap } from "../symmetries/symmetry.ts";

/** With fewer frames than this there is nothing to save. */
const FEWEST_FRAMES = 6;
const AGREEMENT = 1e-9;

function agree(a: readonly number[], b: readonly number[]): boolean {
  const size = Math.hypot(...a);
  return a.every((value, i) => Math.abs(value - b[i]) <= AGREEMENT * size);
}

/**
 * What a map does at evenly spaced times. Evaluating a composed map costs more than moving a frame. But nearly all
 * shift and offset by equal steps and multiply by equal factors, so those are continued from the first two times,
 * and tested at the last.
 */
export function frameMapsOf(map: FieldMap, times: readonly number[]): FrameMap[] {
  if (times.length < FEWEST_FRAMES) return times.map((time) => map.at(time));
  const [first, second, last] = [times[0], times[1], times[times.length - 1]].map((time) => map.at(time));
  const factor = agree(first.matrix, second.matrix)
    ? undefined
    : product(inverse(first.matrix), second.matrix);
  const stepped = (part: "shift" | "offset", steps: number): number[] =>
    first[part].map((value, i) => value + steps * (second[part][i] - value));
  const still = agree(first.offset, second.offset);
  let matrix = first.matrix;
  const maps = times.map((_, steps): FrameMap => {
    if (factor && steps > 0) matrix = product(matrix, factor);
    return {
      shift: stepped("shift", steps),
      matrix,
      offset: still ? first.offset : stepped("offset", steps),
    };
  });
  const continued = maps[maps.length - 1];
  const steady = (["shift", "matrix", "offset"] as const).every((part) => agree(last[part], continued[part]));
  return steady ? maps : times.map((time) => map.at(time));
}

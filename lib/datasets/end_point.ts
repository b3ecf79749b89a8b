import type { Notify } from "../formats/format_options.ts";
import { joinsUp, measureBends } from "../formats/seam.ts";

/** How the lines along one axis lie among a trajectory's values. */
export interface Lines {
  readonly points: number;
  /** From one point to the next. */
  readonly stride: number;
  /** What messages call a point of it. */
  readonly noun: string;
  /** The option that overrides what is found. */
  readonly option: string;
}

const SAMPLED_LINES = 256;
/** Two values are equal if they differ by less than this share of the largest step at the ends. */
const EQUAL = 1e-3;
/** Equal ends are distinct points all the same, if keeping both leaves less than this share of the bend. */
const SMOOTHER = 0.25;

/** Over all lines: the largest gap between the ends, step at an end, and value at an end. And some of the lines. */
function measureEnds(
  fields: readonly Float64Array[],
  { points, stride }: Lines,
): { gap: number; step: number; height: number; sample: Float64Array[] } {
  const ends = { gap: 0, step: 0, height: 0, sample: [] as Float64Array[] };
  const counts = fields.map(({ length }) => length / points);
  const total = counts.reduce((sum, count) => sum + count, 0);
  // An odd interval, so that not every sampled line is the same row of a 2D field.
  const every = Math.ceil(total / SAMPLED_LINES) | Number(counts[0] > 2 ** 10);
  let seen = 0;
  for (const [n, values] of fields.entries()) {
    for (let line = 0; line < counts[n]; line++) {
      const first = Math.floor(line / stride) * points * stride + line % stride;
      const last = first + (points - 1) * stride;
      ends.gap = Math.max(ends.gap, Math.abs(values[last] - values[first]));
      ends.height = Math.max(ends.height, Math.abs(values[first]));
      ends.step = Math.max(
        ends.step,
        Math.abs(values[first + stride] - values[first]),
        Math.abs(values[last] - values[last - stride]),
      );
      if (seen++ % every === 0) {
        ends.sample.push(new Float64Array(points).map((_, j) => values[first + j * stride]));
      }
    }
  }
  return ends;
}

/**
 * Whether the last point of every line is the first one again. With `sparesWalls`, ends that are zero and meet in
 * a kink are taken for two walls and both kept, even if the data is to be treated as periodic.
 */
export function repeatsEndPoint(
  fields: readonly Float64Array[],
  lines: Lines,
  sparesWalls: boolean,
  notify: Notify,
): boolean {
  const { points, noun, option } = lines;
  const { gap, step, height, sample } = measureEnds(fields, lines);
  const tell = (finding: string): void => notify(`${finding} ${option} overrides this.`);
  let largest = 0;
  for (const line of sample) {
    for (const value of line) largest = Math.max(largest, Math.abs(value - line[0]));
  }
  if (largest === 0) return false;
  if (Math.max(gap, step) < 1e-12 * largest) {
    tell(`u is flat at both ends, so a repeated last ${noun} would not show. Took it as distinct.`);
    return false;
  }
  if (gap > EQUAL * step) return false;
  // Data that is symmetric about a cell-centred grid has equal ends too, but is smoother with both of them.
  if (measureBends(sample, points).seam < SMOOTHER * measureBends(sample, points - 1).seam) {
    tell(`The first and last ${noun} are equal, but join smoothly only as distinct points.`);
    return false;
  }
  // A shock that stands at the ends does not join smoothly either, but has the same slope on both sides.
  const kinked = sample.some((line) =>
    Math.abs(line[1] - line[0] - line[points - 1] + line[points - 2]) > step / 4
  );
  if (sparesWalls && height <= EQUAL * step && kinked && !joinsUp(sample, points - 1)) {
    tell(`u is zero at the first and last ${noun} and does not join smoothly, as between walls. Kept both.`);
    return false;
  }
  tell(`The last ${noun} repeats the first; dropped it, leaving ${points - 1}.`);
  return true;
}

/** Closes up the lines in place, over their last points. */
export function dropEndPoint(values: Float64Array, { points, stride }: Lines): Float64Array {
  const before = points * stride;
  const after = before - stride;
  const count = values.length / before;
  for (let i = 1; i < count; i++) values.copyWithin(i * after, i * before, i * before + after);
  return values.subarray(0, count * after);
}

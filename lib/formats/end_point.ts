import type { Notify } from "./read_options.ts";
import { bendsOf } from "./seam.ts";

/** Whether the last point of every frame is the first one again. Each of `fields` holds whole frames. */
export function repeatsEndPoint(fields: readonly Float64Array[], points: number, notify: Notify): boolean {
  let gap = 0, step = 0, largest = 0;
  const sample: Float64Array[] = [], every = Math.ceil(fields.length * fields[0].length / points / 256);
  let seen = 0;
  for (const values of fields) {
    for (let first = 0, last = points - 1; last < values.length; first += points, last += points) {
      gap = Math.max(gap, Math.abs(values[last] - values[first]));
      step = Math.max(
        step,
        Math.abs(values[first + 1] - values[first]),
        Math.abs(values[last] - values[last - 1]),
      );
      if (seen++ % every === 0) sample.push(values.subarray(first, last + 1));
    }
  }
  for (const frame of sample) {
    for (const value of frame) largest = Math.max(largest, Math.abs(value - frame[0]));
  }
  if (largest === 0) return false;
  if (Math.max(gap, step) < 1e-12 * largest) {
    notify(
      "u is flat at both ends, so a repeated end point would not show. Took it as distinct; --end-point overrides this.",
    );
    return false;
  }
  if (gap > 1e-3 * step) return false;
  // Data that is symmetric about a cell-centred grid has equal ends too, but is smoother with both of them.
  if (bendsOf(sample, points).seam < 0.25 * bendsOf(sample, points - 1).seam) {
    notify("The ends of u are equal, but join smoothly only as distinct points. --end-point overrides this.");
    return false;
  }
  notify(`The last point repeats the first; dropped it, leaving ${points - 1}. --end-point overrides this.`);
  return true;
}

/** Closes up the frames in place, over their last points. */
export function dropEndPoint(values: Float64Array, points: number): Float64Array {
  const frames = values.length / points;
  for (let i = 1; i < frames; i++) values.copyWithin(i * (points - 1), i * points, (i + 1) * points - 1);
  return values.subarray(0, frames * (points - 1));
}

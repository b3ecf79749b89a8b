// Coordinates that do not rise evenly as they are stored, and how the data along them is made to.
import { mean, median } from "../numerics/statistics.ts";
import { applyAlong, interpolationWeights, type Stencil } from "../numerics/stencils.ts";
import type { Coordinate } from "./coordinates.ts";
import { estimateRounding, FLOAT32_EPSILON, isEven, measureDeviation } from "./spacing.ts";
import { roundOff } from "./stored_array.ts";

/** Rounded coordinates lie this many gaps of their number type from the even ones: their own error, and the first's. */
const MOST_ROUNDING_GAPS = 1.5;
/** Times are nearly even if the longest step is under this many of the shortest. A missing frame makes it 2. */
const MOST_STEP_RATIO = 1.9;
/** The frames that one is interpolated from. */
const INTERPOLATION_FRAMES = 6;
/** Frames whose neighbours predict them no better than this share of their spread are too far apart to interpolate. */
const MOST_ROUGHNESS = 0.3;
/** The bits after the point of float16 and of bfloat16. */
const FRACTION_BITS: Record<string, number> = { f2: 10, b2: 7 };

/** What is done to the entries along one axis, in this order. */
export interface Repair {
  /** How many are kept, from the first that is stored. */
  readonly kept: number;
  readonly reversed: boolean;
  /** For each entry of the result, the weights on those that are left by then. */
  readonly stencils?: readonly Stencil[];
  /** The coordinates of the result. */
  readonly values: Float64Array;
  /** Each step in words, with and without this axis's own numbers. */
  readonly notices: readonly Notice[];
}

/**
 * What to tell the user, after the coordinate's name. `exact` says the same as `general`, with this run's numbers.
 */
export interface Notice {
  readonly general: string;
  readonly exact?: string;
}

/** The coordinates along one axis of one run. */
export interface StoredAxis {
  readonly letter: Coordinate;
  readonly values: Float64Array;
  /** NumPy's code for the numbers that they are stored as. */
  readonly type?: string;
  /** The solution along this axis, at a few places. */
  readLines(): Float64Array[];
}

function listSteps(values: Float64Array): Float64Array {
  return values.subarray(1).map((value, i) => value - values[i]);
}

function spaceEvenly(first: number, last: number, count: number): Float64Array {
  return new Float64Array(count).map((_, i) => first + (last - first) * i / (count - 1));
}

/** The times before the zeros or NaN that are left where a file had room for more frames than were written. */
function countWrittenTimes(times: Float64Array): number {
  const last = times.findLastIndex((time) => time !== 0 && Number.isFinite(time));
  if (last < 1) return times.length;
  // Times that run towards zero, as from -1 to 0, may end in a true zero.
  const headsForZero = times[last] * (times[last] - times[0]) < 0;
  const isStepAway = Math.abs(times[last]) < MOST_STEP_RATIO * Math.abs(times[last] - times[last - 1]);
  return last + 1 + Number(times[last + 1] === 0 && headsForZero && isStepAway);
}

/** A solver that must end at a given time cuts its last step short, or saves its last frame twice. */
function endsInShortStep(times: Float64Array, type?: string): boolean {
  if (times.length < 4 || isEven(times) || fitHalfPrecision(times, type)) return false;
  const steps = listSteps(times);
  const share = steps.at(-1)! / median(steps);
  const rest = times.subarray(0, -1);
  const isRestEven = isEven(rest) || fitHalfPrecision(rest, type) !== undefined;
  return share >= 0 && share < (isRestEven ? 1 : 1 / Math.sqrt(MOST_STEP_RATIO));
}

/** The even coordinates that half precision has rounded to these, if it has. */
function fitHalfPrecision(values: Float64Array, type = ""): Float64Array | undefined {
  const [first, last] = [values[0], values.at(-1)!];
  const largest = Math.max(Math.abs(first), Math.abs(last));
  const gap = 2 ** (Math.floor(Math.log2(largest)) - (FRACTION_BITS[type] ?? FRACTION_BITS.f2));
  // They may have been saved as float32 since, so the values are tested as well as the type. Whole numbers are exact
  // in float16 without having been rounded, which is why the gap must also be finer than the step.
  const wereHalves = gap < (last - first) / values.length / 2 && values.every((v) => Math.f16round(v) === v);
  if (!FRACTION_BITS[type] && !wereHalves) return undefined;
  // A line through all of them is more exact than one through the ends.
  const offsets = values.map((_, i) => i - (values.length - 1) / 2);
  const step = mean(offsets.map((offset, i) => offset * values[i])) /
    mean(offsets.map((offset) => offset ** 2));
  const even = values.map((_, i) => first + i * step);
  return step > 0 && even.every((value, i) => Math.abs(value - values[i]) <= MOST_ROUNDING_GAPS * gap)
    ? even
    : undefined;
}

/** For each even time, the polynomial through the nearest frames. */
function planInterpolation(times: Float64Array, even: Float64Array): Stencil[] {
  const width = Math.min(INTERPOLATION_FRAMES, times.length);
  let next = 0;
  return Array.from(even, (time) => {
    while (times[next] <= time) next++;
    const start = Math.max(0, Math.min(next - (width >> 1), times.length - width));
    const offsets = Array.from(times.subarray(start, start + width), (own) => own - time);
    return { start, weights: interpolationWeights(offsets) };
  });
}

/** How far frames are from the cubic through two neighbours on each side, as a share of their spread. */
function measureRoughness(lines: readonly Float64Array[], times: Float64Array): number {
  const misses = Array.from(times.subarray(2, -2), (time, start): Stencil => {
    const [a, b, c, d] = interpolationWeights([0, 1, 3, 4].map((k) => times[start + k] - time));
    return { start, weights: Float64Array.of(a, b, -1, c, d) };
  });
  const all = lines.flatMap((line) => [...line]);
  const centre = mean(all);
  const missed = lines.flatMap((line) => [...applyAlong(line, [line.length], 0, misses)]);
  return Math.sqrt(mean(missed.map((miss) => miss ** 2)) / mean(all.map((value) => (value - centre) ** 2)));
}

/** Uneven times are either true, or even ones that were written with few digits. The frames tell which. */
function evenOutTimes(
  times: Float64Array,
  lines: readonly Float64Array[],
): { values: Float64Array; stencils?: Stencil[]; notice: Notice } | undefined {
  const steps = listSteps(times).sort();
  const [least, most] = [steps[0], steps.at(-1)!];
  if (!(least > 0)) return undefined;
  const values = spaceEvenly(times[0], times.at(-1)!, times.length);
  const roughness = measureRoughness(lines, times);
  const rounding = Math.max(estimateRounding(times), FLOAT32_EPSILON * Math.abs(times.at(-1)!));
  // With a step of one unit of the last digit, rounding could not be told from a missing frame.
  const mayBeRounded = measureDeviation(times) <= rounding && 1.99 * rounding < least;
  if (mayBeRounded && measureRoughness(lines, values) < roughness / 2) {
    const general = "has too few digits to be evenly spaced, but the frames are. --dt sets the exact step.";
    return { values, notice: { general } };
  }
  if (most > MOST_STEP_RATIO * least || roughness > MOST_ROUGHNESS) return undefined;
  const notice = {
    general: "has uneven steps; resampled the frames at even times.",
    exact:
      `has uneven steps, from ${roundOff(least)} to ${roundOff(most)}; resampled the frames at even times, ` +
      `${roundOff(values[1] - values[0])} apart.`,
  };
  return { values, stencils: planInterpolation(times, values), notice };
}

/** What makes an axis rise evenly. Undefined if it does already, or if nothing can. */
export function planRepair({ letter, values: stored, type, readLines }: StoredAxis): Repair | undefined {
  if (stored.length < 2 || isEven(stored)) return undefined;
  const notices: Notice[] = [];
  let kept = letter === "t" ? countWrittenTimes(stored) : stored.length;
  if (kept < stored.length) {
    notices.push({
      general: "is blank at its end, where frames were never written; dropped those.",
      exact: `is blank for the last ${stored.length - kept} of ${stored.length} frames, ` +
        "which were never written; dropped them.",
    });
  }
  const reversed = stored[kept - 1] < stored[0];
  const arrange = (line: Float64Array): Float64Array =>
    reversed ? line.slice(0, kept).reverse() : line.slice(0, kept);
  // The step that was taken last is the last that is stored, whichever way time runs.
  const onward = stored.slice(0, kept).map((value) => reversed ? -value : value);
  if (letter === "t" && endsInShortStep(onward, type)) {
    const steps = listSteps(onward);
    kept--;
    notices.push({
      general: "ends with a short step; dropped the last frame.",
      exact: `ends with a step of ${roundOff(steps.at(-1)!)} after steps of ${roundOff(median(steps))}; ` +
        "dropped the last frame.",
    });
  }
  if (reversed) {
    const signs = letter === "t" ? "" : " Vectors keep their signs.";
    notices.push({ general: `is descending; flipped the data along it, so that it rises.${signs}` });
  }
  const values = arrange(stored);
  if (!values.every(Number.isFinite)) return undefined;
  if (isEven(values)) return { kept, reversed, values, notices };

  const fitted = fitHalfPrecision(values, type);
  if (fitted) {
    const general = "is rounded to half precision; took the even spacing that fits it best.";
    return { kept, reversed, values: fitted, notices: [...notices, { general }] };
  }
  const evened = letter === "t" ? evenOutTimes(values, readLines().map(arrange)) : undefined;
  // What is left uneven is refused where the grid is measured, as it stands by then.
  if (!evened) return notices.length ? { kept, reversed, values, notices } : undefined;
  const { notice, ...resampling } = evened;
  return { kept, reversed, ...resampling, notices: [...notices, notice] };
}

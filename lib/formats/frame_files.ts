// A series of files that each hold one frame, as simulations write them while they run.
import { basename } from "node:path";
import type { Expectation } from "./expected.ts";
import { disagreement, errorInFile, inFile } from "./file_errors.ts";
import { listNumbers, maskNumbers } from "./file_list.ts";
import type { FormatOptions, Notify } from "./format_options.ts";
import { identifyArrays } from "./layouts.ts";
import { describeAll, labelledLetters } from "./names.ts";
import { FEW_COMPONENTS } from "./orders.ts";
import { stack } from "./stacked_array.ts";
import { type Container, readLine, roundOff, sizeOf, squeeze, type StoredArray } from "./stored_array.ts";
import { surveyAxes } from "./survey.ts";
import { countFromSameDate } from "./time_units.ts";
import type { Source } from "./stored_runs.ts";
import type { Variables } from "./variables.ts";

/** A missing frame doubles a step between the numbers in the names. This is less, as a time in a name is rounded. */
const MISSING_FRAME_STEP = 1.75;

/** How many files are compared to see whether each continues the one before. */
export const COMPARED_FILES = 8;

function findVariables({ path, container, options, expectation }: Source): Variables {
  return inFile(path, () => identifyArrays(container, expectation, options, () => {}).variables);
}

/**
 * Whether --axes says that each file holds one frame. It may describe one file (no t) or the whole series (one
 * letter more than a file has axes).
 */
function axesMeanFrames(axes: string, rank: number): boolean {
  return !axes.includes("t") || (axes.length === rank + 1 && axes[0] !== "n");
}

/** Whether a file holds one frame, by its layout, times and coordinates. Undefined if it is a bare array. */
function describesOneFrame(source: Source): boolean | undefined {
  const { solution, layout, x, y, z, t } = findVariables(source);
  const u = squeeze(solution.arrays[0]);
  const { axes, dt } = source.options;
  const steady = source.expectation.steady ?? (axes?.includes("t") === false && !t && dt === undefined);
  if (layout || steady) return false;
  if (axes) return axesMeanFrames(axes, u.shape.length);
  if (t) return sizeOf(t.shape) === 1;
  const letters = labelledLetters(u);
  if (letters.length && letters.every(Boolean)) return !letters.includes("t");
  const spaceAxes = Math.max(x ? [x, y, z].filter(Boolean).length : 1, source.expectation.dimensions);
  return u.shape.length <= spaceAxes ? true : undefined;
}

function findArray({ container }: Source, path: string): StoredArray | undefined {
  return container.arrays.find(({ name }) => name === path);
}

/** The arrays of the same name in each file as one array, with the files along a new first axis. */
function stackFiles(
  sources: readonly Source[],
  { name: own, componentOf }: StoredArray,
  convert = (array: StoredArray): StoredArray => array,
): StoredArray {
  const name = componentOf?.name ?? own;
  const first = findArray(sources[0], name)!;
  const members = sources.map(({ path }, index): StoredArray => {
    const { arrays } = sources[index].container;
    const array = findArray(sources[index], name);
    if (array?.shape.join() !== first.shape.join() || Boolean(array.complex) !== Boolean(first.complex)) {
      throw disagreement(path, describeAll(array ? [array] : arrays), sources[0].path, describeAll([first]));
    }
    const converted = inFile(path, () => convert(array));
    return squeeze({
      ...converted,
      read: (start, count) => inFile(path, () => converted.read(start, count)),
    });
  });
  const { shape, labels = shape.map(() => undefined) } = members[0];
  return { ...stack(first.name, members.length, (index) => members[index]), labels: ["t", ...labels] };
}

/** Files are frames if their values change little from one to the next. Unrelated files are runs. */
function valuesLookLikeFrames(sources: readonly Source[], notify: Notify): boolean {
  const arrays = sources.map((source) => squeeze(findVariables(source).solution.arrays[0]));
  if (arrays.some(({ name, shape }) => name !== arrays[0].name || shape.join() !== arrays[0].shape.join())) {
    return false;
  }
  const series = stackFiles(sources, findVariables(sources[0]).solution.arrays[0]);
  const [across, ...within] = surveyAxes(series);
  const remedy =
    "give --axes for one file: with t if it holds runs, such as tx, and without if a frame, such as xy.";
  const frames = across.continuous;
  if (frames && !within.every(({ spatial }, axis) => spatial || arrays[0].shape[axis] <= FEW_COMPONENTS)) {
    throw errorInFile(
      sources[0].path,
      `Cannot tell whether each file holds runs or one frame. To say which, ${remedy}`,
    );
  }
  if (!frames) notify(`Took each file to hold runs, as they do not continue each other. Otherwise ${remedy}`);
  return frames;
}

/** Whether the first few of several files each hold one frame, and not some runs. */
export function holdOneFrameEach(sources: readonly Source[], notify: Notify): boolean {
  return describesOneFrame(sources[0]) ?? valuesLookLikeFrames(sources, notify);
}

/** Frames of u and of v in one folder must not pass for one long run. */
function requireOneSeries([first, ...rest]: readonly Source[]): void {
  const other = rest.find(({ path }) => maskNumbers(path) !== maskNumbers(first.path));
  if (!other) return;
  throw errorInFile(
    other.path,
    `It holds one frame, as ${first.path} does, but their names differ in more than a number. ` +
      "Give the frames of one field and one run.",
  );
}

/** Without times in the files, only their names show that a frame is missing. */
function requireEvenNumbers(sources: readonly Source[]): void {
  const numbers = sources.map(({ path }) => listNumbers(path));
  const varying = numbers[0].findIndex((number, i) => number !== numbers.at(-1)![i]);
  const steps = numbers.slice(1).map((own, i) => own[varying] - numbers[i][varying]);
  const usual = steps.toSorted((a, b) => a - b)[(steps.length - 1) >> 1];
  const gap = steps.findIndex((step) => step === 0 || step >= MISSING_FRAME_STEP * usual);
  if (gap < 0) return;
  throw errorInFile(
    sources[gap + 1].path,
    `It follows ${basename(sources[gap].path)}, so the frames are not numbered evenly. ` +
      "Add those that are missing, or give only one unbroken series.",
  );
}

function requireOneGrid(sources: readonly Source[], coordinate: StoredArray): void {
  const series = stackFiles(sources, coordinate);
  const corners = [series.shape.map(() => 0), series.shape.map((extent) => extent - 1)];
  const [starts, ends] = corners.map((corner) => readLine(series, 0, corner));
  const other = sources.findIndex((_, i) => starts[i] !== starts[0] || ends[i] !== ends[0]);
  if (other <= 0) return;
  const range = (i: number): string =>
    `${coordinate.name} from ${roundOff(starts[i])} to ${roundOff(ends[i])}`;
  throw disagreement(sources[other].path, range(other), sources[0].path, range(0));
}

/** The time of each file, in one unit. */
function stackTimes(sources: readonly Source[], t: StoredArray): StoredArray {
  const units = new Set(sources.map((source) => findArray(source, t.name)?.attributes?.units));
  return stackFiles(sources, t, units.size > 1 ? (times) => countFromSameDate(times, t) : undefined);
}

/** The frames as if they were in one file, with time as the first axis. */
export function joinFrames(sources: readonly Source[], notify: Notify): Source {
  const [first] = sources;
  const { solution, x, y, z, t } = findVariables(first);
  requireOneSeries(sources);
  if (!t) requireEvenNumbers(sources);
  for (const coordinate of [x, y, z]) if (coordinate) requireOneGrid(sources, coordinate);
  const [u] = solution.arrays;
  const times = t && stackTimes(sources, t);
  const fields = solution.arrays.map(({ name, componentOf }) => componentOf?.name ?? name);
  const join = (array: StoredArray): StoredArray => {
    if (array.name === times?.name) return times;
    if (!fields.includes(array.name)) return array;
    return { ...stackFiles(sources, array), scales: new Map(array.scales).set("t", t ? [t.name] : []) };
  };
  const joined = new Map(first.container.arrays.map((array) => [array, join(array)]));
  const container: Container = {
    format: first.container.format,
    arrays: [...joined.values()],
    unread: first.container.unread,
    fields: first.container.fields?.map((array) => joined.get(array) ?? array),
  };
  const { axes } = first.options;
  const options: FormatOptions = { ...first.options, axes: axes && `t${axes.replace("t", "")}` };
  const dimensions = Math.max(
    first.expectation.dimensions,
    u.shape.filter((extent) => extent > FEW_COMPONENTS).length,
  );
  const expectation: Expectation = { ...first.expectation, dimensions };
  const span = `${basename(first.path)} to ${basename(sources.at(-1)!.path)}`;
  notify(`Took the ${sources.length} files ${span} as the frames of one run.`);
  const path = `${first.path} to ${basename(sources.at(-1)!.path)}`;
  return { path, framePaths: sources.map(({ path }) => path), container, options, expectation };
}

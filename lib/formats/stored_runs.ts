// What a file holds, found without reading more than a few lines of its values.
import { InputError } from "../support/errors.ts";
import { Memo } from "../support/memo.ts";
import { orient, orientLike, type Precedent } from "./axes.ts";
import { countAlong, type Oriented } from "./coordinates.ts";
import type { Expectation } from "./expected.ts";
import { inFile } from "./file_errors.ts";
import type { FormatOptions, Notify } from "./format_options.ts";
import { findGrids, type GridAt } from "./grid.ts";
import { findGiven, findUnreadParameters, type StoredGiven } from "./given.ts";
import { identifyArrays } from "./layouts.ts";
import { MAX_FIELD_POINTS, MAX_POINTS, MIN_LAYERS, MIN_POINTS } from "./limits.ts";
import { FORMAT_KEY, FRAMES_KEY, groupOf, MARK_PREFIX } from "./names.ts";
import { matchParts, type Part } from "./parts.ts";
import { findRepairs, repairArray, type RepairAt } from "./repaired_runs.ts";
import { stack } from "./stacked_array.ts";
import { type Container, damaged, describe, readLine, sizeOf, type StoredArray } from "./stored_array.ts";
import type { Variables } from "./variables.ts";

/** An opened file, or a series of frames, and what to look for in it. */
export interface Source {
  /** What messages call it. */
  readonly path: string;
  /** The file of each frame, if they have one each. */
  readonly framePaths?: readonly string[];
  readonly container: Container;
  readonly options: FormatOptions;
  readonly expectation: Expectation;
}

/** Runs that are stored together in arrays of one shape. */
export interface StoredRuns extends Pick<Source, "path" | "framePaths"> {
  /** The format and layout, in words. */
  readonly format: string;
  readonly layout: Variables["layout"];
  readonly count: number;
  /** The number in their file of the first of them. */
  readonly firstInFile: number;
  /** The points along each axis of space, with any repeated end point. */
  readonly shape: readonly number[];
  readonly oriented: Oriented;
  readonly parts: readonly Part[];
  readonly given: readonly StoredGiven[];
  /** The arrays that differ from run to run, and could be read as parameters. */
  readonly unreadParameters: readonly string[];
  /** Whether they are solutions of a problem without time. */
  readonly steady: boolean;
  readonly variables: Variables;
  /** The names of the arrays, in the order of --variable and then in the file's. */
  readonly arrayOrder: readonly string[];
  /** The numbers by which a file that this library wrote says what its fields are, by name. */
  readonly marks: Readonly<Record<string, number>>;
  /** How the values and coordinates that are read differ from those in the file. */
  readonly repairAt: RepairAt;
  countFrames(index: number): number;
  /** Joins the file's grid with the options, or refuses a file that lacks it. */
  findGrids(notify: Notify): GridAt;
}

function measureFrame(oriented: Oriented): number[] {
  const letters = [..."xyz"].filter((letter) => oriented.axes.includes(letter));
  const shape = letters.map((letter) => countAlong(oriented, letter));
  const least = shape.length > 2 ? MIN_LAYERS : MIN_POINTS;
  const most = MAX_FIELD_POINTS[shape.length - 1];
  const fits = shape.every((points) => points >= least && points <= MAX_POINTS);
  if (fits && sizeOf(shape) <= most) return shape;
  const overall = shape.length > 1 ? ` along each axis and at most ${most} in all` : "";
  throw new InputError(
    `A frame must have ${least} to ${MAX_POINTS} points${overall}, but those of ${describe(oriented.u)} ` +
      `have ${shape.join(" × ")}. If its axes are in another order, give --axes.`,
  );
}

function readMarks({ arrays }: Container): Record<string, number> {
  const marks = arrays.filter(({ name, shape }) =>
    name.startsWith(MARK_PREFIX) && ![FORMAT_KEY, FRAMES_KEY].includes(name) && sizeOf(shape) === 1
  );
  return Object.fromEntries(marks.map((array) => [array.name, readLine(array, 0)[0]]));
}

/** The frames of each run, if the file is this library's own and its runs are padded to one length. */
function readFrameCounts({ arrays }: Container, oriented: Oriented): Float64Array | undefined {
  const array = arrays.find(({ name }) => name === groupOf(oriented.u) + FRAMES_KEY);
  if (!array) return undefined;
  const counts = readLine(array, 0);
  const fits = (count: number): boolean =>
    Number.isInteger(count) && count >= 1 && count <= countAlong(oriented, "t");
  if (counts.length === countAlong(oriented, "n") && counts.every(fits)) return counts;
  throw damaged(`${FRAMES_KEY} does not fit ${describe(oriented.u)}`);
}

/** The file as if it had only one of its numbered groups. */
function selectGroup(container: Container, parent: string, index: number): Container {
  const arrays = container.arrays.map((array) => {
    if (array.groups?.parent !== parent) return array;
    const member = array.groups.member(index);
    return { ...stack(array.name, 1, () => member), labels: array.labels };
  });
  return { ...container, arrays };
}

/** The file as if its numbered groups were all like the first, so that it can be read though they differ in shape. */
function repeatFirstGroup(container: Container): Container {
  if (!container.arrays.some(({ groups }) => groups)) return container;
  const arrays = container.arrays.map((array) => {
    const first = array.groups?.member(0);
    return first ? { ...array, read: stack(array.name, array.shape[0], () => first).read } : array;
  });
  return { ...container, arrays };
}

/** Whether numbered groups give their times in different units, as xarray chooses one for each. */
function differInUnits({ groups, attributes, shape }: StoredArray): boolean {
  if (!groups || !attributes?.units) return false;
  return Array.from({ length: shape[0] }).some((_, i) =>
    groups.member(i).attributes?.units !== attributes.units
  );
}

/** One frame is steady if the layout or the equation says so, or if --axes has no t and nothing gives a time. */
function isSteady(
  { steady, t, dt }: Variables,
  oriented: Oriented,
  { expectation, options }: Source,
): boolean {
  if (countAlong(oriented, "t") > 1) return false;
  const lacksTime = options.axes?.includes("t") === false && !t && !dt && options.dt === undefined;
  return steady || (expectation.steady ?? lacksTime);
}

/** The components and given fields, read through the repairs of the grid. */
function withRepairs(
  { parts, given }: Pick<StoredRuns, "parts" | "given">,
  { axes }: Oriented,
  repairAt: RepairAt,
): Pick<StoredRuns, "parts" | "given"> {
  // Parts of one array must go on sharing it, so that it is read once.
  const repaired = new Memo<StoredArray, StoredArray>();
  return {
    parts: parts.map((part) => ({
      ...part,
      array: repaired.get(part.array, () => repairArray(part.array, axes, "txyz", repairAt)),
    })),
    given: given.map((field) => {
      const { u, axes } = field.oriented;
      return { ...field, oriented: { ...field.oriented, u: repairArray(u, axes, "xyz", repairAt) } };
    }),
  };
}

function interpretFile(
  source: Source,
  firstInFile: number,
  notify: Notify,
  precedent?: Precedent,
): StoredRuns {
  const { path, framePaths, expectation, options } = source;
  const { container, variables, format } = identifyArrays(source.container, expectation, options, notify);
  const oriented = (precedent && orientLike(precedent, variables)) ??
    orient(variables, expectation, options, notify);
  const steady = isSteady(variables, oriented, source);
  const { parts, channels } = matchParts(variables, oriented, expectation, options, notify);
  const frameCounts = readFrameCounts(container, oriented);
  const search = { container, variables, oriented, channels, steady, inEquation: !options.expected?.given };
  const given = findGiven(search, expectation, notify);
  // This library writes even grids, and says itself how many frames each run has.
  const repairAt: RepairAt = variables.layout === "own"
    ? () => undefined
    : findRepairs({ variables, oriented, parts, followsOthers: firstInFile > 0 }, notify);
  return {
    path,
    framePaths,
    format,
    layout: variables.layout,
    count: countAlong(oriented, "n"),
    firstInFile,
    shape: measureFrame(oriented),
    oriented,
    ...withRepairs({ parts, given }, oriented, repairAt),
    repairAt,
    unreadParameters: findUnreadParameters(search, given, notify),
    marks: readMarks(container),
    steady,
    variables,
    arrayOrder: [
      ...options.variable ? variables.solution.listed ?? variables.solution.arrays : [],
      ...container.arrays,
    ].map(({ name }) => name),
    countFrames: (index) =>
      frameCounts?.[index] ?? inFile(path, () => repairAt("t", index))?.kept ?? countAlong(oriented, "t"),
    findGrids: (notify) => findGrids(variables, { ...oriented, repairAt }, steady, options, notify),
  };
}

/**
 * The runs of a file: all together, or one by one if they are groups of unequal length or units. The order of the axes is
 * that of the `precedent` wherever it fits, so that values are judged only once.
 */
export function findRuns(source: Source, notify: Notify, precedent?: Precedent): StoredRuns[] {
  return inFile(source.path, () => {
    const { container, expectation, options } = source;
    const { solution, t } =
      identifyArrays(repeatFirstGroup(container), expectation, options, () => {}).variables;
    const [u] = solution.arrays;
    if (!u.groups || !(u.groups.differInShape() || (t && differInUnits(t)))) {
      return [interpretFile(source, 0, notify, precedent)];
    }
    return Array.from({ length: u.shape[0] }, (_, index) => {
      const one = { ...source, container: selectGroup(container, u.groups!.parent, index) };
      const runs = interpretFile(one, index, notify, precedent);
      precedent ??= runs;
      return runs;
    });
  });
}

// An equation with vectors has as many components as the data has dimensions, which are not known until it is read.
import { AXIS_NAMES } from "../grids/axis.ts";
import { InputError } from "../support/errors.ts";
import type { Dimensions, Expectation } from "./expected.ts";
import { findCoordinateAxis } from "./possible_fields.ts";
import { sizeOf } from "./stored_array.ts";
import { findRuns, type Source } from "./stored_runs.ts";

type Opened = Omit<Source, "expectation">;

/** The likeliest first. */
const CANDIDATES: readonly Dimensions[] = [2, 3, 1];

function hasCoordinate({ container }: Opened, letter: string): boolean {
  return container.arrays.some((array) => sizeOf(array.shape) > 1 && findCoordinateAxis(array) === letter);
}

/** The dimensions, if --axes or three coordinates show them. */
function countStatedDimensions(file: Opened): Dimensions | undefined {
  const { axes } = file.options;
  if (axes) return axes.includes("z") ? 3 : axes.includes("y") ? 2 : 1;
  return AXIS_NAMES.every((letter) => hasCoordinate(file, letter)) ? 3 : undefined;
}

/** Undefined if the attempt is refused. The refusal that counts comes when the file is read in earnest. */
function tryOrUndefined<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** Whether the file has what is expected, in as many dimensions as that is for. */
function meetsExpectation(file: Opened, expectation: Expectation): boolean {
  return tryOrUndefined(() => findRuns({ ...file, expectation }, () => {}))?.[0].shape.length ===
    expectation.dimensions;
}

/** What to look for in a file: `expect` in the dimensions that the file states, or else in those that fit it. */
export function expectInDimensions(
  file: Opened,
  expect: (dimensions?: Dimensions) => Expectation,
  isOneOfSeveral: boolean,
): Expectation {
  const stated = countStatedDimensions(file);
  // By itself, a frame on a plane looks like a run on a line.
  if (stated || (isOneOfSeveral && !hasCoordinate(file, "t"))) return expect(stated);
  const candidates = CANDIDATES.flatMap((dimensions) => tryOrUndefined(() => expect(dimensions)) ?? []);
  const hasVectors = new Set(candidates.map(({ choices }) => choices[0]?.length)).size > 1;
  return (hasVectors ? candidates.find((expectation) => meetsExpectation(file, expectation)) : undefined) ??
    expect();
}

// Which arrays of a file could be fields, and which of those make one system.
import { findChangingAxes } from "./coordinates.ts";
import type { FormatOptions } from "./format_options.ts";
import { AXIS_PATTERNS, groupOf, leafOf, RESERVED } from "./names.ts";
import { readAxisAttribute } from "./stated_axes.ts";
import { readLine, sizeOf, squeeze, type StoredArray } from "./stored_array.ts";

/** A word in a name which says that the array is a part or a version of some data, and no field of its own. */
const VERSION =
  /(^|[-_ ])(train(ing)?|val(id(ation)?)?|test|exact|true|ref|pred|noisy|clean|err(or)?|(in|out)puts?|targets?)($|[-_ ])/i;

export function hasSeveralAxes(array: StoredArray): boolean {
  return squeeze(array).shape.length > 1;
}

/** The axis that an array is named for, or says that it is. */
export function findCoordinateAxis(array: StoredArray): string | undefined {
  return readAxisAttribute(array) ??
    [..."xyzt"].find((letter) => AXIS_PATTERNS[letter as "x"].test(leafOf(array)));
}

/** Whether an array with a coordinate's name, such as T, is a field: as large as any, and no mesh. */
function onlySoundsLikeCoordinate(array: StoredArray, arrays: readonly StoredArray[]): boolean {
  const size = sizeOf(array.shape);
  const isLargest = arrays.every((other) => groupOf(other) !== groupOf(array) || sizeOf(other.shape) <= size);
  if (!hasSeveralAxes(array) || readAxisAttribute(array)) return false;
  const hasVector = (letter: string): boolean =>
    arrays.some((other) => findCoordinateAxis(other) === letter && squeeze(other).shape.length === 1);
  const isTime = findCoordinateAxis(array) === "t";
  if (isTime && leafOf(array) === "T" && hasVector("t")) return findChangingAxes(array).length !== 1;
  // A curved mesh changes along several axes too, but then so does its x, and there is no vector x.
  const mayBeCurved = !isTime && !hasVector("x") &&
    arrays.some((other) => findCoordinateAxis(other) === "x" && findChangingAxes(other).length > 1);
  return isLargest && !mayBeCurved && findChangingAxes(array).length > 1;
}

/**
 * The arrays that could be fields: not single numbers, booleans or coordinates. Some call their solution z or y,
 * so an array of that name counts if there is no other field.
 */
export function listPossibleFields(arrays: readonly StoredArray[], options: FormatOptions): StoredArray[] {
  const chosen = [options.xVariable, options.yVariable, options.zVariable, options.tVariable];
  const possible = arrays.filter((array) =>
    sizeOf(array.shape) > 1 && !array.boolean && !array.auxiliary && !chosen.includes(leafOf(array))
  );
  const fields = possible.filter((array) =>
    !findCoordinateAxis(array) || onlySoundsLikeCoordinate(array, arrays)
  );
  const including = (letters: string): StoredArray[] =>
    possible.filter((array) => fields.includes(array) || letters.includes(findCoordinateAxis(array)!));
  return [fields, including("z")].find((some) => some.some(hasSeveralAxes)) ?? including("yz");
}

/** Whether an array marks points: it is called a mask, or has only zeros and ones on some lines through it. */
export function isMask(array: StoredArray): boolean {
  if (/mask/i.test(leafOf(array))) return true;
  const seen = new Set<number>();
  for (const axis of [...array.shape.keys()].reverse()) {
    for (const share of [0.5, 0, 0.3, 0.8]) {
      const line = readLine(array, axis, array.shape.map((extent) => Math.floor(share * extent)));
      if (line.some((value) => value !== 0 && value !== 1)) return false;
      for (const value of line) seen.add(value);
    }
  }
  return seen.size === 2;
}

/** Whether an array rises or falls evenly along one axis, and is constant along the others. */
function isMesh(array: StoredArray): boolean {
  const [axis, ...more] = findChangingAxes(array);
  if (axis === undefined || more.length) return false;
  const line = readLine(array, axis);
  const step = (line.at(-1)! - line[0]) / (line.length - 1);
  return line.every((value, i) => Math.abs(value - line[0] - i * step) < 0.01 * Math.abs(step));
}

/** The fields of one shape and group that make a system with `lead`, in the file's order. */
export function gatherSystem(lead: StoredArray, fields: readonly StoredArray[]): StoredArray[] {
  const peers = fields.filter((array) =>
    groupOf(array) === groupOf(lead) && array.shape.join() === lead.shape.join()
  );
  if (peers.length < 2) return [lead];
  const isDerivative = (array: StoredArray): boolean =>
    peers.some(({ name }) => array.name !== name && array.name.replace(/_[txyz]+$/, "") === name);
  const system = peers.filter((array) =>
    !isDerivative(array) &&
    !VERSION.test(leafOf(array)) && !RESERVED.includes(leafOf(array)) && !isMesh(array)
  );
  return system.includes(lead) ? system : [lead];
}

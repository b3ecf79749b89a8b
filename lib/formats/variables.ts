import { InputError } from "../support/errors.ts";
import { AXIS_NAMES } from "../grids/axis.ts";
import type { Coordinate } from "./coordinates.ts";
import {
  AXIS_PATTERNS,
  describeAll,
  findNamedAxis,
  FLAT_EARTH_NOTICE,
  groupOf,
  labelledLetters,
  leafOf,
} from "./names.ts";
import type { FormatOptions, Notify } from "./format_options.ts";
import { findCoordinateAxis } from "./possible_fields.ts";
import { isGeographic } from "./stated_axes.ts";
import { convertTimes } from "./time_units.ts";
import { requireArraysNamed, type Solution } from "./solution.ts";
import { type Container, printable, readLine, sizeOf, squeeze, type StoredArray } from "./stored_array.ts";

/** The arrays of a file, by their role. */
export interface Variables {
  solution: Solution;
  x?: StoredArray;
  y?: StoredArray;
  z?: StoredArray;
  t?: StoredArray;
  dx?: StoredArray;
  dy?: StoredArray;
  dz?: StoredArray;
  dt?: StoredArray;
  /** The length of each axis of space. */
  lengths: (StoredArray | undefined)[];
  /** The arrays whose names say nothing. */
  others: StoredArray[];
  /** The order of the solution's axes, where a known layout fixes it. */
  axes?: string;
  certainty?: Container["certainty"];
  periodic?: Container["periodic"];
  /** Whether the layout is that of a problem without time. */
  steady?: boolean;
  /** The input of such a problem, and what to call it if nothing else does. */
  input?: { readonly array: StoredArray; readonly name: string };
  /** Whose layout it is, if anyone's. */
  layout?: "own" | "LPSDA" | "PDEBench" | "FNO" | "neuraloperator";
}

/** The number of this name, if the file has one. */
export function readScalar({ arrays }: Container, name: string): number | undefined {
  const array = arrays.find((array) => array.name === name && sizeOf(array.shape) === 1);
  return array && readLine(array, 0)[0];
}

/** Those of the arrays that are nearest to u: beside it, among its attributes, in a group of grids, or further out. */
export function keepNearest(arrays: readonly StoredArray[], u: StoredArray): StoredArray[] | undefined {
  const group = groupOf(u);
  const parent = group.replace(/[^/]*\/$/, "");
  return [group, `${u.name}/`, `${group}grid/`, parent, "", "grid/", "dimensions/"]
    .map((scope) => arrays.filter((array) => groupOf(array) === scope))
    .find((some) => some.length);
}

/**
 * The array nearest to the solution whose name fits `pattern`, or else is the `chosen` one. If several fit
 * equally, it asks for `option`, or without one takes the first.
 */
export function findBesideSolution(
  { arrays }: Container,
  solution: Solution,
  pattern: RegExp | ((array: StoredArray) => boolean),
  option?: string,
  chosen?: string,
): StoredArray | undefined {
  const taken = [...solution.arrays, ...solution.given?.values() ?? []];
  const found = chosen === undefined
    ? arrays.filter((array) =>
      !taken.includes(array) && (pattern instanceof RegExp ? pattern.test(leafOf(array)) : pattern(array))
    )
    : requireArraysNamed(arrays, chosen);
  let near = keepNearest(found, solution.arrays[0]) ?? (chosen === undefined ? [] : found);
  // MATLAB users keep a mesh X beside x, and an end time T beside t.
  for (const rank of [1, 2]) {
    const fitting = near.filter((array) => squeeze(array).shape.length === rank);
    if (fitting.length) near = fitting;
  }
  if (near.length > 1 && option) {
    throw new InputError(`Its grid could be any of ${describeAll(near)}. Choose with ${option}.`);
  }
  return near[0];
}

/** The coordinates that the options name, or else the file gives for the solution, or else have the usual names. */
function findCoordinates(
  container: Container,
  solution: Solution,
  options: FormatOptions,
): Pick<Variables, Coordinate> {
  const [u] = solution.arrays;
  const letters = labelledLetters(squeeze(u));
  const stated = Object.values(u.coordinates ?? {});
  const find = (letter: Coordinate): StoredArray | undefined => {
    const chosen = options[`${letter}Variable`];
    const own = container.arrays.find(({ name }) => name === u.coordinates?.[letter]);
    if (own && chosen === undefined) return own;
    const isAbsent = letter !== "t" && !options.axes && letters.every(Boolean) && !letters.includes(letter);
    const fits = (array: StoredArray): boolean =>
      !isAbsent && findCoordinateAxis(array) === letter && !stated.includes(array.name);
    return findBesideSolution(
      container,
      solution,
      fits,
      letter === "z" ? undefined : `--${letter}-variable`,
      chosen,
    );
  };
  const [x, t] = [find("x"), find("t")];
  // A vertical slice has x and z.
  const [y, z] = [find("y"), find("z")].filter((array, i, both) =>
    array && array !== x && array !== t && both.indexOf(array) === i && sizeOf(array.shape) > 1
  );
  return { x, y, z, t };
}

/** Tells the user where x and y are longitude and latitude, or have other names in the file. */
function reportAxes(u: StoredArray, coordinates: Pick<Variables, Coordinate>, notify: Notify): void {
  const { x, y } = coordinates;
  if ([x, y].some((array) => array && isGeographic(array))) notify(FLAT_EARTH_NOTICE);
  const renamed = AXIS_NAMES.filter((letter) => {
    const array = coordinates[letter];
    return array && array.name === u.coordinates?.[letter] &&
      findNamedAxis(array.attributes?.NAME ?? "") !== letter &&
      findNamedAxis(leafOf(array)) !== letter;
  });
  if (!renamed.length) return;
  notify(
    `Took ${renamed.map((letter) => `${printable(coordinates[letter]!.name)} as ${letter}`).join(", ")}.`,
  );
}

/** Finds the solution's grid among the arrays of a file. */
export function findGridArrays(
  container: Container,
  solution: Solution,
  options: FormatOptions,
  notify: Notify,
): Variables {
  const find = findBesideSolution.bind(undefined, container, solution);
  const coordinates = findCoordinates(container, solution, options);
  reportAxes(solution.arrays[0], coordinates, notify);
  const { t } = coordinates;
  const knownNames = [AXIS_PATTERNS.x, AXIS_PATTERNS.y, AXIS_PATTERNS.t, /^(d[xyzt]|v)$/];
  return {
    solution,
    ...coordinates,
    t: t && convertTimes(t, options.dt === undefined ? notify : () => {}),
    dx: find(/^dx$/),
    dy: find(/^dy$/),
    dz: find(/^dz$/),
    dt: find(/^dt$/),
    lengths: [/^(L|Lx|length)$/, /^Ly$/, /^Lz$/].map((name) => find(name)),
    others: container.arrays.filter((array) =>
      !solution.arrays.includes(array) && !knownNames.some((name) => name.test(leafOf(array)))
    ),
    periodic: container.periodic,
    axes: container.axes,
    certainty: container.certainty,
  };
}

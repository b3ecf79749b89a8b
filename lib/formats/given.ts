// Static fields and parameters: what is given with a run, and does not evolve.
import type { GivenField } from "../grids/trajectory.ts";
import { InputError } from "../support/errors.ts";
import { mergeAxes } from "./array_views.ts";
import { countAlong, findChangingAxes, type Oriented } from "./coordinates.ts";
import type { Expectation } from "./expected.ts";
import type { Notify } from "./format_options.ts";
import { describeAll, findNamedAxis, groupOf, leafOf, RESERVED } from "./names.ts";
import type { Channel } from "./parts.ts";
import {
  type Container,
  describe,
  printable,
  readLine,
  sizeOf,
  squeeze,
  type StoredArray,
} from "./stored_array.ts";
import { keepNearest, type Variables } from "./variables.ts";

/** Where a given field is stored. `oriented` lacks the axes along which it does not change. */
export interface StoredGiven extends GivenField {
  readonly stored: StoredArray;
  readonly oriented: Oriented;
  readonly channel: number;
}

/** What the search for given fields has to go on. */
interface Search {
  readonly container: Container;
  readonly variables: Variables;
  readonly oriented: Oriented;
  /** The entries of the solution's own arrays that were named as given. */
  readonly channels: ReadonlyMap<string, Channel>;
  readonly steady: boolean;
  /** Whether the names come from an equation, in which they could get values instead. */
  readonly inEquation: boolean;
}

/** The axes that an array has in common with the solution, if its shape fits any choice of them. */
function orientGiven(
  array: StoredArray,
  { oriented, variables }: Search,
  notify: Notify,
): Oriented | undefined {
  let u = squeeze(array);
  // Runs that are counted by two axes.
  if (u.shape[0] * u.shape[1] === countAlong(oriented, "n") && oriented.mergedRuns) u = mergeAxes(u, 0);
  const keeping = (letters: string): string =>
    [...oriented.axes].filter((letter) => letters.includes(letter) && countAlong(oriented, letter) > 1).join(
      "",
    );
  const fits = (axes: string): boolean =>
    [...axes].map((letter) => countAlong(oriented, letter)).join() === u.shape.join();
  const fitting = [...new Set(["", "n", "nxyz", "xyz", "ntxyz"].map(keeping))].filter(fits);
  if (fitting.includes("n") && fitting.includes("x") && variables.layout !== "own") {
    notify(`Took ${describe(array)} as a number for each trajectory. If it is a field, store it as [n, x].`);
  }
  return fitting.length ? { u, axes: fitting[0] } : undefined;
}

/** A field that is stored with every frame must be the same in each, as far as a line through time shows. */
function requireConstant({ name, oriented: { u, axes }, channel }: StoredGiven): void {
  if (!axes.includes("t")) return;
  const at = u.shape.map((extent, axis) => axes[axis] === "c" ? channel : Math.floor(extent / 3));
  if (readLine(u, axes.indexOf("t"), at).every((value, _, line) => value === line[0])) return;
  throw new InputError(`${name} changes in time, so it cannot be given. Add its equation, or leave it out.`);
}

/** The array of this name that belongs to the solution. Only if there is none may the case differ, as in Nu. */
function findByName(name: string, { container, variables }: Search, notify: Notify): StoredArray | undefined {
  const { solution } = variables;
  const others = container.arrays.filter((array) => !solution.arrays.includes(array) && !array.complex);
  for (const spell of [(text: string) => text, (text: string) => text.toLowerCase()]) {
    const named = others.filter((array) => spell(leafOf(array)) === spell(name));
    const declared = named.filter((array) => container.given?.includes(array));
    const [found, ...more] = declared.length === 1
      ? declared
      : keepNearest(named, solution.arrays[0]) ?? named;
    if (more.length) {
      throw new InputError(`Several arrays could be ${name}: ${describeAll(named)}. List one in --variable.`);
    }
    if (found && leafOf(found) !== name) notify(`Took ${printable(found.name)} as ${name}.`);
    if (found) return found;
  }
}

/** A steady problem's file often has just an input and a solution, whatever it calls them. */
function findLoneInput(
  { container, variables: { solution, input, x, y, z } }: Search,
): StoredArray | undefined {
  if (input) return input.array;
  const taken = [...solution.arrays, x, y, z];
  const size = sizeOf(solution.arrays[0].shape);
  const left = container.arrays.filter((array) => !taken.includes(array) && sizeOf(array.shape) === size);
  return left.length === 1 ? left[0] : undefined;
}

function findOne(name: string, isOnlyOne: boolean, search: Search, notify: Notify): StoredGiven {
  const { container, variables, oriented, channels, steady } = search;
  const own = channels.get(name);
  if (own) {
    const stored = variables.solution.arrays.find((array) => array.name === own.array.name)!;
    return { name, kind: "static", stored, oriented: { ...oriented, u: own.array }, channel: own.channel };
  }
  let array = variables.solution.given?.get(name) ?? findByName(name, search, notify);
  if (!array && steady && isOnlyOne) {
    array = findLoneInput(search);
    if (array) notify(`Took ${describe(array)} as ${name}.`);
  }
  if (!array) {
    throw new InputError(
      `${name} has no value, and is not among the file's arrays and attributes: ${
        describeAll(container.arrays)
      }. ` +
        `If an array holds it, list that in --variable and call it ${name} in --components.` +
        (search.inEquation ? ` If it is a constant, give --parameter ${name}=NUMBER.` : ""),
    );
  }
  const found = orientGiven(array, search, notify);
  if (found) {
    return {
      name,
      kind: found.axes.includes("x") ? "static" : "parameter",
      stored: array,
      oriented: found,
      channel: 0,
    };
  }
  throw new InputError(
    `${describe(array)} does not fit ${
      describe(oriented.u)
    }. To be ${name}, it must be a number or a field in ` +
      "space, for the whole file or for each trajectory.",
  );
}

/** The given fields that are expected, or else those that the file's layout declares. */
export function findGiven(search: Search, expectation: Expectation, notify: Notify): StoredGiven[] {
  const { container, variables: { solution, input } } = search;
  const declared =
    container.given?.filter((array) =>
      !solution.arrays.includes(array) && orientGiven(array, search, () => {})
    ).map(leafOf) ?? [];
  const names = expectation.given ?? [...new Set(input ? [input.name] : declared)];
  const given = names.map((name) => findOne(name, names.length === 1, search, notify));
  given.forEach(requireConstant);
  return given;
}

/**
 * The names of the vectors beside the solution that nothing reads, though they have a number for each trajectory.
 * A notice names those, and the vectors that could be static fields on a line.
 */
export function findUnreadParameters(
  search: Search,
  given: readonly StoredGiven[],
  notify: Notify,
): string[] {
  const { container, variables } = search;
  if (variables.layout || container.given) return [];
  const { solution, x, y, z, t, dz, lengths } = variables;
  const used = [x, y, z, t, dz, ...lengths, ...given.map(({ stored }) => stored)].map((array) => array?.name);
  const vectors = container.arrays.filter((array) =>
    groupOf(array) === groupOf(solution.arrays[0]) && squeeze(array).shape.length === 1 && !array.boolean &&
    !array.complex && !solution.arrays.includes(array) && !used.includes(array.name) &&
    !RESERVED.includes(leafOf(array)) && !findNamedAxis(leafOf(array))
  );
  const listAlong = (axes: string): StoredArray[] =>
    vectors.filter((array) => orientGiven(array, search, () => {})?.axes === axes);
  const parameters = listAlong("n").filter((array) => findChangingAxes(array).length > 0);
  const unread = [...parameters, ...listAlong("x").filter((array) => !array.auxiliary)];
  if (unread.length) {
    notify(
      `Did not read ${
        describeAll(unread)
      }. To read a parameter or a static field, name it in the equation or in --given.`,
    );
  }
  return parameters.map(leafOf);
}

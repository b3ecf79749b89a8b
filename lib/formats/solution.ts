// Which arrays of a file hold the solution.
import { InputError } from "../support/errors.ts";
import { type Expectation, namesOf } from "./expected.ts";
import { AUTHORS_FIELD, describeAll, groupOf, leafOf, SOLUTION } from "./names.ts";
import type { FormatOptions, Notify } from "./format_options.ts";
import {
  findCoordinateAxis,
  gatherSystem,
  hasSeveralAxes,
  isMask,
  listPossibleFields,
} from "./possible_fields.ts";
import { type Container, describe, printable, sizeOf, squeeze, type StoredArray } from "./stored_array.ts";

/** Arrays of one shape. */
export interface Solution {
  readonly arrays: readonly StoredArray[];
  /** What each holds, unless their names mean nothing. */
  readonly names?: readonly string[];
  /** Whether they were taken together only for having one shape. */
  readonly gathered?: boolean;
  /** The smaller arrays that were listed with them, by the given field that each holds. */
  readonly given?: ReadonlyMap<string, StoredArray>;
  /** Both kinds, in the order in which they were listed. */
  readonly listed?: readonly StoredArray[];
  /** The option `components` without the names of those. */
  readonly components?: readonly string[];
}

/** The arrays with this path, or else with this name in any group. */
export function requireArraysNamed(arrays: readonly StoredArray[], name: string): StoredArray[] {
  const exact = arrays.filter((array) => array.name === name.replace(/^\//, ""));
  const found = exact.length ? exact : arrays.filter((array) => leafOf(array) === name);
  if (!found.length) throw new InputError(`It has no array "${name}". It has ${describeAll(arrays)}.`);
  return found;
}

function requireOneCandidate(candidates: readonly StoredArray[], name: string): StoredArray {
  if (candidates.length === 1) return candidates[0];
  const option = new Set(candidates.map(groupOf)).size === candidates.length ? "--group" : "--variable";
  throw new InputError(`Several arrays could be ${name}: ${describeAll(candidates)}. Choose with ${option}.`);
}

function inGroup(arrays: readonly StoredArray[], options: FormatOptions): StoredArray[] {
  if (!arrays.length) throw new InputError("It holds no arrays of numbers.");
  const group = options.group?.replace(/^\/|\/$/g, "");
  const within = arrays.filter(({ name }) => !group || name.startsWith(`${group}/`));
  if (!within.length) throw new InputError(`It has no group "${group}". It has ${describeAll(arrays)}.`);
  return within;
}

/** The arrays that --variable lists. A vector's or tensor's name stands for its components. */
function findByOption(arrays: readonly StoredArray[], variable: string): Solution {
  const has = (name: string): boolean => arrays.some((array) => [array.name, leafOf(array)].includes(name));
  const listed = has(variable) ? [variable] : variable.split(",").map((name) => name.trim());
  const names = listed.flatMap((name) => {
    const parts = arrays.filter(({ componentOf }) => `/${componentOf?.name}`.endsWith(`/${name}`));
    const directions = [..."xyz"].map((letter) => `${name}_${letter}`).filter(has);
    if (has(name)) return [name];
    return parts.length ? parts.map((part) => part.name) : directions.length > 1 ? directions : [name];
  });
  const chosen = names.map((name) => requireOneCandidate(requireArraysNamed(arrays, name), name));
  return { arrays: chosen, names: chosen.length > 1 ? chosen.map(leafOf) : undefined };
}

/** An array for each name, spelled exactly, or else as in V, vv, vsol or v_sol. */
function findByNames(fields: readonly StoredArray[], names: readonly string[]): Solution | undefined {
  const matches = names.map((name) => {
    const exact = fields.filter((array) => leafOf(array) === name);
    const spellings = [name, name + name, `${name}sol`, `${name}_sol`].map((text) => text.toLowerCase());
    const others = fields.filter((array) => !names.includes(leafOf(array)));
    return exact.length ? exact : others.filter((array) => spellings.includes(leafOf(array).toLowerCase()));
  });
  if (!matches.every((found) => found.length)) return undefined;
  return { arrays: matches.map((found, i) => requireOneCandidate(found, names[i])), names };
}

/** Of several arrays, those with the most axes. Any with fewer are static fields or profiles beside them. */
function keepFullest(arrays: readonly StoredArray[]): StoredArray[] {
  const ranks = arrays.map((array) => squeeze(array).shape.length);
  return arrays.filter((_, i) => ranks[i] === Math.max(...ranks));
}

/** Whether the arrays are the input and output of an operator, as FNO's are: they have no times, and such names. */
function isOperatorPair(system: readonly StoredArray[], within: readonly StoredArray[]): boolean {
  const has = (...names: string[]): boolean => names.every((name) => system.map(leafOf).includes(name));
  return has("coeff", "sol") || has("nu", "tensor") ||
    (has("a", "u") && !within.some((array) => findCoordinateAxis(array) === "t"));
}

/** When no name matches: the fields of one shape as a system, or the one field, with its rate if that is wanted. */
function findByElimination(
  within: readonly StoredArray[],
  possible: readonly StoredArray[],
  wanted: readonly (readonly string[])[],
  { components }: FormatOptions,
): Solution {
  const findRate = ({ name }: StoredArray): StoredArray | undefined =>
    possible.find((array) => array.name === `${name}_t`);
  const rates = new Set(possible.map(findRate));
  const plain = possible.filter((array) => !rates.has(array));
  const all = plain.filter(hasSeveralAxes);
  const unmasked = all.length > 1 ? all.filter((array) => !isMask(array)) : all;
  const fields = unmasked.length ? unmasked : all;
  const known = plain.filter((array) => SOLUTION.test(leafOf(array)));
  const lone = within.length === 1 ? within : [];
  const candidates = [known.filter(hasSeveralAxes), keepFullest(fields), known, lone].find((some) =>
    some.length
  );
  if (!candidates) {
    throw new InputError(
      `None of its arrays looks like u: ${describeAll(within)}. Name one with --variable.`,
    );
  }
  const [first] = candidates;
  const system = gatherSystem(first, fields);
  if (
    system.length > 1 && candidates.every((array) => system.includes(array)) &&
    !isOperatorPair(system, within)
  ) {
    // Sorted, so that the order in which they were saved changes nothing.
    const arrays = system.toSorted((a, b) => leafOf(a).localeCompare(leafOf(b), "en", { numeric: true }));
    if (!wanted.length) return { arrays, names: arrays.map(leafOf), gathered: true };
    const isVector = system.every(({ componentOf }) =>
      componentOf && componentOf.name === first.componentOf?.name
    );
    if (components?.length === system.length || (isVector && wanted.at(-1)!.length === system.length)) {
      return { arrays: system, names: system.map(leafOf), gathered: true };
    }
  }
  const least = wanted.at(-1)?.join(", ") ?? "u";
  const peers = fields.filter(({ shape }) => shape.join() === first.shape.join());
  if (least !== "u" && new Set(peers.map(groupOf)).size < peers.length) {
    throw new InputError(
      `Cannot tell which of ${describeAll(peers)} hold ${least}. List them in that order with --variable.`,
    );
  }
  const u = requireOneCandidate(candidates, least);
  const rate = wanted.some((names) => names.join() === `${least},${least}_t`) ? findRate(u) : undefined;
  return { arrays: rate ? [u, rate] : [u] };
}

/** Arrays of one shape can still have different coordinates, as on a staggered grid. */
function warnOfStaggering([first, ...rest]: readonly StoredArray[], notify: Notify): void {
  const listPaths = ({ coordinates = {} }: StoredArray): string =>
    Object.values(coordinates).sort().join(", ");
  const other = rest.find((array) =>
    listPaths(array) && listPaths(first) && listPaths(array) !== listPaths(first)
  );
  if (!other) return;
  notify(
    `Warning: ${describe(other)} has the coordinates ${
      printable(listPaths(other))
    }, but was read on those of ` +
      `${describe(first)}: ${
        printable(listPaths(first))
      }. If the grid is staggered, interpolate them onto one.`,
  );
}

/** Every field of a file whose layout says which they are. */
function takeAllFields(fields: readonly StoredArray[], grouped: boolean): Solution {
  const groups = new Map(fields.map((array) => [groupOf(array), array]));
  if (grouped) requireOneCandidate([...groups.values()], "the solution");
  return {
    arrays: fields,
    names: fields.map((array) => AUTHORS_FIELD.test(leafOf(array)) ? "u" : leafOf(array)),
  };
}

/** Listed arrays that are smaller than the others hold given fields: by their names, or else in order. */
function setGivenApart(listed: Solution, expectation: Expectation, { components }: FormatOptions): Solution {
  const largest = listed.arrays.reduce((a, b) => sizeOf(b.shape) > sizeOf(a.shape) ? b : a);
  const isFull = (array: StoredArray): boolean => array.shape.join() === largest.shape.join();
  const arrays = listed.arrays.filter(isFull);
  if (arrays.length === listed.arrays.length) return listed;
  const namesEach = ((components?.length ?? 0) - (listed.arrays.length - arrays.length)) / arrays.length;
  const unnamed = (expectation.given ?? []).filter((name) => !listed.names?.includes(name));
  const left = [...components ?? []];
  const kept: string[] = [];
  const given = new Map<string, StoredArray>();
  for (const array of listed.arrays) {
    if (isFull(array)) {
      kept.push(...left.splice(0, namesEach));
      continue;
    }
    const name = components
      ? left.shift()
      : expectation.given?.includes(leafOf(array))
      ? leafOf(array)
      : unnamed.shift();
    if (!name || !expectation.given?.includes(name)) {
      throw new InputError(
        `${describe(largest)} and ${
          describe(array)
        } differ in shape, so they are not components of one field. ` +
          "Choose others with --variable, or name a static field or parameter in --given.",
      );
    }
    given.set(name, array);
  }
  const names = listed.names?.filter((_, i) => isFull(listed.arrays[i]));
  return {
    arrays,
    names: arrays.length > 1 ? names : undefined,
    given,
    listed: listed.arrays,
    components: components && [...kept, ...left],
  };
}

/** Names the arrays that cannot be read, and refuses the file if one of them is asked for or it has no other field. */
function reportUnreadArrays(
  { arrays, unread = [] }: Container,
  options: FormatOptions,
  notify: Notify,
): void {
  if (!unread.length) return;
  const listed = unread.slice(0, 6).map(({ name, contents }) => `${printable(name)} (${contents})`).join(
    ", ",
  );
  const message = `Cannot read ${listed}${unread.length > 6 ? ", …" : ""}. ` +
    "Save each field as a plain array of float32 or float64.";
  const asked = options.variable?.split(",").map((name) => name.trim()) ?? [];
  const isAskedFor = unread.some(({ name }) => asked.some((own) => `/${name}`.endsWith(`/${own}`)));
  const hasOtherField = asked.length > 0 || listPossibleFields(arrays, options).length > 0;
  if (isAskedFor || !hasOtherField) throw new InputError(message);
  notify(message);
}

/** Finds the solution: by option, by the names expected, by the layout, and last by elimination. */
export function findSolution(
  container: Container,
  own: boolean,
  expectation: Expectation,
  options: FormatOptions,
  notify: Notify,
): Solution {
  reportUnreadArrays(container, options, notify);
  const within = inGroup(container.arrays, options);
  if (options.variable !== undefined) {
    const listed = setGivenApart(findByOption(within, options.variable), expectation, options);
    warnOfStaggering(listed.arrays, notify);
    return listed;
  }
  const isGiven = (array: StoredArray): boolean =>
    !options.components?.includes(leafOf(array)) &&
    Boolean(container.given?.includes(array) || expectation.given?.includes(leafOf(array)));
  const declared = container.fields?.filter((array) => within.includes(array) && !isGiven(array));
  const possible = own ? declared! : listPossibleFields(within.filter((array) => !isGiven(array)), options);
  const isListed = (array: StoredArray): boolean => Boolean(options.components?.includes(leafOf(array)));
  const fields = possible.some(hasSeveralAxes)
    ? possible.filter((array) => hasSeveralAxes(array) || isListed(array))
    : possible;
  const wanted = options.components ? [options.components] : expectation.choices.map(namesOf);

  let solution: Solution | undefined;
  for (const names of wanted) solution ??= findByNames(fields, names);
  // A lone field of another program's is u, whatever its name.
  const several = (declared?.length ?? 0) > (own ? 0 : 1);
  if (several && (options.components || !wanted.length)) solution ??= takeAllFields(declared!, own);
  if (declared?.length === 1) solution ??= { arrays: declared };
  solution ??= findByElimination(within, possible, wanted, options);
  const { arrays } = solution;
  const passed = fields.filter((array) => hasSeveralAxes(array) && !arrays.includes(array));
  const names = (options.components ?? solution.names ?? wanted.at(-1) ?? ["u"]).map(printable).join(", ");
  const remedy = "--variable picks others, with commas between them.";
  if (passed.length) {
    notify(`Took ${describeAll(arrays)} as ${names}, not ${describeAll(passed)}. ${remedy}`);
  } else if (solution.gathered) {
    const renamed = options.components ? `, called ${names}` : "";
    notify(`Took ${arrays.map(({ name }) => printable(name)).join(", ")} as one system${renamed}. ${remedy}`);
  }
  warnOfStaggering(arrays, notify);
  return setGivenApart(solution, expectation, options);
}

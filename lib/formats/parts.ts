// Which stored numbers become which components.
import { InputError } from "../support/errors.ts";
import { fitToAxes } from "./axes.ts";
import { countAlong, type Oriented } from "./coordinates.ts";
import { type Expectation, listChoicesByOrder, namesOf, type Quantity } from "./expected.ts";
import { MAX_COMPONENTS } from "./limits.ts";
import { describeAll, leafOf, makeDefaultNames } from "./names.ts";
import type { FormatOptions, Notify } from "./format_options.ts";
import { describe, printable, type StoredArray } from "./stored_array.ts";
import type { Variables } from "./variables.ts";

/** One array of a file, or one entry along its axis of components. */
export interface Channel {
  readonly array: StoredArray;
  readonly channel: number;
}

/** A channel, and what it is read as. */
export interface Part extends Channel {
  readonly name: string;
  /** "either" is complex unless its imaginary parts turn out to be negligible. */
  readonly kind: "real" | "complex" | "either";
}

function namePart(source: Channel, { name, complex }: Quantity, notify: Notify): Part {
  if (complex && !source.array.complex) {
    notify(`${printable(source.array.name)} is real, so the imaginary part of ${name} was taken as zero.`);
  }
  return { ...source, name, kind: complex ? "complex" : "real" };
}

function explainMismatch(
  sources: readonly Channel[],
  wanted: readonly string[],
  oriented: Oriented,
  own: boolean,
): InputError {
  const arrays = [...new Set(sources.map(({ array }) => array))];
  const has = `${describeAll(arrays)} gives ${
    sources.length === 1 ? "one component" : `${sources.length} components`
  }`;
  const needs = `${has}, but ${wanted.join(", ")} ${wanted.length === 1 ? "is" : "are"} expected.`;
  if (sources.length > wanted.length) {
    return new InputError(`${needs} Name them all with --components, and those expected are picked out.`);
  }
  if (!own && !oriented.axes.includes("c") && countAlong(oriented, "n") === wanted.length) {
    const axes = oriented.axes.replace("n", "c");
    return new InputError(`${needs} If its axis of ${wanted.length} holds them, give --axes ${axes}.`);
  }
  return new InputError(`${needs} If other arrays hold them, list all in that order with --variable.`);
}

/** For each name that is wanted, the index of its source: the one of that name in any case, or else the next left. */
function orderByName(names: readonly string[] | undefined, wanted: readonly string[]): number[] {
  const left = new Set(wanted.keys());
  const take = (fits: (name?: string) => boolean): number | undefined =>
    [...left].find((i) => fits(names?.[i]) && left.delete(i));
  return wanted.map((name) => take((own) => own === name))
    .map((found, i) => found ?? take((own) => own?.toLowerCase() === wanted[i].toLowerCase()))
    .map((found) => found ?? take(() => true)!);
}

/** Matches the sources to what is expected: by name where they have names, and else in order. */
function matchToExpected(
  sources: readonly Channel[],
  names: readonly string[] | undefined,
  expectation: Expectation,
  inOrder: boolean,
  notify: Notify,
): Part[] | undefined {
  const byName = expectation.choices.find((choice) => choice.every(({ name }) => names?.includes(name)));
  if (byName) {
    const left = names!.filter((name) => !namesOf(byName).includes(name));
    if (left.length) {
      notify(
        `Left out ${left.map(printable).join(", ")}, which ${left.length > 1 ? "are" : "is"} not expected.`,
      );
    }
    return byName.map((quantity) => namePart(sources[names!.indexOf(quantity.name)], quantity, notify));
  }
  const fitting = listChoicesByOrder(expectation).filter(({ length }) =>
    inOrder && length === sources.length
  );
  const stored = (quantity: Quantity, i: number): boolean =>
    quantity.complex === Boolean(sources[i].array.complex);
  const choice = fitting.find((quantities) => quantities.every(stored)) ?? fitting[0];
  if (!choice) return undefined;
  const order = orderByName(names, namesOf(choice));
  if (choice.length > 1) {
    const what = names
      ? order.map((i) => printable(names[i])).join(", ")
      : `the components of ${printable(leafOf(sources[0].array))}`;
    notify(
      `Took ${what} as ${namesOf(choice).join(", ")}, in that order. --components names them otherwise.`,
    );
  }
  return choice.map((quantity, i) => namePart(sources[order[i]], quantity, notify));
}

/** The channels of all the solution's arrays, in order. */
function listChannels({ solution }: Variables, oriented: Oriented): Channel[] {
  const channels = countAlong(oriented, "c");
  const count = channels * solution.arrays.length;
  if (count > MAX_COMPONENTS) {
    throw new InputError(
      `${describe(oriented.u)} would give ${count} components, past the limit of ${MAX_COMPONENTS}. ` +
        "Check --axes, or choose arrays with --variable.",
    );
  }
  const axes = oriented.mergedRuns ? oriented.axes.replace("n", "nn") : oriented.axes;
  return solution.arrays.flatMap((stored, i) => {
    const array = i === 0 ? oriented.u : fitToAxes(stored, axes)!.u;
    return Array.from({ length: channels }, (_, channel) => ({ array, channel }));
  });
}

function nameParts(
  { sources, names, renamed }: { sources: readonly Channel[]; names?: readonly string[]; renamed: boolean },
  { layout }: Variables,
  oriented: Oriented,
  expectation: Expectation,
  notify: Notify,
): Part[] {
  const { choices } = expectation;
  if (choices.length) {
    const parts = matchToExpected(sources, names, expectation, !renamed, notify);
    if (parts) return parts;
    const wanted = namesOf(choices.at(-1)!);
    if (renamed) {
      throw new InputError(`--components must include ${wanted.join(", ")}, which are expected.`);
    }
    throw explainMismatch(sources, wanted, oriented, layout === "own");
  }
  const taken = names ?? makeDefaultNames(sources.length);
  if (new Set(taken).size < taken.length) {
    throw new InputError(
      `Two of its components are called alike: ${taken.join(", ")}. Name them with --components.`,
    );
  }
  if (!names && taken.length > 1) {
    notify(`Called the components ${taken.join(", ")}. --components names them.`);
  }
  const ifComplex = layout === "own" ? "complex" : "either";
  return sources.map((source, i) => ({
    ...source,
    name: taken[i],
    kind: source.array.complex ? ifComplex : "real",
  }));
}

/** What to read for each component of the result, in order, and the channels that hold given fields instead. */
export function matchParts(
  variables: Variables,
  oriented: Oriented,
  expectation: Expectation,
  options: FormatOptions,
  notify: Notify,
): { parts: Part[]; channels: Map<string, Channel> } {
  const { solution } = variables;
  const all = listChannels(variables, oriented);
  const components = solution.components ?? options.components;
  if (components && components.length !== all.length) {
    throw new InputError(
      `--components names ${components.length}, but ${describeAll(solution.arrays)} gives ${all.length}. ` +
        "An axis of components is c in --axes, and --variable lists several arrays.",
    );
  }
  const names = components ?? (countAlong(oriented, "c") === 1 ? solution.names : oriented.u.channels);
  const isGiven = (i: number): boolean => Boolean(names && expectation.given?.includes(names[i]));
  const evolving = {
    sources: all.filter((_, i) => !isGiven(i)),
    names: names?.filter((_, i) => !isGiven(i)),
    renamed: Boolean(components),
  };
  if (!evolving.sources.length) {
    throw new InputError(`${names!.join(", ")} is given, which leaves no solution. Name it in --variable.`);
  }
  return {
    parts: nameParts(evolving, variables, oriented, expectation, notify),
    channels: new Map(all.flatMap((channel, i) => isGiven(i) ? [[names![i], channel]] : [])),
  };
}

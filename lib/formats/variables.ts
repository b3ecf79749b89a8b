import { InputError } from "../support/errors.ts";
import type { Notify, ReadOptions } from "./read_options.ts";
import {
  brief,
  type Container,
  describe,
  lineOf,
  printable,
  sizeOf,
  squeeze,
  stack,
  type StoredArray,
} from "./stored_array.ts";

/** The version of the files that this library writes, and the attribute or array that holds it. */
export const FORMAT_VERSION = 1, FORMAT_KEY = "lpsda_format";

const SOLUTION = /^(u|uu|usol|u_sol|sol|solution|exact|tensor|data|output|phi|pde_\d+-\d+)$/i;
const POSITIONS = /^(x|xx|xs|xc|x[-_]?(coordinates?|coords?|grid|star)|grid|space|positions?)$/i;
const TIMES = /^(t|tt|ts|t[-_]?(coordinates?|coords?|grid|star|span|eval)|times?)$/i;

/** The arrays of a file, by their part. */
export interface Variables {
  u: StoredArray;
  x?: StoredArray;
  t?: StoredArray;
  dx?: StoredArray;
  dt?: StoredArray;
  length?: StoredArray;
  /** The arrays whose names say nothing. */
  others: StoredArray[];
  /** The order of u's axes, where a known layout fixes it. */
  axes?: string;
  /** Whose layout it is, if anyone's. */
  layout?: "own" | "LPSDA" | "PDEBench" | "FNO";
}

function groupOf({ name }: StoredArray): string {
  return name.slice(0, name.lastIndexOf("/") + 1);
}

function leafOf(array: StoredArray): string {
  return array.name.slice(groupOf(array).length);
}

function list(arrays: readonly StoredArray[]): string {
  return arrays.slice(0, 12).map(describe).join(", ") + (arrays.length > 12 ? ", …" : "");
}

function named(arrays: readonly StoredArray[], name: string): StoredArray[] {
  const exact = arrays.filter((array) => array.name === name.replace(/^\//, ""));
  const found = exact.length ? exact : arrays.filter((array) => leafOf(array) === name);
  if (!found.length) throw new InputError(`It has no array "${name}". It has ${list(arrays)}.`);
  return found;
}

function solutionOf(arrays: readonly StoredArray[], options: ReadOptions, notify: Notify): StoredArray {
  const group = options.group?.replace(/^\/|\/$/g, "");
  const within = arrays.filter(({ name }) => !group || name.startsWith(`${group}/`));
  if (!arrays.length) throw new InputError("It holds no arrays of numbers.");
  if (!within.length) throw new InputError(`It has no group "${group}". It has ${list(arrays)}.`);
  const others = within.filter((array) =>
    !POSITIONS.test(leafOf(array)) && !TIMES.test(leafOf(array)) && sizeOf(array.shape) > 1 &&
    ![options.xVariable, options.tVariable].includes(leafOf(array))
  );
  const fields = others.filter((array) => squeeze(array).shape.length > 1);
  const known = others.filter((array) => SOLUTION.test(leafOf(array)));
  const candidates = options.variable !== undefined
    ? named(within, options.variable)
    : [known.filter((array) => fields.includes(array)), fields, known, within.length === 1 ? within : []]
      .find((some) => some.length);
  if (!candidates) {
    throw new InputError(`None of its arrays looks like u: ${list(within)}. Name one with --variable.`);
  }
  if (candidates.length > 1) {
    const option = new Set(candidates.map(groupOf)).size === candidates.length ? "--group" : "--variable";
    throw new InputError(`Several arrays could be u: ${list(candidates)}. Choose with ${option}.`);
  }
  const passed = fields.filter((array) => array !== candidates[0]);
  if (options.variable === undefined && passed.length) {
    notify(`Took ${describe(candidates[0])} as u, not ${list(passed)}. --variable picks another.`);
  }
  return candidates[0];
}

/** Finds u and its grid among the arrays of a file. */
export function variablesOf(container: Container, options: ReadOptions, notify: Notify): Variables {
  const arrays = container.arrays.filter((array) => sizeOf(array.shape) > 0);
  const scalar = (name: string): number | undefined => {
    const array = arrays.find((array) => array.name === name && sizeOf(array.shape) === 1);
    return array && lineOf(array, 0)[0];
  };
  const version = scalar(FORMAT_KEY);
  if (version !== undefined && version !== FORMAT_VERSION) {
    throw new InputError(
      `Its format version is ${version}, but this lpsda reads version ${FORMAT_VERSION}. Update lpsda.`,
    );
  }
  const u = solutionOf(arrays, options, notify), group = groupOf(u);

  // Nearest first: beside u, among its attributes, in a group "grid", and then further out.
  const scopes = [group, `${u.name}/`, `${group}grid/`, group.replace(/[^/]*\/$/, ""), "", "grid/"];
  const beside = (pattern: RegExp, option?: string, chosen?: string): StoredArray | undefined => {
    const found = chosen === undefined
      ? arrays.filter((array) => array !== u && pattern.test(leafOf(array)))
      : named(arrays, chosen);
    let near =
      scopes.map((scope) => found.filter((array) => groupOf(array) === scope)).find((some) => some.length) ??
        (chosen === undefined ? [] : found);
    // MATLAB users keep a mesh X beside x, and an end time T beside t.
    for (const rank of [1, 2]) {
      const fitting = near.filter((array) => squeeze(array).shape.length === rank);
      if (fitting.length) near = fitting;
    }
    if (near.length > 1 && option) {
      throw new InputError(`Its grid could be any of ${list(near)}. Choose with ${option}.`);
    }
    return near[0];
  };
  const variables: Variables = {
    u,
    x: beside(POSITIONS, "--x-variable", options.xVariable),
    t: beside(TIMES, "--t-variable", options.tVariable),
    dx: beside(/^dx$/),
    dt: beside(/^dt$/),
    length: beside(/^(L|length)$/),
    others: arrays.filter((array) =>
      array !== u && ![POSITIONS, TIMES, /^(d[xt]|v)$/].some((name) => name.test(leafOf(array)))
    ),
    axes: container.axes,
  };

  const initial = beside(/^a$/);
  if (version !== undefined) return { ...variables, layout: "own", axes: "ntx" };
  if (/^pde_\d+-\d+$/.test(leafOf(u))) {
    const v = beside(/^v$/), viscosities = v && lineOf(v, 0).filter(Boolean).sort();
    if (viscosities?.length) {
      const [least, most] = [viscosities[0], viscosities.at(-1)!].map(brief);
      notify(
        least === most
          ? `The file gives the viscosity v = ${least}.`
          : `The viscosity v differs between trajectories, from ${least} to ${most}, so no one equation fits them all.`,
      );
    }
    return { ...variables, layout: "LPSDA", axes: "ntx" };
  }
  if (leafOf(u) === "tensor" || variables.x?.name === "x-coordinate") {
    const nu = scalar("Nu");
    if (nu !== undefined && scalar("rho") === undefined) {
      notify(
        `In PDEBench's Burgers files the viscosity is Nu/π, here ${brief(nu)}/π = ${brief(nu / Math.PI)}.`,
      );
    }
    return { ...variables, layout: "PDEBench", axes: "ntx" };
  }
  if (
    leafOf(u) === "u" && u.shape.length === 2 && initial?.shape.join() === u.shape.join() && !variables.t &&
    !options.axes
  ) {
    notify(
      `Took ${printable(initial.name)} and ${
        printable(u.name)
      } as the first and last frame of each trajectory, as in the FNO data sets.`,
    );
    return { ...variables, u: stack(u.name, 2, (i) => i ? u : initial), layout: "FNO", axes: "tnx" };
  }
  return variables;
}

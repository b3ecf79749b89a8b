// The layout of The Well, whose files describe themselves: fields by their rank, scalars, and boundaries.
import { InputError } from "../support/errors.ts";
import { AXIS_NAMES } from "../grids/axis.ts";
import { broadcast, splitComponents } from "./array_views.ts";
import type { Notify } from "./format_options.ts";
import { describeCurvedGrid, groupOf, leafOf } from "./names.ts";
import { type Container, describe, type StoredArray } from "./stored_array.ts";

/** The axes of a file. */
interface Dimensions {
  /** Their names in the file, and ours, in the order of its arrays. */
  readonly names: readonly string[];
  readonly letters: readonly string[];
  readonly points: readonly number[];
  readonly frames: number;
}

function readText(container: Container, path: string, attribute: string): string[] {
  return container.readText?.(path, attribute) ?? [];
}

/** An attribute of booleans. Empty if it is missing. */
function readFlags(container: Container, { name }: StoredArray, attribute: string): boolean[] {
  return readText(container, name, attribute).map((text) => !/^(false|0)$/i.test(text));
}

function findDimensions(container: Container): Dimensions | undefined {
  const find = (name: string): StoredArray | undefined =>
    container.arrays.find((array) => array.name === `dimensions/${name}`);
  const time = find("time");
  if (!time) return undefined;
  const listed = readText(container, "dimensions", "spatial_dims");
  const names = listed.length ? listed : AXIS_NAMES.filter(find);
  if (!names.length || names.length > AXIS_NAMES.length || !names.every(find)) return undefined;
  const ours = AXIS_NAMES.slice(0, names.length);
  return {
    names,
    letters: ours.every((letter) => names.includes(letter)) ? names : ours,
    points: names.map((name) => find(name)!.shape.at(-1)!),
    frames: time.shape.at(-1) ?? 1,
  };
}

/** The arrays of a group, in the order that it lists them. */
function listGroup(container: Container, group: string): StoredArray[] {
  const listed = readText(container, group, "field_names");
  // The shift turns the -1 of an unlisted array into a large number, so that it comes last.
  const place = (array: StoredArray): number => listed.indexOf(leafOf(array)) >>> 0;
  return container.arrays.filter((array) => groupOf(array) === `${group}/`).sort((a, b) =>
    place(a) - place(b)
  );
}

/** A component of a field, and whether it changes from run to run, in time, and along each axis. */
interface Component {
  readonly array: StoredArray;
  readonly varying: readonly boolean[];
}

function listComponents(container: Container, { letters, points }: Dimensions): Component[] {
  return [0, 1, 2].flatMap((rank) =>
    listGroup(container, `t${rank}_fields`).flatMap((field) =>
      (rank ? splitComponents(field, rank, letters) : [field]).map((array) => {
        const leading = array.shape.length - points.length;
        const [byRun = leading > 0] = readFlags(container, field, "sample_varying");
        const [inTime = leading > 1] = readFlags(container, field, "time_varying");
        const along = readFlags(container, field, "dim_varying");
        return { array, varying: [byRun, inTime, ...points.map((_, axis) => along[axis] ?? true)] };
      })
    )
  );
}

/** By our letter, whether each axis is periodic. One that no condition names is open. */
function readPeriodicity(container: Container, { names, letters }: Dimensions): Container["periodic"] {
  const conditions = container.listGroups?.("boundary_conditions") ?? [];
  if (!conditions.length) return undefined;
  const periodic = conditions.filter((path) => /^periodic$/i.test(readText(container, path, "bc_type")[0]))
    .flatMap((path) => readText(container, path, "associated_dims"));
  return Object.fromEntries(letters.map((letter, axis) => [letter, periodic.includes(names[axis])]));
}

/** A file of The Well with an array [n, t, space] for each evolving component. Any other is returned as it is. */
export function withWellLayout(container: Container, notify: Notify): Container {
  const dimensions = findDimensions(container);
  const components = dimensions ? listComponents(container, dimensions) : [];
  if (!dimensions || !components.some(({ varying: [, inTime] }) => inTime)) return container;
  const { names, letters, points, frames } = dimensions;
  const runs = components.find(({ varying: [byRun] }) => byRun)?.array.shape[0] ?? 1;
  const fill = ({ array, varying }: Component): StoredArray => {
    const filled = varying[1]
      ? broadcast(array, [runs, frames, ...points], varying)
      : broadcast(array, [runs, ...points], varying.toSpliced(1, 1));
    if (filled) return filled;
    throw new InputError(
      `${describe(array)} does not fit the dimensions ${[runs, frames, ...points].join(" × ")}. ` +
        "Correct its shape, or the attributes that say how it varies.",
    );
  };
  const fields = components.filter(({ varying: [, inTime] }) => inTime).map(fill);
  const statics = components.filter(({ varying: [, inTime] }) => !inTime).map(fill);
  const parameters = listGroup(container, "scalars").filter((array) =>
    !readFlags(container, array, "time_varying")[0]
  );
  const rest = container.arrays.filter((array) => !/^t[012]_fields\/$/.test(groupOf(array))).map((array) => {
    const axis = names.findIndex((name) => array.name === `dimensions/${name}`);
    return axis < 0 ? array : { ...array, name: `dimensions/${letters[axis]}` };
  });

  const [gridType = "cartesian"] = readText(container, "/", "grid_type");
  if (gridType.toLowerCase() !== "cartesian") notify(describeCurvedGrid(gridType, names, letters));
  return {
    ...container,
    format: `${container.format}, The Well's layout`,
    arrays: [...fields, ...statics, ...rest],
    fields,
    given: [...statics, ...parameters],
    axes: `nt${letters.join("")}`,
    periodic: readPeriodicity(container, dimensions),
  };
}

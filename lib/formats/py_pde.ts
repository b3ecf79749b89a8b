// The files of py-pde, which keep their grid and the names of their fields as JSON in the attribute field_attributes.
import { AXIS_NAMES } from "../grids/axis.ts";
import { listDirections, mergeAxes } from "./array_views.ts";
import type { Notify } from "./format_options.ts";
import { describeCurvedGrid, makeDefaultNames } from "./names.ts";
import {
  arrayInMemory,
  type Container,
  describe,
  sizeOf,
  sliceArray,
  type StoredArray,
} from "./stored_array.ts";

/** The keys of all py-pde's classes of grids. */
interface GridState {
  readonly class: string;
  readonly shape: readonly number[];
  readonly bounds?: readonly (readonly number[])[];
  readonly periodic?: readonly boolean[] | boolean;
  /** The outer one, or both. */
  readonly radius?: number | readonly number[];
  readonly bounds_z?: readonly number[];
  readonly periodic_z?: boolean;
}

interface Field {
  readonly rank: number;
  readonly label: string | null;
  readonly grid: GridState;
}

const RANKS: Record<string, number> = { VectorField: 1, Tensor2Field: 2 };

/** The field, or those of a collection. Each value in the JSON is itself a string of JSON. */
function parseFields(state: Record<string, string>): Field[] {
  if (state.fields) return JSON.parse(state.fields).flatMap(parseFields);
  const [kind, label, grid] = [state.class, state.label ?? "null", state.grid].map((text) =>
    JSON.parse(text)
  );
  return [{ rank: RANKS[kind] ?? 0, label, grid }];
}

/** The ends of each axis, and whether they are joined. */
function listAxes(grid: GridState): { points: number; from: number; to: number; periodic: boolean }[] {
  const { radius, shape } = grid;
  const radial = radius === undefined ? undefined : [[0, radius].flat().slice(-2), grid.bounds_z ?? []];
  const periodic = radial ? [false, grid.periodic_z] : grid.periodic;
  return shape.map((points, axis) => {
    const [from, to] = (grid.bounds ?? radial)?.[axis] ?? [0, points];
    return { points, from, to, periodic: Boolean(Array.isArray(periodic) ? periodic[axis] : periodic) };
  });
}

/** What the attribute says, if it can be understood and fits the data. */
function readDescription(
  text: string,
  data: StoredArray,
): { fields: Field[]; axes: ReturnType<typeof listAxes> } | undefined {
  try {
    const fields = parseFields(JSON.parse(text));
    const axes = listAxes(fields[0].grid);
    const fits = data.shape.length > axes.length && axes.length <= AXIS_NAMES.length &&
      data.shape.slice(-axes.length).join() === axes.map(({ points }) => points).join();
    return fits ? { fields, axes } : undefined;
  } catch {
    return undefined;
  }
}

/** A name for each of `count` components. A lone field needs none, unless it is a tensor. */
function nameComponents(fields: readonly Field[], count: number): string[] | undefined {
  if (fields.length === 1 && fields[0].rank < 2) return undefined;
  const defaults = makeDefaultNames(fields.length);
  // On a curved grid, vectors have more directions than the grid has axes.
  return [1, 2, 3].map((directions) =>
    fields.flatMap(({ label, rank }, i) => {
      const name = label?.replaceAll("/", "_") || defaults[i];
      if (!rank || directions === 1) return name;
      return listDirections(rank, AXIS_NAMES.slice(0, directions)).map((direction) => `${name}_${direction}`);
    })
  ).find(({ length }) => length === count);
}

/** A file of py-pde with its coordinates, and with names for its components. Any other is returned as it is. */
export function withPyPdeLayout(container: Container, notify: Notify): Container {
  const [text] = container.readText?.("/", "field_attributes") ?? [];
  const [data, times] = ["data", "times"].map((name) =>
    container.arrays.find((array) => array.name === name)
  );
  if (!text || !data || !times) return container;
  const description = readDescription(text, data);
  if (!description) {
    notify(
      `Its attribute field_attributes does not describe ${describe(data)} as py-pde's do, and was not used.`,
    );
    return container;
  }
  const { fields, axes } = description;
  const letters = AXIS_NAMES.slice(0, axes.length);
  const { grid } = fields[0];
  if (grid.radius !== undefined) {
    notify(describeCurvedGrid(grid.class, ["r", "z"].slice(0, axes.length), letters));
  }

  // Room may have been set aside for more frames than were written.
  const written = Number(container.readText!("/", "data_length")[0]);
  const frames = written > 0 && written < data.shape[0] ? written : data.shape[0];
  if (frames < data.shape[0]) {
    notify(
      `Left out the last ${data.shape[0] - frames} rows, which are blank: its data_length is ${frames}.`,
    );
  }
  const cut = (array: StoredArray): StoredArray => ({ ...array, shape: array.shape.with(0, frames) });
  const extents = data.shape.slice(1, -axes.length);
  const field: StoredArray = {
    ...extents.length > 1 ? mergeAxes(cut(data), 1) : cut(data),
    labels: ["t", ...extents.length ? ["component"] : [], ...letters],
    channels: nameComponents(fields, sizeOf(extents)),
  };
  // So that --variable can pick one.
  const components = (field.channels ?? []).map((name, index) => ({
    ...sliceArray(field, 1, index),
    name: `data/${name}`,
    channels: undefined,
    auxiliary: true,
  }));
  const coordinates = axes.map(({ points, from, to }, axis) => {
    const values = Array.from({ length: points }, (_, i) => from + (i + 0.5) * (to - from) / points);
    return { ...arrayInMemory(letters[axis], [points], false, () => ({ values })), cellCentred: true };
  });
  const rest = container.arrays.filter((array) => array !== data && array !== times);
  return {
    ...container,
    format: `${container.format}, py-pde's layout`,
    arrays: [field, ...components, cut(times), ...coordinates, ...rest],
    fields: [field],
    periodic: Object.fromEntries(axes.map(({ periodic }, axis) => [letters[axis], periodic])),
  };
}

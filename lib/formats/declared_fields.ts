// What the files of well-known data sets hold, where their names or attributes tell.
import { splitComponents } from "./array_views.ts";
import type { FormatOptions } from "./format_options.ts";
import { groupOf, leafOf } from "./names.ts";
import type { Container, StoredArray } from "./stored_array.ts";

/** A data set that keeps each field in an array of its own. */
interface Schema {
  readonly dataSet: string;
  /** The arrays by which it is recognised, and how many axes each has. */
  readonly required: Readonly<Record<string, number>>;
  /** The fields that evolve and those that are given, in order. A file may lack some. */
  readonly fields: readonly string[];
  readonly given: readonly string[];
  /** Whether the fields have a last axis for their components, even the scalars. */
  readonly componentsLast?: boolean;
  readonly axes: string;
}

const SCHEMAS: readonly Schema[] = [
  ...["ntx", "ntxy", "ntxyz"].map((axes) => ({
    dataSet: "PDEBench",
    required: { density: axes.length, pressure: axes.length, Vx: axes.length, "x-coordinate": 1 },
    fields: ["density", "Vx", "Vy", "Vz", "pressure"],
    given: [],
    axes,
  })),
  {
    dataSet: "PDEBench",
    required: { velocity: 5, particles: 5, force: 4 },
    fields: ["velocity", "particles"],
    given: ["force"],
    componentsLast: true,
    axes: "ntxy",
  },
  {
    dataSet: "PDEArena",
    required: { u: 4, vx: 4, vy: 4, dt: 1 },
    fields: ["u", "vx", "vy"],
    given: ["buo_y"],
    axes: "ntxy",
  },
  {
    dataSet: "PDEArena",
    required: { d_field: 6, h_field: 6 },
    fields: ["d_field", "h_field"],
    given: [],
    componentsLast: true,
    axes: "ntxyz",
  },
  { dataSet: "PDEgym", required: { solution: 4, c: 3 }, fields: ["solution"], given: ["c"], axes: "ntxy" },
];

function splitLastAxis(array: StoredArray): StoredArray[] {
  if (array.shape.at(-1) !== 1) return splitComponents(array, 1);
  return splitComponents(array, 1).map((scalar) => ({ ...scalar, name: array.name }));
}

/** The container with its `fields` and `given`, if one of its groups has a known schema. */
export function withDeclaredFields(container: Container, { group = "" }: FormatOptions): Container {
  if (container.fields) return container;
  const prefix = group.replace(/^\/|\/$/g, "");
  const groups = Map.groupBy(container.arrays.filter(({ name }) => name.startsWith(prefix)), groupOf);
  const matches = [...groups.values()].flatMap((arrays) =>
    SCHEMAS.filter(({ required }) =>
      Object.entries(required).every(([name, rank]) =>
        arrays.some((array) => leafOf(array) === name && array.shape.length === rank)
      )
    )
      .map((schema) => ({ schema, arrays }))
  );
  if (matches.length !== 1) return container;
  const [{ schema, arrays }] = matches;
  const pick = (names: readonly string[]): StoredArray[] =>
    names.flatMap((name) => arrays.filter((array) => leafOf(array) === name));
  const whole = [...pick(schema.fields), ...pick(schema.given)];
  const [fields, given] = [schema.fields, schema.given].map((names) =>
    schema.componentsLast ? pick(names).flatMap(splitLastAxis) : pick(names)
  );
  const rest = container.arrays.filter((array) => !whole.includes(array));
  return {
    ...container,
    arrays: [...fields, ...given, ...rest],
    fields,
    given,
    axes: schema.axes,
    format: `${container.format}, ${schema.dataSet} layout`,
  };
}

// Tables with one row for each time and point, as pandas and R like them.
import { InputError } from "../support/errors.ts";
import { AXIS_PATTERNS, FLAT_EARTH_NOTICE, GEOGRAPHIC, withoutUnit } from "./names.ts";
import { placeOnLattice } from "./pivot.ts";
import type { FormatOptions, Notify } from "./format_options.ts";
import { stack } from "./stacked_array.ts";
import { arrayInMemory, type Container, printable, type StoredArray } from "./stored_array.ts";
import { isWord, type Mark, readFiniteCell, requireWidths, type Row, TIME_HEADING } from "./text_cells.ts";

const REPEATS = 'Remove one; or, if a column tells trajectories apart, head it "trajectory".';

/** Which column has which part. */
export interface Roles {
  readonly names: readonly string[];
  /** By letter, in the order t, x, y, z. */
  readonly coordinates: ReadonlyMap<string, number>;
  /** The columns that tell trajectories apart. */
  readonly keys: readonly number[];
  /** The column that says which component a row's value is. */
  readonly component?: number;
}

/** Whether a heading that sounds like a coordinate may be a field: T, or a capital X, Y or Z beside a small x. */
function mayBeField(name: string, names: readonly string[]): boolean {
  return name === "T" || (/^[XYZ]$/.test(name) && names.includes("x"));
}

/** The parts of the columns, if the headings are those of such a table. */
export function findColumnRoles(
  heading: readonly string[],
  rows: readonly Row[],
  options: FormatOptions,
): Roles | undefined {
  const names = heading.map(withoutUnit);
  // Each value of a coordinate comes in many rows.
  const repeats = (k: number): boolean => new Set(rows.map(({ cells }) => cells[k])).size <= rows.length / 4;
  const headed = (patterns: readonly RegExp[], chosen?: string): number[] => {
    const columns = [...names.keys()];
    if (chosen !== undefined) return columns.filter((k) => [names[k], heading[k]].includes(chosen));
    const matches = patterns.map((pattern) => columns.filter((k) => pattern.test(names[k])));
    const sure = matches.map((some) => some.filter((k) => !mayBeField(names[k], names))).find((some) =>
      some.length
    );
    const doubtful = matches[0].filter((k) => mayBeField(names[k], names) && repeats(k));
    return sure && (!doubtful.length || sure.length > 1 || repeats(sure[0])) ? sure : doubtful;
  };
  const [x, y, z] = [
    headed([AXIS_PATTERNS.x], options.xVariable),
    headed([AXIS_PATTERNS.y], options.yVariable),
    headed([AXIS_PATTERNS.z], options.zVariable),
  ];
  const t = headed([/^(t|time)$/i, AXIS_PATTERNS.t, TIME_HEADING], options.tVariable);
  const allKeys = headed([AXIS_PATTERNS.n]);
  const [component] = headed([AXIS_PATTERNS.c]);
  // A height z or a density n is a field if its values seldom repeat, and the rows are told apart without it.
  const isField = (column: number): boolean => {
    if (!t.length || !x.length || repeats(column) || !repeats(x[0])) return false;
    const others = [t[0], x[0], component, ...[...y, ...z, ...allKeys].filter(repeats)];
    return new Set(rows.map(({ cells }) => others.map((k) => cells[k]).join())).size === rows.length;
  };
  const withoutFields = (columns: number[]): number[] => columns.filter((column) => !isField(column));
  const space = [x, withoutFields(y), withoutFields(z)].filter((columns) => columns.length);
  // In "x, t0, t1" or "x, t=0, t=1", each column is a frame.
  if (space[0]?.length !== 1 || t.length > 1 || (!x.length && !t.length)) return undefined;
  const found = [t[0], ...space.map(([column]) => column)].flatMap((column, k) =>
    column === undefined ? [] : [["txyz"[k], column] as const]
  );
  const keys = withoutFields(allKeys);
  // Some call their values y.
  if (found.length + keys.length === names.filter(Boolean).length) found.pop();
  if (found.length < 2) return undefined;
  return { names, coordinates: new Map(found), keys, component };
}

/** The columns of numbers that are left, but for row numbers. */
function findValueColumns(roles: Roles, rows: readonly Row[], mark: Mark, notify: Notify): number[] {
  const taken = [...roles.coordinates.values(), ...roles.keys, roles.component];
  return [...roles.names.keys()].filter((column) => {
    if (taken.includes(column)) return false;
    const cells = rows.map((row) => row.cells[column] ?? "");
    const numbering = /^(|#|index|row|id|no\.?|nr\.?|unnamed.*)$/i.test(roles.names[column]);
    if (!numbering && !cells.every((cell) => !cell || isWord(cell, mark))) return true;
    notify(`Passed over column ${column + 1}, which holds ${numbering ? "row numbers" : "remarks"}.`);
    return false;
  });
}

/** The coordinates of one trajectory, and then its fields. */
function pivotRows(
  roles: Roles,
  columns: readonly number[],
  rows: readonly Row[],
  mark: Mark,
): StoredArray[] {
  const { component, names } = roles;
  const byComponent = Map.groupBy(rows, ({ cells }) => component === undefined ? "" : cells[component]);
  let coordinates: StoredArray[] | undefined;
  const fields = [...byComponent].flatMap(([label, own]) => {
    const numbers = (column: number): number[] => own.map((row) => readFiniteCell(row, column, mark));
    const axes = new Map([...roles.coordinates].map(([letter, column]) => [letter, numbers(column)]));
    const lattice = placeOnLattice(axes, own.map(({ line }) => line), REPEATS);
    coordinates ??= lattice.coordinates;
    const listed = (arrays: StoredArray[]): string =>
      arrays.map((one) => Array.from(one.read([0], one.shape).values)).join(";");
    if (listed(coordinates) !== listed(lattice.coordinates)) {
      throw new InputError(
        `Its rows of ${printable(label)} have other times or points than the first. All need the same.`,
      );
    }
    return columns.map((column) => {
      const values = new Float64Array(own.length);
      numbers(column).forEach((value, row) => values[lattice.places[row]] = value);
      const name = label && columns.length > 1 ? `${label}_${names[column]}` : label || names[column];
      // The coordinates have been given our letters, which may be this column's heading.
      const distinct = axes.has(name) ? `${name}_values` : name;
      return arrayInMemory(distinct.replaceAll("/", "_"), lattice.shape, false, () => ({ values }));
    });
  });
  return [...coordinates!, ...fields];
}

function isConstant(array: StoredArray): boolean {
  const values = array.read(array.shape.map(() => 0), array.shape).values as Float64Array;
  return values.every((value) => value === values[0]);
}

/** Rows in any order, of any number of components and trajectories. */
export function openLongTable(roles: Roles, rows: readonly Row[], mark: Mark, notify: Notify): Container {
  const columns = findValueColumns(roles, rows, mark, notify);
  if (!columns.length) throw new InputError("It has columns of coordinates, but none of values.");
  const needed = Math.max(...columns, ...roles.coordinates.values(), ...roles.keys, roles.component ?? 0) + 1;
  requireWidths(rows, needed, roles.names);
  // A slice of a larger space still lists the coordinate that it holds fixed.
  const space = [...roles.coordinates].filter(([letter, column]) =>
    letter === "x" || (letter !== "t" && rows.some(({ cells }) => cells[column] !== rows[0].cells[column]))
  );
  const coordinates = new Map([
    ...[...roles.coordinates].filter(([letter]) => letter === "t"),
    ...space.map(([, column], axis) => ["xyz"[axis], column] as const),
  ]);
  if (space.some(([, column]) => GEOGRAPHIC.test(roles.names[column]))) notify(FLAT_EARTH_NOTICE);

  const byKey = Map.groupBy(rows, ({ cells }) => roles.keys.map((column) => cells[column]).join());
  const keys = [...byKey.keys()].sort(new Intl.Collator("en", { numeric: true }).compare);
  const trajectories = keys.map((key) =>
    pivotRows({ ...roles, coordinates }, columns, byKey.get(key)!, mark)
  );
  const arrays = trajectories[0].map(({ name, shape }) =>
    stack(name, keys.length, (n) => {
      const array = trajectories[n].find((other) => other.name === name);
      if (array?.shape.join() === shape.join()) return array;
      throw new InputError(
        `Trajectories ${printable(keys[0])} and ${
          printable(keys[n])
        } differ in their components, frames or points.`,
      );
    })
  );
  // A column that never changes within a trajectory is a parameter.
  const all = arrays.slice(coordinates.size);
  const fields = all.filter((_, k) =>
    trajectories.some((own) => !isConstant(own[coordinates.size + k] ?? own.at(-1)))
  );
  if (fields.length && fields.length < all.length) {
    const constant = all.filter((array) => !fields.includes(array)).map(({ name }) => printable(name));
    notify(
      `Its columns of ${constant.join(", ")} are constant, so they count as components only if asked for.`,
    );
  }
  return {
    format: "text, a row for each time and point",
    arrays,
    axes: `n${[...coordinates.keys()].join("")}`,
    certainty: "headed",
    fields,
  };
}

/** Refuses such a table without a header, which would pass for frames of a few points. */
export function requireNotLong(table: readonly (readonly number[])[]): void {
  if (table.length < 8 || table[0].length > 8) return;
  const distinct = (...columns: number[]): number =>
    new Set(table.map((row) => columns.map((k) => row[k]).join())).size;
  const repeating = [...table[0].keys()].map((column) => ({ column, count: distinct(column) }))
    .filter(({ count }) => count > 1 && table.length % count === 0 && count < table.length);
  const crossed = repeating.some((a) =>
    a.count >= 4 && repeating.some((b) => b !== a && distinct(a.column, b.column) === a.count * b.count)
  );
  if (!crossed) return;
  throw new InputError(
    'It seems to have a row for each time and point. Add a header that names its columns, such as "t,x,u", ' +
      "in their order. If each row is a frame, give --axes tx.",
  );
}

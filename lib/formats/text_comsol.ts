// COMSOL's spreadsheet export: a row for each point, under a comment such as "% X  Y  u (m) @ t=0  u (m) @ t=0.1".
import { InputError } from "../support/errors.ts";
import { placeOnLattice } from "./pivot.ts";
import { arrayInMemory, type Container, printable, sizeOf, type StoredArray } from "./stored_array.ts";
import { type Mark, parseCell, readFiniteCell, requireWidths, type Row } from "./text_cells.ts";

/** What one column of values holds. */
interface Heading {
  readonly name: string;
  readonly time: number;
  /** The values of the parameters of a sweep, which tell trajectories apart. */
  readonly sweep: string;
}

const COORDINATES = /^[\s%#"]*((?:[xyzr](?: \([^)]*\))?[\s,;|"]+)+)(?=[^@\s,;|"][^@]*@)/i;
const NUMBER = String.raw`[-+]?\d+(?:[.,]\d+)?(?:e[-+]?\d+)?`;
const SETTING = String.raw`[\p{L}_][\w.]*=${NUMBER}(?: (?![^@=]*@\s*\S+=)\S+|\[[^\]]*\])?`;
const COLUMN = new RegExp(
  String.raw`([^@]+?)\s*@\s*(?:\d+:\s*)?(${SETTING}(?:, ?${SETTING})*)[\s,;|"]*`,
  "giuy",
);

/** Whether a line is such a header. */
export function isComsolHeader(line: string): boolean {
  if (!COORDINATES.test(line.slice(0, 500)) && line.split("@").length < 3) return false;
  return /\S ?@ (\d+: )?([\w.]+=\S+ ){0,8}t=/i.test(line.slice(0, 500));
}

function parseHeadings(text: string): Heading[] {
  return [...text.matchAll(COLUMN)].map(([, title, settings]) => {
    const time = new RegExp(String.raw`\bt=(${NUMBER})`, "i").exec(settings);
    if (!time) throw new InputError(`Its column of ${printable(title)} has no time.`);
    return {
      name: title.replace(/\s*\([^()]*\)$/, "").replace(/^.*\./, "").replaceAll("/", "_"),
      time: parseCell(time[1].replace(",", "."), "."),
      sweep: settings.replace(time[0], ""),
    };
  });
}

export function openComsol(header: string, rows: readonly Row[], mark: Mark): Container {
  const [start, leading] = COORDINATES.exec(header.slice(0, 500)) ?? [];
  if (!start) {
    throw new InputError("Its header has times, but does not start with X. Put the positions first.");
  }
  const dimensions = leading.replace(/\([^)]*\)/g, "").match(/[xyzr]/gi)!.length;
  const headings = parseHeadings(header.slice(start.length));
  if (!rows.length) throw new InputError("It holds a header but no points.");
  const names = [
    ..."xyz".slice(0, dimensions),
    ...headings.map(({ name, time }) => `${name} at t = ${time}`),
  ];
  requireWidths(rows, names.length, names);
  const positions = Array.from(
    { length: dimensions },
    (_, column) => rows.map((row) => readFiniteCell(row, column, mark)),
  )
    .filter((values) => values.some((value) => value !== values[0]));
  if (positions.length > 2) {
    throw new InputError("It has three space dimensions, but only one or two can be read.");
  }
  if (!positions.length) throw new InputError("All its rows are at one point.");
  const axes = new Map(positions.map((values, axis) => ["xy"[axis], values]));
  const { coordinates, shape, places } = placeOnLattice(
    axes,
    rows.map(({ line }) => line),
    "Export it on a regular grid.",
  );

  const sweeps = [...new Set(headings.map(({ sweep }) => sweep))];
  const times = [...new Set(headings.map(({ time }) => time))].sort((a, b) => a - b);
  const columns = headings.map((heading, k) => ({ ...heading, column: dimensions + k }));
  const fields = [...Map.groupBy(columns, ({ name }) => name)].map(([name, own]): StoredArray => {
    const frames = own.map(({ sweep, time }) => sweeps.indexOf(sweep) * times.length + times.indexOf(time));
    if (own.length !== sweeps.length * times.length || new Set(frames).size < own.length) {
      throw new InputError(`Its header does not have ${printable(name)} once for each time.`);
    }
    const values = new Float64Array(own.length * sizeOf(shape));
    own.forEach(({ column }, k) =>
      rows.forEach((row, j) =>
        values[frames[k] * rows.length + places[j]] = readFiniteCell(row, column, mark)
      )
    );
    return arrayInMemory(name, [sweeps.length, times.length, ...shape], false, () => ({ values }));
  });
  return {
    format: "COMSOL text",
    arrays: [arrayInMemory("t", [times.length], false, () => ({ values: times })), ...coordinates, ...fields],
    axes: `nt${[...axes.keys()].join("")}`,
    certainty: "headed",
    fields,
  };
}

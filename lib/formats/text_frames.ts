import { InputError } from "../support/errors.ts";
import type { FormatOptions, Notify } from "./format_options.ts";
import { arrayInMemory, type Container, printable, type StoredArray } from "./stored_array.ts";
import {
  explainShortRow,
  isWord,
  type Mark,
  parseCell,
  readFiniteCell,
  type Row,
  TIME_HEADING,
} from "./text_cells.ts";
import { isColumnOfCoordinates, isNumbering, isRowOfCoordinates } from "./text_labels.ts";
import { requireNotLong } from "./text_long.ts";

const SPACE_HEADING = /^(x|position)\s*($|[\\/([])/i;

/** A table, and how to read it. */
interface Sheet {
  /** Empty if there is none. */
  readonly heading: readonly string[];
  readonly mark: Mark;
  /** The coordinates that change along a row and down a column. */
  readonly across: string;
  readonly down: string;
  readonly options: FormatOptions;
}

/** The numbers of the rows. Anything else in them, or a row of another width, is an error. */
function parseTable(rows: readonly Row[], mark: Mark, margin: number): number[][] {
  const width = rows[(rows.length - 1) >> 1].cells.length;
  return rows.map((row) => {
    const { line, cells } = row;
    const numbers = cells.slice(margin).map((_, column) => readFiniteCell(row, margin + column, mark));
    if (cells.length === width) return numbers;
    const remedy = cells.length < width ? explainShortRow(row, row === rows.at(-1)) : "Remove the others.";
    throw new InputError(
      `Line ${line} has ${cells.length} values, but other rows have ${width}. ${remedy}`,
    );
  });
}

/** Refuses numbered headings that are shuffled, as sorting them by name leaves them: x1, x10, x2. */
function requireOrder(headings: readonly string[]): void {
  const parts = headings.map((heading) => /^([^\d.=+-]+)(\d+)\D*$/.exec(heading));
  if (!parts.every((part) => part && part[1] === parts[0]![1])) return;
  const wrong = parts.findIndex((part, i) => i > 0 && Number(part![2]) < Number(parts[i - 1]![2]));
  if (wrong < 0) return;
  throw new InputError(
    `Its columns are out of order: ${printable(headings[wrong])} comes after ${
      printable(headings[wrong - 1])
    }. Sort them by position.`,
  );
}

/** Removes a last column of remarks: one that has a heading, or is filled, and holds no number. */
function dropRemarks(heading: string[], body: readonly Row[], mark: Mark, notify: Notify): void {
  const last = Math.max(heading.length, body[0].cells.length) - 1;
  const remarks = body.map(({ cells }) => cells[last] ?? "");
  if (body.length < 2 || !remarks.some((cell) => isWord(cell, mark))) return;
  if (!remarks.slice(1).every((cell) => isWord(cell, mark) || (!cell && heading[last]))) return;
  notify(`Passed over the remarks in column ${last + 1}.`);
  for (const cells of [heading, ...body.map((row) => row.cells)]) cells.splice(last, 1);
}

/** A spreadsheet that changes to decimal commas leaves a first column of text, such as times, with its points. */
function matchFirstColumn(body: readonly Row[], mark: Mark): void {
  const firsts = body.map(({ cells }) => cells[0]);
  const pointed = firsts.some((cell) => isWord(cell, mark)) && firsts.every((cell) => !isWord(cell, "."));
  if (mark === "," && pointed) {
    body.forEach(({ cells }) => cells[0] = String(parseCell(cells[0], ".")).replace(".", ","));
  }
}

/** Moves a lone column of times to the front. */
function bringTimesForward(heading: string[], body: readonly Row[]): void {
  const columns = [...heading.keys()].filter((column) => TIME_HEADING.test(heading[column]));
  if (columns.length !== 1 || columns[0] === 0 || heading.length !== body[0].cells.length) return;
  // Row numbers or names before it are passed over where they are.
  if (columns[0] === 1 && !/\d/.test(heading[0])) return;
  for (const cells of [heading, ...body.map((row) => row.cells)]) {
    cells.unshift(...cells.splice(columns[0], 1));
  }
}

/** What --labels says of a coordinate, if it is given. */
function isStatedLabelled({ labels }: FormatOptions, axis: string): boolean | undefined {
  return labels && [axis, "both"].includes(labels);
}

/** A heading for each column, or none. */
function alignHeading(heading: string[], { line, cells }: Row, labelled: boolean): string[] {
  // R and pandas may leave out the heading of the column of row names.
  if (heading.length === cells.length - 1) return ["", ...heading];
  if (heading.length === cells.length) return heading;
  if (!labelled && heading.length !== cells.length + 1) return [];
  throw new InputError(`Its header has ${heading.length} cells, but line ${line} has ${cells.length}.`);
}

/** How many columns come before the values, counting the `skipped` that the table lacks, and the coordinates there. */
function readLeftMargin(
  table: readonly number[][],
  skipped: number,
  { heading, down, options }: Sheet,
  notify: Notify,
): { margin: number; coordinates?: number[] } {
  let margin = skipped;
  while (margin < 2 && isStatedLabelled(options, down) !== false) {
    const columns = [0, 1, 2].map((k) => table.map((row) => row[margin - skipped + k]));
    const title = heading[margin];
    const named = isStatedLabelled(options, down) ||
      (down === "x" ? SPACE_HEADING : TIME_HEADING).test(title ?? "");
    const unlike = title !== undefined && !/\d/.test(title) && /\d/.test(heading.at(-1)!);
    if (!named && !isColumnOfCoordinates(columns, unlike)) break;
    margin++;
    if (named || !isNumbering(columns[0])) {
      notify(`Took column ${margin} as ${down}.${named ? "" : " If it is not, give --labels."}`);
      return { margin, coordinates: columns[0] };
    }
    notify(`Took column ${margin} as row numbers. If it is not, give --labels.`);
  }
  return { margin };
}

/** The coordinates in a header such as "t, 0, 0.1, ..." or "x=0, x=0.1, ...". */
function readTopMargin(
  sheet: Sheet,
  margin: number,
  labelled: boolean,
  notify: Notify,
): number[] | undefined {
  const { mark, across, options } = sheet;
  const titles = sheet.heading.slice(margin);
  const assigned = new RegExp(`^${across}\\s*=\\s*`, "i");
  requireOrder(titles);
  if (!titles.length || !(labelled || titles.every((title) => assigned.test(title)))) return undefined;
  const labels = titles.map((title, k) => {
    // A spreadsheet that changes the decimal mark leaves that of text as it is.
    const value = parseCell(title.replace(assigned, ""), labelled || title.includes(",") ? mark : ".");
    if (Number.isFinite(value)) return value;
    throw new InputError(
      `Column ${margin + k + 1} is headed "${printable(title)}", where a value of ${across} should be.`,
    );
  });
  const numbering = labelled && isNumbering(labels) && !isStatedLabelled(options, across);
  notify(`Took the first row as ${numbering ? "column numbers" : across}. If it is not, give --labels.`);
  return numbering ? undefined : labels;
}

/** Whether each row is a point, and not a frame. */
function isByPoints(
  heading: readonly string[],
  [corner]: readonly string[],
  { axes }: FormatOptions,
): boolean {
  if (axes) return axes[0] === "x";
  if (heading.length > 2 && heading.slice(1).every((title) => /^(t|time)\s*=/i.test(title))) return true;
  if (!/^x$/i.test(corner)) return [heading[0], corner].some((cell) => SPACE_HEADING.test(cell ?? ""));
  throw new InputError(
    "The x in its corner could head the first row or the first column. Give --axes tx or --axes xt.",
  );
}

/** A table with a row for each frame or each point, and perhaps with coordinates in its first row and column. */
export function openFrames(
  above: string[],
  rows: Row[],
  mark: Mark,
  options: FormatOptions,
  notify: Notify,
): Container {
  dropRemarks(above, rows, mark, notify);
  const byPoints = isByPoints(above, rows[0].cells, options);
  if (!byPoints) bringTimesForward(above, rows);
  const [across, down] = byPoints ? ["t", "x"] : ["x", "t"];
  const tops = rows.slice(0, 3).map(({ cells }) => cells.slice(2).map((cell) => parseCell(cell, mark)));
  const labelled = isStatedLabelled(options, across) ??
    isRowOfCoordinates(tops, Number.isNaN(parseCell(rows[0].cells[0], mark)));
  const body = rows.slice(Number(labelled));
  if (!body.length) throw new InputError("It holds a header but no frames.");
  const heading = alignHeading(labelled ? rows[0].cells : above, body[0], labelled);
  const sheet = { heading, mark, across, down, options };

  matchFirstColumn(body, mark);
  const skipped = Number(body.length > 1 && body.every(({ cells }) => isWord(cells[0], mark)));
  if (skipped) notify("Passed over the names in column 1.");
  const table = parseTable(body, mark, skipped);
  if (!options.axes) requireNotLong(table);
  const { margin, coordinates } = readLeftMargin(table, skipped, sheet, notify);
  const vectors = { [down]: coordinates, [across]: readTopMargin(sheet, margin, labelled, notify) };
  const arrays = Object.entries(vectors).flatMap(([name, values]): StoredArray[] =>
    values ? [arrayInMemory(name, [values.length], false, () => ({ values }))] : []
  );
  const columns = table[0].length - (margin - skipped);
  const values = new Float64Array(table.length * columns);
  table.forEach((row, i) => values.set(row.slice(margin - skipped), i * columns));
  arrays.push(arrayInMemory("u", [table.length, columns], false, () => ({ values })));
  if (byPoints && !options.axes) notify("Took each row as one point, as its headings say.");
  const told = byPoints || options.labels || (vectors.x && !labelled) || TIME_HEADING.test(heading[0] ?? "");
  return { format: "text", arrays, axes: down + across, certainty: told ? undefined : "assumed" };
}

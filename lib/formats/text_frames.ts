import { InputError } from "../support/errors.ts";
import type { Notify, ReadOptions } from "./read_options.ts";
import { arrayInMemory, type Container, printable, type StoredArray } from "./stored_array.ts";
import { finiteAt, isWord, type Mark, numberOf, type Row, TIME_HEADING } from "./text_cells.ts";
import { requireNotLong } from "./text_long.ts";

const SPACE_HEADING = /^(x|position)\s*($|[\\/([])/i;

function rises(values: readonly number[]): boolean {
  return values.every((value, i) => i === 0 || value > values[i - 1]);
}

/** Whether the values rise in equal steps, give or take their rounding. */
function isRamp(values: readonly number[]): boolean {
  const step = (values.at(-1)! - values[0]) / (values.length - 1);
  return step > 0 && values.every((value, i) => Math.abs(value - values[0] - i * step) < 0.05 * step);
}

function counts(values: readonly number[]): boolean {
  return values.every((value, i) => value === values[0] + i) && (values[0] === 0 || values[0] === 1);
}

/** Whether `edge` is much further from its neighbour than that is from the next one in. */
function standsApart(
  edge: readonly number[],
  second: readonly number[],
  third: readonly number[],
  factor: number,
): boolean {
  const distance = (a: readonly number[], b: readonly number[]): number =>
    a.reduce((sum, value, i) => sum + Math.abs(value - b[i]), 0);
  return distance(edge, second) > factor * distance(second, third);
}

/** The numbers of the rows. Anything else in them, or a row of another width, is an error. */
function tableOf(rows: readonly Row[], mark: Mark, margin: number): number[][] {
  const width = rows[(rows.length - 1) >> 1].cells.length;
  return rows.map((row) => {
    const { line, cells } = row;
    const numbers = cells.slice(margin).map((_, column) => finiteAt(row, margin + column, mark));
    if (cells.length === width) return numbers;
    throw new InputError(
      `Line ${line} has ${cells.length} values, but other rows have ${width}. ` +
        "The file may be cut short; each row must be one whole frame.",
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

/** A table with a row for each frame or each point, and perhaps with coordinates in its first row and column. */
export function openFrames(
  heading: string[],
  body: Row[],
  mark: Mark,
  options: ReadOptions,
  notify: Notify,
): Container {
  dropRemarks(heading, body, mark, notify);
  if (!options.axes && /^x$/i.test(body[0].cells[0])) {
    throw new InputError(
      "The x in its corner could head the first row or the first column. Give --axes tx or --axes xt.",
    );
  }
  const byPoints = options.axes
    ? options.axes[0] === "x"
    : [heading[0], body[0].cells[0]].some((cell) => SPACE_HEADING.test(cell ?? ""));
  const [across, down] = byPoints ? ["t", "x"] : ["x", "t"];
  const stated = (axis: string): boolean | undefined =>
    options.labels && [axis, "both"].includes(options.labels);

  // A header of numbers, such as "t, 0, 0.1, ..." or "x=0, x=0.1, ...".
  const tail = (row?: Row): number[] => row?.cells.slice(2).map((cell) => numberOf(cell, mark)) ?? [];
  const top = tail(body[0]);
  const cornered = Number.isNaN(numberOf(body[0].cells[0], mark));
  const labelled = stated(across) ?? (body.length > 1 && top.length > 1 && rises(top) &&
    (isRamp(top) && (top.length > 2 || cornered) && !isRamp(tail(body[1])) ||
      top.length > 5 && !rises(tail(body[1])) && body.length > 2 &&
        standsApart(top, tail(body[1]), tail(body[2]), 5)));
  if (labelled) heading = body.shift()!.cells;
  if (!body.length) throw new InputError("It holds a header but no frames.");
  // R and pandas may leave out the heading of the column of row names.
  if (heading.length === body[0].cells.length - 1) heading = ["", ...heading];
  if (heading.length !== body[0].cells.length) {
    if (labelled || heading.length === body[0].cells.length + 1) {
      throw new InputError(
        `Its header has ${heading.length} cells, but line ${body[0].line} has ${body[0].cells.length}.`,
      );
    }
    heading = [];
  }

  let margin = body.length > 1 && body.every(({ cells }) => isWord(cells[0], mark)) ? 1 : 0;
  if (margin) notify("Passed over the names in column 1.");
  const table = tableOf(body, mark, margin);
  const skipped = margin;
  if (!options.axes) requireNotLong(table);
  const arrays: StoredArray[] = [];
  const add = (name: string, values: number[]): void => {
    arrays.push(arrayInMemory(name, [values.length], false, () => ({ values })));
  };
  while (margin < 2 && stated(down) !== false && !arrays.length) {
    const [edge, second, third] = [0, 1, 2].map((k) => table.map((row) => row[margin - skipped + k]));
    const title = heading[margin];
    const named = stated(down) || (byPoints ? SPACE_HEADING : TIME_HEADING).test(title ?? "");
    const unlike = title !== undefined && !/\d/.test(title) && /\d/.test(heading.at(-1)!);
    const apart = table.length > 2 &&
      (isRamp(edge)
        ? standsApart(edge, second, third, 2) || table.length > 5 && !isRamp(second)
        : table.length > 5 && standsApart(edge, second, third, 20));
    if (!named && !(rises(edge) && (unlike || apart))) break;
    margin++;
    if (!named && counts(edge)) notify(`Took column ${margin} as row numbers. If it is not, give --labels.`);
    else {
      notify(`Took column ${margin} as ${down}.${named ? "" : " If it is not, give --labels."}`);
      add(down, edge);
    }
  }

  const assigned = new RegExp(`^${across}\\s*=\\s*`, "i");
  const labels = heading.slice(margin).map((cell) => numberOf(cell.replace(assigned, ""), mark));
  if (labelled && !labels.every(Number.isFinite)) {
    const column = margin + labels.findIndex((label) => !Number.isFinite(label));
    throw new InputError(
      `Column ${column + 1} is headed "${printable(heading[column])}", where a value of ${across} should be.`,
    );
  }
  requireOrder(heading.slice(margin));
  if (labels.length && (labelled || heading.slice(margin).every((cell) => assigned.test(cell)))) {
    if (labelled && counts(labels) && !stated(across)) {
      notify("Took the first row as column numbers. If it is not, give --labels.");
    } else {
      notify(`Took the first row as ${across}. If it is not, give --labels.`);
      add(across, labels);
    }
  }
  const columns = table[0].length - (margin - skipped);
  const values = new Float64Array(table.length * columns);
  table.forEach((row, i) => values.set(row.slice(margin - skipped), i * columns));
  if (byPoints && !options.axes) notify("Took each row as one point, since the first column is headed x.");
  arrays.push(arrayInMemory("u", [table.length, columns], false, () => ({ values })));
  const assumed = !byPoints && !labelled && !options.labels && !TIME_HEADING.test(heading[0] ?? "") &&
    !arrays.some(({ name }) => name === "x");
  return { format: "text", arrays, axes: down + across, certainty: assumed ? "assumed" : undefined };
}

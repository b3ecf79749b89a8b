import { InputError } from "../support/errors.ts";
import type { FormatOptions, Notify } from "./format_options.ts";
import type { Container } from "./stored_array.ts";
import {
  decodeText,
  detectDecimalMark,
  isWord,
  type Mark,
  type Row,
  splitCells,
  splitRows,
} from "./text_cells.ts";
import { isComsolHeader, openComsol } from "./text_comsol.ts";
import { openFrames } from "./text_frames.ts";
import { findColumnRoles, openLongTable } from "./text_long.ts";

/** Headers come within so many lines of the top. */
const HEADER_LINES = 200;

/** Where the numbers start. A typing error must not make a row a title: titles are mostly words, or much narrower. */
function firstRowOfNumbers(rows: readonly Row[], mark: Mark): number {
  const width = rows.at(rows.length >> 1)?.cells.length ?? 0;
  return rows.findIndex(({ cells }) => {
    const words = cells.filter((cell) => isWord(cell, mark)).length;
    return words < cells.filter(Boolean).length / 2 && (cells.length > width / 2 || words === 0);
  });
}

/** The headings in a comment, where numpy.savetxt puts them. */
function commentedHeadings(line: string | undefined, delimiter: string): string[] {
  const text = /^\s*[#%]+(.*)/.exec(line ?? "")?.[1].trim() ?? "";
  return splitCells(text, [delimiter, ","].find((mark) => text.includes(mark)) ?? " ");
}

/** A table with a row for each time and point, if the headings say so. */
function asLongTable(
  { rows, delimiter }: { rows: readonly Row[]; delimiter: string },
  lines: readonly string[],
  mark: Mark,
  options: FormatOptions,
  notify: Notify,
): Container | undefined {
  const countNumbers = ({ cells }: Row): number => cells.filter((cell) => cell && !isWord(cell, mark)).length;
  let first = rows.findIndex((row) => countNumbers(row) > 2);
  if (first < 0) return undefined;
  // A row that has its coordinates but lacks its value is no part of the header.
  while (first > 0 && countNumbers(rows[first - 1]) === 2) first--;
  const above = rows.slice(Math.max(0, first - HEADER_LINES), first).map(({ cells }) => cells);
  const comments = lines.slice(0, rows[first].line - 1).map((line) => commentedHeadings(line, delimiter));
  for (const cells of [...above.reverse(), ...comments.reverse()]) {
    const body = rows.slice(first);
    // R leaves out the heading of the column of row names.
    const roles = findColumnRoles(
      cells.length === rows[first].cells.length - 1 ? ["", ...cells] : cells,
      body,
      options,
    );
    // A header may come again where files were joined.
    if (roles) {
      return openLongTable(
        roles,
        body.filter((row) => row.cells.join() !== cells.join()),
        mark,
        notify,
      );
    }
  }
}

/** CSV, TSV or columns of text: a row for each frame, for each point, or for each time and point. */
export function openText(bytes: Uint8Array, options: FormatOptions, notify: Notify): Container {
  const lines = decodeText(bytes).split(/\r*\n|\r/);
  // COMSOL's lines of description may name a time too.
  const header = lines.slice(0, HEADER_LINES).findLastIndex(isComsolHeader);
  const table = splitRows(lines.map((line, index) => index <= header ? "" : line), notify);
  const { rows, delimiter } = table;
  const stated = options.decimal && ({ point: ".", comma: "," } as const)[options.decimal];
  const mark = stated ?? detectDecimalMark(rows, delimiter, notify);
  if (header >= 0) return openComsol(lines[header], rows, mark);
  const long = asLongTable(table, lines, mark, options, notify);
  if (long) return long;

  const first = firstRowOfNumbers(rows, mark);
  if (first < 0) throw new InputError("It holds no rows of numbers. Expected one frame a row.");
  if (first > 0) notify(`Passed over the title or header above line ${rows[first].line}.`);
  const { line, cells } = rows[first];
  // A row of units may come between the header and the numbers.
  const above = rows.slice(Math.max(0, first - 2), first).reverse().map((row) => row.cells);
  const telling = [...above, commentedHeadings(lines[line - 2], delimiter)]
    .find((heading) => heading.length === cells.length && /^(x|t|time)$/i.test(heading[0]));
  return openFrames(telling ?? above[0] ?? [], rows.slice(first), mark, options, notify);
}

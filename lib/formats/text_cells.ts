import { InputError } from "../support/errors.ts";
import type { Notify } from "./format_options.ts";
import { printable } from "./stored_array.ts";

/** The decimal mark. */
export type Mark = "." | ",";

export const TIME_HEADING = /^(t|times?|zeit|temps|tiempo|tempo)(?![\p{L}\d])(?!_?\d)(?!\s*=)/iu;
const MISSING = /^([+-]?(nan|inf|infinity|∞)|n\/?a|null|none|#.*|)$/i;

/** A row that is not blank. */
export interface Row {
  /** Its line in the file, from 1. */
  readonly line: number;
  readonly cells: string[];
  /** Whether empty cells followed the last of them. */
  readonly endsEmpty?: boolean;
}

/**
 * Text in UTF-8, UTF-16 or UTF-32, told apart by a byte order mark or by the zero bytes of its first character.
 * Any other encoding is read as Latin-1, which can garble only titles, since digits are the same in all.
 */
export function decodeText(bytes: Uint8Array): string {
  const [a, b, c, d] = bytes, mark = a * 256 + b;
  let text: string;
  if ((b === 0 || mark === 0xfffe) && c === 0 && d === 0 || mark === 0 && (c === 0 || c === 0xfe)) {
    // UTF-32: keep the low half of each character.
    const halves = bytes.filter((_, i) => (i % 4 < 2) === (mark !== 0));
    text = new TextDecoder(mark ? "utf-16le" : "utf-16be").decode(halves);
  } else if (mark === 0xfffe || b === 0) text = new TextDecoder("utf-16le").decode(bytes);
  else if (mark === 0xfeff || a === 0) text = new TextDecoder("utf-16be").decode(bytes);
  else text = new TextDecoder().decode(bytes);
  if (text.includes("\ufffd") && !text.includes("\0") && ![a, b].includes(0)) {
    text = new TextDecoder("latin1").decode(bytes);
  }
  // deno-lint-ignore no-control-regex
  text = text.replaceAll("\ufeff", "").replace(/\x1a\s*$/, "");
  // deno-lint-ignore no-control-regex
  if (/[\0-\x08\x0e-\x1f]/.test(text)) {
    throw new InputError(
      "It is in none of the formats that can be read, as far as its bytes show: " +
        "HDF5, NetCDF, Zarr, MATLAB, NumPy, PyTorch and text. If it should be, it may be damaged.",
    );
  }
  return text;
}

/** Judged on the line with most digits, since a title can hold any punctuation. */
function detectDelimiter(lines: readonly string[]): string {
  const digits = (line: string): number => line.replace(/\D/g, "").length;
  const sample = [...lines.slice(0, 30), lines[lines.length >> 1]].filter((line) => !/^\s*[#%]/.test(line))
    .reduce((best, line) => digits(line) > digits(best) ? line : best, "").replace(/"[^"]*"/g, "0").trim();
  if (/,\s/.test(sample) && !/[;|]|,\d/.test(sample)) return ",";
  return [";", "|", "\t"].find((mark) => sample.includes(mark)) ??
    (sample.includes(",") && !/,\d+(e[+-]?\d+)? +[-+\d]/i.test(sample) ? "," : " ");
}

function split(line: string, delimiter: string): string[] {
  if (delimiter === " ") return line.match(/"[^"]*"|\S+/g) ?? [];
  const pieces = line.split(delimiter);
  if (!line.includes('"')) return pieces;
  const cells: string[] = [];
  let open = false;
  for (const piece of pieces) {
    cells.push(open ? cells.pop() + delimiter + piece : piece);
    if (piece.split('"').length % 2 === 0) open = !open;
  }
  return cells;
}

/** The trimmed, unquoted cells of a line. */
export function splitCells(line: string, delimiter: string): string[] {
  return split(line, delimiter).map((cell) => cell.trim().replace(/^=?"(.*)"$|^'(.*?)'?$/, "$1$2").trim());
}

/** The cells of each row, without comments, blank rows and empty columns at either side. */
export function splitRows(lines: readonly string[], notify: Notify): { rows: Row[]; delimiter: string } {
  const declared = /^"?sep=(.)"?\s*$/i.exec(lines[0])?.[1];
  const delimiter = declared ?? detectDelimiter(lines);
  let padded = true;
  const rows = lines.flatMap((line, index) => {
    if ((declared && index === 0) || /^\s*[#%](?!N\/A|NUM!|DIV\/0|VALUE!|REF!|,|;|\t)/.test(line)) return [];
    const cells = splitCells(line, delimiter);
    const endsEmpty = !cells.at(-1);
    if (!endsEmpty) padded = false;
    while (cells.at(-1) === "") cells.pop();
    return cells.length ? [{ line: index + 1, cells, endsEmpty }] : [];
  });
  const margin = rows.reduce((least, { cells }) => Math.min(least, cells.findIndex(Boolean)), Infinity);
  for (const { cells } of rows) cells.splice(0, margin);
  if (padded || margin > 0) notify("Passed over empty columns at the side.");
  return { rows, delimiter };
}

const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const GROUPED = {
  ".": /^[+-]?[1-9]\d{0,2}([, '’]\d{3})+(\.\d*)?$/,
  ",": /^[+-]?[1-9]\d{0,2}([. '’]\d{3})+(,\d*)?$/,
};

/** The number in a cell, or NaN. */
export function parseCell(cell: string, mark: Mark): number {
  if (mark === "." && NUMBER.test(cell)) return Number(cell);
  let text = cell.normalize("NFKC").replace(/[−–]/g, "-").replace(/(?<=[\d.])d(?=[+-]?\d)/i, "e");
  if (GROUPED[mark].test(text)) text = text.replace(mark === "." ? /[, '’]/g : /[. '’]/g, "");
  if (mark === ",") text = text.includes(".") ? "" : text.replace(",", ".");
  return NUMBER.test(text) ? Number(text) : NaN;
}

/** Whether a cell is neither a number nor a mark for a missing one. */
export function isWord(cell: string, mark: Mark): boolean {
  return Number.isNaN(parseCell(cell, mark)) && !MISSING.test(cell);
}

/** The number in a column of a row. Anything else there is an error. */
export function readFiniteCell({ line, cells }: Row, column: number, mark: Mark): number {
  const cell = cells[column] ?? "";
  const value = parseCell(cell, mark);
  if (Number.isFinite(value)) return value;
  throw new InputError(
    `Line ${line}, column ${column + 1} ${cell ? `holds "${printable(cell)}"` : "is empty"}, ` +
      "where a finite number should be. Correct or remove that row.",
  );
}

/** What to say of a row that is too short. Only the file's last row can have been cut, and not after a delimiter. */
export function explainShortRow({ endsEmpty }: Row, isLast: boolean): string {
  return isLast && !endsEmpty ? "The file may be cut short." : "Correct or remove that row.";
}

/** Refuses rows with fewer cells than are needed, or with more than the header has `names`. */
export function requireWidths(rows: readonly Row[], least: number, names: readonly string[]): void {
  const row = rows.find(({ cells }) => cells.length < least || cells.length > names.length);
  if (!row) return;
  const { line, cells } = row;
  throw new InputError(
    cells.length < least
      ? `Line ${line} has no value of ${printable(names[cells.length])}. ${
        explainShortRow(row, row === rows.at(-1))
      }`
      : `Line ${line} has ${cells.length} values, but the header names ${names.length}. Remove the others.`,
  );
}

/** The decimal mark that the cells prove. 1,234 proves nothing, since its comma may group thousands. */
export function detectDecimalMark(rows: readonly Row[], delimiter: string, notify: Notify): Mark {
  const votes = { ".": 0, ",": 0 };
  let doubtful: { line: number; cell: string } | undefined;
  for (const { line, cells } of rows) {
    for (const cell of cells) {
      const point = parseCell(cell, "."), comma = parseCell(cell, ",");
      if (Number.isNaN(point) !== Number.isNaN(comma)) votes[Number.isNaN(comma) ? "." : ","]++;
      else if (point !== comma && !Number.isNaN(point) && (delimiter === ";" || cell.includes(","))) {
        doubtful ??= { line, cell };
      }
    }
    if (votes["."] + votes[","] > 5000) break;
  }
  if (votes[","] > votes["."]) {
    notify("Read the numbers with decimal commas.");
    return ",";
  }
  if (votes["."] || !doubtful) return ".";
  throw new InputError(
    `On line ${doubtful.line}, "${
      printable(doubtful.cell)
    }" could be a fraction or have its thousands grouped. ` +
      "Give --decimal point or --decimal comma.",
  );
}

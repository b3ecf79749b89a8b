import { requireAwaited, requireKnownKeys } from "../support/checks.ts";
import { InputError } from "../support/errors.ts";
import { type Displayable, displayable } from "./displayable.ts";
import { escapeMarkup, formatNumber, oneLine } from "./format.ts";

/** One row of a table, from column heading to value. */
export type TableRow = Readonly<Record<string, string | number | boolean | null | undefined>>;

function formatCell(value: TableRow[string]): string {
  if (typeof value === "number") return formatNumber(value);
  return typeof value === "boolean" ? (value ? "yes" : "no") : oneLine(String(value ?? "–"));
}

function plainText(lines: string[][], numeric: boolean[]): string {
  const widths = numeric.map((_, column) =>
    lines.reduce((most, line) => Math.max(most, line[column].length), 0)
  );
  const align = (text: string, column: number): string =>
    numeric[column] ? text.padStart(widths[column]) : text.padEnd(widths[column]);
  return lines.toSpliced(1, 0, widths.map((width) => "─".repeat(width)))
    .map((line) => line.map(align).join("  ").trimEnd()).join("\n");
}

function html([headings, ...body]: string[][], numeric: boolean[], title?: string): string {
  const row = (tag: string, line: string[]): string => {
    const cells = line.map((text, column) =>
      `<${tag} style="text-align:${numeric[column] ? "right" : "left"}">${escapeMarkup(text)}</${tag}>`
    );
    return `<tr>${cells.join("")}</tr>`;
  };
  const caption = title ? `<p><strong>${escapeMarkup(title)}</strong></p>` : "";
  // The classes keep MathJax 2 and 3 away from dollar signs.
  return `<div class="tex2jax_ignore mathjax_ignore">${caption}<table>\n<thead>${
    row("th", headings)
  }</thead>\n` +
    `<tbody>\n${body.map((line) => row("td", line)).join("\n")}\n</tbody></table></div>`;
}

/**
 * A table: HTML in a notebook, aligned text in a terminal. The keys of the rows are its headings. Numbers are
 * rounded to three significant digits; pass text for any other format.
 *
 * @example
 * ```ts
 * import { table } from "@lpsda/lpsda/plot";
 *
 * console.log(table([{ solver: "a", error: 3.21e-7 }, { solver: "b", error: 0.0123 }], { title: "Errors" }));
 * ```
 */
export function table(rows: readonly TableRow[], options: { title?: string } = {}): Displayable {
  requireKnownKeys("table", options, ["title"]);
  requireAwaited(rows);
  if (!Array.isArray(rows) || rows.some((row) => typeof row !== "object" || row === null)) {
    throw new InputError('table takes an array of objects, one a row, such as [{ name: "a", error: 0.1 }].');
  }
  const title = options.title && oneLine(options.title);
  const headings = [...new Set(rows.flatMap((row) => Object.keys(row)))];
  const lines = [
    headings.map(oneLine),
    ...rows.map((row) => headings.map((heading) => formatCell(row[heading]))),
  ];
  const numeric = headings.map((_, column) =>
    lines.slice(1).every((line) => /^([-+]?(\.?\d[-+\d.e±×%\s]*(ms|s|min|h)?|∞)|NaN|–)$/.test(line[column]))
  );
  const text = [title, rows.length ? plainText(lines, numeric) : "(no rows)"].filter(Boolean).join("\n");
  return displayable(
    {},
    text,
    (): Record<string, string> => rows.length ? { "text/html": html(lines, numeric, title) } : {},
  );
}

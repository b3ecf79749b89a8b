// Generated parts of Markdown pages.
import { formatNumber } from "../lib/display/format.ts";
import type { TableRow } from "../lib/display/table.ts";

/** A table whose headings are the rows' keys. */
export function markdownTable(rows: readonly TableRow[]): string {
  if (rows.length === 0) return "None.";
  const headings = [...new Set(rows.flatMap(Object.keys))];
  const text = (value: TableRow[string]): string =>
    typeof value === "number" ? formatNumber(value) : `${value ?? "–"}`;
  return [
    headings,
    headings.map(() => "---"),
    ...rows.map((row) => headings.map((heading) => text(row[heading]))),
  ]
    .map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}

/** Replaces what stands between each pair of markers, <!-- FAMILY:NAME --> and <!-- /FAMILY:NAME -->. */
export function fillSections(page: string, sections: Record<string, string>, family = "results"): string {
  const markers = new RegExp(`<!-- ${family}:([\\w-]+) -->(?:([^]*?)<!-- /${family}:\\1 -->)?`, "g");
  return page.replace(markers, (_, name, old) => {
    if (!Object.hasOwn(sections, name)) {
      throw new Error(`There is no section ${name}. The sections are ${Object.keys(sections).join(", ")}.`);
    }
    const start = `<!-- ${family}:${name} -->`;
    const end = `<!-- /${family}:${name} -->`;
    if (old === undefined) throw new Error(`The section ${name} lacks its end, ${end}.`);
    if (sections[name] === "") return `${start}\n${end}`;
    // deno fmt would pad the tables, and the page would then never match the records.
    return [
      `${start}\n<!-- deno-fmt-ignore-start -->`,
      sections[name],
      `<!-- deno-fmt-ignore-end -->\n${end}`,
    ].join("\n\n");
  });
}

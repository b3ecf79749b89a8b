/** Whole numbers in full, others to three significant digits. */
export function formatNumber(value: number): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? "NaN" : value > 0 ? "∞" : "-∞";
  const size = Math.abs(value);
  if (size < 1e9 && (Number.isInteger(value) || size >= 999.5)) return String(Math.round(value));
  return size < 1e-3 || size >= 1e9 ? value.toExponential(2).replace("e+", "e") : value.toPrecision(3);
}

/** A time span in its two largest units. */
export function formatDuration(seconds: number): string {
  if (seconds < 9.95) return `${seconds.toFixed(1)} s`;
  const whole = Math.round(seconds);
  if (whole < 60) return `${whole} s`;
  if (whole < 3600) return `${Math.floor(whole / 60)} min ${whole % 60} s`;
  const hours = Math.floor(whole / 3600);
  if (hours < 48) return `${hours} h ${Math.floor(whole / 60) % 60} min`;
  return `${Math.floor(hours / 24)} d ${hours % 24} h`;
}

/** Text with its control characters, which a terminal would obey and XML forbids, made spaces. */
export function oneLine(text: string): string {
  return text.replace(/[\p{Cc}\ufffe\uffff]/gu, " ").toWellFormed();
}

/** Text that stays text in HTML and SVG, in an element or in a quoted attribute. */
export function escapeMarkup(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** Rows as lines of text, with each column as wide as its widest cell. */
export function alignColumns(rows: readonly (readonly string[])[], indent = "  "): string {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  return rows.map((row) => indent + row.map((cell, column) => cell.padEnd(widths[column])).join("  "))
    .map((line) => line.trimEnd()).join("\n");
}

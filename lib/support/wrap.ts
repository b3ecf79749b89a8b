/** Text with its long lines broken between words. Jupyter would break plain text inside them. */
export function wrapLines(text: string, width = 100): string {
  const line = new RegExp(`(.{1,${width}})(?: |$)`, "g");
  return text.replace(/.+/g, (long) => long.replace(line, "$1\n").trimEnd());
}

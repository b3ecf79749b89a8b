import { InputError } from "../support/errors.ts";
import { type Displayable, displayable } from "./displayable.ts";
import { formatNumber, oneLine } from "./format.ts";

function asText(value: string | number): string {
  return typeof value === "number" ? formatNumber(value) : oneLine(String(value));
}

/** Text that stays text in Markdown. */
export function escapeMarkdown(text: string): string {
  // Jupyter looks for dollar signs after Markdown is rendered; only an element of its own keeps one from pairing.
  return text.replace(/[\\`*_[\]<>&#|~]/g, (character) => `&#${character.charCodeAt(0)};`)
    .replaceAll("$", "<span>&#36;</span>");
}

/**
 * Markdown that quotes computed values. Numbers are rounded to three significant digits, and interpolated
 * text stays text. Backslashes need no doubling, so `$\nu$` is maths.
 *
 * @example
 * ```ts
 * import { prose } from "@lpsda/lpsda/plot";
 *
 * console.log(prose`The error fell **${0.18 / 0.056} times**.`); // The error fell 3.21 times.
 * ```
 */
export function prose(template: TemplateStringsArray, ...values: (string | number)[]): Displayable {
  if (!Array.isArray(template?.raw)) {
    throw new InputError(
      "prose is a template tag: write prose`The error is ${error}.`, without parentheses.",
    );
  }
  // Indentation follows the code, and would make a code block.
  const parts = template.raw.map((part) => part.replaceAll("\\`", "`").replace(/\n[ \t]+/g, "\n"));
  const texts = values.map(asText);
  const markdown = String.raw({ raw: parts }, ...texts.map(escapeMarkdown)).trim();
  const plain = String.raw({ raw: parts.map((part) => part.replaceAll("**", "")) }, ...texts).trim();
  return displayable({}, plain, () => ({ "text/markdown": markdown }));
}

import { InputError } from "../support/errors.ts";

/** An error that shows the text around `position`, with a mark under that place. */
export function errorAt(text: string, position: number, reason: string): InputError {
  const from = Math.max(0, position - 50), to = position + 30;
  // Control characters would move the mark, or act on the terminal.
  const clean = (part: string): string => part.replace(/[\p{Cc}\p{Cf}\s]/gu, " ").toWellFormed();
  const before = (from > 0 ? "…" : "") + clean(text.slice(from, position));
  const after = clean(text.slice(position, to)) + (to < text.length ? "…" : "");
  const column = [...text.slice(0, position)].length + 1;
  const mark = `${" ".repeat([...before].length)}^`;
  return new InputError(
    `Cannot read the equation at column ${column}: ${reason}\n  ${before}${after}\n  ${mark}`,
  );
}

const GREEK_NAMES =
  ("alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho " +
    "varsigma sigma tau upsilon phi chi psi omega").split(" ");

/** Whether a word spells a Greek letter. */
export function isGreekName(word: string): boolean {
  return GREEK_NAMES.includes(word);
}

/** One spelling for each parameter: ν, \nu and nu are the same, and so are c_1, c_{1}, c₁ and c1. */
export function canonicalName(name: string): string {
  return name.normalize("NFKC").replace(/[\\_{}]/g, "").replace(/^var(?=epsilon|phi|theta)/, "")
    .replace(/[α-ω]/g, (letter) => GREEK_NAMES[letter.charCodeAt(0) - "α".charCodeAt(0)]);
}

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

/** A stretch of the typed text. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

const GREEK_NAMES =
  ("alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho " +
    "varsigma sigma tau upsilon phi chi psi omega").split(" ");
const CAPITALS = "ΓΘΛΞΠΣΦΨΩ";

function spellGreek(letter: string): string {
  const name = GREEK_NAMES[letter.toLowerCase().charCodeAt(0) - "α".charCodeAt(0)];
  return CAPITALS.includes(letter) ? name[0].toUpperCase() + name.slice(1) : name;
}

const SPELLED = new Set([...GREEK_NAMES, ...[...CAPITALS].map(spellGreek)]);

/** Whether a word spells a Greek letter. */
export function isGreekName(word: string): boolean {
  return SPELLED.has(word);
}

/** One spelling for each name: ν, \nu and nu are the same, and so are c_1, c_{1}, c₁ and c1. */
export function canonicalName(name: string): string {
  return name.normalize("NFKC").replace(/[\\_{}]/g, "").replace(/^var(?=epsilon|phi|theta|rho)/, "")
    .replace(/[α-ωΓΘΛΞΠΣΦΨΩ]/g, spellGreek);
}

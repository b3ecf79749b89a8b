import { canonicalName, errorAt, isGreekName } from "./source.ts";

/**
 * One piece of typed text. The `value` of a "subscript" (_xx) or of a "partial" (∂_x) is the letters of its
 * derivatives; that of a "superscript" (²) is its digits.
 */
export interface Token {
  readonly kind: "number" | "name" | "u" | "subscript" | "superscript" | "partial" | "symbol" | "end";
  readonly value: string;
  readonly position: number;
}

/** A parameter's name as typed. */
export const NAME = /\\?[^\P{L}\p{Lm}]+(?:[\d₀-₉]+|_\d+(?![\dxt])|_\{\d+\})?/u;

const sticky = (pattern: RegExp): RegExp => new RegExp(pattern.source, "uy");
const BLANK = sticky(/[\s$&\u200b\u2060\ufeff]+|\\[,;! ]|\\(?:left|right|quad|big|Big)(?![a-z])/);
const NUMBER = sticky(/(?:\d+\.?\d*|\.\d+)(?:[eE][-+−]?\d+)?/);
const SUBSCRIPT = sticky(/_(?:\{\s*((?:\d?[xt]\s*)+)\}|(\d?[xt]+))|([ₓₜ]+)/);
const SUPERSCRIPT = sticky(/⁻?[⁰¹²³⁴-⁹]+/);
const LEIBNIZ = sticky(/[∂d](?:\^?(\d)|([²³⁴-⁹]))?u ?\/ ?[∂d]([xt])(?:\^?(\d)|([²³⁴-⁹]))?/);
const PARTIAL = sticky(/(?:∂|\\partial) ?_?(?:\{([xt]+)\}|([xtₓₜ]+))/);
const COMMAND = sticky(/\*\*|==|\\(?:cdot|times|[dt]?frac)/);
const WORD = sticky(NAME);
const FUNCTIONS = /^(?:(?:a|arc)?(?:sin|cos|tan|sec|cot)h?|exp|log|ln|sqrt|abs|sign|sgn|min|max|erf)u?$/;

const SPELLINGS: Readonly<Record<string, string>> = {
  "-": "−–—‐‑‒﹣－",
  "*": "·⋅×∗∙•",
  "/": "÷∕⁄",
  "+": "＋",
  "=": "＝",
};
const COMMANDS: Readonly<Record<string, string>> = { "**": "^", "==": "=", "\\cdot": "*", "\\times": "*" };

function whyUnknown(word: string): string {
  if (FUNCTIONS.test(word)) {
    return `the function ${word} is out of scope. The equation must be polynomial in u and its x-derivatives.`;
  }
  if (/^u+(?:x+|t)$/.test(word)) {
    return `${word} is ambiguous. Write a derivative as ${word.replace(/u+/, "$&_")}.`;
  }
  if (/^u*[xt][xtu]*\d*$/.test(word)) {
    return `an explicit ${word.match(/[xt]/)} is out of scope. Coefficients must be constants.`;
  }
  const name = word.slice(0, 30);
  return `${name} has no value. The unknown is called u; give a parameter its value as in "...; ${name} = 0.1".`;
}

/** Splits a run of letters such as "nuu" into parameters and u, longest first. */
function splitWord(word: string, names: ReadonlySet<string>): string[] | undefined {
  // Otherwise an undefined "mu" could be read as m times u.
  if (!names.has(word) && (isGreekName(word) || FUNCTIONS.test(word))) return undefined;
  if (word.length > 64) return undefined;
  const splits: (string[] | undefined)[] = [];
  splits[word.length] = [];
  for (let from = word.length - 1; from >= 0; from--) {
    for (let to = word.length; to > from && !splits[from]; to--) {
      const part = word.slice(from, to), rest = splits[to];
      if (rest && (part === "u" || names.has(part))) splits[from] = [part, ...rest];
    }
  }
  return splits[0];
}

/** The tokens of `text` from `start` to `end`, given the canonical names of its parameters. */
export function tokenize(text: string, start: number, end: number, names: ReadonlySet<string>): Token[] {
  const tokens: Token[] = [], visible = text.slice(0, end);
  // "ux" is a derivative only where no derivative is written with a subscript.
  const bareDerivatives = !/_\{?[xt]/.test(text);
  let next = start, position = start;
  const take = (pattern: RegExp): RegExpExecArray | null => {
    pattern.lastIndex = next;
    const match = pattern.exec(visible);
    if (match) next = pattern.lastIndex;
    return match;
  };
  const push = (kind: Token["kind"], value: string): number => tokens.push({ kind, value, position });
  const plain = (part: string): string => part.normalize("NFKC").replace("−", "-");

  for (let match; (position = next) < end;) {
    if (take(BLANK)) continue;
    if ((match = take(NUMBER))) push("number", plain(match[0]));
    else if ((match = take(SUBSCRIPT))) {
      const letters = plain(match[1] ?? match[2] ?? match[3]).replace(/\s/g, "");
      push("subscript", letters.replace(/(\d)([xt])/g, (_, count, letter) => letter.repeat(+count)));
    } else if ((match = take(SUPERSCRIPT))) push("superscript", plain(match[0]));
    else if ((match = take(LEIBNIZ))) {
      const above = plain(match[1] ?? match[2] ?? "1"), below = plain(match[4] ?? match[5] ?? "1");
      if (above !== below) throw errorAt(text, position, "the orders above and below the bar differ.");
      push("u", "u");
      push("subscript", match[3].repeat(+above));
    } else if ((match = take(PARTIAL))) push("partial", plain(match[1] ?? match[2]));
    else if ((match = take(COMMAND))) push("symbol", COMMANDS[match[0]] ?? "\\frac");
    else if ((match = take(WORD))) {
      const word = canonicalName(match[0]);
      const bare = bareDerivatives && !names.has(word) ? word.match(/^(.*u)(x+|t+)$/) : null;
      const parts = splitWord(bare?.[1] ?? word, names);
      if (!parts) throw errorAt(text, position, whyUnknown(word));
      for (const part of parts) push(part === "u" ? "u" : "name", part);
      if (bare) push("subscript", bare[2]);
    } else {
      const typed = String.fromCodePoint(text.codePointAt(next)!);
      const symbol = Object.keys(SPELLINGS).find((key) => SPELLINGS[key].includes(typed)) ?? typed;
      next += typed.length;
      if ("½⅓⅔¼¾⅙".includes(typed)) push("number", plain(typed).replace("⁄", "/"));
      else if ("+-*/^=()[]{}".includes(symbol)) push("symbol", symbol);
      else throw errorAt(text, position, whyUnexpected(typed));
    }
  }
  push("end", "");
  return tokens;
}

function whyUnexpected(character: string): string {
  if ("_∂∇'′".includes(character)) {
    return "expected a derivative in x or t, such as u_x or u_{xx}. There is one space dimension, x.";
  }
  if (character === "|") return "an absolute value is out of scope. The equation must be polynomial.";
  const shown = /[\p{C}\p{M}]/u.test(character)
    ? `U+${character.codePointAt(0)!.toString(16).toUpperCase().padStart(4, "0")}`
    : `"${character}"`;
  return `the character ${shown} has no meaning here.`;
}

// The ways in which people write each piece of an equation.

const LETTER = String.raw`[^\P{L}\p{Lm}]`;
/** The label of D_u or c_{s}. One that starts like a derivative is none. */
export const LABEL = String.raw`_(?![xyzt])\\?${LETTER}+\d*|_\{(?![xyzt])\\?${LETTER}+\d*\}`;

/** A name as typed. `variable` matches a letter that can be differentiated by. */
export function namePattern(variable = "[xyzt]"): string {
  return String.raw`\\?${LETTER}+(?:[\d₀-₉]+|_\d+(?!\d|${variable})|_\{\d+\}|${LABEL})?`;
}

function sticky(pattern: RegExp | string): RegExp {
  return new RegExp(pattern, "uy");
}

/** The patterns that depend on which names have values: with y = 2, u_xy is u_x times y. */
export function patternsGiven(names: Iterable<string>): Record<"word" | "subscript" | "partial", RegExp> {
  const rivals = [...names].filter((name) => /^[yz][\p{L}\d]*$/u.test(name));
  const variable = rivals.length > 0 ? `(?:(?!${rivals.join("|")})[xyzt])` : "[xyzt]";
  return {
    word: sticky(namePattern(variable)),
    subscript: sticky(
      String.raw`_(?:\{\s*((?:\d?[xyzt]\s*)+)\}|([yz][xyzt]*|\d?${variable}+))|([ₓᵧₜ]+)`,
    ),
    partial: sticky(
      String.raw`(?:∂|\\partial) ?_?(?:\{([xyzt]+)\}|([yz][xyzt]*|(?:${variable}|[ₓᵧₜ])+))`,
    ),
  };
}

export const BLANK = sticky(
  /[\s$&\u200b\u2060\ufeff]+|\\[,;:! [\]]|\\(?:left|right|q?quad|[bB]igg?[lr]?|rm|mathrm|operatorname)(?![a-z])|\\(?:begin|end)\{[a-z*]+\}/,
);
/** An upright word, such as \mathrm{i} or \operatorname{Re}. */
export const UPRIGHT = sticky(/\\(?:mathrm|operatorname|text)\{(\p{L}+)\}/u);
export const NUMBER = sticky(/(?:\d+\.?\d*|\.\d+)(?:[eE][-+−]?\d+)?/);
export const SUPERSCRIPT = sticky(/⁻?[⁰¹²³⁴-⁹]+/);
export const COMMAND = sticky(
  /\*\*|==|\\(?:cdot|o?times|[dt]?frac|nabla|[lr]?vert|\|)|\^(?:\{(?:\*|\\ast)\}|\*|\\ast)/,
);
/** The arguments in u(x, t). */
export const ARGUMENTS = String.raw`\( *[xyzt](?: *, *[xyzt])* *\)`;

const D = String.raw`(?:∂|\\partial|\\mathrm\{d\}|d)`;
const ORDER = String.raw`(?:\^?\d|\^\{\d\}|[²³⁴-⁹])`;
const BELOW = String.raw`((?:\s*${D}\s*[xyzt]${ORDER}?)+)`;
const BRACKET = String.raw`\((?:[^()]|\([^()]*\))*\)`;
/** Leibniz's notation. The groups are the order, what is differentiated, and the denominator. */
export const LEIBNIZ: readonly RegExp[] = [
  String.raw`${D}(${ORDER})? ?(${namePattern()}|${BRACKET}|) ?/ ?${BELOW}`,
  String.raw`\\[dt]?frac\s*\{\s*${D}(${ORDER})?((?:[^{}]|\{[^{}]*\})*)\}\s*\{${BELOW}\s*\}`,
].map((pattern) => new RegExp(pattern, "duy"));
export const DIFFERENTIAL = new RegExp(String.raw`${D}\s*([xyzt])(${ORDER})?`, "gu");

const SYMBOLS: Readonly<Record<string, readonly string[]>> = {
  "-": [..."−–—‐‑‒﹣－"],
  "*": [..."·⋅∗∙•", "\\cdot"],
  "×": ["\\times"],
  "⊗": ["\\otimes"],
  "/": [..."÷∕⁄"],
  "+": ["＋"],
  "=": ["＝", "=="],
  "^": ["**"],
  "^*": ["^{*}", "^\\ast", "^{\\ast}"],
  "|": ["∣", "‖", "\\|", "\\vert", "\\lvert", "\\rvert"],
  "\\frac": ["\\dfrac", "\\tfrac"],
  "∇": ["\\nabla"],
  "Δ": ["∆", "△"],
};

/** The plain form of a symbol, if it is one. */
export function symbolFor(typed: string): string | undefined {
  if (Object.hasOwn(SYMBOLS, typed) || [..."()[]{},"].includes(typed)) return typed;
  return Object.keys(SYMBOLS).find((symbol) => SYMBOLS[symbol].includes(typed));
}

/** Words that stand for an operator or a function, unless they are given a value. */
export const KEYWORDS: ReadonlyMap<string, string> = new Map([
  ...["Delta", "lap", "laplace", "laplacian", "Laplacian", "triangle"].map((word) => [word, "Δ"] as const),
  ...["bar", "overline", "conjugate"].map((word) => [word, "conj"] as const),
  ...["sin", "cos", "exp", "sqrt", "conj", "re", "im", "abs", "div"].map((word) => [word, word] as const),
  ...["tan", "atan", "sinh", "cosh", "tanh", "sech", "log"].map((word) => [word, word] as const),
  ["ln", "log"],
  ["arctan", "atan"],
  ["grad", "∇"],
  ["nabla", "∇"],
]);

/** Words that are functions where a bracket follows, and else names: Re is mostly the Reynolds number. */
export const CALLED_KEYWORDS: ReadonlyMap<string, string> = new Map([
  ["curl", "curl"],
  ["rot", "curl"],
  ["Re", "re"],
  ["real", "re"],
  ["Im", "im"],
  ["imag", "im"],
]);

/** Words that are functions, or run into their argument, and so are no names. */
export const OTHER_FUNCTIONS =
  /^(?:(?:a|arc)?(?:sin|cos|tan|sec|cot)h?|exp|log|ln|sqrt|abs|sign|sgn|min|max|erf)u?$/;

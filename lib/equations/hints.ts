// Why a name has no value. A hint that is followed must give the equation that was meant.
import { isGreekName } from "./source.ts";
import { isSymbol, type Token } from "./tokens.ts";
import { isLabelled, isLetter, splitWord } from "./words.ts";

export const VORTICITY_FORM = '"w_t + psi_y*w_x - psi_x*w_y = nu*Δw; Δpsi = -w"';

export function whyWriteOut(name: string): string {
  return `${name}(...) is a function, which must be written out: (u^2/2)_x, say, in place of f(u)_x, ` +
    "or cos(x) in place of f(x).";
}

/** Whether the word at a place has a derivative beside it. */
export function isDifferentiated(tokens: readonly Token[], place: number): boolean {
  const before = tokens[place - 1];
  const isPower = before?.kind === "superscript" && isSymbol(tokens[place - 2], "Δ", "∇");
  return tokens[place + 1]?.kind === "subscript" || before?.kind === "partial" ||
    isSymbol(before, "Δ", "∇") ||
    isPower;
}

/** The word as a product that holds an unknown, such as k*u for "ku". */
function asProduct(word: string, unknowns: readonly string[]): string | undefined {
  const unknown = unknowns.find((name) => word.endsWith(name) || word.startsWith(name));
  if (isLetter(word) || unknown === undefined) return undefined;
  const parts = splitWord(
    word,
    (part) => unknowns.includes(part) || isGreekName(part) || /^\p{L}\d*$/u.test(part),
  );
  return parts && parts.length <= 4 && parts.some((part) => unknowns.includes(part))
    ? parts.join("*")
    : undefined;
}

/** Why the word at a place is neither a parameter nor one of the `unknowns`. */
export function whyUndetermined(
  tokens: readonly Token[],
  place: number,
  unknowns: readonly string[],
): string {
  const token = tokens[place];
  const name = token.value.slice(0, 30);
  const example = `as in "...; ${name} = 0.1"`;
  const [base, label] = (token.typed ?? "").replace(/[\\{}]/g, "").split("_");
  if (isLabelled(token) && unknowns.includes(base)) {
    return `there is no derivative in ${label.slice(0, 30)}: the coordinates are t, x and y. ` +
      `If ${name} is a parameter, give it a value.`;
  }
  if (token.typed?.startsWith("\\") && !isLetter(name) && !isLabelled(token)) {
    return `the command \\${name} has no meaning here.`;
  }
  const [, stem, letters] = name.match(/^(.+?)([xyzt]+)$/) ?? [];
  if (stem && splitWord(stem, (part) => unknowns.includes(part))) {
    return `${name} is ambiguous. Write a derivative as ${stem}_${letters}.`;
  }
  const product = isLabelled(token) ? undefined : asProduct(name, unknowns);
  if (isDifferentiated(tokens, place)) {
    if (product) {
      return `${name} has no value. If it is a product, write ${product}, and give each parameter a value.`;
    }
    return `${name} is differentiated, but has no equation. Give it one, ${name}_t = ... or a constraint, after a ";".`;
  }
  if (product) {
    return `${name} has no value. If it is a product, write ${product}; then give each parameter a value after a ";".`;
  }
  if (isSymbol(tokens[place + 1], "(", "[", "{")) {
    return `${name} has no value. If it is a function or an operator, write it out. If it is a factor, ` +
      `give it a value ${example}.`;
  }
  if (name === "z") return "z has no value, and three space dimensions are out of scope.";
  const unit = /^[Ij]$/.test(name) ? " The imaginary unit is i." : "";
  return `${name} has no value.${unit} Give a parameter its value ${example}, and an unknown its own equation.`;
}

// Why a name has no value. A hint that is followed must give the equation that was meant.
import { InputError } from "../support/errors.ts";
import { isGreekName } from "./source.ts";
import { isSymbol, type Token } from "./tokens.ts";
import { isLabelled, isLetter, splitWord } from "./words.ts";

export const NO_CONDITIONS = "Leave out initial and boundary conditions: they come with the data.";

/** The refusal of a name that has neither a value nor an equation. The data may yet hold it. */
export class MissingValue extends InputError {
  constructor(readonly word: string, { message }: InputError) {
    super(message);
  }
}

/** As much of a name as a message shows. */
export function shown(name: string): string {
  return name.slice(0, 30);
}

export function whyWriteOut(name: string): string {
  return `${
    shown(name)
  }(...) is a function, which must be written out: (u^2/2)_x, say, in place of f(u)_x, ` +
    `or cos(x) in place of f(x). A field that the data holds is declared as in "...; given ${
      shown(name)
    }(x)".`;
}

/** Whether the word at a place has a derivative beside it. */
export function isDifferentiated(tokens: readonly Token[], place: number): boolean {
  const before = tokens[place - (tokens[place - 1]?.kind === "superscript" ? 2 : 1)];
  return tokens[place + 1]?.kind === "subscript" || before?.kind === "partial" || isSymbol(before, "Δ", "∇");
}

/** The hint for a word that may be a short product with one of some `names`, such as k*u for "ku". */
function productHint(word: string, names: readonly string[]): string | undefined {
  if (isLetter(word) || !names.some((name) => word.endsWith(name) || word.startsWith(name))) return undefined;
  const parts = splitWord(
    word,
    (part) => names.includes(part) || isGreekName(part) || /^\p{L}\d*$/u.test(part),
  );
  if (!parts || parts.length > 4 || !parts.some((part) => names.includes(part))) return undefined;
  return `If it is a product, write ${parts.join("*")}. Give each parameter a value after a ";".`;
}

/** The hint for a word that looks like a function, a derivative or a power with its marks left out. */
function notationHint(word: string, unknowns: readonly string[]): string | undefined {
  const call = word.match(/^(sin|cos|exp|sqrt|conj|abs|lap|grad|div)(.+)/);
  if (call) return `If it is the function ${call[1]}, put its argument in brackets.`;
  const derivative = word.match(/^[dD]([xyt]+)(.?)$/);
  if (derivative) {
    const form = `${derivative[2] || unknowns[0]}_${derivative[1]}`;
    return `If it is a derivative, write it as ${form}. If it is a parameter, give it a value.`;
  }
  const power = word.match(/^(\D+)([2-9])$/);
  if (!power || !unknowns.includes(power[1])) return undefined;
  return `If it is a power, write ${power[1]}^${power[2]}. If it is a parameter, give it a value.`;
}

function valueHint(name: string): string {
  return `Give a parameter its value as in "...; ${name} = 0.1", or declare with --given that the data holds it`;
}

/** Why the word at a place is neither a parameter nor one of the `unknowns`. */
export function whyUndetermined(
  tokens: readonly Token[],
  place: number,
  unknowns: readonly string[],
): string {
  const token = tokens[place];
  const name = shown(token.value);
  const [base, label] = (token.typed ?? "").replace(/[\\{}]/g, "").split("_");
  if (isLabelled(token) && unknowns.includes(base)) {
    return `there is no derivative in ${shown(label)}: the coordinates are t, x, y and z. ` +
      `If ${base}_${shown(label)} is a parameter, give it a value.`;
  }
  if (token.typed?.startsWith("\\") && !isLetter(name) && !isLabelled(token)) {
    return `the command \\${name} has no meaning here, unless it is given a value as a parameter.`;
  }
  const [, stem, letters] = name.match(/^(.+?)([xyzt]+)$/) ?? [];
  if (stem && splitWord(stem, (part) => unknowns.includes(part))) {
    return `${name} is ambiguous. Write a derivative as ${stem}_${letters}.`;
  }
  const hint = isLabelled(token) ? undefined : notationHint(name, unknowns) ??
    productHint(name, stem && isLetter(stem) ? [...unknowns, ...letters] : unknowns);
  if (hint) return `${name} has no value. ${hint}`;
  if (isDifferentiated(tokens, place)) {
    return `${name} is differentiated, but has no equation. If it is an unknown, give it one after a ";". If the data holds it, declare that with --given.`;
  }
  if (isSymbol(tokens[place + 1], "(", "[", "{")) {
    return `${name} has no value. If it is a function or an operator, write it out. ${valueHint(name)}.`;
  }
  const unit = /^[Ij]$/.test(name) ? " The imaginary unit is i." : "";
  return `${name} has no value.${unit} ${valueHint(name)}. An unknown needs its own equation.`;
}

import { canonicalName, errorAt, type Span } from "./source.ts";
import { ARGUMENTS, namePattern } from "./spelling.ts";
import { isTimeDerivative, type Token, Tokenizer } from "./tokens.ts";
import { hasBareDerivatives } from "./words.ts";

/** Typed text, split into its equations and the values that it gives to names. */
export interface Statements {
  readonly equations: readonly Span[];
  /** By canonical name: parameters, and abbreviations such as mu = u^3 - u. */
  readonly definitions: ReadonlyMap<string, Span>;
}

/** A statement of the form name = value. */
interface Assignment {
  readonly name: string;
  readonly statement: Span;
  readonly value: Span;
}

const DEFINITION = new RegExp(`^[\\s&$]*(${namePattern()})(?:${ARGUMENTS})?[\\s&]*=(?!=)`, "u");
const BOUNDARY = /\\\\|\\[,;]|[;,\n()[\]{}]|\b(?:with|where|and)\b|$/g;

/** Whether a line break ends a statement. Where it does not, a long equation has been wrapped. */
function breaksBetween(before: string, after: string): boolean {
  const line = after.split(/[\n;]/, 1)[0];
  if (DEFINITION.test(line) || DEFINITION.test(before.split("\n").at(-1)!)) return true;
  if (before.includes("=") && line.includes("=")) return true;
  const wrapped = /[-+−*/=(]\s*$/.test(before) || /^\s*[-+−*/=]/.test(line);
  return !wrapped && [before, line].every((part) => /_\{?t/.test(part));
}

/** The stretches of text between separators that are not blank. */
export function splitText(text: string): Span[] {
  const spans: Span[] = [];
  let start = 0;
  let depth = 0;
  for (const { index: end, 0: mark } of text.matchAll(BOUNDARY)) {
    if (/^[()[\]{}]$/.test(mark)) {
      depth += "([{".includes(mark) ? 1 : -1;
      continue;
    }
    if (/^\\[,;]$/.test(mark) || mark === "," && depth > 0) continue;
    const part = text.slice(start, end);
    if (mark === "\n" && /\S/.test(part) && !breaksBetween(part, text.slice(end + 1))) continue;
    if (/[^\s$]/.test(part.replace(/\\(?:begin|end)\{[a-z*]+\}|\\\]/g, ""))) spans.push({ start, end });
    start = end + mark.length;
    depth = 0;
  }
  return spans;
}

function assignmentIn(text: string, statement: Span): Assignment[] {
  const match = text.slice(statement.start, statement.end).match(DEFINITION);
  if (!match) return [];
  const value = { start: statement.start + match[0].length, end: statement.end };
  return [{ name: canonicalName(match[1]), statement, value }];
}

/** The words that a derivative in time stands directly beside. */
export function evolvingWords(tokens: readonly Token[]): string[] {
  const evolves = (place: number): boolean =>
    isTimeDerivative(tokens[place + 1], "subscript") || isTimeDerivative(tokens[place - 1], "partial");
  return tokens.filter(({ kind }, place) => kind === "word" && evolves(place)).map(({ value }) => value);
}

/** Splits "u_t = nu*u_xx; nu = 0.1" into its statements. `given` are the names that have values already. */
export function splitStatements(text: string, given: readonly string[]): Statements {
  const spans = splitText(text);
  const assignments = spans.flatMap((span) => assignmentIn(text, span));
  const assigned = assignments.map(({ name }) => name);
  const tokenizer = new Tokenizer(text, new Set([...given, ...assigned.filter((name) => !/Δ./.test(name))]));
  const evolving = new Set(spans.flatMap((span) => evolvingWords(tokenizer.tokenize(span))));
  const wordsOf = new Map(assignments.map(({ name, value }) => {
    const words = text.slice(value.start, value.end).replace(/[\d.]e[-+]?\d/gi, "").match(
      new RegExp(namePattern(), "gu"),
    );
    return [name, (words ?? []).map(canonicalName)];
  }));

  function isDefinition({ name, value }: Assignment): boolean {
    if (evolving.has(name) || /^(?:u[xt]+|x|t)$/.test(name)) return false;
    if (tokenizer.tokenize(value).some((token) => isTimeDerivative(token))) return false;
    const reached = new Set(wordsOf.get(name));
    for (const word of reached) wordsOf.get(word)?.forEach((next) => reached.add(next));
    if ([...reached].every((word) => given.includes(word) || wordsOf.has(word) && !evolving.has(word))) {
      return true;
    }
    // These are equations: Δpsi = -w, v = u + v_xx, and vt = vxx.
    const isBareRate = hasBareDerivatives(text) && /^i?.[xy]*t+$/.test(name);
    return !/Δ./.test(name) && !reached.has(name) && !isBareRate;
  }

  // What an unknown equals says nothing of the names that are defined by it.
  for (const name of evolving) wordsOf.delete(name);
  const defining = assignments.filter(isDefinition);
  const definitions = new Map<string, Span>();
  for (const { name, statement, value } of defining) {
    if (definitions.has(name)) {
      const first = statement.start + text.slice(statement.start).search(/\S/);
      throw errorAt(text, first, `${name} is given a value twice.`);
    }
    definitions.set(name, value);
  }
  const equations = spans.filter((span) => !defining.some(({ statement }) => statement === span));
  return { equations, definitions };
}

import { canonicalName, errorAt, type Span } from "./source.ts";
import { ARGUMENTS, namePattern } from "./spelling.ts";
import { evolvingWords, isSymbol, isTimeDerivative, Tokenizer } from "./tokens.ts";
import { hasBareDerivatives } from "./words.ts";

/** Typed text, split into its equations and the values that it gives to names. */
export interface Statements {
  readonly equations: readonly Span[];
  /** By canonical name: parameters, and abbreviations such as mu = u^3 - u. */
  readonly definitions: ReadonlyMap<string, Span>;
}

/** What is known of a text's names before it is split. */
export interface KnownNames {
  /** Those that have values already. */
  readonly valued: readonly string[];
  /** Those that come with the data. */
  readonly given: readonly string[];
  /** Whether E = p/0.4 + rho*u^2/2 beside E_t defines E, and is no equation for p. */
  readonly definesEvolving?: boolean;
}

/** A statement of the form name = value. */
interface Assignment {
  readonly name: string;
  readonly statement: Span;
  readonly value: Span;
}

/** The names that can have no value. */
export const RESERVED = /^(?:u[xt]+|x|t)$/;

const DEFINITION = new RegExp(`^[\\s&$]*(${namePattern()})(?:${ARGUMENTS})?[\\s&]*=(?!=)`, "u");
const BOUNDARY = /\\\\|\\[,;]|[;,\n()[\]{}]|\b(?:with|where|and)\b|$/g;
/** A comma before a closing bracket is inside it. */
const STATEMENT_END = /\n|(?<!\\)(?:;|,(?![^()[\]{}]*[)\]}]))|\b(?:with|where|and)\b/;

/** Whether a line break ends a statement. Where it does not, a long equation has been wrapped. */
function breaksBetween(before: string, after: string): boolean {
  const line = after.split(STATEMENT_END, 1)[0];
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
    // Of several line breaks in a row, the last decides.
    if (mark === "\n" && text[end + 1] === "\n") continue;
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

/** The words in the value of an assignment. */
function wordsIn(text: string, { start, end }: Span): string[] {
  const withoutExponents = text.slice(start, end).replace(/[\d.]e[-+]?\d/gi, "");
  return (withoutExponents.match(new RegExp(namePattern(), "gu")) ?? []).map(canonicalName);
}

/** The assignments that give a name a value. The others are equations. */
function definitionsAmong(
  text: string,
  spans: readonly Span[],
  { valued, given, definesEvolving }: KnownNames,
): Assignment[] {
  const assignments = spans.flatMap((span) => assignmentIn(text, span));
  const mayBeLaplacian = (name: string): boolean => /Δ./.test(name);
  const assigned = assignments.map(({ name }) => name).filter((name) => !mayBeLaplacian(name));
  const tokenizer = new Tokenizer(text, new Set([...valued, ...given, ...assigned]));
  const tokens = spans.flatMap((span) => tokenizer.tokenize(span));
  const evolving = new Set(evolvingWords(tokens));
  const candidates = assignments.filter(({ name, value }) =>
    !RESERVED.test(name) &&
    !tokenizer.tokenize(value).some((token) => isTimeDerivative(token))
  );
  const wordsByName = new Map(candidates.map(({ name, value }) => [name, wordsIn(text, value)]));
  const bare = hasBareDerivatives(text);
  return candidates.filter(({ name, value }) => {
    const reached = new Set(wordsByName.get(name));
    for (const word of reached) {
      if (!evolving.has(word)) wordsByName.get(word)?.forEach((next) => reached.add(next));
    }
    const hasValue = (word: string): boolean =>
      valued.includes(word) || wordsByName.has(word) && !evolving.has(word);
    // Where nothing else is left to be the equation, Δu = 1 is it.
    const isSteady = mayBeLaplacian(name) && candidates.length === spans.length && evolving.size === 0;
    if ([...reached].every(hasValue) && !isSteady) return true;
    const isAlgebraic = tokenizer.tokenize(value)
      .every((token) => token.kind !== "subscript" && token.kind !== "partial" && !isSymbol(token, "Δ", "∇"));
    if (definesEvolving && evolving.has(name) && isAlgebraic && !reached.has(name)) return true;
    // These are equations: w = Δpsi beside w_t, Δpsi = -w, v = u + v_xx, and vt = vxx.
    const isBareRate = bare && /^i?.[xy]*t+$/.test(name);
    return !(evolving.has(name) || mayBeLaplacian(name) || reached.has(name) || isBareRate);
  });
}

/** Splits "u_t = nu*u_xx; nu = 0.1" into its statements. */
export function splitStatements(
  text: string,
  known: KnownNames,
): Statements {
  const spans = splitText(text);
  const defining = definitionsAmong(text, spans, known);
  const definitions = new Map<string, Span>();
  for (const { name, statement, value } of defining) {
    if (definitions.has(name)) {
      const first = statement.start + text.slice(statement.start).search(/\S/);
      throw errorAt(text, first, `${name} is given a value twice.`);
    }
    const second = text.slice(value.start, value.end).indexOf("=");
    if (second >= 0) {
      throw errorAt(text, value.start + second, 'there is a second "=". Set statements apart with ";".');
    }
    definitions.set(name, value);
  }
  const equations = spans.filter((span) => !defining.some(({ statement }) => statement === span));
  const stray = equations.find(({ start }) => /^\d,\d$/.test(text.slice(start - 2, start + 1)));
  if (stray && stray !== equations[0]) {
    throw errorAt(text, stray.start, "a comma sets statements apart, and decimals take a point.");
  }
  return { equations, definitions };
}

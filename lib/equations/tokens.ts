import { canonicalName, errorAt, type Span } from "./source.ts";
import * as spelling from "./spelling.ts";

/**
 * One piece of typed text. The `value` of a "subscript" (_xx) or of a "partial" (∂_x) is the letters of its
 * derivatives; that of a "superscript" (²) is its digits. A "word" may yet be several names.
 */
export interface Token {
  readonly kind: "number" | "word" | "function" | "subscript" | "superscript" | "partial" | "symbol" | "end";
  readonly value: string;
  readonly position: number;
  /** A word as it was typed. */
  readonly typed?: string;
}

export function isSymbol(token: Token | undefined, ...symbols: string[]): boolean {
  return token?.kind === "symbol" && symbols.includes(token.value);
}

export function isTimeDerivative(token: Token | undefined, kind?: "subscript" | "partial"): boolean {
  const kinds = kind ? [kind] : ["subscript", "partial"];
  return token !== undefined && kinds.includes(token.kind) && token.value.includes("t");
}

/** Whether a derivative in time stands directly beside the token at a place. */
export function evolvesAt(tokens: readonly Token[], place: number): boolean {
  return isTimeDerivative(tokens[place + 1], "subscript") || isTimeDerivative(tokens[place - 1], "partial");
}

/** The words that a derivative in time stands directly beside. */
export function evolvingWords(tokens: readonly Token[]): string[] {
  return tokens.filter(({ kind }, place) => kind === "word" && evolvesAt(tokens, place)).map(({ value }) =>
    value
  );
}

function plain(typed: string): string {
  return typed.replaceAll("ᵧ", "y").normalize("NFKC").replace("−", "-");
}

/** The number in an order such as ^{2} or ³. */
function countIn(order = "1"): number {
  return Number(plain(order).replace(/\D/g, ""));
}

function whyUnexpected(character: string): string {
  if ("_∂'′".includes(character)) return "expected a derivative in x, y, z or t, such as u_x or u_{xy}.";
  const code = character.codePointAt(0)!.toString(16).toUpperCase().padStart(4, "0");
  const shown = /[\p{C}\p{M}]/u.test(character) ? `U+${code}` : `"${character}"`;
  return `the character ${shown} has no meaning here.`;
}

/** Cuts typed text into tokens, given the canonical names that have values. */
export class Tokenizer {
  readonly #patterns: ReturnType<typeof spelling.patternsGiven>;
  #tokens: Token[] = [];
  #visible = "";
  #position = 0;
  #next = 0;

  constructor(private readonly text: string, private readonly names: ReadonlySet<string>) {
    this.#patterns = spelling.patternsGiven(names);
  }

  tokenize(span: Span): Token[] {
    this.#tokens = [];
    this.#scan(span);
    this.#push("end", "");
    return this.#tokens;
  }

  #scan({ start, end }: Span): void {
    const outer = this.#visible;
    this.#visible = this.text.slice(0, end);
    for (this.#next = start; (this.#position = this.#next) < end;) this.#step();
    this.#visible = outer;
  }

  #fail(reason: string): never {
    throw errorAt(this.text, this.#position, reason);
  }

  #take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.#next;
    const match = pattern.exec(this.#visible);
    if (match) this.#next = pattern.lastIndex;
    return match;
  }

  #push(kind: Token["kind"], value: string, typed?: string): void {
    this.#tokens.push({ kind, value, position: this.#position, typed });
  }

  #pushDerivative(kind: "subscript" | "partial", typed: string): void {
    const letters = plain(typed).replace(/\s/g, "");
    this.#push(kind, letters.replace(/(\d)([xyzt])/g, (_, count, letter) => letter.repeat(+count)));
  }

  #step(): void {
    let match: RegExpExecArray | null;
    if (this.#leibniz()) return;
    if ((match = this.#take(spelling.UPRIGHT))) this.#word(match[1]);
    else if (this.#take(spelling.BLANK)) return;
    else if ((match = this.#take(spelling.NUMBER))) this.#push("number", plain(match[0]));
    else if ((match = this.#take(this.#patterns.subscript))) {
      this.#pushDerivative("subscript", match[1] ?? match[2] ?? match[3]);
    } else if ((match = this.#take(spelling.SUPERSCRIPT))) this.#push("superscript", plain(match[0]));
    else if ((match = this.#take(this.#patterns.partial))) {
      this.#pushDerivative("partial", match[1] ?? match[2]);
    } else if ((match = this.#take(spelling.COMMAND))) this.#push("symbol", spelling.symbolFor(match[0])!);
    else if ((match = this.#take(this.#patterns.word))) this.#word(match[0]);
    else this.#character();
  }

  /** Reads ∂²u/∂x∂y or \frac{d}{dx}, if it comes next. */
  #leibniz(): boolean {
    const position = this.#position;
    const match = this.#take(spelling.LEIBNIZ[0]) ?? this.#take(spelling.LEIBNIZ[1]);
    if (!match) return false;
    const [whole, order, operand, below] = match;
    // With values for d and dx, d/dx is their quotient; and ∂xdu/dx is two derivatives.
    const isOther = this.names.has(below.match(/\p{L}+/u)?.[0] ?? "") ||
      whole[0] === "∂" && /^\s*d/.test(below);
    if (operand !== "u" && isOther) {
      this.#next = position;
      return false;
    }
    let letters = "";
    let after = this.#next;
    for (const { 0: typed, 1: letter, 2: times, index } of below.matchAll(spelling.DIFFERENTIAL)) {
      letters += letter.repeat(countIn(times));
      if (whole.includes("frac") || letters.length < countIn(order)) continue;
      after = match.indices![3]![0] + index + typed.length;
      break;
    }
    if (letters.length !== countIn(order)) this.#fail("the orders above and below the bar differ.");
    const first = this.#tokens.length;
    const [start, end] = match.indices![2]!;
    this.#scan({ start, end });
    this.#position = position;
    this.#next = after;
    const length = this.#tokens.length - first;
    if (length > 1) {
      this.#tokens.splice(first, 0, { kind: "symbol", value: "(", position });
      this.#push("symbol", ")");
    }
    this.#pushDerivative(length > 0 ? "subscript" : "partial", letters);
    return true;
  }

  #word(typed: string): void {
    const word = canonicalName(typed);
    const laplacian = typed.indexOf("Δ");
    if (laplacian >= 0 && ![...this.names].some((name) => name.includes("Δ") && word.includes(name))) {
      this.#next = this.#position + Math.max(1, laplacian);
      return laplacian === 0 ? this.#push("symbol", "Δ") : this.#word(typed.slice(0, laplacian));
    }
    const rest = this.#visible.slice(this.#next);
    const member = rest.match(/^\.\p{L}{1,30}/u);
    if (member) {
      this.#fail(`${word.slice(0, 30)}${member[0]} has no value. Text is parsed, never run as code.`);
    }
    const called = /^\s*(?:\\left)?[({[]/.test(rest) ? spelling.CALLED_KEYWORDS.get(word) : undefined;
    if (word === "pi" && typed.includes("_")) {
      this.#fail(`${typed} would be read as pi. Choose another name.`);
    }
    const keyword = this.#isSpokenFor(word, typed) ? undefined : spelling.KEYWORDS.get(word) ?? called;
    if (keyword) this.#push(spelling.symbolFor(keyword) ? "symbol" : "function", keyword);
    else this.#push("word", word, typed);
  }

  /** Whether a word is a name, or a product of parameters, even if it spells a keyword. */
  #isSpokenFor(word: string, typed: string): boolean {
    if (this.names.has(word) || typed.includes("_")) return true;
    const isBare = !typed.startsWith("\\") && !spelling.OTHER_FUNCTIONS.test(word);
    return isBare && [...word].every((letter) => this.names.has(letter));
  }

  #character(): void {
    const typed = String.fromCodePoint(this.text.codePointAt(this.#next)!);
    const symbol = spelling.symbolFor(typed);
    this.#next += typed.length;
    if ("½⅓⅔¼¾⅙".includes(typed)) this.#push("number", plain(typed).replace("⁄", "/"));
    else if (typed === "√") this.#push("function", "sqrt");
    else if (symbol) this.#push("symbol", symbol);
    else this.#fail(whyUnexpected(typed));
  }
}

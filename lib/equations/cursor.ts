import type { Arithmetic } from "./arithmetic.ts";
import { isSymbol, type Token } from "./tokens.ts";

export const CLOSERS: Readonly<Record<string, string>> = { "(": ")", "[": "]", "{": "}" };

/** A place in a list of tokens. */
export class Cursor {
  #index = 0;

  constructor(private readonly tokens: readonly Token[], private readonly arithmetic: Arithmetic) {}

  get next(): Token {
    return this.tokens[this.#index];
  }

  /** The token `offset` places after the next one. */
  peek(offset: number): Token | undefined {
    return this.tokens[this.#index + offset];
  }

  take(): Token {
    return this.tokens[this.#index++];
  }

  sees(...symbols: string[]): boolean {
    return isSymbol(this.next, ...symbols);
  }

  accept(...symbols: string[]): boolean {
    const found = this.sees(...symbols);
    if (found) this.#index++;
    return found;
  }

  /** Passes over a list of plain names in brackets, such as (x, t), if `wanted` takes them. */
  acceptNames(wanted: (names: string[]) => boolean): boolean {
    if (!this.sees("(")) return false;
    const names: string[] = [];
    for (let offset = 1; this.peek(offset)?.kind === "word"; offset += 2) {
      names.push(this.peek(offset)!.value);
      if (isSymbol(this.peek(offset + 1), ",")) continue;
      if (!isSymbol(this.peek(offset + 1), ")") || !wanted(names)) return false;
      this.#index += offset + 2;
      return true;
    }
    return false;
  }

  /** Makes a token the place that refusals mark. */
  mark(token: Token): void {
    this.arithmetic.position = token.position;
  }

  fail(token: Token, reason: string): never {
    this.mark(token);
    this.arithmetic.fail(reason);
  }
}

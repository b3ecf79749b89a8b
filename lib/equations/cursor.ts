import { isSymbol, type Token } from "./tokens.ts";
import type { Calculus } from "./values.ts";

export const CLOSERS: Readonly<Record<string, string>> = { "(": ")", "[": "]", "{": "}" };

/** A place in a list of tokens. */
export class Cursor {
  /** The closers of the brackets and bars that are open. */
  readonly open: string[] = [];
  #index = 0;

  constructor(private readonly tokens: readonly Token[], private readonly calculus: Calculus) {}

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

  /** The calculus, with a token as the place that its refusals mark. */
  at(token: Token): Calculus {
    this.calculus.arithmetic.position = token.position;
    return this.calculus;
  }

  fail(token: Token, reason: string): never {
    return this.at(token).arithmetic.fail(reason);
  }
}

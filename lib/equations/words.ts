import { isGreekName } from "./source.ts";
import { LABEL, OTHER_FUNCTIONS } from "./spelling.ts";
import { evolvesAt, type Token } from "./tokens.ts";

const LABELLED = new RegExp(LABEL, "u");
const LONGEST = 64;

/** "ux" is a derivative only where no derivative is written with a subscript. */
export function hasBareDerivatives(text: string): boolean {
  return !/_\{?[xt]/.test(text);
}

/** Whether a word was typed like D_u. */
export function isLabelled({ typed = "" }: Token): boolean {
  return LABELLED.test(typed);
}

/** Whether a word is one letter, in any alphabet or spelled out, with or without a number. */
export function isLetter(word: string): boolean {
  const stem = word.replace(/\d+$/, "");
  return [...stem].length === 1 || isGreekName(stem);
}

/** Splits a run of letters such as "nuu" into the parts that `accepts` takes, longest first. */
export function splitWord(
  word: string,
  accepts: (part: string, last: boolean) => boolean,
): string[] | undefined {
  if (word.length > LONGEST) return undefined;
  const splits: (string[] | undefined)[] = [];
  splits[word.length] = [];
  for (let from = word.length - 1; from >= 0; from--) {
    for (let to = word.length; to > from && !splits[from]; to--) {
      const part = word.slice(from, to);
      const rest = splits[to];
      if (rest && accepts(part, to === word.length)) splits[from] = [part, ...rest];
    }
  }
  return splits[0];
}

/** Turns "uxx" into u and a subscript, for u and for each letter that is written like "vt". */
function withSubscripts(lists: readonly Token[][], valued: ReadonlySet<string>): Token[][] {
  const isFree = ({ kind, value }: Token): boolean => kind === "word" && !valued.has(value);
  const stems = lists.flat().filter(isFree).map(({ value }) => value.match(/^i?([a-su-zA-Z])[xy]*t+$/)?.[1]);
  const pattern = new RegExp(`^(.*[u${stems.join("")}])([xyt]+)$`);
  const isProduct = (word: string): boolean =>
    splitWord(word, (part) => part === "u" || valued.has(part)) !== undefined && !/u(?:x+|t+)$/.test(word);
  return lists.map((tokens) =>
    tokens.flatMap((token): Token[] => {
      const match = isFree(token) && !isProduct(token.value) && token.value.match(pattern);
      if (!match) return [token];
      return [{ ...token, value: match[1] }, {
        kind: "subscript",
        value: match[2],
        position: token.position,
      }];
    })
  );
}

/** The names that words are made of. It learns the unknowns' names from the words that it cannot split. */
class Vocabulary {
  readonly #free = new Set<string>(["u"]);

  constructor(private readonly valued: ReadonlySet<string>) {}

  #knows(name: string): boolean {
    return this.valued.has(name) || this.#free.has(name);
  }

  splitIntoNames(token: Token, differentiated: boolean): string[] {
    const word = token.value;
    if (this.#knows(word)) return [word];
    // Otherwise an undefined "mu" could be read as m times u.
    const whole = isLetter(word) && !/^\p{L}\d/u.test(word) || OTHER_FUNCTIONS.test(word) ||
      isLabelled(token);
    const parts = (whole ? undefined : this.#split(word, differentiated)) ?? [word];
    const last = parts.at(-1)!;
    if (!this.#knows(last) && !/^[ixyt]$/.test(last)) this.#free.add(last);
    return parts;
  }

  #split(word: string, differentiated: boolean): string[] | undefined {
    const known = splitWord(word, (part) => this.#knows(part));
    if (known) return known;
    const stem = word.replace(/[xyt]+$/, "");
    if (this.#free.has(stem)) return undefined;
    return splitWord(word, (part, last) => {
      if (!last || !differentiated) return this.#knows(part) || /^[ixy]$/.test(part) || part === "t" && last;
      return this.#knows(part) || isLetter(part) && !/^[\dixyt]/.test(part) && part !== word;
    });
  }
}

/** The same lists of tokens with every word split into single names: "iuu_x" into i, u, u and the subscript. */
export function splitWords(text: string, typed: readonly Token[][], valued: ReadonlySet<string>): Token[][] {
  const lists = hasBareDerivatives(text) ? withSubscripts(typed, valued) : typed;
  const words = lists.flatMap((tokens) =>
    tokens.map((token, place) => ({
      token,
      evolves: evolvesAt(tokens, place),
      differentiated: tokens[place + 1]?.kind === "subscript",
    })).filter(({ token }) => token.kind === "word")
  );
  // The surest names are learned first.
  const rank = ({ token, evolves }: typeof words[number]): number => isLetter(token.value) ? 0 : 2 - +evolves;
  words.sort((a, b) => rank(a) - rank(b) || a.token.value.length - b.token.value.length);
  const vocabulary = new Vocabulary(valued);
  const parts = new Map(
    words.map(({ token, differentiated }) => [token, vocabulary.splitIntoNames(token, differentiated)]),
  );
  return lists.map((tokens) =>
    tokens.flatMap((token) => {
      const names = parts.get(token) ?? [];
      return names.length > 1 ? names.map((value) => ({ ...token, value, typed: value })) : [token];
    })
  );
}

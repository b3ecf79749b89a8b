import { existsSync } from "node:fs";
import { requireChoice, requireInteger } from "../support/checks.ts";
import { InputError } from "../support/errors.ts";
import { requireInput, requireOutput, userPath } from "../support/paths.ts";
import { type Flag, type Flags, spellFlag } from "./verb.ts";

/** A decimal, a multiple of π, or a quotient of two such: 0.1, 1e-3, 2pi, 0.01/pi. */
export function parseNumber(name: string, text: string): number {
  const factors = text.replaceAll("−", "-").split("/").map((part) => {
    const match = /^([+-]?)((?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)?\s*(\*?\s*(?:pi|π))?$/i.exec(part.trim());
    if (!match || !(match[2] || match[3])) return NaN;
    return Number(match[1] + (match[2] ?? "1")) * (match[3] ? Math.PI : 1);
  });
  const value = factors[0] / (factors[1] ?? 1);
  if (factors.length <= 2 && Number.isFinite(value)) return value;
  throw new InputError(`${name} must be a number such as 0.5, 1e-3 or 2pi, but is ${JSON.stringify(text)}.`);
}

/** The numbers that a repeatable flag such as `--parameter nu=0.1` gives to names. */
export function parseAssignments(
  flag: string,
  example: string,
  texts: readonly string[],
): Record<string, number> {
  const numbers = new Map<string, number>();
  for (const assignment of texts.flatMap((text) => text.split(/[,;]/))) {
    const [name, value, ...rest] = assignment.split("=").map((part) => part.trim());
    if (!name || !value || rest.length) {
      throw new InputError(`${flag} must look like ${example}, but is ${JSON.stringify(assignment)}.`);
    }
    if (numbers.has(name)) throw new InputError(`${flag} ${name} is given twice.`);
    numbers.set(name, parseNumber(`${flag} ${name}`, value));
  }
  return Object.fromEntries(numbers);
}

function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < b.length; j++) {
      next.push(Math.min(next[j] + 1, row[j + 1] + 1, row[j] + Number(a[i] !== b[j])));
    }
    row = next;
  }
  return row[b.length];
}

/** " Did you mean ...?" if one of `known` is close to `typed`, else nothing. */
export function suggestion(typed: string, known: readonly string[]): string {
  const [best] = known.map((name) => ({ name, distance: editDistance(typed, name) }))
    .filter(({ name, distance }) => distance <= 2 || (typed.length > 3 && name.startsWith(typed)))
    .sort((a, b) => a.distance - b.distance);
  return best ? ` Did you mean ${best.name}?` : "";
}

/** The texts given for each flag. */
function collect(verb: string, flags: Flags, words: readonly string[]): Map<string, string[]> {
  const keys = Object.keys(flags);
  const named = new Map(keys.filter((key) => !flags[key].positional).map((key) => [spellFlag(key), key]));
  const positionals = keys.filter((key) => flags[key].positional);
  const texts = new Map<string, string[]>();
  let optionsEnded = false;
  /** The flag of several paths that the words before this one belong to. */
  let gathering: string | undefined;
  for (let i = 0; i < words.length; i++) {
    const word = words[i];
    if (word === "--" && !optionsEnded) {
      optionsEnded = true;
    } else if (optionsEnded || !/^-./.test(word)) {
      const key = gathering ?? positionals.shift() ??
        keys.find((key) => flags[key].positional && flags[key].type === "inputs");
      if (key === undefined) {
        throw new InputError(
          `Unexpected argument ${JSON.stringify(word)}. Put quotes round a value with spaces in it, ` +
            `or see lpsda ${verb} --help.`,
        );
      }
      texts.set(key, [...texts.get(key) ?? [], word]);
      gathering = flags[key].type === "inputs" ? key : undefined;
    } else {
      const [name, ...attached] = word.split("=");
      const key = named.get(name);
      if (key === undefined) {
        throw new InputError(
          `${verb} has no option ${name}.${suggestion(name, [...named.keys()])} See lpsda ${verb} --help.`,
        );
      }
      const { type } = flags[key];
      if (type === "switch" && attached.length) throw new InputError(`${name} takes no value.`);
      if (!["list", "inputs", "switch"].includes(type) && texts.has(key)) {
        throw new InputError(`${name} is given twice.`);
      }
      const text = type === "switch" ? "true" : attached.length ? attached.join("=") : words[++i];
      if (!text || (!attached.length && /^--[a-z]/.test(text))) {
        throw new InputError(`${name} needs a value.`);
      }
      texts.set(key, [...texts.get(key) ?? [], text]);
      gathering = type === "inputs" ? key : undefined;
    }
  }
  return texts;
}

/** The paths in a word such as "a.h5,b.h5". It stays whole if it names a file itself, or if none of its parts does. */
function listPaths(word: string): string[] {
  const parts = word.split(",").map(userPath);
  return !word.split(",").includes("") && !existsSync(userPath(word)) && parts.some(existsSync)
    ? parts
    : [userPath(word)];
}

function convert(name: string, flag: Flag, texts: string[]): unknown {
  if (flag.type === "switch") return texts.length > 0;
  if (flag.type === "list") return texts;
  if (flag.type === "inputs") return texts.flatMap(listPaths);
  const text = texts[0] ?? flag.default?.toString();
  if (text === undefined) return undefined;
  if (flag.type === "text") return flag.choices ? requireChoice(name, text, flag.choices) : text;
  if (flag.type === "number") return parseNumber(name, text);
  if (flag.type !== "integer") return userPath(text);
  if (/^[+-]?\d+(e\d+)?$/i.test(text)) return requireInteger(name, Number(text), flag.least ?? 0);
  throw new InputError(`${name} must be a whole number, but is ${JSON.stringify(text)}.`);
}

/** The checked values of a verb's flags. */
export function parseArguments(
  verb: string,
  flags: Flags,
  words: readonly string[],
): Record<string, unknown> {
  const texts = collect(verb, flags, words);
  const entries = Object.entries(flags);
  const missing = entries.filter(([key, flag]) => flag.required && !texts.has(key));
  if (missing.length) {
    const names = missing.map(([key, flag]) => spellFlag(key, flag)).join(", ");
    throw new InputError(`${verb} needs ${names}. See lpsda ${verb} --help.`);
  }
  const values = Object.fromEntries(
    entries.map(([key, flag]) => [key, convert(spellFlag(key, flag), flag, texts.get(key) ?? [])]),
  );
  for (const [key, { type }] of entries) {
    const path = values[key];
    if (type === "inputs") (path as string[]).forEach(requireInput);
    if (typeof path !== "string") continue;
    if (type === "input") requireInput(path);
    if (type === "output") requireOutput(path, values.force === true);
  }
  return values;
}

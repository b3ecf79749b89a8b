import { InputError } from "./errors.ts";

function show(value: unknown): string {
  return typeof value === "string" ? JSON.stringify(value) : String(value);
}

/** Refuses, by name, anything but a whole number from `least` to `most`. */
export function requireInteger(
  name: string,
  value: number,
  least: number,
  most = Number.MAX_SAFE_INTEGER,
): number {
  if (Number.isInteger(value) && value >= least && value <= most) return value;
  const range = most === Number.MAX_SAFE_INTEGER ? `of at least ${least}` : `from ${least} to ${most}`;
  throw new InputError(`${name} must be a whole number ${range}, but is ${show(value)}.`);
}

/** Refuses, by name, anything but a finite number above zero. */
export function requirePositive(name: string, value: number): number {
  if (Number.isFinite(value) && value > 0) return value;
  throw new InputError(`${name} must be a positive number, but is ${show(value)}.`);
}

/** Refuses, by name, anything that is not one of `choices`. */
export function requireChoice<T extends string>(name: string, value: unknown, choices: readonly T[]): T {
  if (choices.includes(value as T)) return value as T;
  throw new InputError(`${name} must be one of ${choices.join(", ")}, but is ${show(value)}.`);
}

/** Refuses an option that is not `known`, so that a misspelt one is never ignored. */
export function requireKnownKeys(what: string, options: object, known: readonly string[]): void {
  const unknown = Object.keys(options).find((key) => !known.includes(key));
  if (unknown === undefined) return;
  throw new InputError(`${what} has no option ${show(unknown)}. Its options are ${known.join(", ")}.`);
}

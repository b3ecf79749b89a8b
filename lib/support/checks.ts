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

/** Refuses a promise where its result belongs. */
export function requireAwaited(value: unknown): void {
  if (!(value instanceof Promise)) return;
  throw new InputError("Got a promise where its result belongs. Put `await` before the call that made it.");
}

/** Refuses anything but an object of options, and a promise among them. */
export function requireOptions(what: string, options: unknown): void {
  requireAwaited(options);
  if (typeof options !== "object" || options === null || Array.isArray(options)) {
    const got = Array.isArray(options) ? "a list" : show(options);
    const hint = /^[a-z]\w+$/.test(what) ? ` help(${what}) lists them.` : "";
    throw new InputError(`${what} takes its options in an object, { name: value }, but got ${got}.${hint}`);
  }
  Object.values(options).forEach(requireAwaited);
}

/** Refuses an option that is not `known`, so that a misspelt one is never ignored. */
export function requireKnownKeys(what: string, options: object, known: readonly string[]): void {
  requireOptions(what, options);
  const unknown = Object.keys(options).find((key) => !known.includes(key));
  if (unknown === undefined) return;
  throw new InputError(`${what} has no option ${show(unknown)}. Its options are ${known.join(", ")}.`);
}

import type { Equation } from "../equations/equation.ts";
import { requireChoice, requireInteger, requireKnownKeys, requirePositive } from "../support/checks.ts";
import { InputError } from "../support/errors.ts";
import type { FormatOptions } from "../formats/format_options.ts";
import type { WallOptions } from "../grids/wall_choice.ts";

/** All of `ReadOptions` but the equation. */
export interface ReadSettings extends FormatOptions, WallOptions {
  /** Whether the last point is the first one again, and so is dropped. */
  endPoint?: "repeated" | "distinct";
  /** The same for y, where that differs. */
  yEndPoint?: "repeated" | "distinct";
  /** Whether the values are u, or the φ of the Cole-Hopf transformation, which is then turned into u. */
  field?: "u" | "phi";
  /** The ν that turns φ into u. */
  viscosity?: number;
  /** How many trajectories to pass over. */
  skip?: number;
  /** How many trajectories to read at most. */
  take?: number;
}

/** Settles what a file leaves open. Messages spell these as the command line does: `startTime` is --start-time. */
export interface ReadOptions extends ReadSettings {
  /** The equation that the data should obey. Its unknowns pick the arrays, and name and order the components. */
  equation?: Equation | string;
}

const KEYS: (keyof ReadOptions)[] = [
  "variable",
  "components",
  "group",
  "xVariable",
  "yVariable",
  "tVariable",
  "axes",
  "length",
  "yLength",
  "dt",
  "origin",
  "yOrigin",
  "startTime",
  "endPoint",
  "yEndPoint",
  "walls",
  "wallPoints",
  "field",
  "viscosity",
  "equation",
  "expected",
  "decimal",
  "labels",
  "skip",
  "take",
  "onNotice",
  "onProgress",
  "signal",
];

/** Refuses anything but a list of different names that a file can hold. */
export function requireNames(what: string, names: readonly string[]): void {
  const isName = (name: unknown): boolean =>
    typeof name === "string" && /^[\p{L}_][\p{L}\p{N}_]*$/u.test(name);
  if (Array.isArray(names) && names.length && names.every(isName) && new Set(names).size === names.length) {
    return;
  }
  throw new InputError(
    `${what} must be different names of letters, digits and _, such as u and v, but are ${
      JSON.stringify(names)
    }.`,
  );
}

function requireAxes(axes: string): void {
  if (/^[ntxyc]{1,5}$/.test(axes) && axes.includes("x") && new Set(axes).size === axes.length) return;
  throw new InputError(
    "axes must be one of n (trajectory), t, x, y and c (component) for each axis, such as xt, ntx or ntxyc, " +
      `with x among them and none twice, but is ${JSON.stringify(axes)}.`,
  );
}

export function checkReadOptions(options: ReadOptions): void {
  requireKnownKeys("readTrajectories", options, KEYS);
  for (const key of ["length", "yLength", "dt", "viscosity"] as const) {
    if (options[key] !== undefined) requirePositive(key, options[key]);
  }
  for (const key of ["origin", "yOrigin", "startTime"] as const) {
    if (!Number.isFinite(options[key] ?? 0)) {
      throw new InputError(`${key} must be a number, but is ${options[key]}.`);
    }
  }
  requireInteger("skip", options.skip ?? 0, 0);
  requireInteger("take", options.take ?? 1, 1);
  requireAxes(options.axes ?? "tx");
  requireNames("components", options.components ?? ["u"]);
  requireKnownKeys("expected", options.expected ?? {}, ["components", "dimensions"]);
  requireNames("expected.components", options.expected?.components ?? ["u"]);
  requireInteger("expected.dimensions", options.expected?.dimensions ?? 1, 1, 2);
  for (const key of ["endPoint", "yEndPoint"] as const) {
    requireChoice(key, options[key] ?? "distinct", ["repeated", "distinct"]);
  }
  requireChoice("field", options.field ?? "u", ["u", "phi"]);
  requireChoice("decimal", options.decimal ?? "point", ["point", "comma"]);
  requireChoice("labels", options.labels ?? "none", ["none", "x", "t", "both"]);
}

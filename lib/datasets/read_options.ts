import type { Equation } from "../equations/equation.ts";
import { requireChoice, requireInteger, requireKnownKeys, requirePositive } from "../support/checks.ts";
import { InputError } from "../support/errors.ts";
import type { Dimensions } from "../formats/expected.ts";
import type { FormatOptions } from "../formats/format_options.ts";
import { AXIS_NAMES } from "../grids/axis.ts";
import type { WallOptions } from "../grids/wall_choice.ts";

/** All of `ReadOptions` but the equation. */
export interface ReadSettings extends FormatOptions, WallOptions {
  /** Whether the last point is the first one again, and so is dropped. */
  endPoint?: "repeated" | "distinct";
  /** The same for y, where that differs. */
  yEndPoint?: "repeated" | "distinct";
  /** The same for z. */
  zEndPoint?: "repeated" | "distinct";
  /** The axes that are periodic, such as "x,z" or "none". The others are bounded. Default: as the data shows. */
  periodic?: string | readonly string[];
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
  /**
   * The equation that the data should obey. Its unknowns pick the arrays, and name and order the components.
   * How many components a vector has depends on the dimensions, so a function may parse it once those are known.
   */
  equation?: Equation | string | ((dimensions?: Dimensions) => Equation);
  /** Takes an axis as periodic unless the options or the file say otherwise, whatever its values show. */
  assumePeriodic?: boolean;
}

const KEYS: (keyof ReadOptions)[] = [
  "variable",
  "components",
  "group",
  "xVariable",
  "yVariable",
  "zVariable",
  "tVariable",
  "axes",
  "length",
  "yLength",
  "zLength",
  "dt",
  "origin",
  "yOrigin",
  "zOrigin",
  "startTime",
  "endPoint",
  "yEndPoint",
  "zEndPoint",
  "periodic",
  "assumePeriodic",
  "given",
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
  const letters = String(axes).replace("nn", "n");
  const space = [...letters].filter((letter) => "xyz".includes(letter)).sort().join("");
  if (
    /^[ntxyzc]+$/.test(letters) && space && "xyz".startsWith(space) &&
    new Set(letters).size === letters.length
  ) return;
  throw new InputError(
    "axes must be one of n (trajectory), t, x, y, z and c (component) for each axis, such as xt, ntx or ntxyzc, " +
      `with x among them, y if z is, and none twice but nn. It is ${JSON.stringify(axes)}.`,
  );
}

/** The axes that the option `periodic` names. */
export function listPeriodicAxes(periodic: string | readonly string[]): (typeof AXIS_NAMES)[number][] {
  const names = String(periodic).split(",").map((name) => name.trim()).filter((name) =>
    name && name !== "none"
  );
  return names.map((name) => requireChoice("An axis in periodic", name, AXIS_NAMES));
}

export function checkReadOptions(options: ReadOptions): void {
  requireKnownKeys("readTrajectories", options, KEYS);
  for (const key of ["length", "yLength", "zLength", "dt", "viscosity"] as const) {
    if (options[key] !== undefined) requirePositive(key, options[key]);
  }
  for (const key of ["origin", "yOrigin", "zOrigin", "startTime"] as const) {
    if (!Number.isFinite(options[key] ?? 0)) {
      throw new InputError(`${key} must be a number, but is ${options[key]}.`);
    }
  }
  requireInteger("skip", options.skip ?? 0, 0);
  requireInteger("take", options.take ?? 1, 1);
  requireAxes(options.axes ?? "tx");
  requireNames("components", options.components ?? ["u"]);
  requireKnownKeys("expected", options.expected ?? {}, [
    "components",
    "dimensions",
    "given",
    "steady",
    "periodic",
  ]);
  requireNames("expected.components", options.expected?.components ?? ["u"]);
  requireInteger("expected.dimensions", options.expected?.dimensions ?? 1, 1, AXIS_NAMES.length);
  if (options.given?.length !== 0) requireNames("given", options.given ?? ["k"]);
  listPeriodicAxes(options.periodic ?? "none");
  for (const key of ["endPoint", "yEndPoint", "zEndPoint"] as const) {
    requireChoice(key, options[key] ?? "distinct", ["repeated", "distinct"]);
  }
  requireChoice("field", options.field ?? "u", ["u", "phi"]);
  requireChoice("decimal", options.decimal ?? "point", ["point", "comma"]);
  requireChoice("labels", options.labels ?? "none", ["none", "x", "t", "both"]);
}

import type { Equation } from "../equations/equation.ts";
import { requireChoice, requireInteger, requireKnownKeys, requirePositive } from "../support/checks.ts";
import { InputError } from "../support/errors.ts";
import type { WorkOptions } from "../support/progress.ts";

/** Settles what a file leaves open. Messages spell these as the command line does: `startTime` is --start-time. */
export interface ReadOptions extends WorkOptions {
  /** The name of the array that holds u. */
  variable?: string;
  /** The HDF5 group to read, such as "valid". */
  group?: string;
  /** The name of the array that holds the positions. */
  xVariable?: string;
  /** The name of the array that holds the times. */
  tVariable?: string;
  /** The order of u's axes, such as "xt" or "ntx", where n counts trajectories. */
  axes?: string;
  /** The period in x. */
  length?: number;
  /** The time between frames. */
  dt?: number;
  /** The position of the first point. */
  origin?: number;
  /** The time of the first frame. */
  startTime?: number;
  /** Whether the last point is the first one again, and so is dropped. */
  endPoint?: "repeated" | "distinct";
  /** Whether the values are u, or the φ of the Cole-Hopf transformation, which is then turned into u. */
  field?: "u" | "phi";
  /** The ν that turns φ into u. */
  viscosity?: number;
  /** The equation that the data should obey. It tells φ from a solution of the heat equation. */
  equation?: Equation | string;
  /** The decimal mark of a text file. */
  decimal?: "point" | "comma";
  /** Whether a text file's first row of numbers holds positions ("x"), and its first column times ("t"). */
  labels?: "none" | "x" | "t" | "both";
  /** How many trajectories to pass over. */
  skip?: number;
  /** How many trajectories to read at most. */
  take?: number;
}

/** Tells the user what was detected. */
export type Notify = (message: string) => void;

const KEYS: (keyof ReadOptions)[] = [
  "variable",
  "group",
  "xVariable",
  "tVariable",
  "axes",
  "length",
  "dt",
  "origin",
  "startTime",
  "endPoint",
  "field",
  "viscosity",
  "equation",
  "decimal",
  "labels",
  "skip",
  "take",
  "onNotice",
  "onProgress",
  "signal",
];

export function checkReadOptions(options: ReadOptions): void {
  requireKnownKeys("readTrajectories", options, KEYS);
  for (const key of ["length", "dt", "viscosity"] as const) {
    if (options[key] !== undefined) requirePositive(key, options[key]);
  }
  for (const key of ["origin", "startTime"] as const) {
    if (!Number.isFinite(options[key] ?? 0)) {
      throw new InputError(`${key} must be a number, but is ${options[key]}.`);
    }
  }
  requireInteger("skip", options.skip ?? 0, 0);
  requireInteger("take", options.take ?? 1, 1);
  requireChoice("axes", options.axes ?? "tx", [
    "tx",
    "xt",
    "nx",
    "xn",
    "ntx",
    "nxt",
    "tnx",
    "txn",
    "xnt",
    "xtn",
  ]);
  requireChoice("endPoint", options.endPoint ?? "distinct", ["repeated", "distinct"]);
  requireChoice("field", options.field ?? "u", ["u", "phi"]);
  requireChoice("decimal", options.decimal ?? "point", ["point", "comma"]);
  requireChoice("labels", options.labels ?? "none", ["none", "x", "t", "both"]);
}

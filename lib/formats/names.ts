// What arrays, dimensions and columns are customarily called.
import { describe, printable, type StoredArray } from "./stored_array.ts";

/** The attribute or array that holds the version of a file that this library wrote. */
export const FORMAT_KEY = "lpsda_format";
/** The latest version. A file has the lowest that can hold its data. */
export const FORMAT_VERSION = 3;
/** The array of version 3 that holds the frames of each trajectory, where those differ. */
export const FRAMES_KEY = "lpsda_frames";
/** How the names start of the numbers that say what such a file's fields are. */
export const MARK_PREFIX = "lpsda_";
/** The attribute or array that marks such a file as holding φ, and gives the ν of u = -2ν ∂x log φ. */
export const PHI_KEY = "lpsda_phi_viscosity";
/** The marks of version 3: that there is a z, that there is no time, and before a name, that it is given. */
export const VOLUME_KEY = "lpsda_volume";
export const STEADY_KEY = "lpsda_steady";
export const GIVEN_PREFIX = "lpsda_given_";
/** The arrays of such a file that are not fields. */
export const RESERVED: readonly string[] = ["x", "y", "t", "dx", "dy", "dt", FORMAT_KEY, FRAMES_KEY, PHI_KEY];

export const AUTHORS_FIELD = /^pde_\d+-\d+$/;
export const SOLUTION = /^(u|uu|usol|u_sol|sol|solution|exact|tensor|data|output|phi|pde_\d+-\d+)$/i;

/** By the letter that `axes` has for each. */
export const AXIS_PATTERNS = {
  x: /^(x|xx|xs|xc|x[-_]?(coordinates?|coords?|grid|star)|grid|space|positions?|lon|longitude)$/i,
  y: /^(y|yy|ys|yc|y[-_]?(coordinates?|coords?|grid|star)|lat|latitude)$/i,
  z: /^(z|zz|zs|zc|z[-_]?(coordinates?|coords?|grid|star))$/i,
  t: /^(t|tt|ts|t[-_]?(coordinates?|coords?|grid|star|span|eval)|times?|sim_time)$/i,
  n: /^(n|traj|trajector(y|ies)|samples?|runs?|members?|ensemble|reali[sz]ation|batch|case|seed|sim|simulation)([-_ ]?(id|index))?$/i,
  c: /^(components?|channels?|fields?|variables?|species)$/i,
};

/** What the dimension is called that counts the numbered groups of a file. */
export const RUNS_LABEL = "trajectory";

export const GEOGRAPHIC = /^(grid_)?(lon|longitude|lat|latitude)$/i;
export const FLAT_EARTH_NOTICE =
  "Longitude and latitude were taken as x and y of a flat grid, in degrees. The sphere's curvature is ignored.";

/** The letter of the axis that a name tells, if any. */
export function findNamedAxis(name: string): string | undefined {
  return Object.entries(AXIS_PATTERNS).find(([, pattern]) => pattern.test(name))?.[0];
}

/** The letters of the axes whose dimensions have telling names. */
export function labelledLetters({ labels, shape }: StoredArray): (string | undefined)[] {
  return shape.map((_, axis) => findNamedAxis(labels?.[axis] ?? ""));
}

/** A name without its unit, as in "x (m)". */
export function withoutUnit(name: string): string {
  return name.replace(/\s*[([].*[)\]]$/, "");
}

/** What components are called that have no names. */
export function makeDefaultNames(count: number): string[] {
  return Array.from({ length: count }, (_, i) => count <= 3 ? "uvw"[i] : `u${i + 1}`);
}

/** The warning for a grid of some `kind` whose axes have these `names` in the file. */
export function describeCurvedGrid(
  kind: string,
  names: readonly string[],
  letters: readonly string[],
): string {
  return `Warning: its grid is ${printable(kind)}, not Cartesian. ${names.map(printable).join(", ")} ` +
    `${names.length > 1 ? "are" : "is"} read as ${letters.join(", ")}, ` +
    "but equations and symmetries in those do not hold on a curved grid.";
}

/** The path of an array up to its own name, with the last "/". */
export function groupOf({ name }: StoredArray): string {
  return name.slice(0, name.lastIndexOf("/") + 1);
}

/** An array's own name, without its groups. */
export function leafOf(array: StoredArray): string {
  return array.name.slice(groupOf(array).length);
}

export function describeAll(arrays: readonly StoredArray[]): string {
  return arrays.slice(0, 12).map(describe).join(", ") + (arrays.length > 12 ? ", …" : "");
}

// Which axis each dimension of an array is, and which array has its coordinates, as far as the file says: by the
// CF conventions, by HDF5's dimension scales, or by the names of its dimensions.
import { AXIS_NAMES } from "../grids/axis.ts";
import { type Coordinate, findChangingAxes } from "./coordinates.ts";
import type { FormatOptions } from "./format_options.ts";
import {
  AXIS_PATTERNS,
  findNamedAxis,
  GEOGRAPHIC,
  groupOf,
  leafOf,
  RUNS_LABEL,
  withoutUnit,
} from "./names.ts";
import type { StoredArray } from "./stored_array.ts";
import { readTimeUnit } from "./time_units.ts";

/** CF's standard names, by the letter of the axis. */
const STANDARD_NAMES = {
  x: /^((grid_)?longitude|projection_x_coordinate)$/,
  y: /^((grid_)?latitude|projection_y_coordinate)$/,
  z: /^(depth|height|altitude|air_pressure|model_level_number)$/,
  t: /^(time|forecast_period)$/,
  n: /^realization$/,
};
/** Names that mean z for a dimension, though an array of such a name may be a field. */
const VERTICAL = /^(depth|height|altitude|alt|p?lev|levels?)$/i;
/** Dedalus's names for the dimensions of spectral coefficients. */
const WAVENUMBER = /^[kT][xyz]$/;

/** The kinds of evidence for a dimension's letter, the strongest first. */
const EVIDENCE = ["option", "axis attribute", "own coordinate", "other coordinate", "name"] as const;

/** That one dimension of an array is the axis with this letter. */
interface Claim {
  readonly axis: number;
  readonly letter: string;
  readonly coordinate?: StoredArray;
  readonly evidence: typeof EVIDENCE[number];
}

/** The arrays of a file by their paths. */
export type ArraysByPath = ReadonlyMap<string, StoredArray>;

/** The array that another refers to by name: in its own group, or else in the nearest one above. */
export function resolveName(name: string, from: StoredArray, arrays: ArraysByPath): StoredArray | undefined {
  for (let group = groupOf(from);; group = group.replace(/[^/]*\/$/, "")) {
    const found = arrays.get(name.startsWith("/") ? name.slice(1) : group + name);
    if (found || !group) return found;
  }
}

/** The arrays that an attribute such as `coordinates` lists. */
export function resolveList(
  list: string | undefined,
  from: StoredArray,
  arrays: ArraysByPath,
): StoredArray[] {
  return list?.split(/\s+/).flatMap((name) => resolveName(name, from, arrays) ?? []) ?? [];
}

/** The coordinates that belong to a dimension: its attached scales, or else the vector of its name. */
export function listScales(array: StoredArray, axis: number, arrays: ArraysByPath): StoredArray[] {
  const label = array.labels?.[axis];
  if (!label) return [];
  const attached = array.scales?.get(label)?.flatMap((path) => arrays.get(path) ?? []);
  const named = attached?.length ? undefined : resolveName(label, array, arrays);
  const isVector = named && named.shape.length === (named.groups ? 2 : 1);
  return isVector && named.shape.at(-1) === array.shape[axis] ? [named] : attached ?? [];
}

/** The letter in an array's attribute `axis`. */
export function readAxisAttribute({ attributes }: StoredArray): string | undefined {
  return /^[xyzt]$/i.exec(attributes?.axis ?? "")?.[0].toLowerCase();
}

/** The axis that degrees east or north are along. */
function readCompassAxis({ attributes }: StoredArray): string | undefined {
  const [, east, north] = /^degrees?_?(?:(e|east)|(n|north))$/i.exec(attributes?.units ?? "") ?? [];
  return east ? "x" : north ? "y" : undefined;
}

/** Whether coordinates are longitudes or latitudes. */
export function isGeographic(array: StoredArray): boolean {
  const names = [leafOf(array), array.attributes?.standard_name ?? ""];
  return Boolean(readCompassAxis(array)) || names.some((name) => GEOGRAPHIC.test(name));
}

/** The axis that a coordinate is along, by its other attributes, or else by its names. */
function inferAxis(coordinate: StoredArray): string | undefined {
  const { standard_name = "", positive, NAME = "" } = coordinate.attributes ?? {};
  const unit = readTimeUnit(coordinate);
  const names = [withoutUnit(NAME), leafOf(coordinate)];
  return Object.entries(STANDARD_NAMES).find(([, pattern]) => pattern.test(standard_name))?.[0] ??
    readCompassAxis(coordinate) ?? (positive ? "z" : unit?.since ? "t" : undefined) ??
    names.map(findNamedAxis).find(Boolean) ?? (unit ? "t" : undefined);
}

/** The axis that an option names this array for. */
function findChosenAxis(array: StoredArray, options: FormatOptions): string | undefined {
  const chosen = [options.xVariable, options.yVariable, options.zVariable, options.tVariable];
  return "xyzt"[chosen.findIndex((name) => [array.name, `/${array.name}`, leafOf(array)].includes(name!))];
}

/** The dimensions along which a vector or a mesh of coordinates changes. */
function listChangingLabels(coordinate: StoredArray): (string | undefined)[] {
  const labels = coordinate.labels ?? [];
  const isVector = labels.filter((label) => label !== RUNS_LABEL).length === 1;
  const changing = isVector ? labels : findChangingAxes(coordinate).map((axis) => labels[axis]);
  return changing.filter((label) => label !== RUNS_LABEL);
}

/** The coordinates that an array lists, and the vectors beside it that can only be coordinates. */
function listOtherCoordinates(
  array: StoredArray,
  arrays: ArraysByPath,
  options: FormatOptions,
): StoredArray[] {
  const unlisted = [...arrays.values()].filter((other) =>
    other.labels?.length === 1 && groupOf(other) === groupOf(array) &&
    (findChosenAxis(other, options) ?? readAxisAttribute(other) ?? findNamedAxis(leafOf(other)))
  );
  return [...resolveList(array.attributes?.coordinates, array, arrays), ...unlisted]
    .filter((other) => other.name !== array.name);
}

function listClaims(array: StoredArray, arrays: ArraysByPath, options: FormatOptions): Claim[] {
  const others = listOtherCoordinates(array, arrays, options);
  return (array.labels ?? []).flatMap((label = "", axis) => {
    const claims: Claim[] = [];
    const claim = (evidence: Claim["evidence"], letter?: string, coordinate?: StoredArray): void => {
      if (letter) claims.push({ axis, letter, coordinate, evidence });
    };
    const named = findNamedAxis(withoutUnit(label)) ?? (VERTICAL.test(label) ? "z" : undefined);
    const scales = listScales(array, axis, arrays);
    const along = others.filter((other) => label && listChangingLabels(other).join() === label);
    for (const coordinate of [...scales, ...along]) {
      claim("option", findChosenAxis(coordinate, options), coordinate);
      claim("axis attribute", readAxisAttribute(coordinate), coordinate);
    }
    // Of several scales, such as the steps and the times, one that is named for the axis comes first.
    for (const scale of scales.filter((scale) => findNamedAxis(leafOf(scale)))) {
      claim("own coordinate", inferAxis(scale), scale);
    }
    for (const scale of scales) claim("own coordinate", inferAxis(scale), scale);
    if (scales.length === 1) claim("own coordinate", named, scales[0]);
    for (const other of along) {
      if (!named || named === inferAxis(other)) claim("other coordinate", inferAxis(other), other);
    }
    claim("name", named);
    return claims;
  });
}

/**
 * Keeps the strongest claim for each letter and each dimension. A dimension of length one loses to any longer one,
 * and is never an axis of space.
 */
function settleClaims({ shape }: StoredArray, claims: readonly Claim[]): Claim[] {
  const rank = ({ axis, evidence }: Claim): number =>
    EVIDENCE.indexOf(evidence) + (shape[axis] > 1 ? 0 : EVIDENCE.length);
  const settled: Claim[] = [];
  for (const claim of claims.toSorted((a, b) => rank(a) - rank(b))) {
    if (!settled.some(({ axis, letter }) => axis === claim.axis || letter === claim.letter)) {
      settled.push(claim);
    }
  }
  return settled.filter(({ axis, letter }) => shape[axis] > 1 || !isSpace(letter));
}

function isSpace(letter: string): boolean {
  return AXIS_NAMES.some((name) => name === letter);
}

/** Dimensions that have coordinates but no telling name: --axes places them, and a lone one beside time is x. */
function claimRest(
  array: StoredArray,
  settled: readonly Claim[],
  arrays: ArraysByPath,
  { axes }: FormatOptions,
): Claim[] {
  const isTaken = (letter: string): boolean => settled.some((claim) => claim.letter === letter);
  const open = [...array.shape.keys()].filter((axis) =>
    array.shape[axis] > 1 && !settled.some((claim) => claim.axis === axis)
  );
  const isLine = open.length === 1 && isTaken("t") && !AXIS_NAMES.some(isTaken) &&
    !WAVENUMBER.test(array.labels![open[0]] ?? "");
  return open.flatMap((axis): Claim[] => {
    const letter = axes?.length === array.shape.length ? axes[axis] : isLine ? "x" : undefined;
    const [coordinate, ...more] = listScales(array, axis, arrays);
    return letter && coordinate && !more.length && !isTaken(letter)
      ? [{ axis, letter, coordinate, evidence: "name" }]
      : [];
  });
}

/**
 * Renames the axes of space to x, y, z in order, so that a slice in x and z becomes one in x and y. Nothing is
 * renamed while an unclaimed dimension could still be the missing x.
 */
function closeGaps({ shape }: StoredArray, claims: readonly Claim[]): Claim[] {
  const space = AXIS_NAMES.filter((name) => claims.some(({ letter }) => letter === name));
  const isOpen = shape.some((extent, axis) => extent > 1 && !claims.some((claim) => claim.axis === axis));
  if (isOpen && !space.includes("x")) return [...claims];
  return claims.map((claim) => ({
    ...claim,
    letter: AXIS_NAMES[space.findIndex((name) => name === claim.letter)] ?? claim.letter,
  }));
}

/** What `labels` has for each letter: a name that tells that axis and no other. */
const LABELS: Record<string, string> = { n: RUNS_LABEL, c: "component" };

/** The array with our names for the dimensions that the file explains, and with the paths of their coordinates. */
export function withStatedAxes(
  array: StoredArray,
  arrays: ArraysByPath,
  options: FormatOptions,
): StoredArray {
  if (!array.labels) return array;
  const settled = settleClaims(array, listClaims(array, arrays, options));
  const claims = closeGaps(array, [...settled, ...claimRest(array, settled, arrays, options)]);
  const coordinates: Partial<Record<Coordinate, string>> = {};
  for (const { letter, coordinate } of claims) {
    if (coordinate && !LABELS[letter]) coordinates[letter as Coordinate] = coordinate.name;
  }
  // What runs along no one dimension: the time of a single frame, or a curved mesh, which is refused later.
  for (const listed of resolveList(array.attributes?.coordinates, array, arrays)) {
    const letter = readAxisAttribute(listed) ?? inferAxis(listed);
    const isFrame = letter === "t" && !listed.shape.length && !claims.some((claim) => claim.letter === "t");
    const isCurved = (letter === "x" || letter === "y") && listChangingLabels(listed).length > 1;
    if (isFrame || isCurved) coordinates[letter as Coordinate] ??= listed.name;
  }
  const labels = array.labels.map((label, axis) => {
    const letter = claims.find((claim) => claim.axis === axis)?.letter;
    if (letter) return LABELS[letter] ?? letter;
    return Object.values(AXIS_PATTERNS).some((name) => name.test(label ?? "")) ? undefined : label;
  });
  return { ...array, labels, coordinates };
}

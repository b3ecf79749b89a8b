// How users say what holds at the walls.
import { AXIS_NAMES, type WallKind, type WallPlacement, type Walls } from "./axis.ts";
import { requireChoice } from "../support/checks.ts";
import { InputError } from "../support/errors.ts";
import type { WallsByAxis } from "./unfold.ts";

/**
 * What holds at the walls: "zero-value" or "zero-slope" for everything, or by axis, by unknown or by both, as in
 * `{ x: "zero-value" }` and `{ x: { u: "zero-value", v: "zero-slope" } }`. An axis that is left out is periodic.
 * As text, these are "x=zero-value" and "x.u=zero-value,x.v=zero-slope". "none" is periodic.
 */
export type WallChoice = string | { readonly [axisOrUnknown: string]: WallChoice };

/** The options that put data between walls. */
export interface WallOptions {
  /** What holds at the walls. Without it, data is periodic unless it has walls already. */
  readonly walls?: WallChoice;
  /** Where the points lie. Default: as the data shows, and "on-walls" where there is no data yet. */
  readonly wallPoints?: WallPlacement;
}

/** What holds for each component, by name. */
export type Kinds = Walls["kinds"];

export const WALL_KINDS: readonly WallKind[] = ["zero-value", "zero-slope"];
export const PLACEMENTS: readonly WallPlacement[] = ["on-walls", "cell-centres"];

/** A kind, for the axis and the unknown that `names` has; for all, where it has none. */
interface Rule {
  readonly names: readonly string[];
  readonly kind: WallKind;
}

function parseRules(choice: WallChoice, names: readonly string[] = []): Rule[] {
  if (typeof choice === "object" && choice !== null) {
    return Object.entries(choice).flatMap(([name, inner]) =>
      parseRules(inner, [...names, ...name.split(".")])
    );
  }
  if (choice === "none") return [];
  return String(choice).split(",").map((entry) => {
    const [kind, ...before] = entry.split(/[=.]/).map((word) => word.trim()).reverse();
    return { names: [...names, ...before], kind: requireChoice("A kind of walls", kind, WALL_KINDS) };
  });
}

/** The unknown that a component is the rate, or the real or imaginary part, of. */
export function unknownOf(component: string): string {
  return component.replace(/(_t)?(_re|_im)?$/, "");
}

/** For each axis, what a choice says of each component; nothing if the axis is periodic. Later entries prevail. */
export function parseWallKinds(
  { walls = "none", wallPoints }: WallOptions,
  dimensions: number,
  components: readonly string[],
): (Kinds | undefined)[] {
  const rules = parseRules(walls);
  requireChoice("wallPoints", wallPoints ?? "on-walls", PLACEMENTS);
  if (wallPoints && rules.length === 0) throw new InputError("--wall-points needs --walls.");
  const axes = AXIS_NAMES.slice(0, dimensions);
  const known = [...new Set([...axes, ...components.map(unknownOf)])];
  rules.flatMap(({ names }) => names).forEach((name) => requireChoice("A name in walls", name, known));
  return axes.map((axis) => {
    const kinds = components.map((component) =>
      rules.findLast(({ names }) => names.every((name) => name === axis || name === unknownOf(component)))
        ?.kind
    );
    if (!kinds.some(Boolean)) return undefined;
    const missing = components.find((_, place) => !kinds[place]);
    if (!missing) return Object.fromEntries(components.map((component, place) => [component, kinds[place]!]));
    throw new InputError(
      `There are walls in ${axis}, but nothing says what holds for ${missing} there. ` +
        `Add ${axis}.${unknownOf(missing)}=zero-value or zero-slope.`,
    );
  });
}

/** The walls of data that is yet to be made, if there are any. */
export function chosenWalls(
  options: WallOptions,
  dimensions: number,
  components: readonly string[],
): WallsByAxis | undefined {
  const placement = options.wallPoints ?? "on-walls";
  const walls = parseWallKinds(options, dimensions, components).map((kinds) =>
    kinds ? { placement, kinds } : null
  );
  return walls.some(Boolean) ? walls : undefined;
}

/** The shortest text that chooses these kinds. */
export function choiceText(byAxis: readonly (Kinds | undefined)[]): string {
  const isUniform = (kinds: readonly unknown[]): boolean => new Set(kinds).size === 1;
  const all = byAxis.flatMap((kinds) => kinds ? Object.values(kinds) : ["none"]);
  if (isUniform(all)) return all[0];
  const entries = byAxis.flatMap((kinds, axis) => {
    if (!kinds) return [];
    if (isUniform(Object.values(kinds))) return `${AXIS_NAMES[axis]}=${Object.values(kinds)[0]}`;
    const prefix = byAxis.length > 1 ? `${AXIS_NAMES[axis]}.` : "";
    return Object.entries(kinds).map(([component, kind]) => `${prefix}${unknownOf(component)}=${kind}`);
  });
  return [...new Set(entries)].join();
}

/** The text that chooses these walls. */
export function wallsText(walls: WallsByAxis = [null]): string {
  return choiceText(walls.map((own) => own?.kinds));
}

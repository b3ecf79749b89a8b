// How a file that this library wrote remembers its walls and other boundaries.
import { MARK_PREFIX } from "../formats/names.ts";
import { AXIS_NAMES, type WallPlacement } from "../grids/axis.ts";
import type { Layout } from "../grids/trajectory.ts";
import { mirrorSign, type WallsByAxis } from "../grids/unfold.ts";
import { InputError } from "../support/errors.ts";

type Marks = Readonly<Record<string, number>>;

/** The cells from a wall to the nearest point: 0 or 0.5. */
function gapKey(axis: number): string {
  return `${MARK_PREFIX}wall_gap_${AXIS_NAMES[axis]}`;
}

/** The same for a boundary that is no mirror. */
function boundKey(axis: number): string {
  return `${MARK_PREFIX}bound_gap_${AXIS_NAMES[axis]}`;
}

function toGap(placement: WallPlacement): number {
  return placement === "on-walls" ? 0 : 0.5;
}

function readPlacements(marks: Marks, key: (axis: number) => string): (WallPlacement | undefined)[] {
  return AXIS_NAMES.map((_, axis) => {
    if (key(axis) in marks) return marks[key(axis)] === 0 ? "on-walls" : "cell-centres";
  });
}

/** The sign of a component's mirror image: -1 for zero value, 1 for zero slope. */
function signKey(axis: number, component: string): string {
  return `${MARK_PREFIX}wall_sign_${AXIS_NAMES[axis]}_${component}`;
}

/** The numbers that record a layout's walls and boundaries, by name. */
export function markWalls(layout: Layout): Marks {
  return Object.fromEntries(
    layout.axes.flatMap(({ walls, bounded }, axis) => {
      if (!walls) return bounded ? [[boundKey(axis), toGap(bounded)]] : [];
      const signs = layout.components.map((name) => [signKey(axis, name), mirrorSign(walls, name)]);
      return [[gapKey(axis), toGap(walls.placement)], ...signs];
    }),
  );
}

/** For each axis, where a file says that its points lie. */
export function markedPlacements(marks: Marks): (WallPlacement | undefined)[] {
  return readPlacements(marks, gapKey);
}

/** For each axis that a file says is bounded, where its points lie. */
export function markedBounds(marks: Marks): (WallPlacement | undefined)[] {
  return readPlacements(marks, boundKey);
}

/** The walls that a file records. A component that was renamed on reading has the kind that all have, if they agree. */
export function markedWalls(marks: Marks, layout: Layout): WallsByAxis {
  return layout.axes.map((_, axis) => {
    const placement = markedPlacements(marks)[axis];
    if (!placement) return null;
    const keys = Object.keys(marks).filter((key) => key.startsWith(signKey(axis, "")));
    const signs = new Set(keys.map((key) => marks[key]));
    const kinds = layout.components.map((name) => {
      const sign = signs.size === 1 ? [...signs][0] : marks[signKey(axis, name)];
      if (sign) return [name, sign < 0 ? "zero-value" : "zero-slope"];
      throw new InputError(`It is between walls, but does not say what holds for ${name}. Give --walls.`);
    });
    return { placement, kinds: Object.fromEntries(kinds) };
  });
}

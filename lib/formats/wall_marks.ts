// How a file that this library wrote remembers its walls.
import { AXIS_NAMES, type WallPlacement } from "../grids/axis.ts";
import { type Layout } from "../grids/trajectory.ts";
import { InputError } from "../support/errors.ts";
import { signOf, type WallsByAxis } from "../grids/unfold.ts";
import type { Container } from "./stored_array.ts";
import { scalarOf } from "./variables.ts";

/** The cells from a wall to the nearest point: 0 or 0.5. */
function gapKey(axis: number): string {
  return `lpsda_wall_gap_${AXIS_NAMES[axis]}`;
}

/** The sign of a component's mirror image: -1 for zero value, 1 for zero slope. */
function signKey(axis: number, component: string): string {
  return `lpsda_wall_sign_${AXIS_NAMES[axis]}_${component}`;
}

/** The numbers that record a layout's walls, by name. */
export function wallMarksOf(layout: Layout): Record<string, number> {
  return Object.fromEntries(
    layout.axes.flatMap(({ walls }, axis) => {
      if (!walls) return [];
      const signs = layout.components.map((name) => [signKey(axis, name), signOf(walls, name)]);
      return [[gapKey(axis), walls.placement === "on-walls" ? 0 : 0.5], ...signs];
    }),
  );
}

/** For each axis, where a file says that its points lie. */
export function markedPlacements(container: Container): (WallPlacement | undefined)[] {
  return AXIS_NAMES.map((_, axis) => {
    const gap = scalarOf(container, gapKey(axis));
    if (gap !== undefined) return gap === 0 ? "on-walls" : "cell-centres";
  });
}

/** The walls that a file records. A component that was renamed on reading has the kind that all have, if they agree. */
export function markedWalls(container: Container, layout: Layout): WallsByAxis {
  return layout.axes.map((_, axis) => {
    const placement = markedPlacements(container)[axis];
    if (!placement) return null;
    const marks = container.arrays.filter(({ name }) => name.startsWith(signKey(axis, "")));
    const signs = new Set(marks.map(({ name }) => scalarOf(container, name)));
    const kinds = layout.components.map((name) => {
      const sign = signs.size === 1 ? [...signs][0] : scalarOf(container, signKey(axis, name));
      if (sign) return [name, sign < 0 ? "zero-value" : "zero-slope"];
      throw new InputError(`It is between walls, but does not say what holds for ${name}. Give --walls.`);
    });
    return { placement, kinds: Object.fromEntries(kinds) };
  });
}

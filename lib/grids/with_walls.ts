import { type Axis, AXIS_NAMES, countCells, spacingOf, type WallPlacement, type Walls } from "./axis.ts";
import type { Layout, Trajectory } from "./trajectory.ts";
import { canonicalJson } from "../support/digest.ts";
import { InputError } from "../support/errors.ts";
import type { WorkOptions } from "../support/progress.ts";
import { parseWallKinds, type WallOptions } from "./wall_choice.ts";
import { detectPlacement } from "./wall_fit.ts";
import { type WallsByAxis, wallsOf } from "./unfold.ts";

const PLACES = { "on-walls": "on the walls", "cell-centres": "half a cell from the walls" };

/** The notice of a placement that was not stated. */
export function describePlacement(axis: number, placement: WallPlacement): string {
  return `Took the first and last point in ${AXIS_NAMES[axis]} to lie ${
    PLACES[placement]
  }. --wall-points overrides this.`;
}

/** The walls that the options choose for some data, whose values say where the points lie unless that is `known`. */
export function wallsFor(
  trajectories: readonly Trajectory[],
  options: WallOptions & Pick<WorkOptions, "onNotice">,
  known: readonly (WallPlacement | undefined)[] = trajectories[0].axes.map(({ walls }) => walls?.placement),
): WallsByAxis {
  const grid = trajectories[0].axes;
  return parseWallKinds(options, grid.length, trajectories[0].components).map((kinds, axis) => {
    if (!kinds) return null;
    const stated = options.wallPoints ?? known[axis];
    if (stated) return { placement: stated, kinds };
    const placement = detectPlacement(trajectories, axis, kinds);
    options.onNotice?.(describePlacement(axis, placement));
    return { placement, kinds };
  });
}

/** The same points between other walls, or none. A bounded axis without walls stays as it is. */
function placeAxisBetween(axis: Axis, walls: Walls | null): Axis {
  if (axis.bounded && !walls) return axis;
  const { points, origin } = axis;
  const cells = countCells({ points, walls: walls ?? undefined });
  const length = (axis.walls?.placement ?? axis.bounded) === walls?.placement
    ? axis.length
    : spacingOf(axis) * cells;
  return walls ? { points, length, origin, walls } : { points, length, origin };
}

/** The same trajectory or header, with its points between some walls. */
export function placeBetween<T extends Layout>(layout: T, walls: WallsByAxis): T {
  return { ...layout, axes: layout.axes.map((axis, i) => placeAxisBetween(axis, walls[i])) };
}

/** The same values at the same points, but between the walls that the options choose, if they choose any. */
export function withWalls(
  trajectories: readonly Trajectory[],
  options: WallOptions & Pick<WorkOptions, "onNotice">,
): Trajectory[] {
  if (!Array.isArray(trajectories) || trajectories.length === 0) {
    throw new InputError("withWalls takes a list of at least one trajectory.");
  }
  if (options.walls === undefined && options.wallPoints === undefined) return [...trajectories];
  const walls = wallsFor(trajectories, options);
  return trajectories.map((one: Trajectory) => placeBetween(one, walls));
}

/** The walls of some data, after refusing data whose walls differ. */
export function sharedWalls(layouts: readonly Layout[]): WallsByAxis | undefined {
  const walls = wallsOf(layouts[0]);
  const key = canonicalJson(walls ?? null);
  const odd = layouts.findIndex((layout) => canonicalJson(wallsOf(layout) ?? null) !== key);
  if (odd < 0) return walls;
  throw new InputError(`Trajectory ${odd} has other walls than the first. Use one kind of data at a time.`);
}

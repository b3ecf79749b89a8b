// The symmetries that take unfolded data to unfolded data with the same walls.
import type { Equation } from "../equations/equation.ts";
import type { Grid } from "../grids/axis.ts";
import { type Layout } from "../grids/trajectory.ts";
import { SOME_TIMES } from "./field_map.ts";
import { compose, fieldMapOf, identityMap, pointMapOf, restrictMap } from "./point_map.ts";
import type { FieldMap, FrameMap, PointMap, PointSymmetry, Symmetry } from "./symmetry.ts";
import { firstWallOf, signOf, unfoldedGrid, type WallsByAxis, wallsOf } from "../grids/unfold.ts";
import { keepsWaves } from "./wall_mirrors.ts";

/** A share of a range at which no effect of a group vanishes by chance. */
const GENERIC = 0.618;
const ROUNDING = 1e-9;

/** Unfolded data, as far as its symmetries are concerned. */
interface Room {
  readonly grid: Grid;
  readonly walls: WallsByAxis;
  readonly components: readonly string[];
  readonly equation?: Equation;
}

function roomOf(layout: Layout, equation?: Equation): Room {
  return {
    grid: unfoldedGrid(layout.axes),
    walls: wallsOf(layout)!,
    components: layout.components,
    equation,
  };
}

function actionIn({ grid, components }: Room, map: PointMap): FieldMap {
  return fieldMapOf(restrictMap(map, components), grid.length, components.length);
}

/** The axis that becomes the axis `to`, and the factor on it. */
function sourceOf({ grid }: Room, { space }: FieldMap, to: number): { from: number; scale: number } {
  const row = space.slice(to * grid.length, (to + 1) * grid.length);
  const from = row.findIndex((entry) => entry !== 0);
  return { from, scale: row[from] };
}

/** Whether, along the axis `to` of the image, the walls stand still and each component has its own kind. */
function keepsKinds(room: Room, action: FieldMap, to: number): boolean {
  const { walls, grid, components } = room;
  const { from } = sourceOf(room, action, to);
  const [before, after] = [walls[from], walls[to]];
  if (!before || !after) return !before && !after;
  const aligned = Math.abs(grid[from].origin - grid[to].origin) <= ROUNDING * grid[to].length;
  if (!aligned || before.placement !== after.placement) return false;
  if (action.carriers.some(({ waveVector }) => waveVector[from])) return false;
  return SOME_TIMES.every((time) => {
    const { shift, matrix, offset } = action.at(time);
    const keeps = (name: string, row: number): boolean =>
      (signOf(after, name) > 0 || offset[row] === 0) &&
      components.every((other, column) =>
        signOf(after, name) === signOf(before, other) || matrix[row * components.length + column] === 0
      );
    return shift[to] === action.at(0).shift[to] && components.every(keeps);
  });
}

/** The further shift that brings the walls of a map's image to those of the image's grid. */
function returnOf(room: Room, action: FieldMap): number[] {
  return room.walls.map((walls, to) => {
    if (!walls) return 0;
    const { from, scale } = sourceOf(room, action, to);
    const centre = firstWallOf(room.grid[from], walls) + room.grid[from].length / 4;
    return (Math.abs(scale) - scale) * centre - action.at(0).shift[to];
  });
}

/** A map, shifted so that a mirror or turn is about the centre. Nothing if it cannot keep the walls. */
function centred(room: Room, map: PointMap): PointMap | undefined {
  const action = actionIn(room, map);
  if (!room.walls.every((_, to) => keepsKinds(room, action, to))) return undefined;
  const shift = returnOf(room, action);
  if (shift.every((part) => part === 0)) return map;
  const onlyShifts = (part: number, to: number): boolean => {
    const { from, scale } = sourceOf(room, action, to);
    return part !== 0 && from === to && scale > 0;
  };
  if (shift.some(onlyShifts) || room.equation && !keepsWaves(room.equation, shift)) return undefined;
  if (!map.field) return compose(map, { ...identityMap, shift: () => shift[0] });
  const at = (time: number): FrameMap => {
    const frame = action.at(time);
    return { ...frame, shift: frame.shift.map((part, axis) => part + shift[axis]) };
  };
  return pointMapOf(map, { ...action, at });
}

/** A discrete symmetry about each trajectory's own centre. Its parameter numbers the grids that it has met. */
function aboutCentres(room: Room, symmetry: PointSymmetry, first: PointMap): PointSymmetry {
  const maps = [identityMap, first];
  const parameters = new Map<string, number>();
  return {
    ...symmetry,
    at: (parameter) => maps[parameter],
    sample(random, trajectory) {
      if (symmetry.sample(random, trajectory) === 0) return 0;
      const grid = trajectory.axes;
      const key = JSON.stringify(grid);
      if (!parameters.has(key)) {
        parameters.set(key, maps.length);
        maps.push(centred({ ...room, grid }, symmetry.at(1)) ?? identityMap);
      }
      return parameters.get(key)!;
    },
  };
}

function kept(room: Room, symmetry: Symmetry): Symmetry | undefined {
  // A mean of two solutions, however weighted, has the walls that both have.
  if (symmetry.kind === "mixing") return symmetry;
  const map = symmetry.at(symmetry.kind === "discrete" ? 1 : GENERIC * (symmetry.range ?? 1));
  const moved = centred(room, map);
  if (moved === map && actionIn(room, map).space.every((entry) => entry >= 0)) return symmetry;
  return moved && symmetry.kind === "discrete" ? aboutCentres(room, symmetry, moved) : undefined;
}

/** Those of some symmetries that keep a layout's walls, ready for its unfolded data. */
export function keepingWalls(
  symmetries: readonly Symmetry[],
  layout: Layout,
  equation?: Equation,
): Symmetry[] {
  if (!wallsOf(layout)) return [...symmetries];
  const room = roomOf(layout, equation);
  const all = symmetries.flatMap((symmetry) => kept(room, symmetry) ?? []);
  // Mirrors and turns come before a scaling moves the centre.
  return [...new Set([...all.filter((symmetry) => !symmetries.includes(symmetry)), ...all])];
}

/** The same for single maps. */
export function mapsKeepingWalls(maps: readonly PointMap[], layout: Layout, equation: Equation): PointMap[] {
  if (!wallsOf(layout)) return [...maps];
  const room = roomOf(layout, equation);
  return maps.flatMap((map) => centred(room, map) ?? []);
}

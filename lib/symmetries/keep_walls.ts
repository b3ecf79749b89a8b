// The symmetries that take unfolded data to unfolded data with the same walls.
import type { Equation } from "../equations/equation.ts";
import type { Grid } from "../grids/axis.ts";
import type { Layout } from "../grids/trajectory.ts";
import { fitToLayout, SOME_TIMES } from "./fitting.ts";
import { findAxisMoves } from "./move.ts";
import { compose, identityMap, shiftMap } from "./point_map.ts";
import type { PointMap, PointSymmetry, Symmetry } from "./symmetry.ts";
import { locateFirstWall, mirrorSign, unfoldedGrid, type WallsByAxis, wallsOf } from "../grids/unfold.ts";
import { keepsWaves } from "./wall_mirrors.ts";

/** A group is tested at this share of its range: no simple fraction, so that no effect vanishes by chance. */
const GENERIC = 0.618;
const ROUNDING = 1e-9;

/** Unfolded data, as far as its symmetries are concerned. */
interface Domain {
  readonly grid: Grid;
  readonly walls: WallsByAxis;
  readonly components: readonly string[];
  readonly equation?: Equation;
}

function unfoldDomain(layout: Layout, equation?: Equation): Domain {
  return {
    grid: unfoldedGrid(layout.axes),
    walls: wallsOf(layout)!,
    components: layout.components,
    equation,
  };
}

function actionIn({ grid, components }: Domain, map: PointMap): PointMap {
  return fitToLayout(map, { axes: grid, components });
}

/** Whether, along the axis `to` of the image, the walls stand still and each component has its own kind. */
function keepsKinds(domain: Domain, action: PointMap, to: number): boolean {
  const { walls, grid, components } = domain;
  const { from } = findAxisMoves(action, domain.grid.length)[to];
  const [before, after] = [walls[from], walls[to]];
  if (!before || !after) return !before && !after;
  const aligned = Math.abs(grid[from].origin - grid[to].origin) <= ROUNDING * grid[to].length;
  if (!aligned || before.placement !== after.placement) return false;
  if (action.carriers.some(({ waveVector }) => waveVector[from])) return false;
  return SOME_TIMES.every((time) => {
    const { shift, matrix, offset } = action.at(time);
    const keeps = (name: string, row: number): boolean =>
      (mirrorSign(after, name) > 0 || offset[row] === 0) &&
      components.every((other, column) =>
        mirrorSign(after, name) === mirrorSign(before, other) ||
        matrix[row * components.length + column] === 0
      );
    return shift[to] === action.at(0).shift[to] && components.every(keeps);
  });
}

/** The further shift that brings the walls of a map's image to those of the image's grid. */
function findRecentringShift(domain: Domain, action: PointMap): number[] {
  return domain.walls.map((walls, to) => {
    if (!walls) return 0;
    const { from, scale } = findAxisMoves(action, domain.grid.length)[to];
    const centre = locateFirstWall(domain.grid[from], walls) + domain.grid[from].length / 4;
    return (Math.abs(scale) - scale) * centre - action.at(0).shift[to];
  });
}

/** A map, shifted so that a mirror or turn is about the centre. Nothing if it cannot keep the walls. */
function centred(domain: Domain, map: PointMap): PointMap | undefined {
  const action = actionIn(domain, map);
  if (!domain.walls.every((_, to) => keepsKinds(domain, action, to))) return undefined;
  const shift = findRecentringShift(domain, action);
  if (shift.every((part) => part === 0)) return map;
  const onlyShifts = (part: number, to: number): boolean => {
    const { from, scale } = findAxisMoves(action, domain.grid.length)[to];
    return part !== 0 && from === to && scale > 0;
  };
  if (shift.some(onlyShifts) || domain.equation && !keepsWaves(domain.equation, shift)) return undefined;
  return compose(action, shiftMap(shift));
}

/** A discrete symmetry about each trajectory's own centre. Its parameter numbers the grids that it has met. */
function centreOnEachGrid(domain: Domain, symmetry: PointSymmetry, first: PointMap): PointSymmetry {
  const maps = [identityMap, first];
  const parameters = new Map([[JSON.stringify(domain.grid), 1]]);
  return {
    ...symmetry,
    at: (parameter) => maps[parameter],
    sample(random, trajectory) {
      if (symmetry.sample(random, trajectory) === 0) return 0;
      const grid = trajectory.axes;
      const key = JSON.stringify(grid);
      if (!parameters.has(key)) {
        parameters.set(key, maps.length);
        maps.push(centred({ ...domain, grid }, symmetry.at(1)) ?? identityMap);
      }
      return parameters.get(key)!;
    },
  };
}

/** A symmetry in the form that keeps the walls, or undefined if it has none. */
function fitToWalls(domain: Domain, symmetry: Symmetry): Symmetry | undefined {
  // A mean of two solutions, however weighted, has the walls that both have.
  if (symmetry.kind === "mixing") return symmetry;
  const map = symmetry.at(symmetry.kind === "discrete" ? 1 : GENERIC * (symmetry.range ?? 1));
  const moved = centred(domain, map);
  if (moved === map && actionIn(domain, map).space.every((entry) => entry >= 0)) return symmetry;
  return moved && symmetry.kind === "discrete" ? centreOnEachGrid(domain, symmetry, moved) : undefined;
}

/** Those of some symmetries that keep a layout's walls, ready for its unfolded data. */
export function selectKeepingWalls(
  symmetries: readonly Symmetry[],
  layout: Layout,
  equation?: Equation,
): Symmetry[] {
  if (!wallsOf(layout)) return [...symmetries];
  const domain = unfoldDomain(layout, equation);
  const all = symmetries.flatMap((symmetry) => fitToWalls(domain, symmetry) ?? []);
  // Mirrors and turns come before a scaling moves the centre.
  return [...new Set([...all.filter((symmetry) => !symmetries.includes(symmetry)), ...all])];
}

/** The same for single maps. */
export function mapsKeepingWalls(maps: readonly PointMap[], layout: Layout, equation: Equation): PointMap[] {
  if (!wallsOf(layout)) return [...maps];
  const domain = unfoldDomain(layout, equation);
  return maps.flatMap((map) => centred(domain, map) ?? []);
}

// Whether an equation has the mirrors that some walls need.
import type { Equation } from "../equations/equation.ts";
import { type Axis, AXIS_NAMES, type WallKind } from "../grids/axis.ts";
import type { Layout } from "../grids/trajectory.ts";
import { InputError } from "../support/errors.ts";
import { buildGraph, fieldAt } from "./graph.ts";
import { Invariance } from "./invariance.ts";
import { extended, type SignedMap, unmoved } from "./signed_map.ts";
import { choiceText, unknownOf } from "../grids/wall_choice.ts";
import { locateFirstWall, mirrorSign } from "../grids/unfold.ts";

/** A shift may miss a whole period of a forcing by this share, since files often hold positions in single precision. */
const PHASE_TOLERANCE = 1e-5;

/** Whether a shift, with one entry an axis, leaves an equation's forcing and coefficients as they are. */
export function keepsWaves(equation: Equation, shift: readonly number[]): boolean {
  const { evolution, constraints, functions = [] } = equation.system;
  if (functions.some(({ kind }) => shift[(AXIS_NAMES as readonly string[]).indexOf(kind)])) return false;
  return [...evolution, ...constraints].flatMap(({ right }) => right).every(({ wave }) => {
    const turns = wave?.vector.reduce((sum, k, axis) => sum + k * shift[axis] / (2 * Math.PI), 0) ?? 0;
    return Math.abs(turns - Math.round(turns)) <= PHASE_TOLERANCE;
  });
}

/** The symmetries that complete a map by a sign for each field. `signs` holds those that are given, by unknown. */
function* completions(
  invariance: Invariance,
  map: SignedMap,
  signs: ReadonlyMap<string, number>,
): Generator<SignedMap> {
  if (!invariance.findShift(map)) return;
  const field = fieldAt(invariance.graph, map.targets.length);
  if (!field) return yield map;
  const ofPartner = field.role === "component" ? map.signs[field.partner ?? -1] : undefined;
  const given = signs.get(unknownOf(invariance.graph.names[field.variable])) ?? ofPartner;
  for (const sign of given ? [given] : [-1, 1]) {
    yield* completions(invariance, extended(map, field.variable, sign), signs);
  }
}

function findMirrors(
  invariance: Invariance,
  axis: number,
  signs = new Map<string, number>(),
): Generator<SignedMap> {
  const still = unmoved(1 + invariance.graph.axes.length);
  return completions(invariance, { ...still, signs: still.signs.with(1 + axis, -1) }, signs);
}

/** The sign that the walls give each of the equation's unknowns, whose order the components share. */
function listWallSigns(equation: Equation, layout: Layout, { walls }: Axis): Map<string, number> {
  const evolving = equation.system.unknowns.filter(({ order }) => order > 0);
  return new Map(
    layout.components.map((component) => [
      evolving.length === 1 ? evolving[0].name : unknownOf(component),
      mirrorSign(walls!, component),
    ]),
  );
}

/** What to say of the walls that an equation does allow along an axis. */
function describeAllowedWalls(invariance: Invariance, axis: number): string {
  const { axes, fields, names } = invariance.graph;
  const [mirror] = findMirrors(invariance, axis);
  if (!mirror) return `It has no mirror in ${AXIS_NAMES[axis]} at all, so no walls can be used there.`;
  const kinds = fields.filter(({ order }) => order > 0).map(({ variable }): [string, WallKind] => [
    names[variable],
    mirror.signs[variable] < 0 ? "zero-value" : "zero-slope",
  ]);
  const text = choiceText(axes.map((_, other) => other === axis ? Object.fromEntries(kinds) : undefined));
  return `It has the mirror for ${text}, if that is what holds at your walls.`;
}

function findObstacleAlong(equation: Equation, layout: Layout, axis: number): string | undefined {
  const grid = layout.axes;
  const name = AXIS_NAMES[axis];
  const invariance = new Invariance(buildGraph(equation.system));
  const signs = listWallSigns(equation, layout, grid[axis]);
  const shifts = [...findMirrors(invariance, axis, signs)].map((mirror) => invariance.findShift(mirror)!);
  const before = [name, ...signs.keys()].join(", ");
  const after = [`-${name}`, ...[...signs].map(([unknown, sign]) => sign < 0 ? `-${unknown}` : unknown)];
  const mirror = `the mirror (${before}) → (${after.join(", ")})`;
  if (shifts.length === 0) {
    return `These walls need ${mirror}, which is no symmetry of ${equation.name}. ${
      describeAllowedWalls(invariance, axis)
    }`;
  }
  const first = locateFirstWall(grid[axis], grid[axis].walls!);
  const broken = [first, first + grid[axis].length].find((wall) =>
    !shifts.some((shift) => keepsWaves(equation, shift.with(axis, shift[axis] - 2 * wall)))
  );
  if (broken === undefined) return undefined;
  return `These walls need ${mirror} about ${name} = ${
    Number(broken.toPrecision(6))
  }, which changes the sines ` +
    `and cosines in ${equation.name}. Check the grid's origin and length.`;
}

/** Why data between a layout's walls does not unfold into a solution of an equation, if it does not. */
export function findMirrorObstacle(equation: Equation, layout: Layout): string | undefined {
  return layout.axes.map(({ walls }, axis) => walls && findObstacleAlong(equation, layout, axis)).find(
    Boolean,
  );
}

/** Refuses walls whose mirrors an equation lacks. */
export function requireMirrors(equation: Equation, layout: Layout): void {
  const obstacle = findMirrorObstacle(equation, layout);
  if (obstacle) throw new InputError(obstacle);
}

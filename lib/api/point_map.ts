import type { Layout } from "../grids/trajectory.ts";
import { InputError } from "../support/errors.ts";
import { dropPassiveFields, SOME_TIMES } from "../symmetries/fitting.ts";
import { sideOf, unitMatrix } from "../numerics/matrix.ts";
import * as general from "../symmetries/point_map.ts";
import type { PointMap as GeneralMap } from "../symmetries/symmetry.ts";
import type { PointMap } from "./symmetry_types.ts";

/** What a map is to act on. */
export interface Shape {
  readonly dimensions: number;
  readonly components: readonly string[];
}

export const SCALAR_LINE: Shape = { dimensions: 1, components: ["u"] };

export function shapeOfLayout({ axes, components }: Layout): Shape {
  return { dimensions: axes.length, components };
}

/** The map that changes nothing. */
export const identityMap: PointMap = Object.freeze({
  spaceScale: 1,
  timeScale: 1,
  timeShift: 0,
  shift: (): number => 0,
  gain: (): number => 1,
  offset: (): number => 0,
});

/** A map's members for x, t and the first component. */
function spellOut({ space, timeScale, timeShift, at }: GeneralMap): PointMap {
  return {
    spaceScale: space[0] ?? 1,
    timeScale,
    timeShift,
    shift: (time) => at(time).shift[0] ?? 0,
    gain: (time) => at(time).matrix[0] ?? 1,
    offset: (time) => at(time).offset[0] ?? 0,
  };
}

/** `field` shows only the evolving components, so what a map does to a pressure or a parameter is kept here. */
const generalForms = new WeakMap<PointMap, GeneralMap>();

function withField(map: GeneralMap): PointMap {
  const { space, carriers, components, partial, at } = dropPassiveFields(map);
  const flat = { ...spellOut(map), field: { space, carriers, components, ...partial && { partial }, at } };
  generalForms.set(flat, map);
  return flat;
}

/** One of the library's maps, as callers get it. It has no `field` if it acts on no more than x, t and u. */
export function toPublicMap(map: GeneralMap): PointMap {
  if (map === general.identityMap) return identityMap;
  const isSpeltOut = map.space.length <= 1 && map.components?.join() === (map.partial ? "" : "u");
  return isSpeltOut ? spellOut(map) : withField(map);
}

/** A caller's map in the library's own form. One without `field` treats all components alike, and moves only x. */
export function fromPublicMap(map: PointMap, target: Layout | Shape): GeneralMap {
  if (map === identityMap) return general.identityMap;
  if (!map) throw new InputError('Expected a map, such as symmetryOf("kdv", "g3").at(0.5).');
  const { timeScale, timeShift, field } = map;
  if (field) return generalForms.get(map) ?? { ...field, timeScale, timeShift, at: (time) => field.at(time) };
  const { dimensions, components } = "axes" in target ? shapeOfLayout(target) : target;
  return {
    timeScale,
    timeShift,
    space: unitMatrix(dimensions).with(0, map.spaceScale),
    carriers: [],
    components,
    at(time) {
      const [gain, offset] = [map.gain(time), map.offset(time)];
      return {
        shift: new Array<number>(dimensions).fill(0).with(0, map.shift(time)),
        matrix: unitMatrix(components.length).map((entry) => entry && gain),
        offset: components.map(() => offset),
      };
    },
  };
}

/** A map without `field`, on the axes and components of a map that has one. */
function beside(plain: PointMap, other: GeneralMap): GeneralMap {
  const { space, components, at } = dropPassiveFields(other);
  const shape = { dimensions: sideOf(space), components: components ?? at(0).offset.map(String) };
  const partial = SOME_TIMES.every((time) => plain.gain(time) === 1 && plain.offset(time) === 0);
  return {
    ...fromPublicMap(plain, shape),
    components: other.evolving === undefined ? undefined : components,
    partial,
  };
}

function chain(first: PointMap, second: PointMap): PointMap {
  if (first === identityMap) return second;
  if (second === identityMap) return first;
  const [a, b] = [first, second].map((map) => fromPublicMap(map, SCALAR_LINE));
  if (!first.field && !second.field) return spellOut(general.compose(a, b));
  return withField(general.compose(first.field ? a : beside(first, b), second.field ? b : beside(second, a)));
}

/**
 * One map that does what `maps` do in turn, the first one first. Data is then interpolated only once.
 *
 * ```ts
 * import { symmetryOf } from "@lpsda/lpsda";
 * import { compose } from "@lpsda/lpsda/paper";
 * const map = compose(symmetryOf("kdv", "g2").at(3), symmetryOf("kdv", "g3").at(0.5));
 * map.shift(10); // 8
 * ```
 */
export function compose(...maps: PointMap[]): PointMap {
  return maps.reduce(chain, identityMap);
}

/**
 * The map that undoes `map`.
 *
 * ```ts
 * import { symmetryOf } from "@lpsda/lpsda";
 * import { invert } from "@lpsda/lpsda/paper";
 * invert(symmetryOf("kdv", "g3").at(0.5)).offset(0); // -0.5
 * ```
 */
export function invert(map: PointMap): PointMap {
  const inverse = general.invert(fromPublicMap(map, SCALAR_LINE));
  return (map.field ? withField : spellOut)(inverse);
}

import type { Layout } from "../grids/trajectory.ts";
import * as general from "../symmetries/point_map.ts";
import type { PointMap as GeneralMap } from "../symmetries/symmetry.ts";
import type { PointMap } from "./symmetry_types.ts";

/** What a map is to act on. */
export interface Shape {
  readonly dimensions: number;
  readonly components: readonly string[];
}

export function shapeOfLayout({ axes, components }: Layout): Shape {
  return { dimensions: axes.length, components };
}

export function toPublicMap(map: GeneralMap): PointMap {
  return map;
}

export function fromPublicMap(map: PointMap, _layout: Layout | Shape): GeneralMap {
  return map;
}

/** The map that changes nothing. */
export const identityMap: PointMap = general.identityMap;

/**
 * One map that does what `maps` do in turn, the first one first. Data is then interpolated only once.
 *
 * ```ts
 * import { compose, symmetryOf } from "@lpsda/lpsda";
 * const map = compose(symmetryOf("kdv", "g2").at(3), symmetryOf("kdv", "g3").at(0.5));
 * map.shift(10); // 8
 * ```
 */
export function compose(...maps: PointMap[]): PointMap {
  return general.compose(...maps);
}

/**
 * The map that undoes `map`.
 *
 * ```ts
 * import { invert, symmetryOf } from "@lpsda/lpsda";
 * invert(symmetryOf("kdv", "g3").at(0.5)).offset(0); // -0.5
 * ```
 */
export function invert(map: PointMap): PointMap {
  return general.invert(map);
}

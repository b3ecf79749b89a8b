import type { FieldMap, PointMap } from "./symmetry.ts";

/** The map that changes nothing. */
export const identityMap: PointMap = Object.freeze({
  spaceScale: 1,
  timeScale: 1,
  timeShift: 0,
  shift: (): number => 0,
  gain: (): number => 1,
  offset: (): number => 0,
});

function diagonal(size: number, first: number, others: number): number[] {
  const matrix = new Array<number>(size * size).fill(0);
  for (let i = 0; i < size; i++) matrix[i * (size + 1)] = i === 0 ? first : others;
  return matrix;
}

/** Any map's action on this many axes and components. */
export function fieldMapOf(map: PointMap, dimensions: number, components: number): FieldMap {
  return map.field ?? {
    space: diagonal(dimensions, map.spaceScale, 1),
    carriers: [],
    at(time) {
      const gain = map.gain(time);
      return {
        shift: dimensions === 1 ? [map.shift(time)] : [map.shift(time), 0],
        matrix: diagonal(components, gain, gain),
        offset: new Array<number>(components).fill(map.offset(time)),
      };
    },
  };
}

function followedBy(first: PointMap, second: PointMap): PointMap {
  const between = (time: number): number => first.timeScale * time + first.timeShift;
  return {
    spaceScale: second.spaceScale * first.spaceScale,
    timeScale: second.timeScale * first.timeScale,
    timeShift: second.timeScale * first.timeShift + second.timeShift,
    shift: (time) => second.spaceScale * first.shift(time) + second.shift(between(time)),
    gain: (time) => second.gain(between(time)) * first.gain(time),
    offset: (time) => second.gain(between(time)) * first.offset(time) + second.offset(between(time)),
  };
}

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
  return maps.length === 0 ? identityMap : maps.reduce(followedBy);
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
  const before = (time: number): number => (time - map.timeShift) / map.timeScale;
  return {
    spaceScale: 1 / map.spaceScale,
    timeScale: 1 / map.timeScale,
    timeShift: before(0),
    shift: (time) => -map.shift(before(time)) / map.spaceScale,
    gain: (time) => 1 / map.gain(before(time)),
    offset: (time) => -map.offset(before(time)) / map.gain(before(time)),
  };
}

import { chainFields, type Clock, invertField, sizesOf, SOME_TIMES } from "./field_map.ts";
import { fittedToAxes, fittedToComponents, fittedTogether } from "./fitting.ts";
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
  if (map.field) return fittedToAxes(map.field, dimensions);
  return {
    space: diagonal(dimensions, map.spaceScale, 1),
    carriers: [],
    at(time) {
      const gain = map.gain(time);
      if (dimensions * components === 1) {
        return { shift: [map.shift(time)], matrix: [gain], offset: [map.offset(time)] };
      }
      return {
        shift: dimensions === 1 ? [map.shift(time)] : [map.shift(time), 0],
        matrix: diagonal(components, gain, gain),
        offset: new Array<number>(components).fill(map.offset(time)),
      };
    },
  };
}

/** The map that moves time by `clock`, and all else by `field`. */
export function pointMapOf({ timeScale, timeShift }: Clock, field: FieldMap): PointMap {
  return {
    spaceScale: field.space[0],
    timeScale,
    timeShift,
    shift: (time) => field.at(time).shift[0],
    gain: (time) => field.at(time).matrix[0] ?? 1,
    offset: (time) => field.at(time).offset[0] ?? 0,
    field,
  };
}

/**
 * A map as it acts on data with these components, which may be fewer than the map's or in another order.
 * Components are matched by name, or else by place.
 */
export function restrictMap(map: PointMap, components: readonly string[]): PointMap {
  if (!map.field) return map;
  const field = fittedToComponents(map.field, components);
  return field === map.field ? map : pointMapOf(map, field);
}

/** Two maps' actions on the same axes and components. One of the maps has a `field`. */
function commonFields(first: PointMap, second: PointMap): FieldMap[] {
  if (first.field && second.field) return fittedTogether(first.field, second.field);
  const { dimensions, components } = sizesOf(first.field ?? second.field!);
  const plain = first.field ? second : first;
  const partial = SOME_TIMES.every((time) => plain.gain(time) === 1 && plain.offset(time) === 0);
  return [first, second].map((map) => map.field ?? { ...fieldMapOf(map, dimensions, components), partial });
}

function followedBy(first: PointMap, second: PointMap): PointMap {
  const timeScale = second.timeScale * first.timeScale;
  const timeShift = second.timeScale * first.timeShift + second.timeShift;
  if (first.field || second.field) {
    if (first === identityMap) return second;
    if (second === identityMap) return first;
    const [before, after] = commonFields(first, second);
    return pointMapOf({ timeScale, timeShift }, chainFields(before, first, after));
  }
  const between = (time: number): number => first.timeScale * time + first.timeShift;
  return {
    spaceScale: second.spaceScale * first.spaceScale,
    timeScale,
    timeShift,
    shift: (time) => second.spaceScale * first.shift(time) + second.shift(between(time)),
    gain: (time) => second.gain(between(time)) * first.gain(time),
    offset: (time) => second.gain(between(time)) * first.offset(time) + second.offset(between(time)),
  };
}

/**
 * One map that does what `maps` do in turn, the first one first. Data is then interpolated only once.
 */
export function compose(...maps: PointMap[]): PointMap {
  return maps.length === 0 ? identityMap : maps.reduce(followedBy);
}

/**
 * The map that undoes `map`.
 */
export function invert(map: PointMap): PointMap {
  const before = (time: number): number => (time - map.timeShift) / map.timeScale;
  const clock = { timeScale: 1 / map.timeScale, timeShift: before(0) };
  if (map.field) return pointMapOf(clock, invertField(map.field, clock));
  return {
    spaceScale: 1 / map.spaceScale,
    ...clock,
    shift: (time) => -map.shift(before(time)) / map.spaceScale,
    gain: (time) => 1 / map.gain(before(time)),
    offset: (time) => -map.offset(before(time)) / map.gain(before(time)),
  };
}

// Fits a map to the axes and components that data has.
import type { Layout } from "../grids/trajectory.ts";
import { InputError } from "../support/errors.ts";
import { buildMatrix, sideOf } from "../numerics/matrix.ts";
import type { Carrier, PointMap } from "./symmetry.ts";

/** Where what must hold at all times is tested. */
export const SOME_TIMES = [0, 0.618];

const RATE = /_t(_re|_im)?$/;

/** How many components a map acts on. */
export function countComponents(map: PointMap): number {
  return map.components?.length ?? map.at(0).offset.length;
}

/** Refuses to drop components on which the images of the others depend. */
function requireSeparable(map: PointMap, components: readonly string[]): void {
  const own = map.components!;
  const kept = own.flatMap((name, place) => components.includes(name) ? place : []);
  const matrices = SOME_TIMES.map((time) => map.at(time).matrix);
  const feeds = (row: number, column: number): boolean =>
    map.carriers.some(({ real, imaginary }) =>
      [real, imaginary].includes(row) && real + imaginary === row + column
    ) ||
    matrices.some((matrix) => matrix[row * own.length + column] !== 0);
  const missing = own.filter((_, column) => !kept.includes(column) && kept.some((row) => feeds(row, column)));
  if (missing.length === 0) return;
  throw new InputError(
    `The map mixes ${components.join(", ")} with ${missing.join(", ")}, which the data lacks. ` +
      "Give data with every component, or leave this symmetry out.",
  );
}

/** The map on the named components. Those that the map does not know stay as they are. */
function onComponents(map: PointMap, components: readonly string[]): PointMap {
  const own = map.components!;
  if (own.length === components.length && own.every((name, i) => name === components[i])) return map;
  requireSeparable(map, components);
  const places = components.map((name) => own.indexOf(name));
  const moved = ({ real, imaginary, waveVector }: Carrier): Carrier => (
    { real: places.indexOf(real), imaginary: places.indexOf(imaginary), waveVector }
  );
  return {
    ...map,
    carriers: map.carriers.map(moved).filter(({ real }) => real >= 0),
    components,
    evolving: undefined,
    at(time) {
      const { shift, matrix, offset } = map.at(time);
      const entryOf = (row: number, column: number): number => {
        if (places[row] < 0 || places[column] < 0) return row === column ? 1 : 0;
        return matrix[places[row] * own.length + places[column]];
      };
      return {
        shift,
        matrix: buildMatrix(places.length, entryOf),
        offset: places.map((place) => offset[place] ?? 0),
      };
    },
  };
}

/** The map on data with these components, matched by name, or else by place. */
function fitToComponents(map: PointMap, components: readonly string[]): PointMap {
  const own = map.components;
  if (own && map.partial) {
    if (own.every((name) => components.includes(name) || RATE.test(name))) {
      return onComponents(map, components);
    }
    if (own.join() === "u" && components.length === 1) return { ...map, components };
  } else if (own && components.every((name) => own.includes(name))) return onComponents(map, components);
  else if (own && map.evolving === components.length) return onComponents(map, own.slice(0, map.evolving));
  else if (countComponents(map) === components.length) return map;
  throw new InputError(
    `The map acts on ${
      own?.slice(0, map.evolving).join(", ") ?? `${countComponents(map)} components`
    }, but the data holds ` +
      `${
        components.join(", ")
      }. Take a symmetry of the data's own equation, or name its components in yours.`,
  );
}

/** A partial map on more axes than it knows, which it leaves as they are. Any other is returned as it is. */
function fitToAxes(map: PointMap, dimensions: number): PointMap {
  const own = sideOf(map.space);
  if (!map.partial || own >= dimensions) return map;
  const zeros = new Array<number>(dimensions - own).fill(0);
  return {
    ...map,
    space: buildMatrix(
      dimensions,
      (row, column) => Math.max(row, column) < own ? map.space[row * own + column] : Number(row === column),
    ),
    carriers: map.carriers.map((carrier) => ({ ...carrier, waveVector: [...carrier.waveVector, ...zeros] })),
    at(time) {
      const frame = map.at(time);
      return { ...frame, shift: [...frame.shift, ...zeros] };
    },
  };
}

/** A map as it acts on data of a layout, whose components may be fewer than the map's or in another order. */
export function fitToLayout(map: PointMap, { axes, components }: Layout): PointMap {
  return fitToAxes(fitToComponents(map, components), axes.length);
}

/** A map as it acts on a layout's static fields and parameters. Those that it does not name keep their values. */
export function fitToGiven(map: PointMap, { axes, given = [] }: Layout): PointMap {
  const named = { ...map, components: map.components ?? map.at(0).offset.map(() => "") };
  return fitToAxes(onComponents(named, given.map(({ name }) => name)), axes.length);
}

/** A map on all of a layout's fields at once, evolving and given, in the order of `names`. */
export function fitToChannels(map: PointMap, layout: Layout, names: readonly string[]): PointMap {
  const { components } = layout;
  const own = fitToLayout(map, layout);
  // Where components were matched by place, they take the layout's names.
  const known = components.every((name) => map.components?.includes(name)) ? map : { ...own, components };
  return fitToAxes(onComponents(known, names), layout.axes.length);
}

/** A map on the evolving components alone. */
export function dropPassiveFields(map: PointMap): PointMap {
  return map.evolving === undefined ? map : onComponents(map, map.components!.slice(0, map.evolving));
}

/** Two maps on the same axes and components, as far as their names allow. */
export function fitTogether(first: PointMap, second: PointMap): PointMap[] {
  if (first.components === second.components && !first.partial && !second.partial) return [first, second];
  const dimensions = Math.max(sideOf(first.space), sideOf(second.space));
  const both = [first, second].map((map) => fitToAxes(map, dimensions));
  if (!first.components || !second.components) return both;
  const whole = both.filter(({ partial }) => !partial).map(({ components }) => components!);
  const [fewest] = whole.sort((a, b) => a.length - b.length);
  const names = fewest ?? [...new Set([...first.components, ...second.components])];
  return both.map((map) => fitToComponents(map, names));
}

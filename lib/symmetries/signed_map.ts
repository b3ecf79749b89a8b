// Signed permutations of a graph's variables: the candidates for discrete symmetries.
import { Rational } from "../numerics/rational.ts";
import { nameFields } from "./flow.ts";
import { findPlace, type Graph, listComponents, TIME } from "./graph.ts";
import { buildMatrix } from "../numerics/matrix.ts";
import type { FrameMap, PointMap } from "./symmetry.ts";

/** Variable v becomes variable `targets[v]`, times `signs[v]`, plus `offsets[v]`. A search leaves the last variables open. */
export interface SignedMap {
  readonly targets: readonly number[];
  readonly signs: readonly number[];
  /** Those that are absent are zero. */
  readonly offsets?: readonly (Rational | undefined)[];
}

/** The map that leaves the first `count` variables as they are. */
export function unmoved(count: number): SignedMap {
  return {
    targets: Array.from({ length: count }, (_, variable) => variable),
    signs: new Array(count).fill(1),
  };
}

/** What a map adds to the image of a variable. */
export function offsetOf({ offsets }: SignedMap, variable: number): Rational {
  return offsets?.[variable] ?? Rational.zero;
}

/** A map with one more variable decided. */
export function extended(map: SignedMap, target: number, sign: number, offset = Rational.zero): SignedMap {
  const offsets = offset.sign === 0
    ? map.offsets
    : [...map.targets.map((_, at) => offsetOf(map, at)), offset];
  return { targets: [...map.targets, target], signs: [...map.signs, sign], offsets };
}

/** `first`, then `second`. */
export function chained(first: SignedMap, second: SignedMap): SignedMap {
  const offsetAt = (between: number, variable: number): Rational =>
    offsetOf(first, variable).times(Rational.of(second.signs[between])).plus(offsetOf(second, between));
  return {
    targets: first.targets.map((between) => second.targets[between]),
    signs: first.targets.map((between, variable) => first.signs[variable] * second.signs[between]),
    offsets: first.offsets || second.offsets ? first.targets.map(offsetAt) : undefined,
  };
}

/** The axes that change places. */
export function findSwappedAxes({ axes }: Graph, { targets }: SignedMap): number[] {
  return axes.filter((axis) => targets[axis] !== axis);
}

/** A key that is equal for maps which act alike on the coordinates and components, whatever their offsets. */
export function actionKey(graph: Graph, { targets, signs }: SignedMap): string {
  const count = 1 + graph.axes.length + listComponents(graph).length;
  return String.fromCharCode(
    ...targets.slice(0, count).map((target, variable) => 2 * target + (signs[variable] < 0 ? 1 : 0)),
  );
}

/** The group that some maps generate, as far as data can tell. It starts with the identity. */
export function generateGroup(graph: Graph, generators: readonly SignedMap[]): Map<string, SignedMap> {
  const identity = unmoved(graph.names.length);
  const group = new Map([[actionKey(graph, identity), identity]]);
  for (const element of group.values()) {
    for (const generator of generators) {
      const product = chained(element, generator);
      const key = actionKey(graph, product);
      if (!group.has(key)) group.set(key, product);
    }
  }
  return group;
}

/** The matrix on all of the system's fields. A rate follows its unknown, and changes sign with time. */
export function componentMatrix(graph: Graph, { targets, signs }: SignedMap): number[] {
  return buildMatrix(graph.places.length, (row, column) => {
    const { variable, rate } = graph.places[column];
    return findPlace(graph, targets[variable], rate) === row ? signs[variable] * signs[TIME] ** rate : 0;
  });
}

/** The matrix on the axes. */
export function spaceMatrix({ axes }: Graph, { targets, signs }: SignedMap): number[] {
  return buildMatrix(
    axes.length,
    (row, column) => targets[axes[column]] === axes[row] ? signs[axes[column]] : 0,
  );
}

/** What a map adds to each of the system's fields. */
export function fieldOffsets({ places }: Graph, map: SignedMap): Rational[] {
  return places.map(({ variable, rate }) =>
    rate > 0 ? Rational.zero : offsetOf(map, map.targets.indexOf(variable))
  );
}

/** What a map followed by a shift adds to each axis. */
export function wholeShift({ axes }: Graph, map: SignedMap, shift: readonly number[]): number[] {
  return axes.map((axis, i) => shift[i] + offsetOf(map, map.targets.indexOf(axis)).toNumber());
}

/** A signed permutation followed by a shift in space, as a map of data. */
export function toPointMap(graph: Graph, map: SignedMap, shift: readonly number[]): PointMap {
  const frame: FrameMap = {
    shift: wholeShift(graph, map, shift),
    matrix: componentMatrix(graph, map),
    offset: fieldOffsets(graph, map).map((offset) => offset.toNumber()),
  };
  return {
    timeScale: map.signs[TIME],
    timeShift: 0,
    space: spaceMatrix(graph, map),
    carriers: [],
    ...nameFields(graph, [...graph.places.keys()]),
    at: () => frame,
  };
}

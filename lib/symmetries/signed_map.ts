// Signed permutations of a graph's variables: the candidates for discrete symmetries.
import { componentAt, type Graph, TIME } from "./graph.ts";
import { buildMatrix } from "../numerics/matrix.ts";
import type { FrameMap, PointMap } from "./symmetry.ts";

/** Variable v becomes variable `targets[v]`, times `signs[v]`. A search leaves the last variables open. */
export interface SignedMap {
  readonly targets: readonly number[];
  readonly signs: readonly number[];
}

/** The map that leaves the first `count` variables as they are. */
export function unmoved(count: number): SignedMap {
  return {
    targets: Array.from({ length: count }, (_, variable) => variable),
    signs: new Array(count).fill(1),
  };
}

/** A map with one more variable decided. */
export function extended({ targets, signs }: SignedMap, target: number, sign: number): SignedMap {
  return { targets: [...targets, target], signs: [...signs, sign] };
}

/** `first`, then `second`. */
export function chained(first: SignedMap, second: SignedMap): SignedMap {
  return {
    targets: first.targets.map((between) => second.targets[between]),
    signs: first.targets.map((between, variable) => first.signs[variable] * second.signs[between]),
  };
}

/** Whether x and y change places. */
export function swapsAxes({ targets }: SignedMap): boolean {
  return targets[1] !== 1;
}

/** The same for maps that do the same to data. */
export function actionKey({ fields }: Graph, { targets, signs }: SignedMap): string {
  const count = targets.length - fields.filter(({ order }) => order === 0).length;
  return String.fromCharCode(
    ...targets.slice(0, count).map((target, variable) => 2 * target + (signs[variable] < 0 ? 1 : 0)),
  );
}

/** The group that some maps generate, as far as data can tell. It starts with the identity. */
export function closureOf(graph: Graph, generators: readonly SignedMap[]): Map<string, SignedMap> {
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

/** The matrix on the components. A rate follows its unknown, and changes sign with time. */
export function componentMatrix(graph: Graph, { targets, signs }: SignedMap): number[] {
  return buildMatrix(graph.system.components.length, (row, column) => {
    const { variable, rate } = graph.places[column];
    return componentAt(graph, targets[variable], rate) === row ? signs[variable] * signs[TIME] ** rate : 0;
  });
}

/** The matrix on the axes. */
export function spaceMatrix({ axes }: Graph, { targets, signs }: SignedMap): number[] {
  return buildMatrix(
    axes.length,
    (row, column) => targets[axes[column]] === axes[row] ? signs[axes[column]] : 0,
  );
}

/** A signed permutation followed by a shift in space, as a map of data. */
export function dataMapOf(graph: Graph, map: SignedMap, shift: readonly number[]): PointMap {
  const { components } = graph.system;
  const clock = { timeScale: map.signs[TIME], timeShift: 0 };
  const space = spaceMatrix(graph, map);
  const frame: FrameMap = { shift, matrix: componentMatrix(graph, map), offset: components.map(() => 0) };
  return { ...clock, space, carriers: [], components, at: () => frame };
}

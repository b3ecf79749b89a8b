// What the symmetries of an equation do as a whole, for code that draws from them or averages over them.
import type { Equation } from "../equations/equation.ts";
import type { Layout } from "../grids/trajectory.ts";
import { InputError } from "../support/errors.ts";
import { deriveCatalogue } from "./catalogue.ts";
import { TIME } from "./graph.ts";
import { findClasses, sideOf } from "../numerics/matrix.ts";
import { findUnequalAxes } from "./periods.ts";
import { identityMap } from "./point_map.ts";
import { diffuses } from "./reversal.ts";
import {
  chained,
  fieldOffsets,
  generateGroup,
  type SignedMap,
  spaceMatrix,
  toPointMap,
} from "./signed_map.ts";
import type { PointMap } from "./symmetry.ts";

const MOST_ELEMENTS = 2 ** 17;
/** A parameter and a time at which no entry of a matrix vanishes by chance. */
const GENERIC = 0.618;

/**
 * Every element of an equation's finite group, `identityMap` first: one for each class of elements that differ by
 * a shift that keeps the forcing. Those that reverse time are among them where that is well-posed. With a `layout`,
 * those that swap unequal axes are left out. So are those that add a constant to a field, since
 * they take data to other levels, on which a model is not trained.
 */
export function listDiscreteGroup(equation: Equation, layout?: Layout): PointMap[] {
  const { graph, finiteGroup: { invariance, motions, internal, internalOrder } } = deriveCatalogue(equation);
  const reversible = motions.some(({ signs }) => signs[TIME] < 0) && !diffuses(graph);
  const keepsGrid = (map: SignedMap): boolean =>
    !layout || findUnequalAxes(spaceMatrix(graph, map), layout).length === 0;
  const isLinear = (map: SignedMap): boolean => fieldOffsets(graph, map).every(({ sign }) => sign === 0);
  const kept = motions.filter(isLinear).filter((map) =>
    (reversible || map.signs[TIME] > 0) && keepsGrid(map)
  );
  if (kept.length * internalOrder > MOST_ELEMENTS) {
    throw new InputError(
      `${equation.name} has ${
        kept.length * internalOrder
      } discrete symmetries, past the limit of ${MOST_ELEMENTS} ` +
        "that are used together. Select symmetries by name.",
    );
  }
  const changes = [...generateGroup(graph, internal.filter(isLinear)).values()];
  const forced = invariance.waveVectors.length > 0;
  const still = graph.axes.map(() => 0);
  const elements = kept.flatMap((motion) => changes.map((change) => chained(change, motion))).slice(1);
  return [
    identityMap,
    ...elements.map((map) => toPointMap(graph, map, forced ? invariance.findShift(map)! : still)),
  ];
}

/** The classes of components, by their places, that some usable symmetry mixes or swaps. Each is in one class. */
export function mixedComponents(equation: Equation): number[][] {
  const { graph, usable } = deriveCatalogue(equation);
  const count = graph.system.components.length;
  const maps = usable.flatMap((symmetry) =>
    symmetry.kind === "mixing" ? [] : symmetry.at(symmetry.kind === "discrete" ? 1 : GENERIC)
  );
  const matrices = maps.map((map) => map.at(GENERIC).matrix);
  const carriers = maps.flatMap((map) => map.carriers);
  return findClasses(count, (a, b) =>
    matrices.some((matrix) => matrix[a * sideOf(matrix) + b] !== 0) ||
    carriers.some(({ real, imaginary }) => real === a && imaginary === b));
}

// What the symmetries of an equation do as a whole, for code that draws from them or averages over them.
import type { Equation } from "../equations/equation.ts";
import type { Layout } from "../grids/trajectory.ts";
import { InputError } from "../support/errors.ts";
import { catalogueOf } from "./catalogue.ts";
import { TIME } from "./graph.ts";
import { findClasses } from "../numerics/matrix.ts";
import { isSquare } from "./periods.ts";
import { identityMap } from "./point_map.ts";
import { diffuses } from "./reversal.ts";
import { chained, closureOf, dataMapOf, swapsAxes } from "./signed_map.ts";
import type { PointMap } from "./symmetry.ts";

const MOST_ELEMENTS = 2 ** 17;
/** A parameter and a time at which no entry of a matrix vanishes by chance. */
const GENERIC = 0.618;

/**
 * Every element of an equation's finite group, `identityMap` first: one for each class of elements that differ by
 * a shift that keeps the forcing. Those that reverse time are among them where that is well-posed. With a `layout`,
 * those that swap x and y are left out unless it is square.
 */
export function discreteGroupOf(equation: Equation, layout?: Layout): PointMap[] {
  const { graph, finiteGroup: { invariance, motions, internal } } = catalogueOf(equation);
  const reversible = motions.some(({ signs }) => signs[TIME] < 0) && !diffuses(graph);
  const keepsGrid = !layout || isSquare(layout);
  const kept = motions.filter((map) => (reversible || map.signs[TIME] > 0) && (keepsGrid || !swapsAxes(map)));
  const changes = [...closureOf(graph, internal).values()];
  if (kept.length * changes.length > MOST_ELEMENTS) {
    throw new InputError(
      `${equation.name} has ${
        kept.length * changes.length
      } discrete symmetries, past the limit of ${MOST_ELEMENTS} ` +
        "that are used together. Select symmetries by name.",
    );
  }
  const forced = invariance.waveVectors.length > 0;
  const still = graph.axes.map(() => 0);
  const elements = kept.flatMap((motion) => changes.map((change) => chained(change, motion))).slice(1);
  return [
    identityMap,
    ...elements.map((map) => dataMapOf(graph, map, forced ? invariance.shiftOf(map)! : still)),
  ];
}

/** The classes of components, by their places, that some usable symmetry mixes or swaps. Each is in one class. */
export function mixedComponents(equation: Equation): number[][] {
  const { graph, usable } = catalogueOf(equation);
  const count = graph.system.components.length;
  const maps = usable.flatMap((symmetry) =>
    symmetry.kind === "mixing" ? [] : symmetry.at(symmetry.kind === "discrete" ? 1 : GENERIC)
  );
  const matrices = maps.map((map) => map.at(GENERIC).matrix);
  const carriers = maps.flatMap((map) => map.carriers);
  return findClasses(count, (a, b) =>
    matrices.some((matrix) => matrix[a * count + b] !== 0) ||
    carriers.some(({ real, imaginary }) => real === a && imaginary === b));
}

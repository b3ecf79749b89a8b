import type { Header } from "../grids/trajectory.ts";
import type { Random } from "../numerics/random.ts";
import { compose } from "../symmetries/point_map.ts";
import type { PointMap, Symmetry } from "../symmetries/symmetry.ts";

/**
 * A random element of each point symmetry, composed in order. Time shifts go last, so that they only relabel
 * the times and do not leak through a boost into a shift in space. Rules that mix solutions are passed over.
 */
export function sampleMap(symmetries: readonly Symmetry[], random: Random, header: Header): PointMap {
  const maps: PointMap[] = [], timeShifts: PointMap[] = [];
  for (const symmetry of symmetries) {
    if (symmetry.kind === "mixing") continue;
    (symmetry.shiftsTime ? timeShifts : maps).push(symmetry.at(symmetry.sample(random, header)));
  }
  return compose(...maps, ...timeShifts);
}

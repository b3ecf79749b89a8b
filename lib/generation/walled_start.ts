// Initial conditions between walls: they are drawn on the unfolded grid, and given the mirrors.
import type { Grid } from "../grids/axis.ts";
import type { Layout } from "../grids/trajectory.ts";
import { mean, standardDeviation } from "../numerics/statistics.ts";
import { foldedGrid, foldValues, unfoldValues, type WallsByAxis, wallsOf } from "../grids/unfold.ts";
import { protocolGrid } from "./protocol_layout.ts";
import type { Protocol } from "./protocol_types.ts";

/** The user's grid of a protocol. The first wall stands at 0. */
export function layoutWithin(
  protocol: Protocol,
  walls: WallsByAxis,
  components: readonly string[],
  stretch = 1,
): Layout {
  const grid = foldedGrid(protocolGrid(protocol, stretch), walls).map((axis) =>
    axis.walls?.placement === "cell-centres" ? { ...axis, origin: axis.length / axis.points / 2 } : axis
  );
  return ({ axes: grid, components });
}

/** The part of a random field that has a component's mirrors, grown back to its spread but not past its peak. */
export function mirroredField(field: Float64Array, grid: Grid, component: string): Float64Array {
  const own = { axes: grid, components: [component] };
  if (!wallsOf(own)) return field;
  const mirrored = unfoldValues(foldValues(field, own), own);
  const peakOf = (values: Float64Array): number => {
    const centre = mean(values);
    return values.reduce((peak, value) => Math.max(peak, Math.abs(value - centre)), 0);
  };
  const spread = standardDeviation(mirrored);
  if (spread <= 1e-9 * standardDeviation(field)) return mirrored;
  const gain = Math.min(standardDeviation(field) / spread, peakOf(field) / peakOf(mirrored));
  const centre = mean(mirrored);
  return mirrored.map((value) => centre + gain * (value - centre));
}

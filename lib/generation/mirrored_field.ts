// A random field between walls is drawn on the unfolded grid, and then given the mirrors that the walls stand for.
import type { Grid } from "../grids/axis.ts";
import { foldValues, unfoldValues } from "../grids/unfold.ts";
import { mean, standardDeviation } from "../numerics/statistics.ts";

function measurePeak(values: Float64Array): number {
  const centre = mean(values);
  return values.reduce((peak, value) => Math.max(peak, Math.abs(value - centre)), 0);
}

/** The part of a random field that has a component's mirrors, grown back to its spread but not past its peak. */
export function mirroredField(field: Float64Array, axes: Grid, component: string): Float64Array {
  if (axes.every(({ walls }) => !walls)) return field;
  const own = { axes, components: [component] };
  const mirrored = unfoldValues(foldValues(field, own), own);
  const spread = standardDeviation(mirrored);
  if (spread <= 1e-9 * standardDeviation(field)) return mirrored;
  const gain = Math.min(standardDeviation(field) / spread, measurePeak(field) / measurePeak(mirrored));
  const centre = mean(mirrored);
  return mirrored.map((value) => centre + gain * (value - centre));
}

/** The same for a field that has no sign, and so is even in every mirror. */
export function evenField(field: Float64Array, axes: Grid): Float64Array {
  const kinds = { even: "zero-slope" } as const;
  return mirroredField(
    field,
    axes.map((axis) => axis.walls ? { ...axis, walls: { ...axis.walls, kinds } } : axis),
    "even",
  );
}

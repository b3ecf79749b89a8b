// The plane through a 3D field that a panel shows.
import { AXIS_NAMES, type Grid, shapeOf, spacingOf } from "../grids/axis.ts";
import type { Trajectory } from "../grids/trajectory.ts";
import { pointCount } from "../numerics/grid_fft.ts";
import { InputError } from "../support/errors.ts";
import type { ColorOptions, HeatMapPanel } from "./figure_options.ts";
import { formatNumber } from "./format.ts";

/** The points with one index along one axis. */
interface Plane {
  axis: number;
  index: number;
}

/** The plane of grid points nearest to the one asked for, or else the middle one in z. */
function choosePlane(grid: Grid, slice: ColorOptions["slice"]): Plane {
  if (slice === undefined) return { axis: 2, index: Math.floor(grid[2].points / 2) };
  const entries = Object.entries(slice ?? {});
  const axis = entries.length === 1 ? AXIS_NAMES.findIndex((name) => name === entries[0][0]) : -1;
  if (axis < 0) throw new InputError("slice takes one of x, y and z with its position, such as { z: 0.5 }.");
  const [[name, position]] = entries, { origin, points } = grid[axis], spacing = spacingOf(grid[axis]);
  // Up to a cell past the outermost points, which includes the ends of any domain.
  const place = (position - origin) / spacing;
  if (place >= -1 && place <= points) {
    return { axis, index: Math.min(points - 1, Math.max(0, Math.round(place))) };
  }
  const span = [origin, origin + (points - 1) * spacing].map(formatNumber).join(" to ");
  throw new InputError(
    `The slice at ${name} = ${position} misses the data, whose ${name} runs from ${span}.`,
  );
}

/** The values in a plane, of one field or of several that follow each other. */
function takePlane(values: Float64Array, grid: Grid, { axis, index }: Plane): Float64Array {
  const { points } = grid[axis], stride = pointCount(shapeOf(grid.slice(axis + 1)));
  return Float64Array.from(
    { length: values.length / points },
    (_, i) => values[(Math.floor(i / stride) * points + index) * stride + i % stride],
  );
}

/** The axis along which a 3D trajectory is one point thick, as a slice is; or -1. */
export function findFlatAxis({ axes }: Trajectory): number {
  return axes.length === 3 ? axes.findLastIndex(({ points }) => points === 1) : -1;
}

/** A panel of 3D data cut down to its plane, which its title then names. Other panels stay as they are. */
export function slicePanel(panel: HeatMapPanel, defaults: ColorOptions): HeatMapPanel {
  const { trajectory } = panel, { axes, values, given, givenValues } = trajectory;
  if (axes.length < 3 || findFlatAxis(trajectory) >= 0) return panel;
  const plane = choosePlane(axes, panel.slice ?? defaults.slice);
  const spacing = spacingOf(axes[plane.axis]), position = axes[plane.axis].origin + plane.index * spacing;
  // Without rounding, a plane at zero could be named 5.55e-17.
  const shown = Math.abs(position) < 1e-9 * spacing ? 0 : position;
  return {
    ...panel,
    title: [panel.title, `${AXIS_NAMES[plane.axis]} = ${formatNumber(shown)}`].filter(Boolean).join(", "),
    trajectory: {
      ...trajectory,
      axes: axes.with(plane.axis, { points: 1, length: spacing, origin: position }),
      values: takePlane(values, axes, plane),
      givenValues: givenValues?.map((field, i) =>
        given![i].kind === "static" ? takePlane(field, axes, plane) : field
      ),
    },
  };
}

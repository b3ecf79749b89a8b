// The solver's own grid, and how derivatives and transforms are taken on it.
import { exactMultipliers, type Multipliers, type WaveVectors } from "../equations/operator.ts";
import { listWaveVectors } from "../equations/symbol.ts";
import { raised } from "../equations/terms.ts";
import { type Axis, positionsOf, shapeOf } from "../grids/axis.ts";
import { type GridShape, pointCount } from "../numerics/grid_fft.ts";
import { type Modes, seriesExtents } from "../numerics/grid_series.ts";
import { multiply } from "../numerics/series.ts";
import type { Workspace } from "../numerics/workspace.ts";
import { type BlockFft, planBlockFft } from "../numerics/workspace_fft.ts";
import { Memo } from "../support/memo.ts";

/** An axis on which to multiply, and how many modes of the solution are kept along it. */
export interface MeshAxis extends Axis {
  readonly modes: number;
}

/** A grid on which to multiply. */
export interface Mesh {
  readonly axes: readonly MeshAxis[];
  /**
   * Fewer points, on which steps multiply. They hold the modes but not their products, so what the mesh drops
   * comes back as aliases. That is measured on the mesh's own points, and kept as small either way.
   */
  readonly aliasedShape?: GridShape;
  /** On a line, the multipliers that turn a series into that of a derivative, where they are not exact. */
  readonly stencil?: (order: number) => Float64Array;
}

/** The mesh on which steps multiply. */
export function steppingMesh(mesh: Mesh): Mesh {
  const { axes, aliasedShape } = mesh;
  return aliasedShape ? { axes: axes.map((axis, i) => ({ ...axis, points: aliasedShape[i] })) } : mesh;
}

/** The modes that a mesh keeps. */
export function keptModes({ axes }: Mesh): Modes {
  return axes.map(({ modes }) => modes);
}

/** The wave vectors of lists of mode numbers, one for each axis. */
export function toWaveVectors(axes: readonly Axis[], modes: readonly (readonly number[])[]): WaveVectors {
  return axes.map(({ length }, axis) =>
    Float64Array.from(modes, (mode) => 2 * Math.PI * mode[axis] / length)
  );
}

/** The same multipliers, worked out once. Those returned are shared, and must not be changed. */
function memoize(multipliers: Multipliers): Multipliers {
  const known = new Memo<string, Float64Array>();
  return (orders) => known.get(orders.join(), () => multipliers(orders));
}

/** How derivatives are taken on a mesh: exactly, at its points, and as the exact slope of a flux at its points. */
export function multipliersOn(mesh: Mesh): Record<"exact" | "atPoints" | "ofFlux", Multipliers> {
  const exact = memoize(exactMultipliers(listWaveVectors(mesh.axes, seriesExtents(keptModes(mesh)))));
  const atPoints: Multipliers = (orders) => mesh.stencil?.(orders[0]) ?? exact(orders);
  const ofFlux: Multipliers = (orders) => {
    const axis = orders.findIndex((order) => order > 0);
    if (axis < 0) return atPoints(orders);
    const flux = atPoints(raised(orders, axis, -1));
    return multiply(flux, exact(raised(orders.map(() => 0), axis, 1)), flux.slice());
  };
  return { exact, atPoints, ofFlux: memoize(ofFlux) };
}

/** The transform between a mesh's points and `kept` coefficients along each axis. */
export function planMeshFft(
  workspace: Workspace,
  { axes }: Mesh,
  kept: readonly number[],
  anyOrder: boolean,
): BlockFft {
  return planBlockFft(workspace, { shape: shapeOf(axes), kept, anyOrder });
}

/** The position along an axis of each of a mesh's points, in their usual order. */
export function listPositions({ axes }: Mesh, axis: number): Float64Array {
  const along = positionsOf(axes[axis]);
  const stride = pointCount(shapeOf(axes).slice(axis + 1));
  return new Float64Array(pointCount(shapeOf(axes))).map((_, at) =>
    along[Math.floor(at / stride) % along.length]
  );
}

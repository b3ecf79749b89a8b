// The solver's own grid, and how derivatives and transforms are taken on it.
import { exactMultipliers, type Multipliers, type WaveVectors } from "../equations/operator.ts";
import { raised } from "../equations/terms.ts";
import type { Axis } from "../grids/axis.ts";
import { realFft } from "../numerics/fft.ts";
import { type GridShape, modeOfRow, planPlaneFft } from "../numerics/grid_fft.ts";
import { type Modes, seriesRows } from "../numerics/grid_series.ts";
import { multiply } from "../numerics/series.ts";
import type { Workspace } from "../numerics/workspace.ts";
import { type BlockFft, fastSize, planBlockFft } from "../numerics/workspace_fft.ts";

export { exactMultipliers, type Multipliers, type WaveVectors };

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
  readonly leanShape?: GridShape;
  /** On a line, the multipliers that turn a series into that of a derivative, where they are not exact. */
  readonly stencil?: (order: number) => Float64Array;
}

/** The mesh on which steps multiply. */
export function steppingMesh(mesh: Mesh): Mesh {
  const { axes, leanShape } = mesh;
  return leanShape ? { axes: axes.map((axis, i) => ({ ...axis, points: leanShape[i] })), leanShape } : mesh;
}

/** The modes that a mesh keeps. */
export function modesOf({ axes }: Mesh): Modes {
  return axes.map(({ modes }) => modes);
}

/** The wave vectors of lists of mode numbers, one for each axis. */
export function waveVectorsOf(axes: readonly Axis[], modes: readonly (readonly number[])[]): WaveVectors {
  return axes.map(({ length }, axis) =>
    Float64Array.from(modes, (mode) => 2 * Math.PI * mode[axis] / length)
  );
}

/** The wave vectors of a series on a mesh. */
function meshVectors(mesh: Mesh): WaveVectors {
  const modes = modesOf(mesh);
  const rows = seriesRows(modes);
  const columns = modes.at(-1)!;
  return mesh.axes.map(({ length }, axis) => {
    const numbers = new Float64Array(rows * columns);
    for (let row = 0; row < rows; row++) {
      for (let k = 0; k < columns; k++) {
        const mode = axis === modes.length - 1 ? k : modeOfRow(row, rows);
        numbers[row * columns + k] = 2 * Math.PI * mode / length;
      }
    }
    return numbers;
  });
}

/** The same multipliers, worked out once. Those returned are shared, and must not be changed. */
function remembered(multipliers: Multipliers): Multipliers {
  const known = new Map<string, Float64Array>();
  return (orders) => {
    const key = orders.join();
    if (!known.has(key)) known.set(key, multipliers(orders));
    return known.get(key)!;
  };
}

/** How derivatives are taken on a mesh: exactly, at its points, and as the exact slope of a flux at its points. */
export function multipliersOn(mesh: Mesh): Record<"exact" | "atPoints" | "ofFlux", Multipliers> {
  const exact = remembered(exactMultipliers(meshVectors(mesh)));
  const atPoints: Multipliers = (orders) => mesh.stencil?.(orders[0]) ?? exact(orders);
  const ofFlux: Multipliers = (orders) => {
    const axis = orders.findIndex((order) => order > 0);
    if (axis < 0) return atPoints(orders);
    const flux = atPoints(raised(orders, axis, -1));
    return multiply(flux, exact(raised(orders.map(() => 0), axis, 1)), flux.slice());
  };
  return { exact, atPoints, ofFlux: remembered(ofFlux) };
}

/** The transform between a mesh's points, in an order of its own, and `rows` rows of `columns` modes. */
export function meshFft(
  workspace: Workspace,
  { axes, leanShape }: Mesh,
  rows: number,
  columns: number,
): BlockFft {
  const shape = axes.map(({ points }) => points);
  const isFast = shape.every((points) => fastSize(points) === points);
  // The paper's data was recorded with the rounding of fft.js, so a line that is not lean keeps to it.
  if (isFast && (shape.length > 1 || leanShape)) return planBlockFft(workspace, shape, rows, columns);
  const fft = shape.length === 1 ? realFft(shape[0]) : planPlaneFft(shape, rows, columns);
  return {
    forward: (field, spectrum) => [() => fft.forward(field.values, spectrum.values)],
    inverse: (spectrum, field) => [() => fft.inverse(spectrum.values, field.values)],
  };
}
